% N lines of output.
begin
  parameter N ← 1000;
  integer DONE;
  process PRINTER;
    while DONE < N do begin DONE ← DONE + 1; output #line#, DONE, #of#, N, DONE / N; wait 1 end
end.
