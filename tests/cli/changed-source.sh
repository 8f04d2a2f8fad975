# The warning that the source beside a .sqb is not the one that was compiled.
. "$(dirname "$0")/../harness/check.sh"

# check_edits: applies each line `SED SCRIPT|DIFFERENCE` of standard input to m.sol. The difference is
# a line's number, the warning's words, or nothing where there must be no warning.
check_edits() {
    local edit difference
    mv m.sol first.sol
    while IFS='|' read -r edit difference; do
        sed "$edit" first.sol >m.sol
        ! cmp -s first.sol m.sol || fail "$edit changes nothing"
        expect_status 0 solvm m.sqb --until 0
        case $difference in
        '') if grep "has changed" err; then fail "after $edit"; fi ;;
        *) [[ $difference = *[a-z]* ]] || difference="line $difference differs"
           grep -qF "m.sol has changed since m.sqb was compiled ($difference)" err || fail "after $edit: $(cat err)"
           expect_in err "solc m.sol -o m.sqb" ;;
        esac
    done
}

test_edited_declarations() {
    compile_model m <<'SOL'
begin comment 50% of "real X, or so;
  time in minutes;
  store 2 ROOM, 3 HALL[2];
  facility DESK[3], DOOR;
  table (0 step 5 until 60) STAY, AGAIN; table FREE;
  integer COUNT, GRID[2, 3] ← 2 × 4;
  real
    LEVEL ← -1.5;
  monitor DOOR; accumulate LEVEL;

  real procedure TWICE(integer N, M; real X);
    TWICE ← N + M + X;
  process P;
  begin comment the first; integer K; transaction T;
    monitor PRIORITY;
    wait 4; comment the second; output #a; real B# % a remark
  end
end.
SOL
    check_edits <<CASES
s/minutes/hours/|2
s/time in minutes;//|'time in minutes' is gone
s/store 2/store 3/|3
s/3 HALL/4 HALL/|3
s/2 ROOM/2 BIG ROOM/|3
s/HALL\[2]/HALL/|3
s/DESK\[3]/DESK[4]/|4
s/facility/set/|4
s/DESK\[3], DOOR/DOOR, DESK[3]/|4
4s/DOOR/DOOR[2]/|4
4d|4
s/60/90/|5
s/step 5/step 6/|5
s/; table FREE/, FREE/|5
s/(0 step 5 until 60)//|5
s/integer COUNT/real COUNT/|6
s/COUNT/COUNTS/|6
s/COUNT, //|6
s/COUNT/COUNT, MORE/|6
s/COUNT/COUNT ← 1/|6
s/2, 3]/2, 4]/|6
s/2, 3]/2]/|6
s/2 × 4/2 × 5/|6
s/ ← 2 × 4//|6
7s/real/integer/|7
s/-1.5/1.5/|8
s/monitor DOOR/monitor DOOR, COUNT/|9
s/accumulate LEVEL/accumulate COUNT/|9
s/monitor DOOR;//|'monitor DOOR' is gone
s/accumulate LEVEL;/% &/|'accumulate LEVEL' is gone
10s/^/accumulate COUNT;/|10
10s/^/parameter NEW ← 1;/|10
s/real procedure/integer procedure/|11
s/real procedure/procedure/|11
s/N, M/N, real M/|11
s/; real X)/)/|11
s/process P/process Q/|13
s/process P/process P()/|13
s/integer K/real K/|14
s/transaction T/integer T/|14
s/monitor PRIORITY/monitor K/|15
s/monitor PRIORITY;//|'monitor PRIORITY' is gone
s/wait 4/wait 45/|16
s/real B/real  B/|16
s/a remark/another/|
s/50%/time in hours, #60/|
s/the first/a longer one/|
s/the second/a longer one/|
s/comment the second;//|
10s/^/comment integer Z; % monitor COUNT;/|
s/^  */ /|
s/2 × 4/8/|
s/\$/$(printf '\r')/|
CASES
}

test_edited_parameters() {
    compile_model m <<'SOL'
begin
  parameter N ← 2, M ←
    3, RATE ← [[1, N],
               [3, 4.5]];
  integer I ← N;
  real X ← 1;

  process P; wait RATE[M - 1, 1] end.
SOL
    check_edits <<'CASES'
s/N ← 2/N ← 4/|2
s/ 3, RATE/ 4, RATE/|3
s/4.5/5/|4
s/4.5]/4.5], [5, 6]/|4
s/I ← N/I ← M/|5
s/I ← N/I ← N + 1/|5
s/I ← N/I ← 2/|5
s/X ← 1/X ← N/|6
7s/^/time in hours;/|7
s/I ← N/I := (N)/|
CASES
}

