# The manual tells the truth: its commands print what it shows, and its options and links exist.
. "$(dirname "$0")/../harness/check.sh"

# blocks KIND FILE: the lines of its code blocks of that kind.
blocks() {
    awk -v opening="\`\`\`$1" '/^```/ { inside = $0 == opening; next } inside' "$2"
}

# save_files PAGE: writes the code block after each "Save this as `NAME`".
save_files() {
    awk '/Save this as `/ { sub(/.*Save this as `/, ""); sub(/`.*/, ""); name = $0 }
        /^```/ { inside = !inside; if (!inside) name = ""; next }
        inside && name { print >name }' "$1"
}

# elide SHOWN: standard input, with `...` where that transcript has it. It stands for all up to the
# line shown after it, but hides no command, failure or warning.
elide() {
    awk 'NR == FNR { shown[NR] = $0; count = NR; next }
        skipping && (line == count || $0 != shown[line + 1]) && !/^(\$ |exit |.*: (warning|error): )/ { next }
        { skipping = 0; print; line++ }
        shown[line + 1] == "..." { skipping = 1; print "..."; line++ }' "$1" -
}

# expect_transcript PAGE: its commands print what it shows.
expect_transcript() {
    blocks console "$1" >expected
    sed -n 's/^\$ //p' expected | while IFS= read -r command; do
        echo "\$ $command"
        bash -c "$command" </dev/null 2>&1 || echo "exit $?"
    done | elide expected >got
    expect_in got '$ '
    expect_same expected got
}

# column_mean FILE NAME: of a CSV report.
column_mean() {
    awk -F , -v name="$2" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i; next }
        { sum += $column } END { if (!column) exit 1; print sum / (NR - 1) }' "$1"
}

# expect_true CONDITION: in awk's arithmetic.
expect_true() {
    awk "BEGIN { exit !($1) }" || fail "not so: $1"
}

test_readme() {
    ln -s "$ROOT/examples" examples
    ln -s "$SCRATCH/bin" build
    blocks sol "$ROOT/README.md" >shown.sol
    grep -v '^%' examples/bank.sol | grep . >kept.sol
    expect_same shown.sol kept.sol
    expect_transcript "$ROOT/README.md"
}

test_the_readme_lists_every_page() {
    for page in "$ROOT"/docs/*.md; do
        expect_in "$ROOT/README.md" "(docs/${page##*/})"
    done
}

test_tutorial() {
    save_files "$ROOT/docs/tutorial.md"
    expect_transcript "$ROOT/docs/tutorial.md"
    expect_in day.html "<svg" wait_within_20
    [ "$(wc -l <day.csv)" -eq 101 ] || fail "day.csv lacks runs"
}

test_the_guide_to_figures_by_hour() {
    ln -s "$ROOT/examples" examples
    save_files "$ROOT/docs/hour-of-day.md"
    expect_transcript "$ROOT/docs/hour-of-day.md"
}

test_the_tutorials_rota_has_no_agent_to_spare() {
    save_files "$ROOT/docs/tutorial.md"
    expect_quiet solc -Werror=all day.sol -o day.sqb
    rota=$(sed -n 's/^\$ .*--set ROTA=\([0-9,]*\)$/\1/p' "$ROOT/docs/tutorial.md")
    hour=0
    for agents in ${rota//,/ }; do
        hour=$((hour + 1))
        expect_status 0 solvm day.sqb --data calls.csv --until ${hour}h --period 1h --figures wait_within_20 \
            --replications 200 --set ROTA="$rota" --set "ROTA[$hour]=$((agents - 1))" --format csv
        expect_true "$(column_mean out "stores.AGENTS.wait_within_20@$hour") < 0.8"
    done
    expect_true "$hour == 8"
}

test_the_models_on_the_language_page_run() {
    blocks sol "$ROOT/docs/language.md" | awk '/^begin/ { count++ } { print >("model" count ".sol") }'
    for model in model*.sol; do
        compile_model m <"$model"
        expect_status 0 solvm m.sqb --until 28800
        expect_in out "END OF SIMULATION"
    done
}

test_the_models_on_the_scheduling_page_print_what_they_say() {
    blocks sol "$ROOT/docs/scheduling.md" | awk '/^begin/ { count++ } { print >("model" count ".sol") }'
    for model in model*.sol; do
        compile_model m <"$model"
        expect_status 0 solvm m.sqb --no-report
        sed -n 's/.*% prints //p' "$model" | tr , '\n' | sed 's/^ //' >expected
        expect_same expected out
    done
}

test_recipes_run_quietly() {
    blocks sol "$ROOT/docs/idioms.md" | awk '/^begin/ { count++ } { print >("recipe" count ".sol") }'
    for recipe in recipe*.sol; do
        expect_quiet solc -Werror=all "$recipe" -o recipe.sqb
        expect_quiet solvm recipe.sqb --until 30d --replications 20
        expect_in out figures.
    done
}

# run_example NAME: the commands in its head comment, from the project's root as it were.
run_example() {
    ln -sfn "$ROOT/examples" examples
    sed -n 's/^%   \(sol\)/\1/p' "examples/$1.sol" >commands
    expect_in commands "solc examples/$1.sol" "solvm $1.sqb"
    while IFS= read -r command; do
        expect_quiet bash -c "${command/#solc /solc -Werror=all }" </dev/null
    done <commands
}

test_examples_run_quietly_as_they_say() {
    for model in "$ROOT"/examples/*.sol; do
        name=$(basename "$model" .sol)
        expect_in "$ROOT/docs/idioms.md" "(../examples/$name.sol)"
        case $name in
        terminals*)
            expect_quiet solc -Werror=all "$model" -o terminals.sqb
            expect_quiet solvm terminals.sqb
            ;;
        *) run_example "$name" ;;
        esac
    done
}

# Cy, who has priority, follows Ada at 09:04; Bo starts at 09:06:30, Di at 09:09:30, Eli at 09:14:30.
test_the_replay_gives_the_worked_waits() {
    run_example replay
    [ "$(cut -d , -f 3 fared.csv | xargs)" = "WAITED 0 2 5.5 1.5 4.5 0" ] || fail "$(cat fared.csv)"
    expect_in out 0.8182
}

test_the_emergency_department_follows_its_file() {
    data=$ROOT/examples/emergency.csv
    expect_quiet solc "$ROOT/examples/emergency.sol" -o emergency.sqb
    expect_quiet solvm emergency.sqb --data "$data" --until 2d --period 1h --replications 200 \
        --figures DOCTORS.mean_capacity,PATIENT.DOOR --format csv
    hour=24
    for doctors in $(sed 1d "$data" | cut -d , -f 3); do
        hour=$((hour + 1))
        expect_true "$(column_mean out "stores.DOCTORS.mean_capacity@$hour") == $doctors"
    done
    # The standard error of the mean of 200 Poisson counts of about 300 is 1.25.
    expected=$(awk -F , 'NR > 1 { sum += $2 } END { print 2 * sum }' "$data")
    expect_true "($(column_mean out labels.PATIENT.DOOR) - $expected) ^ 2 < (4 * 1.25) ^ 2"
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

# anchors PAGE: of its headings, as GitHub spells them.
anchors() {
    sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

test_links_lead_somewhere() {
    for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
        for link in $(grep -o '\]([^) ]*)' "$page" | tr -d ']()' | grep -v '^http'); do
            target=${page%/*}/${link%%#*}
            [[ $link != \#* ]] || target=$page
            [ -e "$target" ] || fail "$page links to $link"
            [[ $link != *#* ]] || anchors "$target" | grep -qx -- "${link#*#}" || fail "$page links to $link"
        done
    done
}

run_tests
