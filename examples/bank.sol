% A bank with one queue for all its tellers. One time unit is a second.
% docs/tutorial.md asks how many tellers keep the mean wait under two minutes.
begin
  parameter TELLERS ← 5, MEAN GAP ← 60.0, MEAN SERVICE ← 240.0;
  store TELLERS COUNTER;
  table (0 step 60 until 900) WAITED;

  process CUSTOMER;
  begin
    integer ARRIVED;
  DOOR:
    wait exponential(MEAN GAP);
    new transaction to VISIT;
    go to DOOR;

  VISIT:
    ARRIVED ← time;
    enter COUNTER;
    tabulate time - ARRIVED in WAITED;
    wait exponential(MEAN SERVICE);
    leave COUNTER
  end
end.
