comment Simula's list of equivalent statements: four forms of direct activation, and hold;
begin
process X(integer N); output N, #X#;
process OTHER; begin wait 7; output #other#, time end;
process MAIN; begin integer N;
  PRIORITY ← 9;
  for N ← 1 step 1 until 4 do begin
    output N, #before#;
    if N = 1 then activate new X(N)
    else if N = 2 then activate new X(N) before current
    else if N = 3 then activate new X(N) delay 0 prior
    else activate new X(N) at time prior;
    output N, #after#
  end;
  PRIORITY ← 0; reactivate current delay 7; output #held#, time
end end.
