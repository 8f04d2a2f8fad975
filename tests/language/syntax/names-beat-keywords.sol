comment A valid 1964 model means the same although it uses the words of the extensions;
begin integer WHILE, for, none, SET, PROCEDURE COUNT, current, first[1], in;
procedure report; output #report#;
process P; begin
  WHILE ← 1; for ← 2; none ← 3; SET ← 4; output WHILE, for, none, SET;
  go to RESET TIME;
  RESET TIME: report;
  PROCEDURE COUNT ← 5; first[1] ← 6; current ← 1; output PROCEDURE COUNT, first[current];
  in ← 7; wait in; output time
end end.
