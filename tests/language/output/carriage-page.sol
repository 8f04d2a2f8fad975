comment Page, control without an item, a wrapped string, and LINE as a name;
begin integer LINE;
process P; begin LINE ← 1; output #a#, page #b#, double; output line #c
   d#; output line #site#, LINE end end.
