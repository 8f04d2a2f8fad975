comment Locals hide globals, labels serve twice, and names hold any letters;
begin integer X, größe_2, time;
process A; begin integer X; X ← 1; größe_2 ← 2; L: output X, größe_2 end;
process B; begin X ← 5; TIME ← 7; wait 3; L: output X, TIME, time end
end.
