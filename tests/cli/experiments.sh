# Replications, sweeps, precision, several jobs, and shards.
. "$(dirname "$0")/../harness/check.sh"

STUDY=(bank.sqb --until 5000 --warmup 500 --sweep TELLERS=4,6 --sweep "MEAN GAP=60:70:10")

# Fails in about one run of three.
compile_shaky() {
    compile_model "$1" <<'SOL'
begin parameter N ← 3; integer I;
process P; begin I ← 6 ÷ ((1:N) - 1); output I; write 1 end end.
SOL
}

test_first_replication_is_the_plain_run() {
    compile_fixture bank
    solvm bank.sqb --until 5000 --format csv >plain
    solvm bank.sqb --until 5000 --format csv --replications 3 >runs
    head -n 2 runs | expect_same plain -
    [ "$(cut -d , -f 8- runs | sort -u | wc -l)" -eq 4 ] || fail "the replications are not distinct"
}

test_sweeps_make_a_grid_with_paired_differences() {
    compile_fixture bank
    expect_status 0 solvm "${STUDY[@]}" --replications 5 --format csv
    [ "$(sed 1d out | cut -d , -f 3,4 | uniq | xargs)" = "4,60 4,70 6,60 6,70" ] || fail "wrong grid"
    expect_status 0 solvm "${STUDY[@]}" --replications 5 --format json
    expect_in out '"sweep": ["TELLERS", "MEAN GAP"]' '"replications": 5' '"difference": {' \
        '"stores.COUNTER.capacity": {"n": 5, "mean": 2, "stddev": 0, "low": 2, "high": 2}'
}

test_real_sweep_has_the_values_that_were_meant() {
    echo 'begin parameter X ← 0.0; process P; wait X end.' | compile_model m
    expect_status 0 solvm m.sqb --sweep X=0.1:0.4:0.1 --format csv
    [ "$(sed 1d out | cut -d , -f 3 | xargs)" = "0.1 0.2 0.3 0.4" ] || fail "wrong values: $(cat out)"
}

test_html_of_a_sweep() {
    compile_fixture bank
    expect_status 0 solvm "${STUDY[@]}" --replications 5 --format html
    expect_in out "Against TELLERS" "COUNTER.mean_wait" "Utilisation" "Over time" "<svg"
    if grep -qiE '<script|<link|<img|url\(' out || grep -qiwE 'nan|inf' out; then fail "the page is not self-contained and finite"; fi
}

test_jobs_change_no_byte() {
    compile_fixture bank
    for format in text json csv html; do
        solvm "${STUDY[@]}" --replications 7 --format $format >one
        solvm "${STUDY[@]}" --replications 7 --format $format --jobs 3 >three
        expect_same one three
    done
    compile_shaky shaky
    for jobs in 1 4; do
        expect_status 1 solvm shaky.sqb --replications 30 --unit 1=rows.csv --output - --jobs $jobs
        cat out err rows.r*.csv >all-$jobs
    done
    expect_same all-1 all-4
}

test_precision_stops_when_the_interval_is_tight() {
    compile_fixture bank
    local options=(bank.sqb --until 20000 --format json) runs
    solvm "${options[@]}" --precision tables.WAITED.mean=10% >reached
    runs=$(sed -n 's/.*"replications": \(.*\),/\1/p' reached)
    solvm "${options[@]}" --replications "$runs" | expect_same reached -
    solvm "${options[@]}" --precision tables.WAITED.mean=10% --jobs 2 | expect_same reached -
    tr -d ',}' <reached | awk '$1 == "\"tables.WAITED.mean\":" { found = $11 - $5 <= 0.1 * $5 } END { exit !found }' ||
        fail "the interval is too wide"
    expect_status 3 solvm "${options[@]}" --precision tables.WAITED.mean=10% --replications $((runs - 1))
    expect_in err "did not reach its precision within the limit of $((runs - 1))"
    expect_status 2 solvm "${options[@]}" --precision WAITED.meen=10%
    expect_in err "did you mean 'tables.WAITED.mean'?"
}

