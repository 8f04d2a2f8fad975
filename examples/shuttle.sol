% A shuttle leaves when it is full, or when it has stood for its time; the next one draws up at once.
% One time unit is a second.
begin
  parameter SEATS ← 8, LONGEST STAND ← 600, MEAN GAP ← 90.0, TRIPS ← 500;
  set STOP;
  table (0 step 1 until SEATS) LOAD;

  process PASSENGER;
  begin
  STREET:
    wait exponential(MEAN GAP);
    new transaction to BOARD;
    go to STREET;
  BOARD:
    wait in STOP
  end;

  process SHUTTLE;
  begin
    integer TRIP, ABOARD;
    for TRIP ← 1 step 1 until TRIPS do
    begin
      wait until cardinal(STOP) ≥ SEATS within LONGEST STAND otherwise ON TIME: ;
      ABOARD ← 0;
      while ABOARD < SEATS and STOP not empty do
      begin
        activate first(STOP);     % the passenger's transaction ends, and so leaves the set
        ABOARD ← ABOARD + 1
      end;
      tabulate ABOARD in LOAD
    end;
    stop
  end
end.
