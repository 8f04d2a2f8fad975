% N wait for a store that closes each day and is suspended each hour, STEPS times.
begin
  time in hours;
  parameter N ← 1000, STEPS ← 3000000;
  calendar DAY ← "08:00-17:00";
  store 1 DESK during DAY;
  integer DONE;
  process VISITOR;
  begin
    integer I;
    for I ← 1 step 1 until N do new transaction to AGAIN;
  AGAIN:
    enter DESK; wait 5 during DAY; leave DESK; go to AGAIN
  end;
  process OUTAGES;
  begin
    while DONE < STEPS do begin wait 0.5; suspend DESK; wait 0.5; resume DESK; DONE ← DONE + 1 end;
    stop
  end
end.
