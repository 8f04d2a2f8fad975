% N wait at one statement, each with a value of its own, and are freed one by one.
begin
  parameter N ← 1000, KIND ← 1;
  integer G, DONE;
  process CROWD;
  begin
    integer K, T0;
    real W;
    for K ← 1 step 1 until N do begin wait 1; new transaction to JOIN end;
    while DONE < N do begin wait 1; G ← G + (if KIND = 2 then 9 else 1) end;
    cancel;
  JOIN:
    T0 ← time; W ← uniform(5, 15);
    if KIND = 1 then wait until G = K
    else if KIND = 2 then begin wait until G ≥ W; G ← G - entier(W) end
    else begin wait until G > 0 or time - T0 > 3 × N; G ← 0 end;
    DONE ← DONE + 1
  end
end.
