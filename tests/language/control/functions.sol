comment Recursion in expressions, calls before declarations, frames that are copied, and loops;
begin integer G, LIMIT;
integer procedure FIB(integer N); FIB ← if N < 2 then N else FIB(N - 1) + FIB(N - 2);
integer procedure EVEN(integer N); EVEN ← if N = 0 then 1 else ODD(N - 1);
integer procedure ODD(integer N); ODD ← if N = 0 then 0 else EVEN(N - 1);
integer procedure BUMP; begin G ← G + 10; BUMP ← 2 end;
procedure FORK(integer N; real X); begin integer A[2];
  A[2] ← N; new transaction to TWIN; A[2] ← 1;
  TWIN: wait A[2]; output time, X
end;
process P; begin integer I, V[4]; real X;
  G ← 1; output FIB(10), G + BUMP, G + EVEN(8);
  FORK(2, 2.5); if time = 2 then cancel;
  wait 5; LIMIT ← 1;
  for I ← 0 step 1 until LIMIT do begin LIMIT ← 2; output I, 3 end;
  G ← 3; for I ← 4 step G until 12 do V[I ÷ 3] ← I;
  output V[1], V[2], V[3], I;
  I ← 0; for X ← 1 step -0.5 until 0 do begin I ← I + 1; V[I] ← 2 × X end;
  output V[1] / 2, V[2] / 2, V[3]
end end.
