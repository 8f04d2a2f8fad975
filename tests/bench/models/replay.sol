% Replays a log against one desk. Each arrival reads the next, so only live transactions are held.
begin
  time in minutes;
  facility DESK;

  process VISITOR;
  begin
    real ARRIVAL, SERVICE;
  NEXT:
    read 1 to COME;
    cancel;

  COME:
    wait ARRIVAL - time;
    new transaction to NEXT;
    seize DESK;
    wait SERVICE;
    release DESK
  end
end.
