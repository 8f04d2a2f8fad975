# Claims, selection, the search and the automatic warm-up, as a user meets them.
. "$(dirname "$0")/../harness/check.sh"

PROBLEMS=$ROOT/tests/fixtures/problems
KOENIG=(koenig.sqb --vary LOW=20:80 --vary TOP=40:100 --require 'LOW <= TOP' --minimize COST --tolerance 0.5)

compile_problem() {
    expect_status 0 solc "$PROBLEMS/$1.sol" -o "$1.sqb"
}

# COST has the mean (A - 3)² + (X - 1.25)² + 10, and LEVEL has A + B.
compile_bowl() {
    compile_model m <<'SOL'
begin
  parameter A := 1, B := 0, X := 1.25, W := [1, 1, 1], REST := 10 - A - B;
  real NOISE; table EMPTY;
  figure COST := (A - 3) * (A - 3) + (X - 1.25) * (X - 1.25) + 10 + NOISE, LEVEL := A + B + NOISE,
         PAID := sum(W), SPREAD := W[1] * W[2] * W[3] + NOISE, NOTHING := EMPTY.mean;
  process P; NOISE := normal(0, 1)
end.
SOL
}

compile_queue() {
    compile_model q <<'SOL'
begin
  time in minutes;
  parameter GAP := 1.0, WORK := 0.9, BACKLOG := 0, LAST := 0;
  facility DESK; store 3 IDLE; integer SERVED;
  process CUSTOMER;
  begin
    integer I;
    for I := 1 step 1 until BACKLOG do new transaction to ARRIVE;
    while true do begin wait exponential(GAP); new transaction to ARRIVE end;
  ARRIVE: seize DESK; wait exponential(WORK); release DESK;
    SERVED := SERVED + 1; if SERVED = LAST then stop
  end
end.
SOL
}

# expect_answer TEXT: the end of the report's first line.
expect_answer() {
    [[ $(head -1 out) = *": $1" ]] || fail "the answer is not '$1': $(head -c 2000 out)"
}

# expect_refusal TEXT ARGUMENT...
expect_refusal() {
    expect_status 2 solvm m.sqb "${@:2}"
    expect_in err "$1"
    [ ! -s out ] || fail "something ran: $(head -c 2000 out)"
}

test_claims_are_shown_refuted_or_undecided() {
    compile_bowl
    expect_status 0 solvm m.sqb --expect 'COST <= 15' --expect 'cost≥13' --expect 'LEVEL = 1 ± 50%' --expect '0 < LEVEL'
    [ "$(grep -c '^shown ' out)" -eq 4 ] || fail "$(cat out)"
    expect_status 4 solvm m.sqb --expect 'COST = 12 +- 1' --expect 'COST > 13'
    expect_in out "refuted " "shown "
    expect_status 4 solvm m.sqb --expect 'COST <= 14' --replications 500 --format json
    expect_in out '"verdict": "undecided"' '"n": 500'
    expect_in err "undecided " "raise the limit with --replications"
}

test_a_claim_is_of_each_figure_in_each_scenario() {
    compile_bowl
    expect_status 4 solvm m.sqb --sweep A=1,9 --expect '*L* <= 5' --figures COST
    grep -q '^shown .* A=1 .*figures.LEVEL' out && grep -q '^refuted .* A=9 .*figures.LEVEL' out || fail "$(cat out)"
    expect_status 4 solvm m.sqb --expect 'NOTHING <= 5' --replications 20 --format html
    expect_in out "<h2>Claims" "NOTHING &lt;= 5" undecided
    expect_not_in err "raise the limit"
}

test_equal_runs_need_as_many_as_for_precision() {
    compile_bowl
    expect_status 0 solvm m.sqb --expect 'PAID <= 3'
    expect_in out "60 replications"
    expect_in err "was 3 in all 60 runs"
    expect_status 4 solvm m.sqb --expect 'PAID < 3'
    expect_status 0 solvm m.sqb --expect 'PAID = 3 +- 1%'
    expect_in out "300 replications"
}

