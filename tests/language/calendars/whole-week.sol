comment A span through Sunday's midnight is one, and 24/7 never closes;
begin time in hours;
calendar NIGHT ← "Su 22:00-06:00", ALWAYS ← "24/7";
process P; begin
  output NIGHT.remaining; wait 166; output NIGHT.remaining;
  wait 8 during NIGHT; output time; wait 0 during NIGHT; output time;
  wait 200 during ALWAYS; output time; if ALWAYS.remaining > 1e9 then output #for ever#
end end.
