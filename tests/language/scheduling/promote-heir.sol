comment A promotion in a row counts once the one whose place the row has is gone;
begin transaction Y, Z;
process A; begin wait 5; output #A# end;
process B; begin Y ← current; wait 5; output #B# end;
process C; begin Z ← current; reactivate current before Y; output #C# end;
process D; begin wait 1; Z.PRIORITY ← 9; passivate Y end end.
