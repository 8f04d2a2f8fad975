% Ten agents and callers who hang up: a store with time-outs.
begin
  parameter CALLS ← 3000000;
  store 10 AGENTS;
  table (0 step 100 until 1200) ANSWERED AFTER;
  process CALLER;
  begin
    integer I, ARRIVED;
    for I ← 1 step 1 until CALLS do begin wait exponential(180); new transaction to RING end;
    cancel;
  RING:
    ARRIVED ← time;
    enter AGENTS within exponential(1200) otherwise cancel;
    tabulate time - ARRIVED in ANSWERED AFTER;
    wait exponential(1800);
    leave AGENTS
  end
end.