test_claims_go_with_precision() {
    compile_bowl
    expect_status 0 solvm m.sqb --expect 'COST <= 20' --precision LEVEL=0.2
    grep -q ': [0-9]\{2,3\} replications' out || fail "$(cat out)"
    expect_status 3 solvm m.sqb --expect 'COST <= 20' --precision LEVEL=0.002 --replications 20
}

test_a_merge_judges_as_one_experiment_does() {
    compile_bowl
    expect_status 4 solvm m.sqb --sweep A=1,2 --expect 'COST <= 14' --replications 40
    mv out whole
    solvm m.sqb --sweep A=1,2 --replications 1..20 --format json >a.json
    solvm m.sqb --sweep A=1,2 --replications 21..40 --format json >b.json
    expect_status 4 solvm --merge a.json b.json --expect 'COST <= 14'
    expect_same whole out
    expect_status 0 solvm --merge a.json b.json --expect 'COST <= 20' --figures LEVEL
    expect_status 2 solvm --merge a.json b.json --expect 'COSTS <= 20'
    expect_in err "--expect: " figures.COST
}

# As a CI job would: the means must stay within 3 of one run's deviations of what Knuth and McNeley
# printed, and within 0.4 of the means of an independent implementation.
test_the_1964_figures_are_expected() {
    compile_fixture terminals
    claims=()
    while IFS= read -r claim; do claims+=(--expect "$claim"); done < <(awk -F '|' '!/^#/ {
        print $1 " = " $2 " +- " 3 * $4; print $1 " = " $3 " +- " 0.4 * $4 }' "$ROOT/tests/fixtures/published-1964.txt")
    expect_status 0 solvm terminals.sqb "${claims[@]}" -j 2
    [ "$(grep -c '^shown ' out)" -eq 18 ] || fail "$(cat out)"
    sed 's/wait 325/wait 350/' "$(fixture_path terminals)" | compile_model slower
    expect_status 4 solvm slower.sqb "${claims[@]}" --replications 100 -j 2
    expect_in out "refuted "
}

test_selection_among_scenarios() {
    compile_bowl
    expect_status 0 solvm m.sqb --sweep A=0:6 --minimise COST
    expect_answer "--set A=3"
    expect_in out "95% confidence" "among 7 settings" Runners-up "Runs spent"
    expect_not_in out "no proof"
    expect_status 0 solvm m.sqb --sweep A=0:6 --sweep B=0,1 --maximize LEVEL --require 'COST <= 12' --require 'A + B < 5'
    grep -q '^Best setting: --set A=[34] --set B=[01]$' out || fail "$(cat out)"
    printf 'name,A\nlow,1\n<b>=high,4\n' >s.csv
    expect_status 0 solvm m.sqb --scenarios s.csv --minimize COST --format html
    expect_in out "&lt;b&gt;=high" "--set A=4" "against each parameter"
}

test_the_figures_of_the_best_are_those_of_its_pasted_options() {
    compile_problem koenig
    expect_status 0 solvm "${KOENIG[@]}"
    mv out report
    grep -q "^$(head -1 report | tr -cd '0-9=' | sed 's/=//; s/=/,/')," "$PROBLEMS/koenig-best.csv" || fail "$(cat report)"
    expect_in report "no proof" "edge of the range of LOW"
    expect_status 0 solvm koenig.sqb $(sed -n '1s/.*: //p' report) --replications "$(sed -n 's/^EXPERIMENT.*: \([0-9]*\) .*/\1/p' report)"
    expect_in report "$(grep figures.COST out)"
    [ "$(sed -n 's/^Runs spent: \([0-9]*\).*/\1/p' report)" -le 15000 ] || fail "$(tail -1 report)"
}

