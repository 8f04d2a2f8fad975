comment The clock subtracted, on both sides, and an alarm that finds its relation false;
begin integer NEVER; transaction(A) X;
process A; begin integer FLAG; X ← current; wait until 10 - time < 5; output #down#, time; wait until FLAG = 1; output #field#, time end;
process B; begin wait until time + time > 100 - time; output #both#, time; wait until time = 50 and NEVER > time end;
process C; begin wait 40; X.FLAG ← 1; NEVER ← 1 end
end.
