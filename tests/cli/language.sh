# Each tests/language/TOPIC/NAME.sol must print exactly NAME.out under --no-report. NAME.err, if
# present, holds the exit status and then pieces of text that standard error must contain.
. "$(dirname "$0")/../harness/check.sh"

compile_and_run() {
    solc "$1" -o model.sqb && solvm model.sqb --no-report
}

check_model() {
    local line lines=("exit 0")
    if [ -f "$1.err" ]; then
        lines=()
        while IFS= read -r line; do lines+=("$line"); done <"$1.err"
    fi
    expect_status "${lines[0]#exit }" compile_and_run "$1.sol"
    expect_same "$1.out" out
    expect_in err "${lines[@]:1}"
}

test_an_error_in_a_function_keeps_the_items_of_its_caller() {
    compile_model m <<'MODEL'
begin
integer procedure F(integer N); F ← 1 ÷ N;
integer procedure G(integer N); begin output #lost#, 1 ÷ N; G ← 7 end;
process P; begin integer Z;
output #a#, 5, F(0), #b#;
output #c#, G(0), #d#;
output #lost#, G(0), 1 ÷ Z;
output #e#
end end.
MODEL
    expect_status 1 solvm m.sqb --on-error continue --no-report
    printf '%s\n' 'a 5 0 b' 'c 7 d' e >expected
    expect_same expected out
}

test_a_stronger_waiter_at_a_closed_facility_is_in_no_deadlock() {
    compile_model m <<'MODEL'
begin time in hours; calendar D ← "08:00-16:00"; facility F during D, G;
process A; begin seize F; wait 10; seize G; release G; release F; output #A done#, time end;
process B; begin seize G; wait 17; seize F, 5; release F; release G; output #B done#, time end
end.
MODEL
    expect_status 0 solvm m.sqb --until 20 --replications 8
    expect_not_in err warning
}

test_a_queue_that_waits_for_monday_is_no_backlog() {
    compile_model m <<'MODEL'
begin time in hours; calendar D ← "Mo-Fr 08:00-16:00"; facility F during D;
process A; begin while true do begin wait exponential(1); new transaction to C end; C: seize F; wait exponential(0.05); release F end end.
MODEL
    expect_status 0 solvm m.sqb --until 672 --replications 8
    expect_not_in err warning
}

for model in "$ROOT"/tests/language/*/*.sol; do
    run_test "${model#"$ROOT"/tests/language/}" check_model "${model%.sol}"
done
run_tests
