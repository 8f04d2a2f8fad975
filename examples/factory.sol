% Which gets more jobs out on time: running those of one colour together, or a third paint booth? The
% booths work shifts and break down, and a change of colour takes time.
%   solc examples/factory.sol -o factory.sqb
%   solvm factory.sqb --until 280d --warmup 28d --replications 20 --sweep 'RULE=EARLIEST DUE,SAME COLOUR' --sweep BOOTHS=2,3
% Watch a week of it.
%   solvm factory.sqb --until 280d --warmup 28d --animate 28d..33d --format html --report factory.html
begin
  time in hours;
  calendar OFFICE ← "Mo-Fr 08:00-16:00", SHIFT ← "Mo-Fr 07:00-12:00,12:30-15:30";
  category COLOUR ← [WHITE, RED, BLUE], RULES ← [EARLIEST DUE, SAME COLOUR];
  parameter RULE ← EARLIEST DUE, BOOTHS ← 2, MEAN GAP ← 0.9, MIX[COLOUR] ← [0.5, 0.3, 0.2];
  parameter MEAN WORK ← 1.2, CHANGE TIME ← 0.5, MEAN UP ← 38.0, MEAN REPAIR ← 2.0;
  facility BOOTH[BOOTHS] during SHIFT;
  integer(COLOUR) LOADED[BOOTHS] ← WHITE;
  table LATENESS;
  figure ON TIME ← LATENESS.within_0, CHANGES PER JOB ← CHANGE.count / BOOTH.seizes,
         BUSY SHARE ← BOOTH.utilization, DOWN SHARE ← BOOTH.downtime;

  process JOB;
  begin
    integer B;
    integer(COLOUR) PAINT;
    real DUE, WORK;
    transaction(JOB) NEXT;
    while true do begin wait exponential(MEAN GAP) during OFFICE; new transaction to ORDER end;

  ORDER:
    PAINT ← discrete(MIX); WORK ← erlang(3, MEAN WORK); DUE ← time + uniform(24, 120);
    seize any BOOTH[B] by DUE;
    if LOADED[B] ≠ PAINT then
      CHANGE: begin wait CHANGE TIME during SHIFT; LOADED[B] ← PAINT end;
    wait WORK during SHIFT;
    if RULE = SAME COLOUR then
    begin
      find NEXT in BOOTH where NEXT.PAINT = PAINT;
      if NEXT ≠ none then NEXT.PRIORITY ← 1     % priority counts before the due date
    end;
    release BOOTH[B];
    tabulate time - DUE in LATENESS
  end;

  process WEAR(integer B);
    while true do
    begin
      wait exponential(MEAN UP) during SHIFT;
      suspend BOOTH[B]; wait exponential(MEAN REPAIR) during SHIFT; resume BOOTH[B]
    end;

  process PLANT;
  begin
    integer B;
    for B ← 1 step 1 until BOOTHS do activate new WEAR(B)
  end
end.
