% Two flows of work that meet, after Figure 2 of R. Rozin and S. Treu, "A Hybrid Implementation of
% a Process-oriented Programming Language for System Simulation". One time unit is a second.
% HSL's `call` is a procedure here, its `schedule` an activation, and its stop condition a process.
begin
  parameter POPULATION ← 100;
  facility A, A1, A1A, B1;
  integer MADE[2], FINISHED;

  % A normal time, in minutes, that cannot be negative.
  real procedure MINUTES(real MEAN, real SPREAD); MINUTES ← 60 × max(0, normal(MEAN, SPREAD));

  procedure STAGE A1A;
  begin seize A1A; wait MINUTES(7, 2.5); release A1A end;

  procedure STAGE A1;
  begin seize A1; wait MINUTES(6.5, 2.4); release A1; STAGE A1A end;

  procedure STAGE B1;
  begin seize B1; wait 120; release B1 end;

  process FLOW A();
  begin
    STAGE A1;
    seize A; wait MINUTES(5, 1.5); release A;
    activate new FLOW B(1) delay 0
  end;

  process FLOW B(integer KIND);
  begin
    if MADE[KIND] > POPULATION then FINISHED ← 1;
    STAGE B1
  end;

  process FIRST SOURCE;
    while FINISHED = 0 do
    begin
      wait exponential(600);
      MADE[1] ← MADE[1] + 1;
      activate new FLOW A() delay 0
    end;

  process SECOND SOURCE;
    while FINISHED = 0 do
    begin
      wait exponential(420);
      MADE[2] ← MADE[2] + 1;
      activate new FLOW B(2) delay 60
    end;

  process STOP CONDITION;
  begin wait until FINISHED = 1; stop end
end.
