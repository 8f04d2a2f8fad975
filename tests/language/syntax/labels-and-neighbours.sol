comment Words before a colon or an arrow may end one statement and start the next, or be one name;
begin facility F; integer N, WAIT MAX;
procedure SERVE; output #served#;
integer procedure SIGN OF(integer K); if K = 0 then output #zero# else SIGN OF ← 1;
process P; begin
  if N = 0 then begin SERVE end else AFTER BLOCK: output #never#;
  seize F; while F busy do FREED: release F;
  if N = 1 then reset else AFTER RESET: output #kept#, FREED.count, AFTER RESET.count;
  WAIT MAX ← 3; N ← 3; wait N:WAIT MAX;
  wait if time = 3 then 4 else 0;
  (begin SERVE end);
  output time, SIGN OF(0), SIGN OF(2);
  go to SERVE ELSE WHERE;
  REPORT DUE: output #never#;
  SERVE ELSE WHERE: output #one label#
end end.
