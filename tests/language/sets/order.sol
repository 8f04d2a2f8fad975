comment Into, precede, follow, out and clear, as SIMSET defines them;
begin set Q, R[2]; transaction(ITEM) A, B, C;
procedure SHOW;
  if cardinal(Q) = 3 then output first(Q).N, suc(first(Q)).N, last(Q).N
  else if cardinal(Q) = 2 then output pred(last(Q)).N, last(Q).N
  else output first(Q).N;
process ITEM(integer N); N ← 0;
process MAIN; begin
  A ← new ITEM(1); B ← new ITEM(2); C ← new ITEM(3);
  put A into Q; put B into Q; put C into Q; SHOW;
  put C before A; SHOW;
  put A after B; SHOW;
  put C into R[2]; SHOW;
  put B after none; SHOW;
  put B before C; output cardinal(R[2]), cardinal(R[1]), if suc(C) = none and pred(B) = none then 1 else 0;
  activate C; output cardinal(R[2]);
  clear R[2]; remove B; put A before A; output cardinal(R[2]) + cardinal(Q)
end end.
