% N transactions of mixed priority and strength queue for a facility and a store, and some give up.
begin
  parameter N ← 1000;
  facility F; store 5 S;
  integer DONE;
  process KEEPER; begin seize F, 100; enter S, 5; wait 10; release F; leave S, 5 end;
  process USER;
  begin
    integer I, UNITS;
    for I ← 1 step 1 until N do new transaction to USE;
    cancel;
  USE:
    PRIORITY ← 0:50; UNITS ← 1:3;
    if pr(0.5) then
    begin
      seize F, 0:20 within 1:N otherwise go to OVER;
      wait 1; release F
    end
    else
    begin
      enter S, UNITS within 1:N otherwise go to OVER;
      wait 1; leave S, UNITS
    end;
  OVER:
    DONE ← DONE + 1
  end
end.
