comment Each generation adds its parameters and locals to those it inherits;
begin
process A(integer N); begin real V[2] ← [0.5, 1.5]; output #a# end;
process B(real X) extends A; begin integer W[3] ← 7; output #b# end;
process C(integer K) extends B; begin integer Y ← 9; new transaction to L; V[1] ← 2; L: output N, X, K, V[1], V[2], W[3], Y end;
process START; begin transaction(A) R; R ← new C(1, 2.5, 3); R.V[2] ← 4; if R is B then activate R end end.
