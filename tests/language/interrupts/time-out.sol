comment A time-out does not run down during an interrupt, and nor does an activation's delay;
begin facility F, G; integer X; transaction SLEEPER;
process OWNER; begin seize G; wait 100; release G end;
process P; begin
  seize F;
  seize G within 10 otherwise output #gave up#, time;
  wait until X = 1 within 7 otherwise output #never#;
  output #passed#, time;
  SLEEPER ← current; passivate; output #passive one#, time; release F
end;
process BOSS; begin
  wait 2; seize F, 1; wait 3; release F;
  wait 14; X ← 1; X ← 0; wait 0; PRIORITY ← 1; wait 1; X ← 1;
  wait 5; seize F, 1; activate SLEEPER delay 6; wait 5; release F
end end.
