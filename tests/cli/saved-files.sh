# Sources and unit files as editors and spreadsheets save them give the same run as clean ones.
. "$(dirname "$0")/../harness/check.sh"

with_bom() { printf '\357\273\277' && cat; }
with_crlf() { sed $'s/$/\r/'; }
with_cr() { tr '\n' '\r'; }
as_utf16le() { printf '\377\376' && with_crlf | iconv -f UTF-8 -t UTF-16LE; }
as_utf16be() { printf '\376\377' && iconv -f UTF-8 -t UTF-16BE; }
in_upper_case() { LC_ALL=C tr a-z A-Z; }
in_lower_case() { LC_ALL=C tr A-Z a-z; }
with_no_break_spaces() { sed $'s/ /\302\240/g'; }
in_ascii_spelling() { sed 's/←/:=/g; s/≠/<>/g; s/≤/<=/g; s/≥/>=/g; s/∧/ and /g; s/∨/ or /g; s/–/-/g'; }
as_windows_1252() { in_ascii_spelling | iconv -f UTF-8 -t WINDOWS-1252; }
without_blanks() { tr -d ' '; }
with_semicolons() { tr , ';'; }
with_tabs() { tr , '\t'; }
with_blanks() { tr , ' '; }
with_quotes() { sed 's/[^,]*/"&"/g'; }
with_title_and_empty_rows() { printf 'Monday log\n\n' && awk '{ print; print ",,," }'; }

# Reports spell names as they were declared.
figures_of() {
    solvm "$1" --until 200000 --format csv --quiet | in_upper_case | without_blanks
}

check_source() {
    compile_fixture "$1"
    "$2" <"$(fixture_path "$1")" | compile_model saved
    figures_of "$1.sqb" >expected
    figures_of saved.sqb >got
    expect_in got "FACILITIES.LINE.UTILIZATION"
    expect_same expected got
}

check_unit() {
    compile_fixture replay
    "$1" <"$ROOT/tests/fixtures/models/replay.csv" >saved.csv
    expect_status 0 solvm replay.sqb --unit 1=saved.csv --unit 2=- --no-report
    printf '%s\n' ARRIVAL,SERVICE,WAITED,PRIORITY 0,4,0,0 2,2,2,1 1,3,5,0 8,5,1,0 10,1,4,0 20,2,0,0 >expected
    expect_same expected out
}

for form in cat with_bom with_crlf with_cr as_utf16le as_utf16be in_upper_case in_lower_case; do
    run_test "source $form" check_source terminals $form
    run_test "Atlas source $form" check_source terminals-atlas $form
    run_test "unit $form" check_unit $form
done
for form in with_no_break_spaces in_ascii_spelling as_windows_1252; do
    run_test "source $form" check_source terminals $form
done
run_test "Atlas source without_blanks" check_source terminals-atlas without_blanks
for form in with_semicolons with_tabs with_blanks with_quotes with_title_and_empty_rows; do
    run_test "unit $form" check_unit $form
done

test_bad_cell_is_placed_and_replaces_nothing() {
    compile_fixture replay
    sed 's/Di,8,5/Di,8,five/' "$ROOT/tests/fixtures/models/replay.csv" >log.csv
    echo earlier | tee fared.csv >earlier
    expect_status 2 solvm replay.sqb --unit 1=log.csv --unit 2=fared.csv
    expect_in err "log.csv" "row 5" "column 3" "five"
    expect_same earlier fared.csv
}

# reading DECLARATIONS STATEMENTS ROWS: runs a process whose transactions come from those rows.
reading() {
    compile_model reader <<END
begin process P; begin $1;
  NEXT: read 1 to GOT; go to NEXT;
  GOT: $2 end end.
END
    printf "$3" >rows.csv
    expect_status 0 solvm reader.sqb --unit 1=rows.csv --no-report
}

expect_quiet() {
    expect_not_in err "rows.csv"
}

test_a_local_that_only_the_file_could_set_needs_a_column() {
    reading "integer A, SERVICE" "wait A; wait SERVICE" 'A,service_time\n1,2\n'
    expect_in err "reader.sol:2:" "no column for SERVICE" "'service_time'"
    reading "integer A, SERVICE" "SERVICE := SERVICE * 60 / 2; wait SERVICE" 'A,Dauer\n1,2\n'
    expect_in err "no column for SERVICE"
    reading "integer A, B[2]; procedure Q; wait B[A]" "Q" 'A\n1\n'
    expect_in err "no column for B,"
    reading "integer A, LEFT" "wait LEFT; LEFT := LEFT - 1" 'A,Left (min)\n1,2\n'
    expect_in err "did you mean 'LEFT'?"
}

test_a_local_that_the_model_sets_needs_none() {
    reading "integer A, N, W, UNUSED" "N := N + 1; W := time - A; wait N + W" 'A,W\n0,\n'
    expect_quiet
    reading "integer A, B[3]" "wait B[A]" 'A,B[1],B[2]\n1,2,3\n'
    expect_quiet
}

test_each_unit_has_needs_of_its_own() {
    compile_model two <<<'begin process P; begin integer A, B; read 1 to X; read 2 to Y; cancel;
        X: wait A; cancel; Y: wait B end end.'
    printf 'A\n1\n' >a.csv
    printf 'B\n1\n' >b.csv
    expect_status 0 solvm two.sqb --unit 1=a.csv --unit 2=b.csv
    expect_not_in err "warning"
    expect_status 0 solvm two.sqb --unit 1=a.csv --unit 2=a.csv
    expect_in err "no column for B"
}

test_a_local_without_a_cell_keeps_its_starting_value() {
    reading "integer A := 7, B := 8; real C" "output A * 100 + B * 10 + C" 'A,C\n1,2\n,3\n'
    expect_in out 182 783
    expect_quiet
}

test_dates_and_clock_times_come_in_the_unit_of_the_model() {
    compile_model log <<<'begin time in minutes; process P; begin real ARRIVAL, SERVICE;
        NEXT: read 1 to GOT; go to NEXT; GOT: wait ARRIVAL + SERVICE; write 2 end end.'
    expect_status 0 solvm log.sqb --unit 1="$ROOT/tests/fixtures/tables/dated.csv" --unit 2=- --no-report
    printf '%s\n' ARRIVAL,SERVICE,PRIORITY 495,4.5,0 1430,3,0 1445,62,0 >expected
    expect_same expected out
}

test_an_experiment_gives_a_warning_once() {
    reading "integer A" "wait A" 'A\n1.5\n2.5\n'
    expect_status 0 solvm reader.sqb --unit 1=rows.csv --replications 4 --jobs 2
    [ "$(grep -c 'is read as 2' err)" = 1 ] || fail "not once: $(cat err)"
}

test_another_code_page_is_named() {
    iconv -f UTF-8 -t WINDOWS-1253 "$ROOT/examples/terminals-atlas.sol" >m.sol
    expect_status 1 solc m.sol
    expect_in err "was read as Windows-1252"
}

test_utf16_without_its_mark_is_named() {
    iconv -f UTF-8 -t UTF-16LE "$ROOT/tests/fixtures/models/bank.sol" >m.sol
    expect_status 2 solc m.sol
    expect_in err "UTF-16"
}

run_tests
