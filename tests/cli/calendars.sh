# The hours of a calendar, given by --set, --sweep and a scenario file.
. "$(dirname "$0")/../harness/check.sh"

compile_shop() {
    compile_model shop <<'MODEL'
begin
  time in hours;
  parameter WORK ← 10, D ← 1;
  calendar OTHER ← "24/7", SHIFT ← "Mo-Fr 08:00-16:00";
  real ENDED; integer I;
  figure END TIME ← ENDED;
  process JOB;
    begin wait WORK during SHIFT; ENDED ← time; wait exponential(1) during OTHER; I ← 1 ÷ D end
end.
MODEL
    printf '%s\n' name,SHIFT,WORK 'split,"Mo-Fr 08:00-12:00,13:00-17:00",10' 'late,Mo-Fr 09:00-17:00,10' \
        'shift,24/7,11' >plans.csv
}

# expect_ends 'TIME...' OPTION...: when the job ends in each scenario.
expect_ends() {
    local expected=$1 ends
    shift
    expect_status 0 solvm shop.sqb "$@" --replications 1 --figures 'END TIME' --format csv
    ends=$(tr -d '\r' <out | awk -F , 'NR > 1 { print $NF + 0 }' | xargs)
    [ "$ends" = "$expected" ] || fail "$*: $ends, not $expected: $(cat out)"
}

test_options_replace_the_hours() {
    compile_shop
    expect_ends 34
    expect_ends 33 --set 'SHIFT=Mo-Fr 08:00-17:00'
    expect_status 2 solvm shop.sqb --set 'SHIFT=Mo-Fr 08:00-12:00; 13:00-17:00'
    expect_in err "nothing is left of an earlier rule"
    expect_ends 10 --set 'SHIFT=We 08:00-17:00' --set shift=24/7
    expect_ends 34 --set 'OTHER=Su 01:00-02:00'
    expect_ends 81 --set 'SHIFT=Mo-Fr 08:00-17:00' --start 2024-03-02
    expect_ends '10 57' --sweep 'SHIFT=24/7 | Mo,We 08:00-17:00'
    expect_ends '34 35 11' --scenarios plans.csv
    expect_ends 57 --sweep 'SHIFT=Mo,We 08:00-17:00'
    expect_in err "one scenario; part several with '|'"
}

test_scenario_files_of_other_shapes() {
    compile_shop
    printf '%s\n' SHIFT 'Mo 08:00-12:00,13:00-17:00; Tu 10:00-20:00' 24/7 08:00-17:00 >one.csv
    expect_ends '36 10 33' --scenarios one.csv
    printf '%s\n' 'Plans for March' 'Hours;Work' '"Mo 08:00-09:00; Tu 00:00-24:00";3' >two.csv
    expect_ends 26 --scenarios two.csv --column SHIFT=Hours
    expect_status 0 solvm shop.sqb --scenarios plans.csv --show-data
    expect_in out 'SHIFT, as text'
}

test_reports_show_the_text() {
    compile_shop
    expect_status 0 solvm shop.sqb --set 'SHIFT=Mo-Fr 08:00-12:00,13:00-17:30'
    grep -q '^SHIFT  *Mo-Fr 08:00-12:00,13:00-17:30$' out || fail "$(cat out)"
    expect_not_in out OTHER
    expect_status 0 solvm shop.sqb --scenarios plans.csv --format csv
    expect_in out parameters.SHIFT ',"Mo-Fr 08:00-12:00,13:00-17:00",' ',24/7,'
    expect_status 0 solvm shop.sqb --scenarios plans.csv --format json
    expect_in out '"SHIFT": 168.0' '"members": {"SHIFT": "24/7"}'
    expect_status 0 solvm shop.sqb --sweep 'SHIFT=08:00-16:00|09:00-17:00' --format html
    expect_in out '<h2>By scenario</h2>' SHIFT=08:00-16:00 SHIFT=09:00-17:00
}

test_wrong_hours_are_refused_before_any_run() {
    compile_shop
    expect_status 2 solvm shop.sqb --set 'SHIFT=Mo-Fx 08:00-17:00'
    expect_in err "--set: the hours of SHIFT, 'Mo-Fx 08:00-17:00', at character 4: expected a day"
    expect_status 2 solvm shop.sqb --set $'SHIFT=Mo\xff'
    expect_in err 'character 3: this is not UTF-8'
    expect_status 2 solvm shop.sqb --sweep 'SHIFT=24/7|'
    expect_in err "--sweep: the hours of SHIFT, ''"
    expect_status 2 solvm shop.sqb --set 'SHIFT[1]=24/7'
    expect_in err 'takes no subscript'
    expect_status 2 solvm shop.sqb --set SHIFTS=24/7
    expect_in err "did you mean 'SHIFT'?"
    expect_status 2 solvm shop.sqb --set SHIFT=24/7 --scenarios plans.csv
    expect_in err 'SHIFT varies with the scenario'
    for row in 'never,Mo-Su off,1' 'empty,,1' 'short' 'bare,Mo 08:00-12:00,13:00-17:00,1'; do
        { cat plans.csv; echo "$row"; } >bad.csv
        expect_status 2 solvm shop.sqb --scenarios bad.csv
        expect_in err 'bad.csv, row 5'
        [ ! -s out ] || fail "$(cat out)"
    done
}

# The first two texts are open equally long.
test_shards_are_told_apart_by_the_text() {
    local format hours=('Mo-Fr 08:00-16:00' 'Mo-Fr 09:00-17:00' 24/7) rest=(--sweep WORK=5,10 --replications 2)
    compile_shop
    for i in 0 1 2; do
        solvm shop.sqb --sweep "SHIFT=${hours[i]}" "${rest[@]}" --format json >part$i.json
    done
    solvm shop.sqb --scenarios plans.csv --replications 1..1 --format json >a.json
    solvm shop.sqb --scenarios plans.csv --replications 2..3 --format json --jobs 2 >b.json
    for format in text csv json html; do
        solvm shop.sqb --sweep "SHIFT=${hours[0]}|${hours[1]}|${hours[2]}" "${rest[@]}" --format $format >whole
        expect_status 0 solvm --merge part1.json part2.json part0.json --format $format
        expect_same whole out
        solvm shop.sqb --scenarios plans.csv --replications 3 --format $format >whole
        expect_status 0 solvm --merge b.json a.json --format $format
        expect_same whole out
    done
    solvm shop.sqb --set "SHIFT=${hours[0]}" --replications 1..1 --format json >a.json
    solvm shop.sqb --set "SHIFT=${hours[1]}" --replications 2..2 --format json >b.json
    solvm shop.sqb --replications 2..2 --format json >c.json
    for other in b.json c.json; do
        expect_status 2 solvm --merge a.json $other
        expect_in err 'has other parameters'
    done
}

test_a_failed_run_is_repeated_with_its_hours() {
    compile_shop
    expect_status 1 solvm shop.sqb --sweep 'SHIFT=Mo 08:00-09:00; Tu 00:00-24:00|24/7' --set D=0
    expect_in err '--set "SHIFT=Mo 08:00-09:00; Tu 00:00-24:00"' '(time 3'
    expect_status 1 bash -c "$(sed -n 's/.*to repeat it: //p' err)"
    expect_in err '(time 3'
}

run_tests
