% A token goes round N waiters, each on its own array element.
begin
  parameter N ← 100, PASSES ← 3000000;
  integer HAS[N];
  process WAITER;
  begin
    integer ME;
    HAS[1] ← 1;
    for ME ← 1 step 1 until N do new transaction to WATCH;
    wait PASSES; stop;
  WATCH:
    wait until HAS[ME] = 1;
    HAS[ME] ← 0; wait 1; HAS[ME mod N + 1] ← 1;
    go to WATCH
  end
end.