test_a_cheaper_setting_that_just_misses_is_not_chosen() {
    compile_problem rq
    expect_status 0 solvm rq.sqb --warmup 10000 --until 20000 --vary R=1:10 --vary Q=1:5 --require 'FILL >= 0.95' --minimize COST -j 2
    expect_answer "--set R=3 --set Q=4"
}

test_the_same_bytes_whatever_the_jobs() {
    compile_problem koenig
    for format in text json csv html; do
        expect_status 0 solvm "${KOENIG[@]}" --format $format --finalists one.csv
        mv out one
        expect_status 0 solvm "${KOENIG[@]}" --format $format --finalists three.csv -j 3
        expect_same one out
        expect_same one.csv three.csv
    done
}

test_reals_lists_steps_and_arrays() {
    compile_bowl
    expect_status 0 solvm m.sqb --vary X=-5:5 --vary A=9,3,5 --minimize COST --tolerance 0.001
    grep -q '^Best setting: --set X=1\.2[2-7][0-9]* --set A=3$' out || fail "$(cat out)"
    expect_status 0 solvm m.sqb --vary X=0:3:0.1 --vary A=0:10:4 --minimize COST --tolerance 0.001
    grep -q '^Best setting: --set X=1\.[23] --set A=4$' out || fail "$(cat out)"
    expect_status 0 solvm m.sqb --vary W=1:20 --minimize PAID --require 'SPREAD >= 62' --finalists f.csv
    expect_answer "--set W=4,4,4"
    expect_status 0 solvm m.sqb --scenarios f.csv --minimize PAID --require 'SPREAD >= 62'
    expect_answer "--set W=4,4,4"
}

test_members_of_a_category() {
    compile_model m <<'SOL'
begin
  category RULE := [FIRST COME, SHORTEST, LONGEST];
  parameter POLICY := FIRST COME, N := 1;
  figure COST := (if POLICY = SHORTEST then 1 else 2) + abs(N - 170);
  process P; wait 1
end.
SOL
    expect_status 0 solvm m.sqb --vary 'POLICY=first come,shortest,LONGEST' --vary N=1:500 --minimize COST --finalists f.csv
    expect_answer "--set POLICY=SHORTEST --set N=170"
    expect_status 0 solvm m.sqb --scenarios f.csv --minimize COST --format html
    expect_in out "--set POLICY=SHORTEST --set N=170" 'class="bars"'
}

test_constraints_on_parameters() {
    compile_bowl
    for constraint in 'sum(W) = 15' 'W[1] + W[2] <= 15 - W(3)' '2 * sum(W) / 3 < 10.1' '16 > W[1] + 1 × (W[2] + W[3])' \
        '3W[1] + 3 W[2] + 3e0 * W[3] <= 45 * A'; do
        expect_status 0 solvm m.sqb --vary W=1:20 --maximize SPREAD --require "$constraint"
        expect_answer "--set W=5,5,5"
    done
    expect_status 0 solvm m.sqb --vary A=0:99 --vary B=2:99 --require 'REST >= 1' --maximize A
    expect_answer "--set A=7 --set B=2"
}

test_nothing_meets_the_requirements() {
    compile_bowl
    expect_status 4 solvm m.sqb --vary A=0:500 --minimize COST --require 'LEVEL >= 900' --format json
    expect_in out '"best": null' '"nearest_miss"' '"total_runs"' '"verdict": "refuted"'
    expect_in err "the nearest miss is A=500"
}

test_a_better_setting_that_is_undecided_is_named() {
    compile_bowl
    expect_status 0 solvm m.sqb --sweep A=1:6 --minimize A --require 'LEVEL >= 3'
    expect_answer "--set A=4"
    expect_in out "Possibly better, but undecided on a requirement"
}

