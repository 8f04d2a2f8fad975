comment A monitor prints each change, and nothing for a value that stays;
begin integer A[2]; facility F; table (0 step 1 until 1) T; set Q; monitor A, F, T, Q;
process P; begin real X; monitor X, PRIORITY;
  A[2] ← 5; A[2] ← 5; X ← 1.5;
  seize F; PRIORITY ← 2; wait 3;
  release F; tabulate 1 in T;
  put current into Q
end end.
