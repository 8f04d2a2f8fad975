# `read ... at`, `elapsed` under --warmup, and the warning for a replay that counts rows too early.
. "$(dirname "$0")/../harness/check.sh"

# rows LINE...: they become rows.csv.
rows() {
    printf '%s\n' "$@" >rows.csv
}

# expect_output LINES OPTION...: m.sqb, with rows.csv as its unit 1, prints these, parted by `/`.
expect_output() {
    expect_status 0 solvm m.sqb --unit 1=rows.csv --no-report "${@:2}"
    tr / '\n' <<<"$1" >expected
    expect_same expected out
}

# compile_reader STATEMENT [GLOBALS [PROCESSES]]
compile_reader() {
    compile_model m <<MODEL
begin ${2:-}
process P; begin real ARRIVAL; integer N;
$1; cancel;
COME: output N, time, COME.count end${3:+; $3} end.
MODEL
}

READ='while true do read 1 to COME at ARRIVAL'

test_an_unsorted_log_is_replayed_on_the_clock_of_start() {
    compile_model m <<'MODEL'
begin time in minutes; category TRIAGE ← [RED, AMBER, GREEN];
process P; begin real ARRIVAL, TALK TIME; integer(TRIAGE) LEVEL;
  while true do read 1 to COME at ARRIVAL;
COME: output LEVEL, LEVEL + 0, time, TALK TIME, COME.count
end end.
MODEL
    rows 'Date,Time,Triage (colour),talk_time' 2024-03-14,09:05,green,5:06 2024-03-13,16:00,Red,12:00 \
        2024-03-12,23:00,red,1:00 2024-03-13,09:30,amber,0:15
    set -- --column ARRIVAL=Date+Time --column 'LEVEL=Triage (colour)' --read-as 'TALK TIME=m:ss' \
        --start '2024-03-13 09:00'
    expect_output 'AMBER 2 30 0.25 1/RED 1 420 12 2/GREEN 3 1445 5.1 3' "$@"
    expect_in err 'note: rows.csv: 1 row is before time 0, and left out'
    expect_not_in err warning
    expect_status 0 solvm m.sqb --unit 1=rows.csv "$@" --replications 4 --jobs 2
    [ "$(grep -c 'left out' err)" = 1 ] || fail "$(cat err)"
    expect_status 0 solvm m.sqb --unit 1=rows.csv "$@" --show-data
    expect_in out 'order: by ARRIVAL; rows left out for being before time 0: 1' 'first GREEN, last AMBER'
}

test_ties_keep_the_order_of_the_file() {
    compile_reader "$READ"
    rows ARRIVAL,N 5,1 0,2 5,3 -1,4 5,5 2,6
    expect_output '2 0 1/6 2 2/1 5 5/3 5 5/5 5 5'
    rows 5,1 0,2
    expect_output '2 0 1/1 5 2'
}

test_large_integer_moments_keep_their_order() {
    compile_model m <<<'begin process P; begin integer T; while true do read 1 to L at T; L: output time end end.'
    rows T 1700000000000000003 1700000000000000001 1700000000000000002
    expect_output 1700000000000000001/1700000000000000002/1700000000000000003
}

test_atlas_cuts_a_moment_and_says_so() {
    printf '%s\n' BEGIN 'PROCESS P' BEGIN 'REAL ATIME' 'NEXT) READ1TOLATERATATIME' 'GO TO NEXT' \
        'LATER) OUTPUT TIME' END END | compile_model m
    rows ATIME 7 2.9
    expect_output '       2/       7'
    expect_in err 'the row whose ATIME is 2.9 starts at time 2, since the clock counts whole units'
}

test_only_rows_that_arrive_are_counted() {
    compile_reader "$READ" 'figure ARRIVED ← COME.count, RATE ← COME.count / elapsed;'
    rows ARRIVAL,N 1,1 2,2 11,3 12,4
    expect_status 0 solvm m.sqb --unit 1=rows.csv --until 10 --format json
    expect_in out '"ARRIVED": 2' '"RATE": 0.2'
    expect_status 0 solvm m.sqb --unit 1=rows.csv --warmup 2 --until 14 --format json
    expect_in out '"ARRIVED": 3' '"RATE": 0.25'
}

