% Ships may cross the bar only while the tide is high enough for their draught: sin, a small
% function, and arithmetic on parameters.
begin
  time in hours;
  parameter SHIPS ← 100000, DEPTH ← 11.0, RANGE OF TIDE ← 4.0, TIDAL PERIOD ← 12.42, PI ← 3.14159265;
  parameter MEAN GAP ← 6.0, CLEARANCE ← 0.1, QUAYS ← 4;
  facility CHANNEL;
  store QUAYS BERTHS;
  table IN PORT;
  real procedure WATER(real AT);
    WATER ← DEPTH + RANGE OF TIDE / 2 × sin(2 × PI / TIDAL PERIOD × AT);
  process SHIP;
  begin
    integer I;
    real ARRIVED, DRAUGHT;
    procedure CROSS;
    begin
      while WATER(time) < DRAUGHT × (1 + CLEARANCE) do wait 0.25;
      seize CHANNEL; wait 0.5; release CHANNEL
    end;
    for I ← 1 step 1 until SHIPS do begin wait exponential(MEAN GAP); new transaction to ROADS end;
    cancel;
  ROADS:
    ARRIVED ← time;
    DRAUGHT ← uniform(8, 11.5);
    enter BERTHS; CROSS; wait triangular(8, 10, 18); CROSS; leave BERTHS;
    tabulate time - ARRIVED in IN PORT
  end
end.
