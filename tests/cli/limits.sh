# Stated limits, and a machine that runs out: memory, stack, disk, or the reader of a pipe.
. "$(dirname "$0")/../harness/check.sh"

# under LIMITS COMMAND...: sanitizers, valgrind and emulators need more room than any such limit.
under() {
    if [ -n "${RUNNER:-}" ] || grep -q fsanitize "$BUILD/flags"; then
        "${@:2}"
    else
        (ulimit $1 && "${@:2}")
    fi
}

repeat() {
    awk -v text="$1" -v count="$2" 'BEGIN { while (count-- > 0) printf "%s", text }'
}

compile_chatter() {
    echo 'begin process P; begin L: output #chatter#, time; write 1; wait 1; go to L end end.' | compile_model chatter
}

test_deep_nesting_is_refused_on_a_small_stack() {
    for opener in 'wait (' 'begin ' 'if I = 0 then ' 'while I = 1 do ' 'wait -' 'wait abs(' 'wait A[' 'wait until ¬' 'wait until ('; do
        case $opener in
        'wait until '*) prefix='wait until ' ;;
        'wait '*) prefix='wait ' ;;
        *) prefix='' ;;
        esac
        { echo "begin integer I, A[1]; process P; $prefix" && repeat "${opener#"$prefix"}" 100000; } >m.sol
        expect_status 3 under "-s 2048" solc m.sol
        expect_in err "m.sol:2:" "limit of 1000"
    done
}

test_long_chains_are_not_nesting() {
    { echo 'begin integer I; process P; begin I ← 1; output I' && repeat ' + I' 50000 &&
        echo '; if I = 0' && repeat ' or I = 2' 50000 && echo ' then stop; output #done# end end.'; } >m.sol
    expect_status 0 under "-s 2048" solc m.sol
    expect_status 0 under "-s 2048" solvm m.sqb --no-report
    expect_in out 50001 done
}

test_endless_source() {
    expect_status 3 solc --check /dev/zero
    expect_in err "larger than the limit of 256 MiB"
}

test_huge_array_and_table() {
    echo 'begin parameter N ← 1, ROWS ← 1; integer A[N]; table (0 step 1 until ROWS) T;
          process P; tabulate A[1] in T end.' | compile_model m
    expect_status 3 under "-v 100000" solvm m.sqb --set N=1e15
    expect_in err "m.sol:1:" "100000000"
    expect_status 3 under "-v 100000" solvm m.sqb --set ROWS=1e15
    expect_in err "m.sol:1:" "1000000"
    expect_status 3 under "-v 100000" solvm m.sqb --set N=1e8 --max-memory 10M
    expect_in err "--max-memory"
}

test_endless_recursion() {
    printf 'begin procedure DOWN;\nDOWN;\nprocess P; DOWN end.\n' | compile_model m
    expect_status 3 under "-s 256" solvm m.sqb
    expect_in err "m.sol:2:1: error" "1000000"
}

test_runaway_creation_names_its_line() {
    printf 'begin process P; begin\nL: new transaction to IDLE; go to L;\nIDLE: wait 1 end end.\n' | compile_model m
    expect_status 3 solvm m.sqb --max-memory 20M
    expect_in err "m.sol:2:4: error" "--max-memory"
    expect_in out "P.IDLE"
}

test_failed_allocation() {
    printf 'begin process P; begin\nL: new transaction to IDLE; go to L;\nIDLE: wait 1 end end.\n' | compile_model m
    for kilobytes in 20000 35000 60000; do
        expect_status 3 under "-v $kilobytes" solvm m.sqb --max-memory 100M
        expect_in err "memory"
    done
}

test_too_many_scenarios() {
    compile_fixture bank
    expect_status 3 solvm bank.sqb --sweep TELLERS=1:1000:1 --sweep "MEAN GAP=1:1000:1"
    expect_in err "limit of 100000"
}

test_full_disk() {
    compile_chatter
    expect_status 2 solc chatter.sol -o /dev/full
    expect_in err "cannot write /dev/full: No space left"
    for options in "--unit 1=/dev/full --quiet" "--unit 1=o --output /dev/full" "--unit 1=o --until 5 --report /dev/full"; do
        expect_status 2 solvm chatter.sqb $options
        expect_in err "cannot write /dev/full: No space left"
    done
    for command in "solvm --help" "solc --version" "solc -S chatter.sol"; do
        expect_status 2 bash -c "$command >/dev/full"
    done
}

test_failed_write_keeps_the_earlier_file() {
    compile_chatter
    echo earlier | tee model.sqb rows.csv >earlier
    expect_status 2 bash -c 'ulimit -f 1; solc "$0" -o model.sqb' "$ROOT/examples/terminals.sol"
    expect_same earlier model.sqb
    expect_status 2 bash -c 'ulimit -f 1; solvm chatter.sqb --quiet --no-report --unit 1=rows.csv'
    expect_in err "cannot write rows.csv"
    expect_same earlier rows.csv
    [ -z "$(find . -name '*.part')" ] || fail "a temporary file was left"
}

test_missing_directory_shows_before_the_run() {
    compile_chatter
    expect_status 2 solvm chatter.sqb --unit 1=o --report missing/report.txt
    expect_in err "cannot write missing/report.txt"
    [ ! -s out ] || fail "the model ran"
}

test_closed_pipe_ends_the_run() {
    compile_chatter
    expect_status 2 bash -o pipefail -c 'solvm chatter.sqb --unit 1=o | head -n 1'
    expect_in out "chatter 0"
}

[ -c /dev/full ] || unset -f test_full_disk
run_tests
