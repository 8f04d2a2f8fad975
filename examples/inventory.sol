% Order a fixed batch whenever stock on hand and on order falls to the reorder point. Customers who
% find none wait for the next delivery. One time unit is a minute.
begin
  parameter REORDER AT ← 12, BATCH ← 20, LEAD TIME ← 2880, MEAN GAP ← 240.0, DAYS ← 365;
  integer STOCK, ON ORDER;     % STOCK is negative while customers wait
  accumulate STOCK;

  process CUSTOMERS;
  begin
    STOCK ← REORDER AT + BATCH;
    while time < DAYS × 1440 do
    begin
      wait exponential(MEAN GAP);
    DEMAND:
      if STOCK ≤ 0 then SHORTAGE: ;
      STOCK ← STOCK - 1
    end;
    stop
  end;

  process BUYER;
  begin
  WATCH:
    wait until STOCK + ON ORDER ≤ REORDER AT;
    ON ORDER ← ON ORDER + BATCH;
    new transaction to DELIVERY;
    go to WATCH;

  DELIVERY:
    wait LEAD TIME;
    ON ORDER ← ON ORDER - BATCH;
    STOCK ← STOCK + BATCH
  end
end.
