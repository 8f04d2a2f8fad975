% N transactions wait until one relation, and each new token lets one of them go.
begin
  parameter N ← 100, PASSES ← 3000000;
  integer TOKENS;
  process TAKER;
  begin
    integer I;
    for I ← 2 step 1 until N do new transaction to TAKE;
  TAKE:
    wait until TOKENS > 0; TOKENS ← TOKENS - 1; go to TAKE
  end;
  process GIVER; while time < PASSES do begin wait 1; TOKENS ← 1 end
end.
