comment A row includes its upper limit, and the until value is always the last limit;
begin table (-2 step 2 until 3) T;
process P; begin
  tabulate -5 in T; tabulate -2 in T; tabulate 0 in T; tabulate 3 in T; tabulate 3 in T; tabulate 4 in T;
  output T
end end.
