# The options of a study: times in units, arrays, data, scenarios, figures, periods and logs.
. "$(dirname "$0")/../harness/check.sh"

# In each hour a customer comes every GAP[hour] minutes, and takes TAKES.
compile_desk() {
    compile_model desk <<'SOL'
begin time in minutes;
parameter GAP ← [10, 20], TAKES ← 4.0, LUCK ← 0.0; facility DESK;
process P; begin real NEED;
  while true do begin
    NEED ← TAKES + LUCK × exponential(1);
    new transaction to VISIT; wait GAP[1 + time ÷ 60 - size(GAP) × (time ÷ (60 × size(GAP)))] end;
  VISIT: seize DESK; wait NEED; release DESK
end end.
SOL
}

compile_arrays() {
    compile_model arrays <<'SOL'
begin parameter RATE ← [5, 10, 15], ROUTE ← [[1.0, 2], [3, 4]], N ← 1;
process P; begin integer I, K;
  for I ← 1 step 1 until size(RATE) do output RATE[I];
  for I ← 1 step 1 until size(ROUTE) do for K ← 1 step 1 until size(ROUTE, 2) do output 10 × I + K, #=#, ROUTE[I, K] ÷ 1
end end.
SOL
}

# expect_arrays NUMBERS OPTION...
expect_arrays() {
    expect_status 0 solvm arrays.sqb --no-report "${@:2}"
    [ "$(xargs <out | sed 's/ = /=/g')" = "$1" ] || fail "${*:2} gives $(xargs <out)"
}

# expect_refusals COMMAND...: with each line of the input, as OPTIONS|MESSAGE.
expect_refusals() {
    local options message
    while IFS='|' read -r options message; do
        (set -f && expect_status 2 "$@" $options </dev/null)
        expect_in err "$message"
        [ ! -s out ] || fail "$options ran"
    done
}

test_times_take_units() {
    compile_desk
    solvm desk.sqb --until 90 --warmup 7.5 --format json >plain
    for times in "1.5h 450s" "90min 0:07:30" "1:30:00 7min30s" "1h30min 450000ms" "1:30 0.125hours" "0.0625d 7.5"; do
        solvm desk.sqb --until "${times% *}" --warmup "${times#* }" --format json | expect_same plain -
    done
    expect_refusals solvm desk.sqb <<'CASES'
--until 8m|90min
--until 1h30|not '1h30'
--until -1h|0 or more
--until 1e9y|more than the clock can hold
--until 1h --warmup 61|--warmup 61 lies after --until 1h
--set TAKES=30s|in the unit in which the model uses it
--period 1h|--period needs --until
--until 1h --period 0|no time at all
CASES
    expect_status 3 solvm desk.sqb --until 1y --period 1min
    expect_in err "limit of 10000 periods"
}

test_times_need_a_unit() {
    compile_fixture bank
    expect_refusals solvm bank.sqb <<'CASES'
--until 8h|'time in minutes;'
--until 1:30:00|'time in minutes;'
--until 9 --warmup 1.5|'time in minutes;'
--until 9 --period 2s|'time in minutes;'
CASES
}

test_set_takes_arrays_and_elements() {
    compile_arrays
    expect_arrays "4 8 11=1 12=2 21=3 22=4" --set RATE=4,8
    expect_arrays "5 7 15 11=1 12=2 21=9 22=4" --set 'rate[2]=7' --set 'ROUTE[2,1]=9'
    expect_arrays "1 2 3 9 11=5 12=6 13=7" --set 'RATE[4]=9' --set 'RATE=[1, 2, 3, 4]' --set 'ROUTE=[[5, 6, 7]]'
    expect_arrays "1 11=5 21=6 31=7" --set RATE=1 --set 'ROUTE=5;6;7'
    expect_refusals solvm arrays.sqb <<'CASES'
--set RATE=1,,2|not a number
--set RATE=1,2.5|RATE holds integers
--set RATE=1;2|one list of numbers
--set ROUTE=1,2,3,4|rows and columns
--set ROUTE=1,2;3|differ in length
--set RATE[4]=1|the last element is RATE[3]
--set RATE[2]=1 --set RATE=1|the last element is RATE[1]
--set RATE[0]=1|counting from 1
--set ROUTE[1]=1|such as ROUTE[1,2]
--set N[1]=1|N is no array
--set N=1,2|--sweep
--sweep RATE=1,2|such as RATE[1]
--sweep RATE[2]=1,2 --set RATE[2]=3|cannot also be set
CASES
}

