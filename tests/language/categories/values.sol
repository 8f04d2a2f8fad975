begin
  category TRIAGE ← [RED, AMBER, GREEN,], RULES ← [FIFO, SHORTEST FIRST];
  parameter RULE ← SHORTEST FIRST, SAME ← RULE, ROUTE ← [GREEN, RED], MIXED ← [GREEN, 0];
  integer(TRIAGE) UNSET, FIRST ← AMBER, ALL[2] ← ROUTE;
  integer(TRIAGE) procedure WORSE(integer(TRIAGE) L); WORSE ← max(RED, L - 1);
  process PATIENT(integer(TRIAGE) LEVEL); output #patient#, LEVEL, current.LEVEL;
  process P;
  begin
    integer(TRIAGE) L; integer N;
    output RED, (GREEN), RED + 0, -RED, size(TRIAGE), size(RULES);
    output RULE, SAME, ROUTE[1], MIXED[1], UNSET, FIRST, ALL[2];
    for L ← RED step 1 until GREEN do output L, WORSE(L), L × 10;
    N ← AMBER; output L, N, if N = 2 then RED else FIRST, if N = 2 then RED else 0, (AMBER, FIRST);
    activate new PATIENT(GREEN)
  end;
  process Q; begin integer RED; wait 1; RED ← 9; output RED end
end.
