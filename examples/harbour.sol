% Would a fifth berth or a third tug do more for the ships? A ship needs a berth, and tugs to get in
% and out; a large one needs two.
%   solc examples/harbour.sol -o harbour.sqb
%   solvm harbour.sqb --replications 50 --sweep QUAYS=4,5 --sweep FLEET=2,3
begin
  time in hours;
  parameter SHIPS ← 1000, QUAYS ← 4, FLEET ← 2, MEAN GAP ← 5.0, TOW ← 1.0;
  store QUAYS BERTHS, FLEET TUGS;
  table (10 step 2 until 50) IN PORT;
  figure HOURS IN PORT ← IN PORT.mean, OUT IN A DAY ← IN PORT.within_24;

  process SHIP;
  begin
    integer I, NEEDED;
    real ARRIVED, UNLOADING;
    procedure BE TOWED;
    begin enter TUGS, NEEDED; wait TOW; leave TUGS, NEEDED end;

    for I ← 1 step 1 until SHIPS do
    begin wait exponential(MEAN GAP); new transaction to ANCHORAGE end;
    cancel;

  ANCHORAGE:
    ARRIVED ← time;
    NEEDED ← if pr(0.25) then 2 else 1;
    UNLOADING ← triangular(8, 10, 18);
    enter BERTHS;       % before the tugs, or ships outside could hold the tugs that others need to leave
    BE TOWED;
    wait UNLOADING;
    PRIORITY ← 1;       % a ship that leaves frees a berth, so it gets tugs first
    BE TOWED;
    leave BERTHS;
    tabulate time - ARRIVED in IN PORT
  end
end.