test_edited_atlas_declarations() {
    compile_model m <<'SOL'
JOB
REAL TIME MODEL
STORE 20 BLOCKS
COMPILER SOL
BEGIN
TIME IN HOURS π COMMENT REAL X
INTEGER CUSTOMERS,
  A(3)
MONITOR CUSTOMER
PROCESS P
BEGIN REAL X
WAIT 1'5
END
END
SOL
    check_edits <<'CASES'
s/HOURS/DAYS/|6
s/INTEGER/REAL/|7
s/A(3)/A(4)/|8
s/MONITOR CUSTOMER//|'monitor CUSTOMERS' is gone
s/BEGIN REAL/BEGIN INTEGER/|11
s/COMMENT REAL X/COMMENT INTEGER Y/|
s/20 BLOCKS/30 BLOCKS/|
CASES
}

test_wrapped_atlas_declarations() {
    compile_model m <<'SOL'
BEGIN
TABLE (0 STEP 5
   UNTIL 15) T
STORE 2
E1
PROCESS P
BEGIN TABULATE 1 IN T π ENTER E1 π LEAVE E1 END
END
SOL
    check_edits <<'CASES'
s/^  *//|
s/15/20/|3
s/STORE 2/STORE 3/|4
5s/E1/E2/|5
CASES
}

test_statements_that_look_like_declarations() {
    compile_model m <<'SOL'
begin integer REALM, X, COMMENTS, COMMENT COUNT;
  procedure MONITOR X; X ← 1;
  procedure TIME IN HOURS; X ← 2;
  process P; begin
    X ← 0;
    MONITOR X;
    TIME IN HOURS;
    if false then begin
      X ← 3;
      REALM ← 1;
    end;
    COMMENT COUNT ← 5 % a remark
  end end.
SOL
    check_edits <<'CASES'
s/a remark//|
s/← 5/← 6/|12
CASES
}

test_an_edited_category_is_noticed() {
    compile_model m <<'SOL'
begin
  category TRIAGE ← [RED, AMBER,
    GREEN], SHIFT ← [DAY, NIGHT, LATE,];
  integer(TRIAGE) LEVEL;
  integer SEEN[TRIAGE, 3];
  facility BED[SHIFT];
  process P; begin
    LEVEL ← RED; SEEN[LEVEL, 1] ← 1; seize BED[DAY]; release BED[DAY]
  end end.
SOL
    check_edits <<'CASES'
s/, /,/g|
s/$/ % a remark/|
2s/^/comment a remark;\n/|
s/LATE,]/Late]/|3
s/RED, AMBER/AMBER, RED/|2
s/GREEN]/GREEN, BLUE]/|3
s/ LATE,//|3
s/SHIFT ←/ROTA ←/|3
s/integer(TRIAGE)/integer(SHIFT)/|4
s/integer(TRIAGE)/integer/|4
s/TRIAGE, 3/TRIAGE, SHIFT/|5
s/BED.SHIFT./BED[3]/|6
CASES
}

test_edited_calendars_and_parents() {
    compile_model m <<'SOL'
begin time in hours;
  calendar DAY ← "Mo-Fr 08:00-17:00; We off",
    NIGHT ← #22:00–06:00#;
  facility DESK during DAY, DOOR;
  store 2 CREW[2] during NIGHT;
  process VEHICLE(real LENGTH);
    wait 1;
  process LORRY(real LOAD) extends VEHICLE;
    wait LENGTH;
  process CAR extends VEHICLE;
    wait 1
end.
SOL
    check_edits <<'CASES'
s/Mo-Fr 08/Mo-Th 08/|2
s/, DOOR/,\n DOOR/|
$d|11
7s/$/ wait 2;/|7
s/17:00/18:00/|2
s/; We off//|2
s/06:00/07:00/|3
s/NIGHT ←/LATE ←/|3
2,3s/.*//|4
s/.*//|1
s/ during DAY//|4
s/during DAY/during NIGHT/|4
s/DOOR/DOOR during DAY/|4
s/ during NIGHT//|5
8s/ extends VEHICLE//|8
10s/VEHICLE/LORRY/|10
10s/ extends VEHICLE//|10
CASES
}

test_edited_atlas_calendars() {
    compile_model m <<'SOL'
BEGIN TIME IN HOURS
CALENDAR DAY = 'MO-FR*08:00-17:00; WE OFF'
FACILITY DESK DURING DAY
PROCESS P
WAIT 1
END
SOL
    check_edits <<'CASES'
s/DESK DURING/DESK   DURING/|
s/WE/TH/|2
s/DESK DURING DAY/DESK/|3
CASES
}

test_digests_hold_whatever_the_file_ends_with() {
    local ending
    for ending in '' '\n' '\r\n' ' %% a remark'; do
        printf "\xEF\xBB\xBFbegin category C ← [A];\r\nprocess P; wait A end.$ending" >m.sol
        expect_status 0 solc m.sol
        expect_status 0 solvm m.sqb
        if grep "has changed" err; then fail "after $ending"; fi
    done
}

test_unchanged_sources_are_quiet() {
    local source
    for source in $(cd "$ROOT" && find tests examples -name '*.sol'); do
        cp "$ROOT/$source" m.sol
        solc m.sol 2>err || continue
        solvm m.sqb --until 0 --max-stall 1000 >out 2>err || true
        if grep "has changed" err; then fail "$source"; fi
    done
}

run_tests
