% N draws by N weights that the model has worked out.
begin
  parameter N ← 1000;
  real W[N];
  integer DONE, CHOSEN;
  process DRAWER;
  begin
    integer I;
    for I ← 1 step 1 until N do W[I] ← 1 / I;
    for I ← 1 step 1 until N do begin CHOSEN ← discrete(W); DONE ← DONE + 1; wait 1 end
  end
end.