# A=2 is dearer in the runs that are made, but by too little to rule it out, and is on the bound.
test_an_undecided_setting_that_is_not_beaten_is_outside_the_promise() {
    compile_model m <<'SOL'
begin parameter A := 1; real X, Y;
  figure COST := 10 + (A - 1) * X, LEVEL := 9 * (2 - A) + Y;
  process P; begin X := normal(0, 5); Y := normal(0, 1) end
end.
SOL
    for seed in 1 2 3 4 5 6; do
        expect_status 0 solvm m.sqb --sweep A=1,2 --minimize COST --require 'LEVEL >= 0' --replications 20 --seed $seed
        expect_in out "Possibly better"
        expect_not_in out Runners-up
    done
}

test_a_setting_that_lacks_a_required_figure_does_not_meet_it() {
    compile_model m <<'SOL'
begin parameter N := 3; facility DESK[N];
  process P; begin seize DESK[N]; wait 0:9; release DESK[N]; wait 10 end
end.
SOL
    for space in --sweep --vary; do
        expect_status 0 solvm m.sqb $space N=1:4 --minimize N --require 'DESK[3].utilization <= 0.9'
        expect_answer "--set N=3"
        expect_in err "2 of the settings cannot meet DESK[3].utilization <= 0.9"
    done
    compile_bowl
    expect_status 4 solvm m.sqb --sweep A=1:2 --minimize COST --require 'NOTHING <= 1'
    expect_in out "figures.NOTHING is defined in no run"
}

test_a_requirement_that_equal_runs_show_gets_a_warning() {
    compile_model m <<'SOL'
begin parameter N := 1; integer RARE; figure LOST := RARE, PAID := 2 * N;
  process P; if uniform(0, 1) < 1e-9 then RARE := 1
end.
SOL
    expect_status 0 solvm m.sqb --sweep N=1:2 --minimize N --require 'PAID <= 9' --require 'LOST <= 0.001'
    expect_in err "figures.LOST was 0 in all 6" "1 run in 20"
    expect_not_in err PAID "more were the same"
}

test_a_requirement_takes_every_spelling_of_a_claim() {
    compile_bowl
    for claim in 'LEVEL <= 1e+3' 'LEVEL >= +1' '1e+3 > LEVEL' '*LEVEL <= 50' 'X <= 200%' 'A >= +2 - B'; do
        expect_status 0 solvm m.sqb --sweep A=2:4 --minimize COST --require "$claim"
        expect_answer "--set A=3"
    done
    expect_refusal "compare it with a number" --sweep A=2:4 --minimize COST --require 'LEVEL <= B'
}

test_calendars_as_scenarios() {
    compile_model m <<'SOL'
begin time in minutes; calendar SHIFT := "24/7"; facility CREW during SHIFT;
  process P; begin seize CREW; wait 1; release CREW end
end.
SOL
    expect_status 0 solvm m.sqb --sweep 'SHIFT=Mo-Fr 09:00-17:00|Mo-Fr 08:00-12:00,13:00-17:00' --minimize time \
        --finalists f.csv --format html
    [ "$(sed -n '/against each parameter/,$p' out | grep -o 'Mo-Fr 0[89]:00' | sort -u | wc -l)" -eq 2 ] || fail "a bar is missing"
    expect_status 0 solvm m.sqb --scenarios f.csv --minimize time
    expect_answer '--set "SHIFT=Mo-Fr 08:00-12:00,13:00-17:00"'
}

test_the_budget_ends_first() {
    compile_problem koenig
    for budget in 1 2 30 300; do
        expect_status 3 solvm "${KOENIG[@]}" --budget $budget
        expect_in err "budget of $budget runs"
        [ "0$(sed -n 's/^Runs spent: \([0-9]*\).*/\1/p' out)" -le $budget ] || fail "$(tail -1 out)"
    done
    expect_in out "Best setting so far" "Still open"
    expect_status 3 solvm koenig.sqb --sweep TOP=41:90 --minimize COST --budget 20
    expect_in out "49 more still open, 32 of them without a run"
    expect_status 3 solvm koenig.sqb --sweep TOP=53:55 --minimize COST --tolerance 0.01 --replications 20 --format json
    expect_in out '"end": "replications"'
}

