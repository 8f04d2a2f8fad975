% How many agents answer 80% of calls within 20 seconds, when callers hang up as their patience runs
% out? This is the Erlang A model.
%   solc examples/call-centre.sol -o call-centre.sqb
%   solvm call-centre.sqb --until 9h --warmup 1h --replications 100 --sweep STAFF=10:14:1
begin
  time in seconds;
  parameter STAFF ← 10, MEAN GAP ← 18.0, MEAN TALK ← 180.0, MEAN PATIENCE ← 120.0;
  store STAFF AGENTS;
  % The waits of a store are those of the callers who got through, so the others are counted in here.
  figure HUNG UP ← AGENTS.timeouts / (AGENTS.enters + AGENTS.timeouts),
         SERVICE LEVEL ← AGENTS.wait_within_20 × (1 - HUNG UP),
         AGENTS BUSY ← AGENTS.utilization;

  process CALLER;
  begin
    real TALK, PATIENCE;
    while true do begin wait exponential(MEAN GAP); new transaction to RING end;

  RING:
    TALK ← exponential(MEAN TALK);
    PATIENCE ← exponential(MEAN PATIENCE);
    enter AGENTS within PATIENCE otherwise HANG UP: cancel;
    wait TALK;
    leave AGENTS
  end
end.
