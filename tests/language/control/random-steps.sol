% solc repeats the step and the variable of a 'for', and the copies of a draw take turns at one stream.
begin
  parameter N ← 2;
  process P;
  begin
    real X, Y;
    integer J;
    Y ← 2;
    for X ← 0 step uniform(1, Y) until 8 do output X;
    for X ← 0 step lognormal(N × 2, 1) until 20 do output X;
    for J ← 0 step 1:N × 3 until 20 do output J
  end
end.
