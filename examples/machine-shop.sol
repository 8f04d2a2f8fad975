% Machines that break down in the middle of a part, and a few fitters to mend them.
% A breakdown interrupts the part, which goes on where it stopped. One time unit is a second.
begin
  parameter MACHINES ← 6, CREW ← 2, PART TIME ← 300, MEAN UP ← 7200.0, MEAN REPAIR ← 1800.0, DAYS ← 5;
  facility MACHINE[MACHINES];
  store CREW FITTERS;
  integer BROKEN, PARTS;
  accumulate BROKEN;

  process WORK(integer M);
  begin
    seize MACHINE[M];
    while time < DAYS × 86400 do begin wait PART TIME; PARTS ← PARTS + 1 end;
    release MACHINE[M]
  end;

  process WEAR(integer M);
  begin
  RUNNING:
    wait exponential(MEAN UP);
    seize MACHINE[M], 1;
    BROKEN ← BROKEN + 1;
    enter FITTERS; wait exponential(MEAN REPAIR); leave FITTERS;
    BROKEN ← BROKEN - 1;
    release MACHINE[M];
    go to RUNNING
  end;

  process SHOP;
  begin
    integer M;
    for M ← 1 step 1 until MACHINES do begin activate new WORK(M); activate new WEAR(M) end;
    wait DAYS × 86400;
    stop
  end
end.
