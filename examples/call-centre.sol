% A call centre whose callers hang up when their patience runs out: the Erlang A model.
% One time unit is a tenth of a second.
begin
  parameter STAFF ← 10, MEAN GAP ← 180.0, MEAN TALK ← 1800.0, MEAN PATIENCE ← 1200.0, HOURS ← 8;
  store STAFF AGENTS;
  table (0 step 100 until 1200) ANSWERED AFTER;

  process CALLER;
  begin
    integer RANG AT;
    while time < HOURS × 36000 do
    begin
      wait exponential(MEAN GAP);
      new transaction to RING
    end;
    stop;

  RING:
    RANG AT ← time;
    enter AGENTS within exponential(MEAN PATIENCE) otherwise HANG UP: cancel;
    tabulate time - RANG AT in ANSWERED AFTER;
    wait exponential(MEAN TALK);
    leave AGENTS
  end
end.
