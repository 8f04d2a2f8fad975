% Which station should get another machine? Three kinds of job each have their own route through
% four stations, and the machines of a station share one queue.
%   solc examples/job-shop.sol -o job-shop.sqb
%   solvm job-shop.sqb --until 45d --warmup 5d --replications 20 --sweep 'MACHINES[1]=3,4' --sweep 'MACHINES[3]=4,5'
% Watch a day of it.
%   solvm job-shop.sqb --until 45d --animate 5d..6d --format html --report job-shop.html
begin
  time in hours;
  parameter MEAN GAP ← 0.25, MIX ← [0.3, 0.5, 0.2];
  parameter MACHINES ← [3, 2, 4, 1], MEAN WORK ← [0.6, 0.7, 1.2, 0.35];     % for each station
  parameter ROUTE ← [[1, 2, 4, 0],      % the stations of each kind in turn; a 0 is no visit
                     [3, 1, 0, 0],
                     [2, 3, 1, 4]];
  store MACHINES STATION[size(MACHINES)];
  table THROUGH[size(MIX)], ALL JOBS;
  figure MEAN HOURS ← ALL JOBS.mean, P95 HOURS ← ALL JOBS.p95;

  process JOB;
  begin
    integer KIND, LEG, HERE;
    real RELEASED, WORK[size(ROUTE, 2)];
    while true do begin wait exponential(MEAN GAP); new transaction to ORDER end;

  ORDER:
    RELEASED ← time;
    KIND ← discrete(MIX);
    for LEG ← 1 step 1 until size(ROUTE, 2) do
      if ROUTE[KIND, LEG] > 0 then WORK[LEG] ← exponential(MEAN WORK[ROUTE[KIND, LEG]]);

    for LEG ← 1 step 1 until size(ROUTE, 2) do
    begin
      HERE ← ROUTE[KIND, LEG];
      if HERE > 0 then begin enter STATION[HERE]; wait WORK[LEG]; leave STATION[HERE] end
    end;
    tabulate time - RELEASED in THROUGH[KIND];
    tabulate time - RELEASED in ALL JOBS
  end
end.
