comment Only an earlier process can be a parent, so this is one name;
begin
process CREW extends LINE; begin wait 1; output #crew# end;
process LINE; output #line#
end.
