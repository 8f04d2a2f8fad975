% N waits whose far-off time-outs are all cancelled.
begin
  parameter N ← 1000;
  facility F;
  integer DONE;
  process USER;
  begin
    new transaction to USE;
  USE:
    seize F within 1000000000000 otherwise cancel;
    wait 1; release F; DONE ← DONE + 1;
    if DONE < N then go to USE else stop
  end
end.
