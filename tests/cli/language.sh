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

for model in "$ROOT"/tests/language/*/*.sol; do
    run_test "${model#"$ROOT"/tests/language/}" check_model "${model%.sol}"
done
run_tests
