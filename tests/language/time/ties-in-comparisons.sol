comment Times are compared to the nearest tick, wherever they have been on the way;
begin time in seconds; real START[2], TINY;
real procedure SINCE(real T); SINCE ← time - T;
table T;
real procedure RATIO(real A, real B); if B = 0 then RATIO ← 0 else RATIO ← A / B;
process A; begin real T0, X, LATE; integer N, TIES;
  wait 0.1; T0 ← time; START[2] ← T0; wait 0.2;
  if time = T0 + 0.2 and time ≥ T0 + 0.2 and time ≤ T0 + 0.2 then output #if#;
  if SINCE(START[2]) = 0.2 and not SINCE(T0) < 0.2 then output #function and array#;
  X ← time - T0; if X ≥ 0.2 and time mod 0.25 = 0.05 then output #variable and mod#;
  if time < T0 + 0.200001 and time > T0 + 0.199999 then output #a tick is told apart#;
  if time mod 0.1 = 0 and time ÷ 0.1 = 3 and sign(time - T0 - 0.2) = 0 then output #whole parts#;
  tabulate time - T0 in T; if T.max ≥ 0.2 then output #figures#;
  output RATIO(0.3, time), RATIO(1e-7, 4e-7);
  wait 3.8; output entier(time - T0), (time - T0) ÷ 1;
  for N ← 1 step 1 until 1000 do begin
    T0 ← time; LATE ← exponential(1); wait LATE;
    if time = T0 + LATE then TIES ← TIES + 1
  end;
  output TIES;
  TINY ← 0.0000001; if TINY > 0 then output #other reals are exact#
end;
process B; begin wait until time = 1 / 3; output #third#, time end;
process C; begin wait until 0.7 - time < 0.1; output #after#, time end
end.
