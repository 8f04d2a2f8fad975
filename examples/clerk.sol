% One clerk and a queue of clients, who wake one another as processes do in Simula 67. The plot is
% from section V of P. Coueignoux and P. Janson, "Translation of Simula 67 into the Common Base
% Language" (MIT Project MAC, 1973).
% With no LEAST GAP this is the M/D/1 queue.
%   solc examples/clerk.sol -o clerk.sqb
%   solvm clerk.sqb
begin
  time in minutes;
  parameter CLIENTS ← 1000, SERVICE ← 5.0, LEAST GAP ← 0.0, RANDOM GAP ← 10.0;
  set LOBBY;
  transaction THE CLERK, THE MANAGER;
  table (0 step 2.5 until 30) QUEUED;
  figure MEAN WAIT ← QUEUED.mean, NO WAIT ← QUEUED.within_0;

  process CLIENT(real ARRIVED);
  begin
    put current into LOBBY;
    activate THE CLERK after current;   % does nothing unless the clerk is idle
    passivate;
    remove current;
    tabulate time - ARRIVED in QUEUED
  end;

  process CLERK();
  begin
    integer SERVED;
    while SERVED < CLIENTS do
      if LOBBY empty then passivate
      else begin
        activate first(LOBBY);          % the client steps up at once, and then the clerk goes on
        wait SERVICE;
        SERVED ← SERVED + 1
      end;
    activate THE MANAGER
  end;

  process DOOR();
  begin
    integer I;
    for I ← 1 step 1 until CLIENTS do
    begin
      wait LEAST GAP + exponential(RANDOM GAP);
      activate new CLIENT(time) after current
    end
  end;

  process MANAGER;
  begin
    THE MANAGER ← current;
    THE CLERK ← new CLERK();
    activate new DOOR() after current;
    passivate;
    output #the last client left at#, time;
    stop
  end
end.