test_output_is_dropped_and_units_are_kept_apart() {
    echo 'begin parameter N ← 1; process P; begin integer K; K ← N; output #hello#; write 1 end end.' | compile_model m
    expect_status 0 solvm m.sqb --replications 2 --sweep N=5,6 --unit 1=rows.csv
    expect_not_in out hello
    [ "$(echo rows*)" = "rows.s1.r1.csv rows.s1.r2.csv rows.s2.r1.csv rows.s2.r2.csv" ] || fail "$(echo rows*)"
    expect_in rows.s2.r1.csv "6,0"
    expect_status 0 solvm m.sqb --replications 2 --unit 1=rows.csv --output said.txt
    printf '== replication 1 ==\nhello\n== replication 2 ==\nhello\n' | expect_same - said.txt
}

test_failed_run_is_left_out_and_can_be_repeated() {
    local name="it's \$(touch sprung) {}" command
    compile_shaky "$name"
    expect_status 1 solvm "$name.sqb" --replications 12 --seed 7 --set N=2 --unit 1=rows.csv --format json
    expect_in out '"cause": "error"'
    local failed=$(grep -c '"cause"' out)
    expect_in out "\"variables.I\": {\"n\": $((12 - failed)), \"mean\": 6, \"stddev\": 0"
    expect_in err "$failed of 12 runs failed"
    command=$(sed -n 's/.*to repeat it: //p' err | tail -n 1)
    expect_status 1 eval "$command"
    expect_in err "division by zero" "1 of 1 runs failed"
    [ ! -e sprung ] || fail "a file name ran as a command"
}

# expect_said_once STATUS TEXT COUNT OPTION...: one of m.sqb's causes, whatever the number of jobs.
# The command that follows it must give the same words.
expect_said_once() {
    local status=$1 text=$2 count=$3 note
    shift 3
    expect_status "$status" solvm m.sqb "$@" --jobs 3
    mv err said
    expect_status "$status" solvm m.sqb "$@"
    expect_same said err
    [ "$(grep -c -- "$text" said)" -eq 1 ] && [ "$(wc -l <said)" -le 30 ] || fail "$(head -n 40 said)"
    note=$(sed -n "/$text/,\$p" said | grep -m 1 'came up in')
    [[ $note = *"came up in "$count" runs"* ]] || fail "$note"
    expect_status "$status" eval "${note##*to repeat it: }"
    expect_in err "$(grep -- "$text" said)"
}

test_each_error_is_said_once() {
    compile_model m <<'SOL'
begin parameter N ← 1; integer I, A[2]; facility F;
process P; begin wait 1:99;
  if N = 1 then I ← A[-9:0];
  if N = 2 then I ← 6 ÷ (N - 2);
  if N = 3 then begin seize F; seize F, -(0:1) end
end end.
SOL
    local study=(--sweep N=1:4:1 --replications 1000)
    expect_said_once 1 "outside its range" "1000 of 4000" "${study[@]}"
    expect_said_once 1 "division by zero" "1000 of 4000" "${study[@]}"
    expect_said_once 1 "already controls" "??? of 4000" "${study[@]}"
    expect_in said "only of N=2;" "NEGATIVE SEIZE" "3000 of 4000 runs failed"
}

test_skipped_errors_are_said_once() {
    compile_model m <<'SOL'
begin integer I, K, A[2];
process P; for K ← 1 step 1 until 50 do begin wait 1:9; I ← A[K + 2] end end.
SOL
    expect_said_once 1 "outside its range" "200 of 200" --replications 200 --on-error continue
    expect_in said "this went wrong 50 times in that run"
}

test_limits_are_said_once() {
    echo 'begin process P; begin wait 1:99; L: output 1; go to L end end.' | compile_model m
    expect_said_once 3 "stood still" "50 of 50" --replications 50 --max-stall 100
    expect_status 3 solvm m.sqb --replications 3 --max-memory 1M --output /dev/null
    [ "$(grep -c 'printed more than' err)" -eq 1 ] || fail "$(cat err)"
    expect_in err "came up in 3 of 3 runs"
}

test_deadlocks_and_cancelled_holders_are_said_once() {
    compile_model m <<'SOL'
begin facility F, G, H;
process P; begin seize F; wait 1:9; seize G end;
process Q; begin seize G; wait 1:9; seize F end;
process R; begin wait 1:9; seize H end end.
SOL
    expect_said_once 0 "deadlock:" "100 of 100" --replications 100
    expect_said_once 0 "cancelled while it holds" "100 of 100" --replications 100
    expect_said_once 0 "nothing can move.*waits for facility G" "100 of 100" --replications 100
    expect_in said "waits for G, held by"
}