test_data_fills_arrays() {
    compile_arrays
    printf 'Rate,Note\n7,a\n8,b\n' >rates.csv
    printf '5,6\n7,8\n9,1\n' >route.csv
    cp rates.csv week=3.csv
    expect_arrays "7 8 11=5 12=6 21=7 22=8 31=9 32=1" --data rates.csv --data ROUTE=route.csv
    expect_arrays "7 3 11=1 12=2 21=3 22=4" --set 'RATE[2]=3' --data week=3.csv
    expect_refusals solvm arrays.sqb <<'CASES'
--data route.csv|route.csv
--data ROUTES=route.csv|did you mean 'ROUTE'?
--data N=route.csv|--set N=VALUE
--data missing.csv|cannot read missing.csv
--data - --scenarios -|standard input
--data rates.csv --report rates.csv|would overwrite the input
--data ROUTE=route.csv --log ./route.csv|would overwrite the input
CASES
}

test_scenarios_have_names_and_cross_with_sweeps() {
    compile_desk
    printf 'name,TAKES,GAP[2]\nas it is,4,20\nbusy,6,10\n' >plans.csv
    expect_status 0 solvm desk.sqb --until 2h --scenarios plans.csv --sweep 'GAP[1]=10,30' --figures utilization --format csv
    expect_in out "as it is" "busy"
    [ "$(sed '1d; s/.*,//' out | xargs printf '%.3f ')" = "0.300 0.167 0.600 0.400 " ] || fail "$(cat out)"
    printf 'GAP[3]\n5\n' >beyond.csv
    expect_refusals solvm desk.sqb --until 1h <<'CASES'
--scenarios plans.csv --sweep TAKES=1,2|cannot also be set or swept
--scenarios beyond.csv|beyond.csv: there is no GAP[3]
--scenarios plans.csv --scenarios beyond.csv|one file
--scenarios plans.csv --report plans.csv|would overwrite the input
CASES
}

test_garbled_names_are_warned_of() {
    compile_desk
    printf 'name,TAKES\nGr\366\337e,4\n' >western.csv
    printf 'name,TAKES\n\355\356\367\374,4\n' >cyrillic.csv
    expect_status 0 solvm desk.sqb --until 1h --scenarios western.csv
    expect_in out "Größe"
    expect_not_in err UTF-8
    expect_status 0 solvm desk.sqb --until 1h --scenarios cyrillic.csv
    expect_in err "save it as UTF-8"
}

test_bad_figures_are_refused_before_any_run() {
    compile_desk
    expect_refusals solvm desk.sqb --until 1000y <<'CASES'
--figures mean_wiat|mean_wait
--figures utilization,DESK.wait_p101 --replications 9|wait_p101
--precision mean_wiat=5%|mean_wait
--figures ,|takes names
CASES
    compile_fixture bank
    expect_refusals solvm bank.sqb --until 1e15 --replications 9 <<<'--figures max|stores.COUNTER.max'
}

test_figure_of_a_later_scenario_only() {
    echo 'begin parameter N ← 1; facility F[N]; integer M[2,2]; process P; begin seize F[N]; wait 1; release F[N] end end.' | compile_model m
    expect_status 0 solvm m.sqb --sweep N=1:3 --figures 'F[3].seizes,M[1,2]' --format csv
    expect_in out "facilities.F[3].seizes" "variables.M[1,2]"
}

test_periods() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 2h --period 1h --replications 1 --figures utilization --format csv
    expect_in out "utilization@1,facilities.DESK.utilization@2" ",0.4,0.2"
    expect_not_in err warning
    expect_status 0 solvm desk.sqb --until 2h --period 1h --replications 2 --figures seizes
    expect_in err "--period shows nothing"
}

