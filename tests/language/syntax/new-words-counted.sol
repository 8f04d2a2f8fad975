begin
  process P; begin ELAPSED: CATEGORY A: output ELAPSED.count, CATEGORY A.count end
end.
