# Members of categories in reports, options and files.
. "$(dirname "$0")/../harness/check.sh"

compile_ward() {
    compile_model ward <<'MODEL'
begin
  category TRIAGE ← [RED, AMBER, GREEN], RULES ← [FIFO, URGENT FIRST, RANDOM ORDER];
  parameter RULE ← FIFO, GAP ← 20, SHARE[TRIAGE] ← [1, 3, 6];
  facility DOCTOR; store 2 BED[TRIAGE]; table WAITED[TRIAGE];
  integer(TRIAGE) LAST ← AMBER;
  figure RED WAIT ← WAITED[RED].mean;
  process PATIENTS;
  begin
    integer ARRIVAL; integer(TRIAGE) LEVEL;
    while time < 4000 do begin wait exponential(GAP); new transaction to DOOR end;
    cancel;
  DOOR:
    ARRIVAL ← time; LEVEL ← discrete(SHARE); LAST ← LEVEL;
    if RULE = URGENT FIRST then PRIORITY ← size(TRIAGE) - LEVEL;
    seize DOCTOR; tabulate time - ARRIVAL in WAITED[LEVEL]; wait 15; release DOCTOR;
    enter BED[LEVEL]; wait 5; leave BED[LEVEL]
  end
end.
MODEL
}

test_reports_name_elements_and_values_by_member() {
    compile_ward
    expect_status 0 solvm ward.sqb --log log.csv --trace
    expect_in out 'SHARE[AMBER]' 'BED[GREEN]' 'WAITED[RED]'
    grep -q '^RULE  *FIFO$' out || fail "$(cat out)"
    expect_in log.csv ',grant,BED[GREEN],1'
    expect_in err 'BED[GREEN]: 0 of 2 used -> 1 of 2 used'
    expect_status 0 solvm ward.sqb --format json
    expect_in out '"parameters": {"RULE": 1, "GAP": 20, "SHARE[RED]": 1,' '"members": {"RULE": "FIFO"}'
    expect_status 0 solvm ward.sqb --format csv
    expect_in out 'parameters.SHARE[GREEN]' 'tables.WAITED[AMBER].mean' '1,1,FIFO,20,1,3,6,'
}

test_atlas_reports_pad_only_numbers() {
    printf '%s\n' BEGIN 'CATEGORY C = (A, B)' 'FACILITY F(C), G(2)' 'PROCESS P' \
        BEGIN 'SEIZE F(B)' 'SEIZE G(1)' 'WAIT 1' 'RELEASE F(B)' 'RELEASE G(1)' END END | compile_model m
    expect_status 0 solvm m.sqb
    expect_in out 'F (B)' 'G (001)'
}

test_figures_and_goals_are_chosen_by_member() {
    compile_ward
    expect_status 0 solvm ward.sqb --figures 'waited[red].p95' --precision 'WAITED[GREEN].count=5%'
    expect_in out 'tables.WAITED[RED].p95' 'tables.WAITED[GREEN].count'
    expect_status 2 solvm ward.sqb --figures 'WAITED[GREN].mean'
    expect_in err "did you mean 'tables.WAITED[GREEN].mean'?"
}

test_merged_shards_keep_their_members() {
    local format sweep=(--sweep RULE=1,2 --sweep GAP=20,25)
    compile_ward
    solvm ward.sqb "${sweep[@]}" --replications 1..2 --format json >a.json
    solvm ward.sqb "${sweep[@]}" --replications 3..4 --format json --jobs 2 >b.json
    for format in text csv json html; do
        solvm ward.sqb "${sweep[@]}" --replications 4 --format $format >whole
        expect_status 0 solvm --merge a.json b.json --format $format
        expect_same whole out
        expect_in out 'URGENT FIRST'
    done
    expect_in out '<h2>Against GAP</h2>'
    solvm ward.sqb --format json >one.json
    expect_status 0 solvm --merge one.json --format csv
    expect_in out ',FIFO,'
}

test_members_are_charted_as_bars() {
    compile_ward
    expect_status 0 solvm ward.sqb --sweep RULE=1,2,3 --replications 2 --format html
    expect_in out '<h2>By scenario</h2>' 'RULE=RANDOM ORDER'
}

test_a_member_from_edited_json_stays_text() {
    compile_ward
    solvm ward.sqb --sweep GAP=20,25 --sweep RULE=1,2 --replications 2 --format json >a.json
    sed 's/"RULE": "FIFO"/"RULE": "=<b>,"/' a.json >edited.json
    expect_status 0 solvm --merge edited.json --format html
    expect_not_in out '=<b>'
    expect_status 0 solvm --merge edited.json --format csv
    expect_in out ",\"'=<b>,\","
    sed 's/"members": {"RULE"/"members": {"OTHER"/' a.json >edited.json
    expect_status 2 solvm --merge edited.json
    expect_in err '"OTHER" must be a parameter'
}

run_tests
