comment Idle, terminated, evtime and nextev through the life of a transaction;
begin transaction X, Y;
process JOB(); output #job#, time;
process MAIN; begin
  procedure SHOW; output if X idle then 1 else 0, if X terminated then 1 else 0;
  X ← new JOB(); SHOW;
  activate X at 5; activate X at 1;
  output if X idle then 1 else 0, if X terminated then 1 else 0, evtime(X);
  passivate X; activate X before X; activate X after none; SHOW;
  wait 2; reactivate X at -9;
  output if X idle then 1 else 0, if X terminated then 1 else 0, evtime(X), if nextev(current) = X then 1 else 0;
  output #main#, time; wait until X terminated;
  Y ← new JOB();
  output if X idle then 1 else 0, if X terminated then 1 else 0, if X ≠ Y and nextev(X) = none then 1 else 0;
  reactivate X; passivate X; activate none; SHOW; output #end#
end end.