test_traces_keep_their_errors_in_place() {
    echo 'begin integer I; process P; begin trace on; wait 1; I ← 1 ÷ I end end.' | compile_model m
    expect_status 1 solvm m.sqb --replications 5 --trace
    [ "$(grep -c 'division by zero' err)" -eq 6 ] || fail "$(cat err)"
    expect_status 1 solvm m.sqb --replications 5
    expect_in err "== replication 3 ==" "5 runs turned their trace on" "came up in 5 of 5 runs"
    expect_not_in err "== replication 4 =="
}

test_merged_shards_are_the_whole() {
    compile_fixture bank
    for shard in 1..3 4..4 5..9; do
        solvm "${STUDY[@]}" --replications $shard --format json >$shard.json
    done
    solvm --merge 5..9.json 4..4.json --format json >4..9.json 2>err
    for format in text json csv html; do
        solvm "${STUDY[@]}" --replications 9 --format $format >whole
        expect_status 0 solvm --merge 4..9.json 1..3.json --format $format
        expect_same whole out
        [ ! -s err ] || fail "$(cat err)"
    done
}

test_merged_failures_are_those_of_the_whole() {
    compile_shaky shaky
    local options=(shaky.sqb --unit 1=rows.csv --format json)
    expect_status 1 solvm "${options[@]}" --replications 20 --report whole
    expect_status 1 solvm "${options[@]}" --replications 10 --report a.json
    expect_status 1 solvm "${options[@]}" --replications 11..20 --report b.json
    expect_status 1 solvm --merge a.json b.json --format json
    expect_same whole out
}

test_merge_names_gaps() {
    compile_fixture bank
    for shard in 2..3 7..8 10..10; do
        solvm bank.sqb --until 100 --replications $shard --format json >$shard.json
    done
    expect_status 0 solvm --merge ./*.json
    expect_in err "missing: 1, 4..6, 9"
    expect_status 0 solvm --merge ./*.json --replications 5..12
    expect_in err "missing: 5..6, 9, 11..12"
}

test_merge_refuses_what_does_not_belong() {
    compile_fixture bank
    sed 's/900/960/' "$ROOT/tests/fixtures/models/bank.sol" | compile_model bank2
    solvm bank.sqb --until 100 --replications 2 --format json >a.json
    while IFS='|' read -r options cause; do
        solvm --until 100 --replications 3..4 --format json $options >b.json
        expect_status 2 solvm --merge a.json b.json
        expect_in err "b.json" "$cause"
        [ ! -s out ] || fail "a report was printed"
    done <<'CASES'
bank2.sqb|another model
bank.sqb --seed 2|another seed
bank.sqb --until 101|--until
bank.sqb --warmup 1|--warmup
bank.sqb --wake all|--wake
bank.sqb --on-error continue|--on-error
bank.sqb --set TELLERS=2|--set
bank.sqb --sweep TELLERS=5,6|--sweep
CASES
    expect_status 2 solvm --merge a.json --report a.json
    head -c 500 a.json >cut.json
    expect_status 2 solvm --merge cut.json
    expect_in err "cut.json: line "
}

test_merge_reads_every_escape_of_json() {
    compile_fixture bank
    solvm bank.sqb --until 9 --format json | sed 's|"bank.sol"|"\\t\\u0001\\/\\ud83d\\ude00"|' >a.json
    expect_status 0 solvm --merge a.json --format json
    expect_in out '"model": "\u0009\u0001/😀"'
}

test_merge_refuses_other_data() {
    compile_fixture replay
    sed 's/Fay,20/Fay,21/' "$ROOT/tests/fixtures/models/replay.csv" >other.csv
    solvm replay.sqb --unit 1="$ROOT/tests/fixtures/models/replay.csv" --unit 2=o --replications 1 --format json >a.json
    solvm replay.sqb --unit 1=other.csv --unit 2=o --replications 2..2 --format json >b.json
    expect_status 2 solvm --merge a.json b.json
    expect_in err "other data"
}

run_tests
