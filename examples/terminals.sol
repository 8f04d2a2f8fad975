comment Remote terminals that share one line to a computer.

  This is the system that D. E. Knuth and J. L. McNeley describe in "SOL - A Symbolic Language for
  General-Purpose Systems Simulation" (IEEE Transactions on Electronic Computers, 1964). The timings,
  the counted labels and the names in the report are theirs, so that it can be set beside their
  figures. It uses the 1964 language alone. One time unit is a millisecond.

  Six terminal units (TU) stand at three sites, each site with one site buffer (SB). Two processor
  buffers (PBU) poll them over the LINE, carry a request to the COMPUTER, and bring the reply back
  a word at a time;

begin
  facility TU[6], SB[3], LINE, COMPUTER;
  store 10 QUEUE[6];
  table (2000 step 500 until 15000) TABLE[6];

  comment PHASE is 0 for nothing to send, 1 for a typed request and 2 for one being answered.
    REPLY LENGTH is the number of words that the request needs;
  integer PHASE[6], REPLY LENGTH[6], SITE OF[6];

  comment For a longer run, give solvm --set MORE HOURS=9;
  integer MORE HOURS;

  process MASTER CONTROL;
  begin
    SITE OF[1] ← 1; SITE OF[3] ← 1; SITE OF[5] ← 1;
    SITE OF[2] ← 2; SITE OF[4] ← 2;
    SITE OF[6] ← 3;
    wait 3600000 × (1 + MORE HOURS);
    stop
  end;

  process USERS;
  begin
    integer DESK, ASKED AT;

    comment Two people are there from the start, and another comes every 2.5 seconds or so;
    new transaction to START;
    new transaction to START;
  ORIGIN:
    new transaction to START;
    wait 0:5000;
    go to ORIGIN;

  START:
    DESK ← 1:6;
    enter QUEUE[DESK];
    seize TU[DESK];
    comment A fifth of the requests need three words, half need four, and the rest five;
    REPLY LENGTH[DESK] ← (3, 3, 4, 4, 4, 4, 4, 5, 5, 5);
    wait 6000:8000;
    output time, #terminal#, DESK, #asks for#, REPLY LENGTH[DESK], #words#;
    ASKED AT ← time;
    PHASE[DESK] ← 1;
    wait until PHASE[DESK] = 0;
    tabulate time - ASKED AT in TABLE[DESK];
    output time, #terminal#, DESK, #is answered after#, time - ASKED AT;
    release TU[DESK];
    leave QUEUE[DESK]
  end;

  process PBU;
  begin
    integer POLLED, SITE, UNSENT;

    comment The two buffers start three terminals apart;
    new transaction to SCAN;
    POLLED ← 3;

  SCAN:
    if POLLED = 6 then POLLED ← 1 else POLLED ← POLLED + 1;
    SITE ← SITE OF[POLLED];
    wait 1;
    seize LINE;
    wait 5;
    if SB[SITE] busy then
    begin
      comment The other buffer has this site, so no answer comes;
      wait 80; release LINE; go to SCAN
    end;
    seize SB[SITE];
    wait 15;
    if PHASE[POLLED] ≠ 1 then
    begin
      wait 65; release LINE; release SB[SITE]; go to SCAN
    end;
    wait 225;

  SEND:
    wait 170;
    comment One request in fifty is garbled and sent again;
    if pr(0.02) then begin wait 20; go to SEND end;

    comment The computer starts while the site is still being told that all is well;
    new transaction to COMPUTATION;
    wait 20;
    PHASE[POLLED] ← 2;
    release SB[SITE];
    release LINE;
    cancel;

  COMPUTATION:
    UNSENT ← REPLY LENGTH[POLLED];
    seize COMPUTER;
    if UNSENT = 5 then wait 400 else wait 100 + 50 × UNSENT;
    release COMPUTER;

  OUTPUT:
    wait 1;
    seize LINE;
    wait 5;
    if SB[SITE] busy then
    begin
      wait 80; release LINE; go to OUTPUT
    end;
    seize SB[SITE];
    wait 75;

  RECEIVE:
    wait 80;
    comment So is one word in a hundred;
    if pr(0.01) then begin wait 20; go to RECEIVE end;
    release LINE;
    UNSENT ← UNSENT - 1;

    comment The buffer goes back to polling while the last word is still being typed;
    if UNSENT = 0 then new transaction to SCAN;
    wait 325;
    release SB[SITE];
    wait 170;
    if UNSENT > 0 then go to OUTPUT;
    PHASE[POLLED] ← 0
  end;

  comment Six more buffers, of three systems like this one, use the same computer;
  process OTHER PBUS;
  begin
    integer MADE;
  CREATE:
    new transaction to COMPUTE;
    MADE ← MADE + 1;
    if MADE < 6 then go to CREATE;
    cancel;

  COMPUTE:
    wait 3200:5000;
    seize COMPUTER;
    wait (250, 250, 300, 300, 300, 300, 300, 400, 400, 400);
    release COMPUTER;
    go to COMPUTE
  end
end.