test_the_json_of_a_decision_can_be_read_back() {
    compile_bowl
    expect_status 0 solvm m.sqb --sweep A=0:6 --minimize COST --format json --report r.json
    expect_in r.json '"best": {' '"summary": {' '"runners_up": ['
    expect_status 0 solvm --merge r.json
    expect_in out figures.COST
}

test_a_setting_that_fails_drops_out() {
    compile_model m <<'SOL'
begin parameter N := 1; real X;
  figure COST := N + X;
  process P; begin X := normal(0, 1); if N < 300 then X := 1 / (N - N); if N > 900 then X := ln(-N) end
end.
SOL
    expect_status 0 solvm m.sqb --vary N=1:1000 --minimize COST --tolerance 0.5
    expect_answer "--set N=300"
    [ "$(grep -c 'division by zero' err)" -eq 1 ] && [ "$(grep -c 'dropped out' err)" -eq 2 ] || fail "$(cat err)"
    mv err one
    expect_status 0 solvm m.sqb --vary N=1:1000 --minimize COST --tolerance 0.5 -j 2
    [ "$(sed 's/ -j 2//' err)" = "$(cat one)" ] || fail "$(cat err)"
    expect_status 1 bash -c "$(sed -n 's/.*to repeat it: //p' one | head -1)"
    expect_status 1 solvm m.sqb --vary N=1:200 --minimize COST
    expect_in err "every setting"
}

test_bad_claims() {
    compile_bowl
    expect_refusal "did you mean 'figures.COST'" --expect 'COSTS < 1'
    expect_refusal "say how near" --expect 'COST = 1'
    expect_refusal "only with a number" --expect 'COST < LEVEL'
    expect_refusal "only with a number" --expect 'COST < 0,5'
    expect_refusal "model's unit" --expect 'COST < 20s'
    expect_refusal "more than one comparison" --expect '1 < COST < 2'
    expect_refusal "goes only with =" --expect 'COST < 1 +- 2'
    expect_refusal "from 0 up" --expect 'COST = 1 +- -2'
    expect_refusal "percentage of 0" --expect 'COST = 0 +- 2%'
    expect_refusal "write it as" --expect 'COST <='
    expect_refusal "cannot judge a shard" --expect 'COST < 1' --replications 5..9
    expect_status 2 bash -c 'solvm m.sqb --expect COST >= 5'
    expect_in err "put the whole claim in quotes" "file named"
    expect_status 2 bash -c 'solvm m.sqb --sweep A=1:2 --minimize COST --require LEVEL>5'
    expect_in err "put the whole claim in quotes"
}

test_bad_decisions() {
    compile_bowl
    expect_refusal "nothing to choose from" --minimize COST
    expect_refusal "--vary needs --minimize" --vary A=1:5
    expect_refusal "--require needs --minimize" --sweep A=1:5 --require 'COST < 1'
    expect_refusal "one objective" --vary A=1:5 --minimize COST --maximize LEVEL
    expect_refusal "does not go with" --vary A=1:5 --minimize COST --expect 'COST < 1'
    expect_refusal "no parameter" --vary AA=1:5 --minimize COST
    expect_refusal "the range is empty" --vary A=5:1 --minimize COST
    expect_refusal "step must be above 0" --vary A=1:5:0 --minimize COST
    expect_refusal "is an integer" --vary A=1:5.5 --minimize COST
    expect_refusal "with a colon" --vary A=1..5 --minimize COST
    expect_refusal "too wide" --vary A=-9e18:9e18 --minimize COST
    expect_refusal "varied or swept already" --vary W=1:5 --vary 'W[2]=1:3' --minimize COST
    expect_refusal "varied or swept already" --vary A=1:5 --sweep A=1,2 --minimize COST
    expect_refusal "there is no W[4]" --vary 'W[4]=1:3' --minimize COST
    expect_refusal "there is no figure" --vary A=1:5 --minimize PRICE
    expect_refusal "one figure or parameter" --vary A=1:5 --minimize 'C*'
    expect_refusal "for its total" --vary W=1:5 --minimize W
    expect_refusal "is undefined in every run" --vary A=1:5 --minimize NOTHING
    expect_refusal "--tolerance takes" --vary A=1:5 --minimize COST --tolerance 0
    expect_refusal "--budget takes" --vary A=1:5 --minimize COST --budget 0
    expect_refusal "would overwrite" --vary A=1:5 --minimize COST --finalists m.sqb
    expect_refusal "no/f.csv" --vary A=1:5 --minimize COST --finalists no/f.csv
    expect_refusal "mixed on standard output" --vary A=1:5 --minimize COST --finalists -
}

