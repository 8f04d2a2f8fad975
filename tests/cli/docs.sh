# The manual tells the truth: its commands print what it shows, and its options and links exist.
. "$(dirname "$0")/../harness/check.sh"

# blocks KIND FILE: the lines of its code blocks of that kind.
blocks() {
    awk -v opening="\`\`\`$1" '/^```/ { inside = $0 == opening; next } inside' "$2"
}

test_tutorial() {
    ln -s "$ROOT/examples" examples
    blocks sol "$ROOT/docs/tutorial.md" >first.sol
    blocks console "$ROOT/docs/tutorial.md" >expected
    sed -n 's/^\$ //p' expected | while IFS= read -r command; do
        echo "\$ $command"
        bash -o pipefail -c "$command" </dev/null 2>&1 || echo "exit $?"
    done >got
    expect_same expected got
    expect_in bank.html "Against TELLERS"
    [ "$(wc -l <bank.csv)" -eq 401 ] || fail "bank.csv lacks runs"
}

test_models_in_the_manual_run() {
    for page in README.md docs/language.md; do
        blocks sol "$ROOT/$page" | compile_model m
        expect_status 0 solvm m.sqb --until 28800
        expect_in out "END OF SIMULATION"
    done
}

test_every_option_is_documented() {
    for command in solc solvm; do
        sed 's/\\-/-/g' "$ROOT/docs/man/$command.1" >manual
        for option in $($command --help | awk '/^  -/ { print $1 }'); do
            expect_in manual "$option"
            expect_in "$ROOT/docs/commands.md" "\`$option"
        done
        expect_in manual "sol $($command --version | cut -d ' ' -f 2)"
    done
}

test_links_lead_somewhere() {
    for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
        for link in $(grep -o '\]([^) ]*)' "$page" | tr -d ']()' | grep -v '^http'); do
            target=${page%/*}/${link%%#*}
            [ -e "$target" ] || fail "$page links to $link"
            [[ $link != *#* ]] || sed -n 's/^#* //p' "$target" | tr 'A-Z ' 'a-z-' | grep -qx -- "${link#*#}" ||
                fail "$page links to $link"
        done
    done
}

run_tests
