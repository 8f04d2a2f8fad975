% How many tellers keep the wait short? They all serve one queue: M/M/c.
%   solc examples/bank.sol -o bank.sqb
%   solvm bank.sqb --until 8h --replications 100 --sweep TELLERS=5:7:1
begin
  time in minutes;
  parameter TELLERS ← 5, MEAN GAP ← 1.0, MEAN SERVICE ← 4.0;
  store TELLERS COUNTER;
  figure MEAN WAIT ← COUNTER.mean_wait, WITHIN 5 MINUTES ← COUNTER.wait_within_5;

  process CUSTOMER;
  begin
    real SERVICE;
    while true do begin wait exponential(MEAN GAP); new transaction to VISIT end;
  VISIT:
    SERVICE ← exponential(MEAN SERVICE);    % on arrival, so it is the same in every scenario
    enter COUNTER; wait SERVICE; leave COUNTER
  end
end.
