comment A label, a later figure and a hidden function beat the words 'elapsed' and 'sum';
begin
  real procedure EARLY; EARLY ← elapsed;
  figure ELAPSED ← 7;
  integer procedure SUM(integer N); SUM ← N + 1;
  process P; begin integer SUM; SUM ← 4; output EARLY, SUM(SUM) end
end.