test_two_readers_share_the_rows() {
    compile_reader "new transaction to TWIN; TWIN: $READ"
    rows ARRIVAL,N 3,1 1,2 3,3 8,4
    expect_output '2 1 1/1 3 3/3 3 3/4 8 4'
    [ ! -s err ] || fail "$(cat err)"
}

test_a_diverted_or_woken_reader_loses_no_row() {
    compile_reader "R ← current; AGAIN: $READ" 'transaction(P) R;' \
        'process Q; begin wait 2; divert R to AGAIN; wait 1; reactivate R end'
    rows ARRIVAL,N 1,1 5,2
    expect_output '1 1 1/2 5 2'
    [ ! -s err ] || fail "$(cat err)"
}

test_an_interrupted_reader_is_late() {
    compile_reader "seize F; read 1 to COME at ARRIVAL; release F; $READ" 'facility F;' \
        'process Q; begin wait 1; seize F, 1; wait 4; release F end'
    rows ARRIVAL,N 2,1 5,2 9,3
    expect_output '1 6 2/2 6 2/3 9 3'
    expect_in err 'rows.csv: 2 rows started late, by up to 4'
}

test_a_procedure_may_read() {
    compile_reader 'procedure FEED(integer K); while true do begin read 1 to COME at ARRIVAL; K ← K + 1; output K end; FEED(10)'
    rows ARRIVAL,N 4,1 2,2
    expect_output '11/2 2 1/12/1 4 2'
}

test_a_row_without_a_moment_is_refused_at_once() {
    compile_reader "$READ" 'time in minutes;'
    rows ARRIVAL,N 1,1 2,2 ,3
    expect_status 2 solvm m.sqb --unit 1=rows.csv --until 1
    expect_in err 'rows.csv, row 4, column 1 (ARRIVAL): the cell is empty'
    rows When,N 1,1
    expect_status 2 solvm m.sqb --unit 1=rows.csv
    expect_in err 'there is no column for ARRIVAL, which says when each row is read'
    rows ARRIVAL,N 1e300,1
    expect_status 2 solvm m.sqb --unit 1=rows.csv
    expect_in err 'later than the clock can count'
    rows ARRIVAL,N
    expect_status 0 solvm m.sqb --unit 1=rows.csv
    expect_in err 'a header but no rows'
}

test_only_live_transactions_are_kept() {
    compile_model m <<<'begin process P; begin integer T; while true do read 1 to L at T; L: wait 1 end end.'
    seq 100000 -1 1 >rows.csv
    expect_quiet solvm m.sqb --unit 1=rows.csv --max-memory 1M --format json
    expect_in out '"P.L": 100000'
}

test_a_count_of_rows_that_wait_for_their_moment_gets_a_warning() {
    local wait
    rows ARRIVAL 1 2 11 12
    for wait in 'wait ARRIVAL - time' 'wait until time ≥ ARRIVAL'; do
        compile_model m <<<"begin process P; begin real ARRIVAL; while true do read 1 to COME; COME: $wait; GONE: end end."
        expect_status 0 solvm m.sqb --unit 1=rows.csv --until 10
        expect_in err 'COME counts each row when it is read' 'it includes 2 that had not arrived'
        expect_status 0 solvm m.sqb --unit 1=rows.csv --warmup 5
        expect_in err 'all were cleared with the statistics at 5' "write 'read 1 to COME at'"
        expect_quiet solvm m.sqb --unit 1=rows.csv --until 20
        expect_quiet solvm m.sqb --unit 1=rows.csv --until 10 --no-report
        expect_quiet solvm m.sqb --unit 1=rows.csv --until 10 --replications 2 --figures GONE
    done
}

test_a_rate_is_a_count_over_the_time_since_the_warm_up() {
    compile_model m <<'MODEL'
begin time in minutes; parameter ROTA ← [2, 3, 4];
process P; begin wait 0.5; while true do begin DONE: wait 1 end end;
process Q; begin wait 1000; output DONE.count / elapsed, sum(ROTA); stop end end.
MODEL
    expect_quiet solvm m.sqb --warmup 500 --no-report
    [ "$(cat out)" = '1 9' ] || fail "$(cat out)"
}

run_tests
