% An assembly line whose times depend on each unit's size: small procedures, draws with varying
% arguments, and accumulate.
begin
  time in minutes;
  parameter UNITS ← 400000, RATE ← 12.0, SPREAD ← 0.5, VARIATION ← 0.1, YIELD ← 95, SPEED ← 1.1;
  facility STATION[3];
  integer IN PROGRESS;
  accumulate IN PROGRESS;
  table THROUGH;
  real procedure WORK(real STANDARD, real BULK); WORK ← STANDARD × BULK / SPEED;
  procedure USE(integer S, real DURATION);
  begin seize STATION[S]; wait DURATION; release STATION[S] end;
  process UNIT;
  begin
    integer I;
    real BEGUN, BULK, M;
    for I ← 1 step 1 until UNITS do begin wait exponential(60 / RATE); new transaction to START end;
    cancel;
  START:
    BEGUN ← time;
    IN PROGRESS ← IN PROGRESS + 1;
    BULK ← uniform(0.8, 1.2);
    M ← WORK(4, BULK);
    USE(1, uniform(M - SPREAD, M + SPREAD));
    M ← WORK(3.5, BULK);
    USE(2, normal(M, M × VARIATION));
  TEST:
    USE(3, triangular(2 × BULK, 3 × BULK, 5 × BULK));
    if pr(1 - YIELD / 100) then go to TEST;
    IN PROGRESS ← IN PROGRESS - 1;
    tabulate time - BEGUN in THROUGH
  end
end.
