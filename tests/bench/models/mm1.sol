% M/M/1 at load 0.9, with a transaction for each customer. The mean stay is 10000.
begin
  parameter CUSTOMERS ← 10000000;
  facility SERVER;
  table (0 step 5000 until 100000) STAY;
  process SOURCE;
  begin
    integer MADE, ARRIVED;
  AGAIN:
    wait exponential(1000 / 0.9);
    new transaction to VISIT;
    MADE ← MADE + 1;
    if MADE < CUSTOMERS then go to AGAIN;
    cancel;
  VISIT:
    ARRIVED ← time;
    seize SERVER; wait exponential(1000); release SERVER;
    tabulate time - ARRIVED in STAY
  end
end.
