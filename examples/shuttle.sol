% How long should a shuttle stand? It leaves when it is full, or when it has stood for its time; the
% next one draws up at once.
%   solc examples/shuttle.sol -o shuttle.sqb
%   solvm shuttle.sqb --replications 20 --sweep 'LONGEST STAND=5,10,15'
begin
  time in minutes;
  parameter SEATS ← 8, LONGEST STAND ← 10.0, MEAN GAP ← 1.5, TRIPS ← 500;
  set STOP;
  table (0 step 1 until SEATS) LOAD;
  figure MEAN WAIT ← STOP.mean_stay, SEATS TAKEN ← LOAD.mean / SEATS;

  process PASSENGER;
  begin
    while true do begin wait exponential(MEAN GAP); new transaction to BOARD end;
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
