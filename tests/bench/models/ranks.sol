% A queue of N by random rank, through which STEPS more pass.
begin
  parameter N ← 1000, STEPS ← 2000000;
  facility SERVER;
  integer DONE;
  process JOB;
  begin
    integer I;
    for I ← 1 step 1 until N do new transaction to AGAIN;
  AGAIN:
    seize SERVER by time + uniform(0, 2 × N); wait 1; release SERVER;
    DONE ← DONE + 1;
    if DONE = STEPS then stop;
    go to AGAIN
  end
end.
