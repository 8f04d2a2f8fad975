comment A row follows the priority of the one beside whom the others were placed, and no other;
begin transaction Y, Z, V, W;
process A; begin wait 5; output #A#; wait 5; output #A# end;
process B; begin Y ← current; wait 5; output #B# end;
process C; begin Z ← current; reactivate current before Y; output #C# end;
process E; begin V ← current; wait 10; output #E# end;
process F; begin W ← current; reactivate current before V; output #F# end;
process D; begin wait 1; Y.PRIORITY ← 9; W.PRIORITY ← 9 end end.
