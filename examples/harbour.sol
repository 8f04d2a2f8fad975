% Ships need a berth, and tugs to get in and out; a large one needs two. One time unit is a minute.
begin
  parameter SHIPS ← 1000, QUAYS ← 4, FLEET ← 3, MEAN GAP ← 300.0, TOW ← 60;
  store QUAYS BERTHS, FLEET TUGS;
  table (600 step 120 until 3000) IN PORT;

  process SHIP;
  begin
    integer I, ARRIVED, NEEDED;
    procedure BE TOWED;
    begin enter TUGS, NEEDED; wait TOW; leave TUGS, NEEDED end;

    for I ← 1 step 1 until SHIPS do
    begin wait exponential(MEAN GAP); new transaction to ANCHORAGE end;
    cancel;

  ANCHORAGE:
    ARRIVED ← time;
    NEEDED ← if pr(0.25) then 2 else 1;
    enter BERTHS;       % before the tugs, or ships outside could hold the tugs that others need to leave
    BE TOWED;
    wait triangular(480, 600, 1080);
    PRIORITY ← 1;       % a ship that leaves frees a berth, so it gets tugs first
    BE TOWED;
    leave BERTHS;
    tabulate time - ARRIVED in IN PORT
  end
end.
