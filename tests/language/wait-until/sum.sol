comment A change of any element wakes those who wait for the sum;
begin
  integer A[40, 2];
  transaction(Q) OTHER;
  process P; begin wait until sum(A) ≥ 3; output time, sum(A); wait until sum(A) = 0; output time end;
  process Q;
  begin
    integer MINE[2];
    OTHER ← current; wait until sum(MINE) = 5; output #mine#, time
  end;
  process R;
  begin
    wait 1; A[1, 1] ← 1; wait 1; A[40, 2] ← 1; wait 1; A[17, 1] ← 2;
    wait 1; A[3, 2] ← -4; wait 1; OTHER.MINE[2] ← 5
  end
end.
