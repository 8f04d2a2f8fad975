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
    local format sweep=(--sweep 'RULE=FIFO,URGENT FIRST' --sweep GAP=20,25)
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
    expect_status 0 solvm ward.sqb --sweep RULE=FIFO,urgentfirst,3 --replications 2 --format html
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

test_options_take_members() {
    compile_ward
    expect_status 0 solvm ward.sqb --set 'RULE=urgent first' --set 'SHARE[GREEN]=0' --set LAST=RED \
        --sweep 'SHARE(amber)=0,2' --format csv
    expect_in out 'parameters.SHARE[AMBER]' ',URGENT FIRST,20,1,0,0,RED,' ',URGENT FIRST,20,1,2,0,RED,'
    for value in LIFO 0 4 1.5; do
        expect_status 2 solvm ward.sqb --set RULE=$value
        expect_in err "RULE cannot take '$value': the members of RULES are FIFO, URGENT FIRST and RANDOM ORDER"
    done
    expect_status 2 solvm ward.sqb --set 'SHARE[FIFO]=1'
    expect_in err "cannot take 'FIFO': the members of TRIAGE are"
    expect_status 2 solvm ward.sqb --set SHARE=1,2
    expect_in err "SHARE needs one value for each member, but is given 2"
}

test_a_failed_run_is_repeated_by_member() {
    compile_ward
    expect_status 1 solvm ward.sqb --sweep 'RULE=URGENT FIRST' --sweep 'SHARE[RED]=-1' --replications 2
    expect_in err '--set "RULE=URGENT FIRST" --set "SHARE[RED]=-1"'
}

test_scenario_files_take_members() {
    compile_ward
    printf '%s\n' 'name,Rule,SHARE[RED],share_green' 'today,fifo,1,6' 'triage,Urgent-First,2,5' >plans.csv
    expect_status 0 solvm ward.sqb --scenarios plans.csv --format csv
    expect_in out ',today,FIFO,20,1,3,6,' ',triage,URGENT FIRST,20,2,3,5,'
    printf '%s\n' RULE FIFO LIFO >plans.csv
    expect_status 2 solvm ward.sqb --scenarios plans.csv
    expect_in err "'LIFO' is none of FIFO, URGENT FIRST, RANDOM ORDER"
}

# check_data OPTION ROWS STATUS TEXT: `/` parts the rows, and TEXT is in the output or the error.
check_data() {
    tr / '\n' <<<"$2" >d.csv
    expect_status "$3" solvm m.sqb --data "$1"d.csv --no-report
    expect_in "$([ "$3" = 0 ] && echo out || echo err)" "$4"
}

test_data_follows_its_labels() {
    compile_model m <<'MODEL'
begin category C ← [RED, AMBER, GREEN], S ← [DAY, NIGHT], T ← [MILL, LATHE];
parameter V[C] ← [0, 0, 0], M[S, T] ← [[0, 0], [0, 0]], ROUTE ← [[MILL, MILL]];
process P; begin output #V#, V[RED], V[AMBER], V[GREEN];
output #M#, M[DAY, MILL], M[DAY, LATHE], M[NIGHT, MILL], M[NIGHT, LATHE];
output #ROUTE#, size(ROUTE), ROUTE[1, 1], ROUTE[size(ROUTE), 2] end end.
MODEL
    check_data '' V/1/2/3 0 'V 1 2 3'
    check_data '' Level,V/green,3/red,1/amber,2 0 'V 1 2 3'
    check_data '' Level,green,red,amber/V,3,1,2 0 'V 1 2 3'
    check_data V= green,red,amber/3,1,2 0 'V 1 2 3'
    check_data V= green,3/red,1/amber,2 0 'V 1 2 3'
    check_data M= ,lathe,mill/night,4,3/day,2,1 0 'M 1 2 3 4'
    check_data ROUTE= job,first,second/a,lathe,mill/b,1,Lathe 0 'ROUTE 2 LATHE LATHE'
    check_data '' C,V/3,3/1,1/2,2 0 'V 1 2 3'
    check_data ROUTE= mil,lath/mill,lathe 0 'ROUTE 1 MILL LATHE'
    expect_in err 'row 1: this names no member of T'
    check_data ROUTE= first,second/saw,drill/mill,lathe 0 'ROUTE 1 MILL LATHE'
    expect_in err 'row 2: this names no member of T'
    check_data ROUTE= 2,1 0 'ROUTE 1 LATHE MILL'
    check_data ROUTE= mill,lathe/mill,saw 2 "'saw' is none of MILL, LATHE"
    check_data '' Level,V/green,3/red,1/ambre,2 2 "row 4, column 1: 'ambre' is no member"
    check_data '' Level,V/green,3/red,1/red,2 2 "'red' comes twice"
    check_data '' Level,V/green,3/red,1 2 'V needs one value for each member, but is given 2'
    check_data M= ,day,night/mill,1,3/lathe,2,4 2 'turn the table round'
}

test_written_members_read_back() {
    local locals='begin category C ← [RED, DARK AMBER]; process P; begin integer(C) L, UNSET; integer N[C], M[C, 1];'
    compile_model w <<<"$locals L ← DARK AMBER; N[RED] ← 5; M[L, 1] ← 7; write 1 end end."
    compile_model r <<<"$locals read 1 to A; cancel; A: output L, UNSET, N[RED], M[DARK AMBER, 1] end end."
    expect_quiet solvm w.sqb --unit 1=rows.csv
    printf '%s\n' 'L,UNSET,N[RED],N[DARK AMBER],"M[RED,1]","M[DARK AMBER,1]",PRIORITY' \
        'DARK AMBER,,5,0,0,7,0' >expected
    expect_same expected rows.csv
    expect_status 0 solvm r.sqb --unit 1=rows.csv --no-report
    expect_in out 'DARK AMBER 0 5 7'
    compile_model w <<<"$locals L ← 3; write 1 end end."
    expect_status 0 solvm w.sqb --unit 1=rows.csv
    expect_in err 'L is written as 3, which cannot be read back as a member'
}

run_tests
