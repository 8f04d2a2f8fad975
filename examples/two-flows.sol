% Two flows of work that meet, after Figure 2 of R. Rozin and S. Treu, "A Hybrid Implementation of
% a Process-oriented Programming Language for System Simulation".
% HSL's `call` is a procedure here, its `schedule` an activation, and its stop condition a process.
%   solc examples/two-flows.sol -o two-flows.sqb
%   solvm two-flows.sqb --replications 100
begin
  time in minutes;
  parameter POPULATION ← 100;
  facility A, A1, A1A, B1;
  integer MADE[2], FINISHED;
  figure WAIT IN FLOW A ← A1.mean_wait + A1A.mean_wait + A.mean_wait,
         WAIT WHERE THEY MEET ← B1.mean_wait;

  % A normal time that cannot be negative.
  real procedure ABOUT(real MEAN, real SPREAD); ABOUT ← max(0, normal(MEAN, SPREAD));

  procedure STAGE A1A(real WORK);
  begin seize A1A; wait WORK; release A1A end;

  procedure STAGE A1(real WORK, real LATER WORK);
  begin seize A1; wait WORK; release A1; STAGE A1A(LATER WORK) end;

  procedure STAGE B1;
  begin seize B1; wait 2; release B1 end;

  process FLOW A(real AT A1, real AT A1A, real AT A);
  begin
    STAGE A1(AT A1, AT A1A);
    seize A; wait AT A; release A;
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
      wait exponential(10);
      MADE[1] ← MADE[1] + 1;
      activate new FLOW A(ABOUT(6.5, 2.4), ABOUT(7, 2.5), ABOUT(5, 1.5)) delay 0
    end;

  process SECOND SOURCE;
    while FINISHED = 0 do
    begin
      wait exponential(7);
      MADE[2] ← MADE[2] + 1;
      activate new FLOW B(2) delay 1
    end;

  process STOP CONDITION;
  begin wait until FINISHED = 1; stop end
end.
