% How many of a call centre's ten agents should learn both skills? A call goes to a specialist if one
% is free, and else to whoever can take it first. Callers hang up as their patience runs out.
%   solc examples/skills.sol -o skills.sqb
%   solvm skills.sqb --until 9h --warmup 1h --replications 100 --sweep TRAINED=0:4:1
begin
  time in seconds;
  category TEAMS ← [SALES, SUPPORT, BOTH];      % 'any' tries them in this order
  parameter EACH ← 5, TRAINED ← 1;              % agents for each skill, and how many of them have both
  parameter STAFF[TEAMS] ← [EACH - TRAINED, EACH - TRAINED, 2 × TRAINED];
  parameter MEAN GAP ← 22.5, SALES SHARE ← 0.5, MEAN TALK ← 180.0, MEAN PATIENCE ← 120.0;
  store STAFF TEAM[TEAMS];
  % The waits of a store are those of the callers who got through, so the others are counted in here.
  figure HUNG UP ← TEAM.timeouts / (TEAM.enters + TEAM.timeouts),
         SERVICE LEVEL ← TEAM.wait_within_20 × (1 - HUNG UP),
         AGENTS BUSY ← TEAM.utilization;

  process CALLER;
  begin
    integer(TEAMS) NEED, T;
    real TALK, PATIENCE;
    while true do begin wait exponential(MEAN GAP); new transaction to RING end;

  RING:
    NEED ← if pr(SALES SHARE) then SALES else SUPPORT;
    TALK ← exponential(MEAN TALK);
    PATIENCE ← exponential(MEAN PATIENCE);
    enter any TEAM[T] where T = NEED or T = BOTH within PATIENCE otherwise HANG UP: cancel;
    wait TALK;
    leave TEAM[T]
  end
end.
