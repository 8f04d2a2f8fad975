% At which stock should we reorder, to serve 98% of customers from the shelf? A fixed batch is ordered
% whenever stock on hand and on order falls to that point. Customers who find none wait for a delivery.
%   solc examples/inventory.sol -o inventory.sqb
%   solvm inventory.sqb --until 365d --replications 100 --sweep 'REORDER AT=10:16:2'
begin
  time in days;
  parameter REORDER AT ← 12, BATCH ← 20, LEAD TIME ← 2.0, DAILY DEMAND ← 6.0;
  integer STOCK ← REORDER AT + BATCH, ON ORDER;     % STOCK is negative while customers wait
  accumulate STOCK;
  figure FILL RATE ← 1 - SHORTAGE.count / DEMAND.count, NET STOCK ← STOCK.mean;

  process CUSTOMERS;
    while true do
    begin
      wait exponential(1 / DAILY DEMAND);
    DEMAND:
      if STOCK ≤ 0 then SHORTAGE: ;
      STOCK ← STOCK - 1
    end;

  process BUYER;
  begin
    while true do
    begin
      wait until STOCK + ON ORDER ≤ REORDER AT;
      ON ORDER ← ON ORDER + BATCH;
      new transaction to DELIVERY
    end;

  DELIVERY:
    wait LEAD TIME;
    ON ORDER ← ON ORDER - BATCH;
    STOCK ← STOCK + BATCH
  end
end.
