% N transactions each interrupt the one before.
begin
  parameter N ← 1000;
  facility F;
  integer DONE;
  process USER;
  begin
    integer I;
    for I ← 1 step 1 until N do begin new transaction to USE; wait 1 end;
    cancel;
  USE:
    seize F, I; wait 2; release F; DONE ← DONE + 1
  end
end.
