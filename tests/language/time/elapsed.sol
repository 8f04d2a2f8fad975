comment In binary, 0.1 + 0.2 is not 0.3, but times are compared to the tick;
begin time in hours;
  figure RATE ← DONE.count / elapsed;
  process P;
  begin
    wait 2; output elapsed, time;
    reset; output elapsed;
    wait 0.1; DONE: wait 0.2;
    if elapsed = 0.1 + 0.2 then output #equal#;
    wait 0.2; output elapsed, time, RATE
  end
end.
