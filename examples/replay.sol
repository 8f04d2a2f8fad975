% How did each visitor fare? Replays a morning's log against one desk, and writes a row for each.
% The log's columns are matched to the locals by name.
%   solc examples/replay.sol -o replay.sqb
%   solvm replay.sqb --unit 1=examples/replay.csv --unit 2=fared.csv --start 09:00
begin
  time in minutes;
  facility DESK;
  figure MEAN WAIT ← DESK.mean_wait, LONGEST WAIT ← DESK.max_wait;

  process VISITOR;
  begin
    real ARRIVAL, SERVICE, WAITED;
    % Each row starts a visitor at its ARRIVAL. After the last, this transaction is cancelled.
    while true do read 1 to COME at ARRIVAL;

  COME:
    seize DESK;
    WAITED ← time - ARRIVAL;
    wait SERVICE;
    release DESK;
    write 2
  end
end.
