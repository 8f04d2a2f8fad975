# --animate: what it leaves alone, its limits and its errors. tests/browser uses the page itself.
. "$(dirname "$0")/../harness/check.sh"

without_animation() {
    sed -e '1,/<body>/d' -e '/^<section id="animation"/,/^<\/section>/d' "$1"
}

expect_under_3_mb() {
    [ $(($(wc -c <out))) -lt 3000000 ] || fail "the page has $(wc -c <out) bytes"
}

test_recording_changes_no_figure() {
    compile_fixture works
    local run=(works.sqb --until 2000 --warmup 100 --format html) stretch
    expect_status 0 solvm "${run[@]}" --log plain.csv
    expect_not_in out "<script"
    without_animation out >plain
    for stretch in 50 90..130 2000; do
        expect_status 0 solvm "${run[@]}" --animate $stretch
        expect_in out "<script>" 'id="map"' 'id="timeline"'
        without_animation out >recorded
        expect_same plain recorded
    done
    mv out alone
    expect_status 0 solvm "${run[@]}" --animate 2000 --log recorded.csv
    expect_same plain.csv recorded.csv
    expect_same alone out
}

test_the_map_names_all_that_is_passed() {
    compile_fixture works
    expect_status 0 solvm works.sqb --until 400 --animate 400 --format html
    expect_in out '>LATHE[1..3]</text>' '>PAINT[RED]</text>' '>BIN[1..40]</text>' '>SHELF</text>' \
        '>SCRAP</text>' ' gave up</text>' ' diverted</text>' ' down</text>' '>all BIN<' \
        '<path class="'{closed,down,interrupted,queue}'"' "From week 1 Mon 00:00 to week 3 Wed 16:00, when the run ended."
    grep 'class="node facility bottleneck"' out >bottleneck
    expect_in bottleneck LATHE
}

# The mean of the docks is 1/6, which is less than the gate's 4/10.
test_the_bottleneck_may_be_one_element_of_a_folded_array() {
    compile_model port <<<'begin category SIDE ← [A, B, C, D, E, F]; facility DOCK[SIDE], GATE;
        process SHIP; begin new transaction to IN;
          IN: seize DOCK[C]; wait 5; release DOCK[C] end;
        process LORRY; begin new transaction to OUT;
          OUT: seize GATE; wait 2; release GATE end end.'
    expect_status 0 solvm port.sqb --animate 10 --format html
    grep 'class="node facility bottleneck"' out >bottleneck
    expect_in bottleneck '>DOCK[A..F]<' '>17% busy<' '>bottleneck: 100% at [C]<'
    expect_in out "those of the whole run. "
    expect_status 0 solvm port.sqb --warmup 1 --animate 10 --format html
    expect_in out "those of the whole run, after its warm-up"
}

test_lanes_have_names_that_tell_them_apart() {
    compile_model lines <<<'begin facility ASSEMBLY LINE 1 ROBOT, ASSEMBLY LINE 2 ROBOT;
        process P; begin seize ASSEMBLY LINE 1 ROBOT and seize ASSEMBLY LINE 2 ROBOT; wait 5;
          release ASSEMBLY LINE 1 ROBOT; release ASSEMBLY LINE 2 ROBOT end end.'
    expect_status 0 solvm lines.sqb --animate 5 --format html
    expect_in out '>ASSEMBLY LINE '{1,2}' ROBOT<title>'
}

test_a_long_stretch_is_cut_short() {
    compile_fixture works
    expect_status 0 solvm works.sqb --until 100000 --animate 50000..100000 --format html
    expect_in out "cut short, since a page holds at most 20000 events"
    expect_under_3_mb
    compile_model quiet <<<'begin time in hours; calendar DAY ← "Mo-Su 08:00-17:00";
        facility F during DAY; process P; begin seize F; wait 1000000; release F end end.'
    expect_status 0 solvm quiet.sqb --animate 1000000 --format html
    expect_in out "cut short" "From week 1 Mon 00:00 to week 286 Fri 16:59"
}

test_a_large_model_makes_a_small_page() {
    local i
    {
        echo 'begin time in days; facility WIDE[1000]; store 32 TEAM;'
        for ((i = 1; i <= 400; i++)); do echo "facility F$i;"; done
        echo 'process P; begin integer W; while true do begin wait exponential(1); new transaction to L0 end;'
        echo 'L0: W ← 1:1000; seize WIDE[W]; wait 9; release WIDE[W]; W ← 1:16; enter TEAM, W; wait 1; leave TEAM, W;'
        for ((i = 1; i <= 400; i++)); do
            echo "L$i: seize F$i; wait exponential(0.1); release F$i; go to (L$((i * 7 % 45 + 1)), L$((i * 11 % 45 + 1)), L$((i * 13 % 400 + 1))), 0:3; if pr(0.2) then cancel;"
        done
        echo 'end end.'
    } >source
    compile_model large <source
    expect_status 0 solvm large.sqb --until 5000 --animate 5000 --format html
    expect_in out "Part of the model is left out" '>WIDE[1..1000]</text>'
    expect_under_3_mb
}

test_holding_much_takes_no_search() {
    compile_model hoard <<<'begin facility F[300000]; store 1000000 A, 1000000 B;
        process P; begin integer I;
          for I ← 1 step 1 until 300000 do begin seize F[I]; new transaction to PUT end; wait 1;
          for I ← 1 step 1 until 300000 do begin leave A; enter B end; wait 1;
          for I ← 1 step 1 until 300000 do release F[I]; wait 5; cancel;
          PUT: enter A end end.'
    expect_status 0 solvm hoard.sqb --animate 3..9 --format html
    expect_in out ">0 to 1000000<" '>F[1..300000]</text>'
    expect_under_3_mb
}

test_a_model_in_which_nothing_happens() {
    compile_model idle <<<'begin process P; wait 50 end.'
    expect_status 0 solvm idle.sqb --animate 10 --format html
    expect_in out "so there is no map"
    expect_status 0 solvm idle.sqb --animate 50..60 --format html
    expect_in out "From 50 to 50, when the run ended." 'id="map"'
}

test_a_run_that_fails_is_shown_up_to_its_error() {
    compile_model frail <<<'begin facility F; process P; begin seize F; wait 5; seize F end end.'
    expect_status 1 solvm frail.sqb --animate 10 --format html
    expect_in out "From 0 to 5, when the run ended." 'id="map"'
}

# refuses MESSAGE ARGUMENT...
refuses() {
    local message=$1
    shift
    expect_status 2 solvm idle.sqb "$@"
    expect_in err "$message"
}

test_misuse() {
    compile_model idle <<<'begin parameter N ← 1; process P; wait 50 × N end.'
    refuses "it needs --format html" --animate 10
    refuses "without --no-report" --animate 10 --format html --no-report
    refuses "one run, not an experiment" --animate 10 --format html --replications 2
    refuses "one run, not an experiment" --animate 10 --format html --sweep N=1,2
    refuses "--animate means nothing" --merge --animate 10 --format html
    refuses "goes beyond --until 20" --animate 10..30 --until 20 --format html
    refuses "does not end after it begins" --animate 10..10 --format html
    refuses "does not end after it begins" --animate 0 --format html
    local stretch
    for stretch in ..5 5.. 1..2..3 1...3; do
        refuses "takes TO or FROM..TO" --animate $stretch --format html
    done
    refuses "--animate" --animate soon --format html
    refuses "begins after the run, which ended at time 50" --animate 60..70 --format html
    expect_in out "The run ended before the stretch"
    expect_not_in out "<script"
}

run_tests
