comment Each transaction and each call starts with the values afresh, but a copy keeps those of its maker;
begin parameter N ← 2, SHARES ← [1, N / 4], GRID ← [[1, 2], [3, 4]], CORNER ← GRID[N, N];
integer FILLED[3] ← 7, COPY[2, size(GRID, 2)] ← GRID, LEVEL ← CORNER + size(SHARES); accumulate LEVEL, COPY;
real HALF[size(SHARES)] ← SHARES, WHOLE[2] ← [1, 2];
table (0 step 5 until 10) A, B[2];
figure DOUBLED ← 2 × LEVEL, AGAIN ← DOUBLED + 1;
integer procedure NEXT; begin integer K ← 10; K ← K + 1; NEXT ← K end;
process JOB(); begin integer LEFT ← N; LEFT ← LEFT - 1; output #job#, LEFT end;
process P; begin integer OWN ← 5, W[3] ← [0, 2, 0];
  output FILLED[1] + FILLED[3], COPY[2, 1], LEVEL, HALF[2], WHOLE[2], NEXT + NEXT, AGAIN, size(B);
  activate new JOB(); activate new JOB();
  output discrete(W), discrete([0, 0, 1]), discrete(4, 0), binomial(3, 1);
  wait 10; LEVEL ← 0; COPY[2, 1] ← 1; wait 10; tabulate 7 in B[2]; tabulate 1 in A;
  output LEVEL.mean, COPY[2, 1].mean, B[2].max, B[1].count;
  OWN ← 6; new transaction to CHILD; cancel;
  CHILD: output #copy#, OWN
end end.
