# The options, streams and exit statuses of a plain run.
. "$(dirname "$0")/../harness/check.sh"

# A customer every 10 time units, who takes 4.
compile_desk() {
    compile_model desk <<'SOL'
begin parameter GAP ← 10, SIZE ← 2; integer SERVED, SLOTS[SIZE]; facility DESK; store SIZE ROOM;
process P; begin
  L: enter ROOM; seize DESK; wait 4; release DESK; leave ROOM;
  SERVED ← SERVED + 1; SLOTS[SIZE] ← 1; output #served#, SERVED; wait GAP - 4; go to L
end end.
SOL
}

test_fixed_seed_gives_the_stored_output() {
    for model in terminals terminals-atlas; do
        compile_fixture $model
        expect_status 0 solvm $model.sqb --seed 1
        expect_same "$ROOT/tests/fixtures/$model.out" out
        expect_status 0 solvm $model.sqb --seed 2
        if cmp -s "$ROOT/tests/fixtures/$model.out" out; then fail "the seed changes nothing"; fi
    done
}

test_json_of_one_run() {
    compile_desk
    expect_status 0 solvm --format=json desk.sqb --until 100
    expect_in out '"schema": 1' '"model": "desk.sol"' '"seed": 1' '"replication": 1' '"end": "until"' \
        '"parameters": {"GAP": 10, "SIZE": 2}' '"time": 100' '"SERVED": 10' '"P.L": 11' \
        '"settings": {"until": 100, "warmup": 0, "on_error": "stop", "wake": "checked"}' \
        '"DESK": {"utilization": 0.4, "seizes": 11, "interrupts": 0' '"ROOM": {"capacity": 2, "max": 1, "mean": 0.4'
    expect_not_in out served
    expect_in err "served 10"
}

test_warmup_clears_the_statistics() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 100 --warmup 92 --format json
    expect_in out '"DESK": {"utilization": 0.25, "seizes": 1,' '"SERVED": 10' '"statistics_start": 92'
    expect_status 2 solvm desk.sqb --until 10 --warmup 20
}

test_set_changes_parameters_sizes_and_starting_values() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 100 --set gap=20 --set SIZE=5 --set SERVED=100 --format json
    expect_in out '"SERVED": 105' '"SLOTS[5]": 1' '"capacity": 5' '"utilization": 0.2,'
}

test_bad_set() {
    compile_desk
    expect_status 2 solvm desk.sqb --set GAPS=1
    expect_in err "GAP, SIZE, SERVED" "did you mean 'GAP'?"
    expect_status 2 solvm desk.sqb --set GAP=2.5
    expect_in err "GAP is an integer"
    expect_status 2 solvm desk.sqb --set GAP=ten
    expect_status 2 solvm desk.sqb --set GAP
    expect_status 1 solvm desk.sqb --set SIZE=0
    expect_in err "desk.sol:1:"
}

test_bad_arguments() {
    compile_desk
    for options in "--seed -1" "--seed 1x" "--seed=" "--seed 18446744073709551616" "--until soon" "--until -1" \
        "--format xml" "--jobs 0" "--replications 0" "--replications 5..2" "--max-memory lots" \
        "--wake some" "--unit 1" "--sweep GAP=5:1:1" "--sweep GAP=1:5:0" "--sweep GAP=1,,2" \
        "--precision time=0" "--quiet --output o" "--no-report --report r" "--untill 5" "--trace=1"; do
        expect_status 2 solvm desk.sqb --until 1 $options
        expect_in err "solvm: error: "
        [ ! -s out ] || fail "$options ran"
    done
}

