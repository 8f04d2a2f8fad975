% The hold model: PENDING transactions wait over and over, for EVENTS waits in all.
begin
  parameter PENDING ← 1000, EVENTS ← 10000000;
  integer BEGUN;
  process HOLDER;
  begin
    integer I;
    for I ← 2 step 1 until PENDING do new transaction to HOLD;
  HOLD:
    BEGUN ← BEGUN + 1;
    if BEGUN > EVENTS then stop;
    wait exponential(1e6);
    go to HOLD
  end
end.
