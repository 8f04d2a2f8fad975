begin
  category TRIAGE ← [RED, AMBER, GREEN], SHIFT ← [DAY, NIGHT];
  parameter CREW[SHIFT] ← [3, 1], COST[TRIAGE, SHIFT] ← [[1, 2], [3, 4], [5, 6]];
  integer(TRIAGE) LAST[2, SHIFT];
  facility BED[TRIAGE]; store CREW STAFF[SHIFT]; table WAITED[TRIAGE]; set LIST[SHIFT];
  monitor LAST, BED, STAFF, WAITED, LIST;
  process P;
  begin
    output COST[AMBER, NIGHT], size(COST), size(COST, 2), size(BED);
    LAST[2, NIGHT] ← GREEN; LAST[2, NIGHT] ← 4;
    seize BED[AMBER]; release BED[AMBER]; enter STAFF[DAY];
    tabulate 1 in WAITED[GREEN]; put current into LIST[NIGHT]; remove current; leave STAFF[DAY]
  end
end.
