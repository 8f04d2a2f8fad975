comment Ranks that are times tie to the tick, and then the earlier goes first;
begin time in hours; facility F;
process HOLDER; begin seize F; wait 1; release F end;
process A; begin wait 0.1; seize F by time + 0.2; output #A#; release F end;
process B; begin wait 0.15; seize F by time + 0.15; output #B#; release F end end.
