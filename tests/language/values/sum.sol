begin
  parameter ROTA ← [2, 3, 4], M ← [[0.5, 1], [2, 4]], ALL ← sum(ROTA) + 1;
  store (sum(ROTA)) STAFF;
  integer SUM, A[2, 3] ← 2, HUGE[2] ← 9223372036854775807;
  figure MEAN ← sum(M) / 4;
  real procedure OWN; begin real F[2] ← [0.25, 1]; OWN ← sum(F) end;
  process P;
  begin
    integer MINE[3] ← ROTA;
    MINE[2] ← -30; SUM ← sum(A);
    output ALL, STAFF.capacity, sum(M), SUM, sum(MINE), MEAN, OWN;
    output sum(HUGE)
  end
end.
