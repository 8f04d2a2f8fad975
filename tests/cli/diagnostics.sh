# The cases in tests/diagnostics/*.txt. Each starts with `--- PHRASE`, a piece of the message under
# test, which docs/*-messages.md must have a line for. `$ OPTIONS` goes to solc and `$ run OPTIONS`
# to solvm. Then come the model, and after `> ` every message that it must get and the exit status.
. "$(dirname "$0")/../harness/check.sh"

LISTED=$(cat "$ROOT"/docs/*-messages.md)

check_case() {
    local phrase=$1 options status=0
    read -ra options <<<"$2"
    printf '%s' "$3" >m.sol
    if [ "${options[0]:-}" = run ]; then
        expect_status 0 solc m.sol
        solvm m.sqb --quiet --no-report "${options[@]:1}" 2>err || status=$?
    else
        solc m.sol "${options[@]}" 2>err || status=$?
        [ $status -eq 0 ] || [ ! -e m.sqb ] || fail "a failed compile left a file"
    fi
    { sed -n 's/^m\.sol: \{0,1\}//p' err && echo "exit $status"; } >got
    printf '%s' "$4" >expected
    expect_same expected got
    expect_in got "$phrase"
    [[ $LISTED = *"| \`$phrase\` |"* ]] || fail "docs/*-messages.md has no line for it"
}

while IFS= read -r line; do
    case $line in
    '--- '*) phrase=${line#--- } options='' model='' messages='' ;;
    '$ '*) options=${line#\$ } ;;
    '> exit '*) run_test "$phrase" check_case "$phrase" "$options" "$model" "$messages${line#> }"$'\n' </dev/null ;;
    '> '*) messages+=${line#> }$'\n' ;;
    *) model+=$line$'\n' ;;
    esac
done < <(cat "$ROOT"/tests/diagnostics/*.txt)
check_cure() {
    local declaration='' statement=$1
    [[ $1 != 'global: '* ]] || declaration="${1#global: };" statement='wait 1'
    cat >m.sol <<END
begin time in minutes;
facility DESK; store 3 TELLERS; set QUEUE; table WAITS; integer N, A[3]; real X;
$declaration
process CUSTOMER(integer KIND); begin real ARRIVED; wait 1; GONE: end;
process SOURCE; begin transaction(CUSTOMER) C;
$statement;
wait 1 end end.
END
    expect_status 1 solc --check -Werror=all m.sol
    expect_in err "$2"
}

while IFS= read -r line; do
    [[ $line = '% '* ]] ||
        run_test "${line% ⇒ *}" check_cure "${line% ⇒ *}" "${line#* ⇒ }" </dev/null
done <"$ROOT/tests/diagnostics/simpy.cures"

run_tests
