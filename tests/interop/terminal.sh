# Colour and progress appear on a terminal, which script(1) provides, and nowhere else.
. "$(dirname "$0")/../harness/check.sh"

export TERM=xterm
unset NO_COLOR

test_colour() {
    echo 'begin process P; wait X end.' >m.sol
    expect_status 1 script -qec "solc m.sol" /dev/null
    expect_in out $'\033[' "not declared"
    expect_status 1 script -qec "NO_COLOR=1 solc m.sol" /dev/null
    expect_not_in out $'\033'
    expect_status 1 solc m.sol
    expect_not_in err $'\033'
}

# check_progress TEXT OPTIONS: of a run too long to end, which Ctrl-C at the keyboard stops.
check_progress() {
    compile_fixture bank
    { await grep -q ' left' out && printf '\3'; } |
        expect_status 130 script -qfec "exec solvm bank.sqb $2" /dev/null
    expect_in out "[...................." "$1" "COUNTER"
}

test_no_progress_in_a_pipe() {
    compile_fixture bank
    expect_status 124 timeout -s INT 1.5 solvm bank.sqb --until 1e15
    [ ! -s err ] || fail "$(cat err)"
}

run_test "progress of a run" check_progress " moves" "--until 1e15"
run_test "progress of an experiment" check_progress " runs done" "--until 1e6 --replications 1e7 --jobs 2"
run_tests
