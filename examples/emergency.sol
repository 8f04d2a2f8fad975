% Does the doctors' rota fit the day? Patients see a triage nurse, and then a doctor, the most urgent
% first. emergency.csv holds made-up arrivals and a rota for each hour from midnight.
%   solc examples/emergency.sol -o emergency.sqb
%   solvm emergency.sqb --data examples/emergency.csv --until 8d --warmup 1d --replications 50
% At what time of day does it go wrong? Read the second day, as the first starts empty.
%   solvm emergency.sqb --data examples/emergency.csv --until 2d --period 2h --replications 200 --figures DOCTORS.mean_wait
begin
  time in minutes;
  parameter ARRIVALS ← [6.0], ROTA ← [4];     % for each hour, repeating; --data replaces them
  parameter MIX ← [0.1, 0.4, 0.5], MEAN TREATMENT ← [50.0, 30, 18];     % from the most urgent down
  parameter TRIAGE STAFF ← 2, MEAN TRIAGE ← 6.0, PHASES ← 3;     % more phases, more regular times
  store TRIAGE STAFF NURSES, 0 DOCTORS;
  table TO DOCTOR[size(MIX)], STAY;
  figure URGENT IN 15 MINUTES ← TO DOCTOR[1].within_15,
         OUT IN 4 HOURS ← STAY.within_240,
         STAY P95 ← STAY.p95,
         DOCTORS BUSY ← DOCTORS.utilization;

  process SHIFTS;
  begin
    integer HOUR;
    while true do
      for HOUR ← 1 step 1 until size(ROTA) do
      begin
        DOCTORS.capacity ← ROTA[HOUR];      % a doctor whose shift is over finishes the patient
        wait 60
      end
  end;

  process PATIENT;
  begin
    integer CATEGORY;
    real ARRIVED, TRIAGE, TREATMENT;
    while true do begin wait interarrival(ARRIVALS, 60); new transaction to DOOR end;

  DOOR:
    ARRIVED ← time;
    CATEGORY ← discrete(MIX);
    TRIAGE ← erlang(PHASES, MEAN TRIAGE);
    TREATMENT ← erlang(PHASES, MEAN TREATMENT[CATEGORY]);

    enter NURSES; wait TRIAGE; leave NURSES;
    PRIORITY ← size(MIX) - CATEGORY;
    enter DOCTORS;
    tabulate time - ARRIVED in TO DOCTOR[CATEGORY];
    wait TREATMENT;
    leave DOCTORS;
    tabulate time - ARRIVED in STAY
  end
end.
