% M/M/c at a load of 0.8, with a facility for each server.
begin
  parameter SERVERS ← 3, CUSTOMERS ← 5000000;
  facility SERVER[SERVERS];
  table (0 step 1000000 until 10000000) STAY;
  process CUSTOMER;
  begin
    integer N, S, BORN;
    for N ← 1 step 1 until CUSTOMERS do begin wait exponential(1250000 / SERVERS); new transaction to ARRIVE end;
    cancel;
  ARRIVE:
    BORN ← time;
    seize any SERVER[S]; wait exponential(1000000); release SERVER[S];
    tabulate time - BORN in STAY
  end
end.
