% Replays a log against one desk.
begin
  time in minutes;
  facility DESK;

  process VISITOR;
  begin
    real ARRIVAL, SERVICE;
    while true do read 1 to COME at ARRIVAL;

  COME:
    seize DESK;
    wait SERVICE;
    release DESK
  end
end.
