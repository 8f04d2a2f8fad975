# The HTML page: what it leads with, what it folds away, and that it stays text and stays small.
. "$(dirname "$0")/../harness/check.sh"

# Four jobs come at 0, so every wait is known: with one server 0, 1.01, 2.02 and 3.03.
compile_desk() {
    compile_model desk <<EOF
begin
  time in minutes;
  parameter SERVERS ← 1, SERVICE ← 1.01;
  store SERVERS DESK;
  table WAITED;
  ${1:-}
  process JOB;
  begin
    new transaction to WORK; new transaction to WORK; new transaction to WORK;
  WORK:
    enter DESK; tabulate time in WAITED; wait SERVICE; leave DESK
  end;
  process CLOCK; begin wait 100 end
end.
EOF
}

# make_page STATUS ARGUMENT...: leaves the page in `out`, what precedes its first fold in `lead`,
# and the words of that in `words`, with `|` between cells.
make_page() {
    local status=$1
    shift
    expect_status "$status" solvm "$@" --format html
    if grep -qiE '<script|<link|<img|url\(|\b(nan|inf)\b' out; then
        fail "the page is not self-contained and finite"
    fi
    sed -e '1,/<body>/d' -e '/^<details>/,$d' -e '/^<h2 class="more">/,$d' out >lead
    sed -e 's/<\/t[dh]>/|/g' -e 's/<small>/ /g' -e 's/<[^>]*>//g' lead >words
}

# expect_count COUNT TEXT FILE
expect_count() {
    local count
    count=$(grep -oF -- "$2" "$3" | wc -l)
    [ $((count)) -eq "$1" ] || fail "$3 holds '$2' $((count)) times, not $1"
}

expect_smaller_than() {
    [ $(($(wc -c <out))) -lt "$1" ] || fail "the page has $(wc -c <out) bytes"
}

test_declared_figures_lead_with_the_units_of_what_they_equal() {
    compile_desk 'figure DELAY ← DESK.mean_wait, BUSY ← DESK.utilization, NEVER ← 1 / DESK.timeouts;'
    make_page 0 desk.sqb --until 10
    expect_in words "Clock10 minutes" "DELAY  = DESK.mean_wait1.515minutes" \
        "BUSY  = DESK.utilization40.4%share of capacity" NEVERundefined
    expect_count 3 "<figure>" lead
    make_page 0 desk.sqb --until 10 --sweep SERVERS=1,2
    expect_count 1 ">undefined</text>" lead
}

test_folds_are_open_for_one_run_alone() {
    compile_desk 'figure DELAY ← DESK.mean_wait;'
    make_page 0 desk.sqb --until 10
    expect_in out "<details open><summary>"{Utilisation,"Over time","All figures"}
    make_page 0 desk.sqb --until 10 --replications 2
    expect_not_in out "<details open>"
}

test_downtime_is_a_percentage() {
    compile_desk 'process FAULT; begin wait 5; suspend DESK; wait 2; resume DESK end;'
    make_page 0 desk.sqb --until 10 --figures DESK.downtime
    expect_in words "20%share of open time"
}

test_a_percentile_of_times_has_their_unit() {
    compile_desk 'figure USUAL ← WAITED.p50;'
    make_page 0 desk.sqb --until 10 --figures WAITED.p95,WAITED.count,WAITED.within_2
    expect_in words "USUAL  = WAITED.p501.01minutes" WAITED.p953.03minutes "50%share of entries"
    expect_count 2 '"unit">minutes' lead
    make_page 0 desk.sqb --until 10 --replications 2 --jobs 2
    expect_in words "USUAL  = WAITED.p501.01minutes"
    mv out whole
    expect_status 0 solvm desk.sqb --until 10 --replications 2 --format json --report shard.json
    make_page 0 --merge shard.json
    expect_same whole out
    compile_model loads <<<'begin time in minutes; table LOAD; process P; tabulate 2.5 in LOAD end.'
    make_page 0 loads.sqb --figures LOAD.p95
    expect_not_in lead '"unit">minutes'
}

