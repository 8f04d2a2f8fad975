% Spare parts under an (s, S) policy, reviewed daily: Poisson demand with small means, and accumulate.
begin
  time in days;
  parameter DAYS ← 400000, DEMAND ← [0.4, 1.5, 3.0, 6.0], COVER ← 5, LEAD TIME ← 3.0, RETURNS ← 2.0;
  integer STOCK[size(DEMAND)] ← 20, ON ORDER[size(DEMAND)], LOST, RETURNED;
  accumulate STOCK;
  process DEPOT;
  begin
    integer DAY, PART, WANTED, BATCH;
    for DAY ← 1 step 1 until DAYS do
    begin
      wait 1;
      RETURNED ← RETURNED + poisson(RETURNS);
      for PART ← 1 step 1 until size(DEMAND) do
      begin
        WANTED ← poisson(DEMAND[PART]);
        LOST ← LOST + max(0, WANTED - STOCK[PART]);
        STOCK[PART] ← max(0, STOCK[PART] - WANTED);
        if STOCK[PART] + ON ORDER[PART] < DEMAND[PART] × (LEAD TIME + 1) then
        begin
          BATCH ← DEMAND[PART] × COVER;
          ON ORDER[PART] ← ON ORDER[PART] + BATCH;
          new transaction to DELIVERY
        end
      end
    end;
    cancel;
  DELIVERY:
    wait uniform(LEAD TIME - 1, LEAD TIME + 1);
    ON ORDER[PART] ← ON ORDER[PART] - BATCH;
    STOCK[PART] ← STOCK[PART] + BATCH
  end
end.