test_bad_constraints() {
    compile_bowl
    search=(--vary A=1:500 --vary B=1:500 --minimize COST --require)
    expect_refusal "no setting within the ranges" "${search[@]}" 'A + B < 2'
    expect_refusal "no setting was found" "${search[@]}" 'A > B' --require 'B > A'
    expect_refusal "no setting was found" "${search[@]}" '2 * A = 2 * B + 1'
    expect_refusal "nothing in it is varied" "${search[@]}" 'X > 2'
    expect_refusal "only by numbers" "${search[@]}" 'A * B < 9'
    expect_refusal "too large" "${search[@]}" 'A * 1e308 * 10 < 9'
    expect_refusal "divides by 0" "${search[@]}" 'A / 0 < 9'
    expect_refusal "no parameter" "${search[@]}" 'A + COST < 9'
    expect_refusal "only parameters" "${search[@]}" 'A + NOISE < 9'
    expect_refusal "is missing" "${search[@]}" '(A + B < 9'
    expect_refusal "is missing" "${search[@]}" 'A + < 9'
    expect_refusal "name one element" "${search[@]}" 'W < 9'
    expect_refusal "no scenario meets" --sweep A=1:5 --minimize COST --require 'A > 5'
}

compile_slow() {
    compile_model slow <<'SOL'
begin parameter N := 1; real X; figure COST := X;
  process P; begin integer I; for I := 1 step 1 until 20000 do wait 1; X := normal(0, N) end
end.
SOL
}

test_posix_an_interrupted_search_reports_the_best_so_far() {
    compile_slow
    solvm slow.sqb --vary N=1:9 --minimize COST --tolerance 1e-9 --budget 100000000 -j 2 --finalists f.csv >out 2>err &
    await has_children $! 2
    workers=$(children_of $!)
    sleep 1
    [ "$(children_of $!)" = "$workers" ] || fail "the workers were not kept"
    kill -INT $!
    expect_end 130 $!
    expect_in out "Best setting so far: --set N=" "interrupted" "may flatter"
    [ "$(head -1 f.csv)" = N ] || fail "$(cat f.csv)"
    expect_no_temporary_file
}

test_posix_a_killed_worker_changes_nothing() {
    compile_slow
    options=(slow.sqb --vary N=1:9 --minimize COST --tolerance 1e-9 --budget 5000 -j 2)
    expect_status 3 solvm "${options[@]}"
    mv out whole
    solvm "${options[@]}" >out 2>err &
    await has_children $! 2
    kill -KILL "$(children_of $! | head -1)"
    expect_end 3 $!
    expect_same whole out
}

chosen_warmup() {
    sed -n 's/.*--warmup auto chose \([0-9.]*\).*/\1/p' err
}