test_jobs_and_shards_change_no_byte() {
    compile_desk
    printf 'GAP\n5\n8\n' >gaps.csv
    printf 'name,TAKES\nslow,4\n"fast, <new>",2\n' >plans.csv
    local study=(desk.sqb --until 3h --period 1h --set LUCK=2 --data gaps.csv --scenarios plans.csv --sweep 'GAP[2]=6,9'
        --figures 'wait_p90,mean_queue@*')
    mkdir one three shards
    solvm "${study[@]}" --replications 2 --format json --log shards/log.csv >a.json 2>err
    solvm "${study[@]}" --replications 3..5 --format json --log shards/log.csv >b.json 2>err
    for format in text json csv html; do
        solvm "${study[@]}" --replications 5 --format $format --log one/log.csv >whole 2>said
        expect_status 0 solvm "${study[@]}" --replications 5 --format $format --log three/log.csv -j 3
        expect_same whole out
        expect_same said err
        expect_status 0 solvm --merge b.json a.json --format $format
        expect_same whole out
    done
    [ "$(ls one | wc -l)" -eq 20 ] && diff -r one three && diff -r one shards || fail "the logs differ"
}

test_merge_refuses_other_arrays() {
    compile_desk
    { echo GAP && seq 300; } >long.csv
    sed 's/^299$/298/' long.csv >other.csv
    solvm desk.sqb --until 1h --data long.csv --replications 1 --format json >a.json 2>err
    for options in "--data other.csv" ""; do
        solvm desk.sqb --until 1h $options --replications 2..2 --format json >b.json 2>err
        expect_status 2 solvm --merge a.json b.json
    done
}

test_log_of_a_run_is_that_of_its_replication() {
    compile_desk
    expect_status 0 solvm desk.sqb --set LUCK=1 --until 100d --log plain.csv
    expect_in plain.csv "time,transaction,process,event,object,units"
    # A log is not held in memory, so it may be far larger than --max-memory.
    expect_status 0 solvm desk.sqb --set LUCK=1 --until 100d --log log.csv --replications 2 -j 2 --max-memory 1M
    [ "$(wc -c <plain.csv)" -gt 1100000 ] || fail "the log is too short to tell"
    expect_same plain.csv log.r1.csv
    expect_status 0 solvm desk.sqb --set LUCK=1 --until 100d --log - --no-report --replications 2 -j 2
    cat log.r1.csv log.r2.csv | expect_same - out
}

test_logs_are_those_of_the_reported_runs() {
    compile_desk
    expect_status 0 solvm desk.sqb --set LUCK=1 --until 1d --precision utilization=50% --log log.csv -j 3 --format csv
    [ "$(ls -A | grep -c log)" -eq $(($(wc -l <out) - 1)) ] || fail "$(ls -A)"
}

test_bad_logs() {
    compile_desk
    printf 'GAP\n5\n' | tee log.r2.csv >earlier
    expect_refusals solvm desk.sqb --until 1h <<'CASES'
--log -|--no-report
--log missing/log.csv|cannot write missing/log.csv
--log missing/log.csv --replications 3 -j 2|cannot write missing/log.r
--log x --report x|overwrite each other
--log x.csv --replications 2 --format csv --report x.r1.csv|overwrite each other
--log log.csv --replications 2 --data log.r2.csv|would overwrite the input log.r2.csv
CASES
    expect_same earlier log.r2.csv
    for options in "" "--replications 2" "--replications 2 -j 2"; do
        expect_status 2 bash -c "ulimit -f 8; solvm desk.sqb --until 100d --no-report --log big.csv $options"
        expect_in err "cannot write big."
        [ -z "$(ls -A | grep big)" ] || fail "half a log was left: $(ls -A)"
    done
}

test_advice_is_given_once() {
    compile_model m <<'SOL'
begin parameter NEED ← 1; facility M; process P; begin
  while true do begin new transaction to JOB; wait 2 end;
  JOB: seize M; wait NEED; release M end end.
SOL
    expect_status 0 solvm m.sqb --until 4000 --sweep NEED=1,3 --replications 6
    mv err once
    [ "$(grep -c 'warning:' once)" -eq 1 ] || fail "$(cat once)"
    expect_in once "mean_wait" "came up in 6 of 12 runs, chiefly of NEED=3;"
    expect_status 0 solvm m.sqb --until 4000 --sweep NEED=1,3 --replications 6 -j 3
    expect_same once err
}

run_tests
