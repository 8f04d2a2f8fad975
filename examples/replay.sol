% Replays a day's log against one desk, and writes down how each visitor fared:
%   solvm replay.sqb --unit 1=examples/replay.csv --unit 2=fared.csv
% The log's columns are matched to the locals by name. One time unit is a minute.
begin
  facility DESK;
  table (0 step 2 until 10) WAITS;

  process VISITOR;
  begin
    integer ARRIVAL, SERVICE, WAITED;
  NEXT ROW:
    read 1 to COME;     % at the end of the file, this transaction is cancelled
    go to NEXT ROW;

  COME:
    wait ARRIVAL - time;
    seize DESK;
    WAITED ← time - ARRIVAL;
    wait SERVICE;
    release DESK;
    tabulate WAITED in WAITS;
    write 2
  end
end.
