% Arrays of N variables, facilities and stores, all in the report.
begin
  parameter N ← 1000;
  integer DONE, A[N]; facility F[N]; store 2 S[N];
  process USER;
  begin
    integer I;
    for I ← 1 step 1 until N do
    begin
      seize F[I]; enter S[I]; A[I] ← I; wait 1; release F[I]; DONE ← DONE + 1
    end
  end
end.
