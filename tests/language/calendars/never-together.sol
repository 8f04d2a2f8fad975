comment Calendars alone do not keep a run going, and the clock stays at the last move;
begin time in hours; integer X;
calendar DAY ← "08:00-16:00", NIGHT ← "22:00-06:00";
facility A during DAY; facility B during NIGHT;
process JOINT; begin seize A and seize B; output #granted#; release A; release B end;
process BOTH; begin wait until DAY open and NIGHT open; output #both# end;
process LATE; begin wait until NIGHT open and time > 5000; output time end end.