test_a_round_figure_takes_no_unit_by_chance() {
    compile_desk 'figure HALF ← 0.5, UP ← 0.99999;'
    make_page 0 desk.sqb --until 8 --set SERVICE=1
    expect_in out "<b>50%</b>"
    expect_in lead "<b>0.5</b>" "<b>0.99999</b>"
    expect_not_in lead utilization
}

test_waits_and_utilisation_lead_by_default_and_repeats_are_left_out() {
    compile_desk
    make_page 0 desk.sqb --until 10 --sweep SERVERS=1,2,4 --replications 2
    expect_in words "Against SERVERS" \
        "SERVERS|DESK.mean_wait minutes|DESK.utilization share of capacity|DESK.mean_queue waiting|" \
        "1|1.515|40.4%|0.606|" "2|0.505 ▼ -1.01|20.2% ▼ -20.2|0.202 ▼ -0.404|"
    expect_in out "Left out as repeats: DESK.capacity = SERVERS, DESK.max = SERVERS."
    expect_count 1 DESK.capacity out
}

test_chosen_figures_lead_in_their_order() {
    compile_desk 'figure DELAY ← DESK.mean_wait;'
    make_page 0 desk.sqb --until 10 --sweep SERVERS=1,2 --figures wait_within_1,capacity,max_wait
    expect_in words "2|50% +25|2 +1|1.01 -2.02|" \
        "SERVERS|DESK.wait_within_1 share of waits|DESK.capacity |DESK.max_wait minutes|"
    expect_not_in out DELAY
    make_page 0 desk.sqb --until 10 --sweep SERVERS=1,2 --figures 'stores.*'
    expect_not_in lead DESK.capacity
}

test_intervals_are_those_of_the_text_report() {
    compile_fixture bank
    local study=(bank.sqb --until 9000 --sweep TELLERS=4,6 --replications 10 --figures mean_wait)
    solvm "${study[@]}" 2>/dev/null | grep -oE -- '-?[0-9.]+ ± +[0-9.]+' | tr -s ' ' >expected
    make_page 0 "${study[@]}"
    sed 's/&nbsp;/ /g' words | grep -oE -- '-?[0-9.]+ ± [0-9.]+' >found
    expect_count 3 ± found
    expect_same expected found
    expect_count 2 'class="interval"' lead
}

test_a_grid_is_lines_and_a_matrix() {
    compile_desk
    make_page 0 desk.sqb --until 20 --sweep SERVERS=4,1,2 --sweep SERVICE=2,4 --figures mean_wait
    expect_in words "Against SERVERS" SERVICE=2SERVICE=4 "minutes| SERVICE2| SERVICE4|" \
        "SERVERS=1|3 +3|6 +6|" "SERVERS=2|1 +1|2 +2|"
    # The axis runs from 0 to 6, and the points by rising SERVERS.
    expect_in lead 'd="M7.1 50.0 35.7 83.3 92.9 100.0"' 'd="M7.1 0.0 35.7 66.7 92.9 100.0"'
}

test_named_scenarios_are_bars_and_with_a_sweep_lines() {
    compile_desk
    printf 'name,SERVERS\nalone,1\npair,2\n' >plans.csv
    make_page 0 desk.sqb --until 20 --scenarios plans.csv --figures mean_wait
    expect_in words "By scenario" alone1.515 pair0.505 "difference from alone," "pair|2|0.505 -1.01|"
    make_page 0 desk.sqb --until 20 --scenarios plans.csv --sweep SERVICE=2,4 --figures mean_wait
    expect_in words "Against SERVICE" alonepair "alone|3|6 +3|" "pair|1 -2|2 -1|"
}