test_the_warmup_is_chosen_and_is_then_like_any_other() {
    compile_queue
    options=(q.sqb --until 20000 --set BACKLOG=200 --sweep WORK=0.5,0.9)
    expect_status 0 solvm "${options[@]}" --warmup auto --replications 4 --format json
    warmup=$(chosen_warmup)
    [ "$warmup" -ge 2500 ] && [ "$warmup" -le 10000 ] || fail "$(cat err)"
    mv out auto.json
    expect_status 0 solvm "${options[@]}" --warmup "$warmup" --replications 4 --format json
    expect_same auto.json out
    expect_status 0 solvm "${options[@]}" --warmup auto --replications 3..4 -j 2 --format html
    [ "$(chosen_warmup)" = "$warmup" ] || fail "a shard chose $(chosen_warmup)"
    expect_in out "<h2>The warm-up" 'class="warmup"' "for WORK=0.9"
}

test_a_figure_that_does_not_settle_is_named() {
    compile_queue
    expect_status 3 solvm q.sqb --until 20000 --warmup auto --sweep WORK=0.5,1.1 --replications 2
    expect_in err "facilities.DESK.mean_queue for WORK=1.1 has not settled" unstable
    expect_in out "from time 10000"
    expect_status 3 solvm q.sqb --until 3000 --warmup auto --set BACKLOG=400
    expect_in err "only slow"
    expect_status 0 solvm q.sqb --until 20000 --warmup auto --set WORK=1.1 --figures DESK.utilization --replications 2
}

test_the_warmup_of_a_model_that_stops_by_itself() {
    compile_queue
    expect_status 0 solvm q.sqb --until 1e7 --warmup auto --set BACKLOG=200 --set LAST=20000
    [ "$(chosen_warmup)" -ge 2500 ] && [ "$(chosen_warmup)" -le 10000 ] || fail "$(cat err)"
}

test_the_warmup_under_a_daily_cycle() {
    compile_model day <<'SOL'
begin
  time in hours;
  parameter RATE := [1.0, 9.0, 5.0, 1.0];
  store 500 BEDS;
  process PATIENT;
  begin
    while true do begin wait exponential(1 / RATE[1 + entier(time / 6) mod 4]); new transaction to STAY end;
  STAY: enter BEDS; wait exponential(48); leave BEDS
  end
end.
SOL
    expect_status 0 solvm day.sqb --until 60d --warmup auto
    [ "$(chosen_warmup)" -ge 96 ] && [ "$(chosen_warmup)" -le 500 ] || fail "$(cat err)"
    expect_status 0 solvm day.sqb --until 60d --warmup auto --period 6h --cycle 1d
    [ "$(chosen_warmup)" -ge 96 ] && [ $(($(chosen_warmup) % 24)) -eq 0 ] || fail "$(cat err)"
    expect_status 2 solvm day.sqb --until 3d --warmup auto --period 6h --cycle 1d
    expect_in err "4 cycles"
}

test_the_warmup_of_a_search() {
    compile_queue
    expect_status 0 solvm q.sqb --until 2000 --warmup auto --set WORK=0.5 --vary WORK=0.1:0.5:0.1 --minimize DESK.mean_wait
    expect_answer "--set WORK=0.1 --warmup $(chosen_warmup)"
    expect_status 3 solvm q.sqb --until 2000 --warmup auto --set WORK=0.5 --vary WORK=0.5,2 --maximize DESK.mean_wait
    expect_in err "for WORK=2 has not settled"
}

test_a_warmup_that_cannot_be_chosen() {
    compile_bowl
    expect_refusal "--warmup auto needs --until" --warmup auto
    compile_model m <<<'begin process P; while true do wait 1 end.'
    expect_status 0 solvm m.sqb --warmup auto --until 100
    expect_in err "chose 0"
    compile_model m <<<'begin facility DESK[150]; process P; while true do begin seize DESK[1]; wait 0:3; release DESK[1] end end.'
    expect_status 3 solvm m.sqb --warmup auto --until 250 --max-memory 8M
    expect_in err --max-memory "stopped the pilot runs"
}

run_tests
