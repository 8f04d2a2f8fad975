# When --precision is met, and when it must not be.
. "$(dirname "$0")/../harness/check.sh"

# compile_draw EXPRESSION: each run gives it as variables.X.
compile_draw() {
    echo "begin parameter N ← 1; real X, A[N]; process P; X ← $1 end." | compile_model m
}

runs_made() {
    awk '$1 == "variables.X" { print $2 }' out
}

test_rare_event_is_not_taken_for_none() {
    compile_draw "poisson(0.1)"
    for seed in 1 2 3 4 5 6 7 8; do
        expect_status 0 solvm m.sqb --seed $seed --precision X=50%
        awk '$1 == "variables.X" { exit !($2 > 60 && $4 > 0) }' out || fail "$(cat out)"
    done
}

test_share_of_zero_is_never_met() {
    compile_draw 0
    expect_status 3 solvm m.sqb --precision X=50% --replications 100
    expect_in err "its mean is 0" "without %"
}

test_equal_values_count_by_the_rule_of_three() {
    compile_draw 7
    while read -r goal runs; do
        expect_status 0 solvm m.sqb --precision "X=$goal"
        [ "$(runs_made)" -eq "$runs" ] || fail "$goal took $(runs_made) runs"
        expect_in err "warning" "variables.X was 7 in all $runs runs"
    done <<'CASES'
5% 60
1% 300
7% 43
90% 10
0.001 60
CASES
    expect_status 3 solvm m.sqb --precision X=5% --replications 20
    expect_in err "all its values are equal" "about 60 would do"
}

test_values_that_differ_by_rounding_are_equal() {
    compile_draw "0.3 + (0:3) × 0.0000000000000001"
    expect_status 0 solvm m.sqb --precision X=5%
    [ "$(runs_made)" -eq 60 ] || fail "it took $(runs_made) runs"
}

test_spread_values_stop_early_and_quietly() {
    compile_draw "normal(100, 1)"
    expect_status 0 solvm m.sqb --precision X=5%
    [ "$(runs_made)" -eq 10 ] && [ ! -s err ] || fail "$(runs_made) runs: $(cat err)"
}

test_undefined_figure_falls_short() {
    echo 'begin table T; process P; if pr(0.1) then tabulate 1:9 in T end.' | compile_model m
    expect_status 3 solvm m.sqb --precision T.mean=50% --replications 20
    expect_in err "it needs 10 sound runs in which it is defined"
}

test_star_sets_a_goal_for_each_figure_that_a_scenario_has() {
    compile_draw "normal(100, 1)"
    expect_status 3 solvm m.sqb --sweep N=1,2 --precision 'A[2]=5%' --replications 12
    expect_in err "variables.A[2] for N=2 did not"
    expect_not_in err "N=1"
    expect_status 3 solvm m.sqb --set N=2 --precision 'variables.*=5%' --replications 12
    expect_in err "variables.A[1] did not" "variables.A[2] did not"
    expect_not_in err "variables.X"
}

test_goal_is_shown_beside_the_declared_figures() {
    compile_fixture help-desk
    expect_status 0 solvm help-desk.sqb --until 120 --precision wait_p95=50%
    [ "$(sed '1,/^FIGURE/d' out | cut -d ' ' -f 1 | xargs)" = "figures.ON figures.LOST stores.DESK.wait_p95" ] || fail "$(cat out)"
}

run_tests