test_periods_are_drawn_and_listed() {
    compile_desk
    make_page 0 desk.sqb --until 10 --warmup 2 --period 4 --set SERVICE=2 --replications 2 \
        --figures mean_queue,mean_wait
    expect_in words "In each period of 4 minutes" warm-up
    # 2.5, 0.5 and 0 at times 2, 6 and 9; the last period is short.
    expect_in lead 'd="M20.0 0.0 60.0 80.0 90.0 100.0"' 'class="warmup" d="M0 0H20.0'
    expect_in out '8 to 10</th><td><b>0</b></td><td><i>undefined</i>'
    make_page 0 desk.sqb --until 8h --period 90min
    expect_in out ">6:00</text>" hours:minutes "7:30 to 8:00"
}

test_one_peak_shows_among_thousands_of_periods() {
    compile_model peak <<<'begin facility F; process P;
        begin wait 2777; seize F; wait 1; release F; wait 9000 end end.'
    make_page 0 peak.sqb --until 5000 --period 1 --figures utilization
    expect_in words "A line has 5000 points"
    expect_in lead " 55.5 0.0 "
    expect_in out "Further periods left out: 4800."
    expect_smaller_than 50000
}

test_failed_runs_are_told_first() {
    compile_model frail <<<'begin parameter N ← 1; integer X; process P; begin X ← 6 ÷ N end end.'
    make_page 1 frail.sqb --sweep N=2,0,3 --replications 2
    expect_in words "Failed runs: 2 of 6." "1|0|error|" "0|undefined|" "3|2 ▼ -1|"
    make_page 1 frail.sqb --set N=0 --replications 2
    expect_in words "Failed runs: 2 of 2."
    make_page 1 frail.sqb --set N=0
    expect_in lead '<p class="alert">One run, which was ended by an error.'
}

test_names_stay_text() {
    compile_desk 'figure Größe ← DESK.mean_wait;'
    printf 'name,SERVERS\n"</bdi><script>&""x'"'"'",1\n窓口 %%s,2\n' >plans.csv
    local more
    for more in --seed=1 --sweep=SERVICE=1,2; do
        make_page 0 desk.sqb --until 10 --period 5 --scenarios plans.csv "${more%%=*}" "${more#*=}"
        expect_in lead '&lt;/bdi&gt;&lt;script&gt;&amp;&quot;x&#39;' '窓口 %s' Größe
        expect_not_in out '&"x'
    done
}

test_many_scenarios_and_figures_make_a_small_page() {
    compile_desk
    make_page 0 desk.sqb --until 10 --sweep SERVICE=1:1200:1 --figures utilization
    expect_in words "Further scenarios left out: 200."
    expect_smaller_than 400000
    { echo name,SERVERS; for ((i = 1; i <= 50; i++)); do echo "plan $i,$i"; done; } >plans.csv
    make_page 0 desk.sqb --until 10 --scenarios plans.csv --figures utilization
    expect_count 20 'class="bar"' lead
    expect_in words "plan 140.4%" "plan 500.808%"
    compile_model wide <<<'begin facility F[3000]; process P; begin seize F[2345]; wait 5 end end.'
    make_page 0 wide.sqb --replications 2
    expect_in words "F[2345].utilization100%"
    expect_smaller_than 500000
}

test_jobs_and_shards_change_no_byte() {
    compile_fixture bank
    printf 'name,TELLERS\nfew,4\nmany,6\n' >plans.csv
    local study=(bank.sqb --until 3000 --period 600 --scenarios plans.csv --sweep "MEAN GAP=60,70")
    make_page 0 "${study[@]}" --replications 5
    mv out whole
    make_page 0 "${study[@]}" --replications 5 --jobs 3
    expect_same whole out
    expect_status 0 solvm "${study[@]}" --replications 1..2 --format json --report a.json
    expect_status 0 solvm "${study[@]}" --replications 3..5 --format json --report b.json
    make_page 0 --merge b.json a.json
    expect_same whole out
}

run_tests