# expect_completions EXPECTED WORD...
expect_completions() {
    local COMP_WORDS=("${@:2}") COMP_CWORD=$(($# - 2))
    _sol_complete "$2" "${COMP_WORDS[COMP_CWORD]#*=}" "${COMP_WORDS[COMP_CWORD - 1]}"
    [ "${COMPREPLY[*]}" = "$1" ] || fail "${*:2} gives '${COMPREPLY[*]}'"
}

test_completion() {
    . "$ROOT/docs/bash/completion.bash"
    expect_completions "--replications --report" solvm --rep
    expect_completions "--check" solc --ch
    expect_completions "json" solvm --format = j
    expect_completions "json" solvm --format=j
    expect_completions "" solvm --data ""
    expect_completions "--show-data" solvm --sho
    expect_completions "first" solvm --start ""
    expect_completions "tab" solvm --separator t
}

test_slips_get_their_cure() {
    compile_desk
    while IFS='|' read -r arguments cure; do
        expect_status 2 solvm $arguments
        expect_in err "$cure"
    done <<'CASES'
desk.sqb --runs 10|--replications N
desk.sqb --runs=10|--replications N
desk.sqb -o out.txt|--report FILE
desk.sqb --sweep GAP=1..5|GAP=1:5
desk.sqb GAP=5|--set
desk.sqb -j0|from 1 to 512
desk.sqb --until 28.800|write 28800 for thousands
a.json b.json|add --merge
desk.sol|solc desk.sol -o desk.sqb
CASES
}

test_doubtful_options_are_warned_of() {
    compile_desk
    while IFS='|' read -r options warning; do
        expect_status 0 solvm desk.sqb --until 9 --quiet $options
        if [ -n "$warning" ]; then expect_in err "warning" "$warning"; else expect_not_in err "solvm:"; fi
    done <<'CASES'
--report out.html|add --format html
--report OUT.CSV|add --format csv
--report out.html --format text|
--report out.txt|
--until 28.000|read as 28; write 28000
--replications 1.000|write 1000
--set GAP=5.000|write 5000
--until 28.0 -j2|
--until 2800.000|
CASES
}

test_output_and_report_go_where_they_are_sent() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 20 --output model.txt --report report.txt
    [ ! -s out ] || fail "standard output is not empty"
    expect_status 0 solvm desk.sqb --until 20 --no-report
    expect_same model.txt out
    expect_status 0 solvm desk.sqb --until 20 --quiet
    expect_same report.txt out
    expect_in report.txt "END OF SIMULATION"
    expect_status 0 solvm desk.sqb --until 20
    cat model.txt report.txt | expect_same - out
}

test_inputs_are_never_overwritten() {
    compile_fixture replay
    cp "$ROOT/tests/fixtures/models/replay.csv" log.csv && cp replay.sqb earlier.sqb
    for options in "--unit 2=log.csv" "--unit 2=./replay.sqb" "--unit 2=o --report log.csv" \
        "--unit 2=o --output replay.sqb" "--unit 2=o --report ./o"; do
        expect_status 2 solvm replay.sqb --unit 1=log.csv $options
        expect_in err "would overwrite"
    done
    expect_same "$ROOT/tests/fixtures/models/replay.csv" log.csv
    expect_same earlier.sqb replay.sqb
}

test_unit_without_a_file_is_refused_before_the_run() {
    compile_fixture replay
    expect_status 2 solvm replay.sqb --unit 1="$ROOT/tests/fixtures/models/replay.csv"
    expect_in err "writes unit 2: name its file with --unit 2=FILE"
    [ ! -s out ] || fail "the model ran"
}

test_on_error() {
    echo 'begin integer I; process P; begin wait 5; output 1 ÷ I; output #on# end end.' | compile_model m
    expect_status 1 solvm m.sqb
    expect_in out "CLOCK TIME AT END OF SIMULATION WAS 5"
    expect_not_in out on
    expect_status 1 solvm m.sqb --on-error continue --no-report
    expect_in out on
}

test_wake_all_frees_every_waiter() {
    compile_model m <<'SOL'
begin integer TOKENS;
process A; begin wait until TOKENS > 0; TOKENS ← TOKENS - 1 end;
process B; begin wait until TOKENS > 0; TOKENS ← TOKENS - 1 end;
process GIVER; begin wait 1; TOKENS ← 1 end end.
SOL
    expect_status 0 solvm m.sqb --format json
    expect_in out '"TOKENS": 0' '"end": "nothing to do"'
    expect_status 0 solvm m.sqb --format json --wake all
    expect_in out '"TOKENS": -1'
}

test_trace() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 4 --trace --quiet --no-report
    expect_same "$ROOT/tests/fixtures/desk.trace" err
}

test_interrupt_prints_the_statistics_so_far() {
    compile_desk
    solvm desk.sqb >out 2>err &
    await test -s out
    kill -INT $!
    expect_end 130 $!
    tail -n 40 out >report
    expect_in report "INTERRUPTED" "NAME OF FACILITY"
}

test_names_and_strings_stay_text() {
    local name=$'<img src=x>&"q\\\t'
    echo 'begin integer A[2,2]; table (0 step 1 until 2) Größe; process P; begin A[1,2] ← 3; tabulate 1 in Größe end end.' |
        compile_model "$name"
    expect_status 0 solvm "$name.sqb" --format html
    expect_in out "<title>&lt;img src=x&gt;&amp;&quot;q" "Größe" "<svg"
    expect_not_in out "<img"
    expect_not_in out "<script"
    expect_status 0 solvm "$name.sqb" --format json
    expect_in out '"model": "<img src=x>&\"q\\'
    expect_status 0 solvm "$name.sqb" --format csv
    expect_in out ',"variables.A[1,2]",'
}

# Bash can be built without completion.
type compgen >/dev/null 2>&1 || unset -f test_completion
run_tests
