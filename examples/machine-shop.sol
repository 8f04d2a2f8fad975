% How many fitters do six machines need? A breakdown suspends a machine, whose part goes on where it
% stopped. This is the machine repairman model.
%   solc examples/machine-shop.sol -o machine-shop.sqb
%   solvm machine-shop.sqb --until 5d --replications 50 --sweep CREW=1:3:1
begin
  time in minutes;
  parameter MACHINES ← 6, CREW ← 2, PART TIME ← 5.0, MEAN UP ← 120.0, MEAN REPAIR ← 30.0;
  facility MACHINE[MACHINES];
  store CREW FITTERS;
  integer BROKEN;
  accumulate BROKEN;
  table PARTS;          % the minutes that each took, repairs included
  figure AVAILABILITY ← 1 - BROKEN.mean / MACHINES,
         PARTS AN HOUR ← MACHINES × 60 / PARTS.mean,
         FITTERS BUSY ← FITTERS.utilization;

  process WORK(integer M);
  begin
    real BEGUN;
    while true do
    begin
      BEGUN ← time;
      seize MACHINE[M]; wait PART TIME; release MACHINE[M];
      tabulate time - BEGUN in PARTS
    end
  end;

  process WEAR(integer M);
  begin
    real UP, REPAIR;
    while true do
    begin
      UP ← exponential(MEAN UP);
      REPAIR ← exponential(MEAN REPAIR);
      wait UP;
      suspend MACHINE[M];
      BROKEN ← BROKEN + 1;
      enter FITTERS; wait REPAIR; leave FITTERS;
      BROKEN ← BROKEN - 1;
      resume MACHINE[M]
    end
  end;

  process SHOP;
  begin
    integer M;
    for M ← 1 step 1 until MACHINES do begin activate new WORK(M); activate new WEAR(M) end
  end
end.
