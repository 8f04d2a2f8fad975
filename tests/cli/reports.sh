# What text, JSON and CSV say of units, declared, chosen and periodic figures, and named scenarios.
. "$(dirname "$0")/../harness/check.sh"

# Arrivals at 0, 1 and 2 wait 0, S - 1 and 2S - 2 minutes, whatever the seed.
compile_queue() {
    compile_model queue <<'SOL'
begin time in minutes;
parameter S ← 3.0, N ← 1, RATE ← [5, 10, 15], ROUTE ← [[1, 2], [3, 4]];
facility F; table T; table U[2]; integer K;
figure DOUBLE ← 2 × F.mean_wait, NEVER ← 1 / K;
process P; begin integer I;
  for I ← 1 step 1 until 3 do begin new transaction to USE; wait 1 end; cancel;
  USE: seize F; tabulate N × RATE[1] × ROUTE[1, 1] in T; wait S; release F
end end.
SOL
}

test_text_of_a_run() {
    compile_queue
    expect_status 0 solvm queue.sqb --until 8.5 --warmup 0.25 --figures max_wait,K
    expect_in out "SIMULATION WAS 8.5 minutes" "FROM TIME 0.25 minutes" "RATE[1..3]       5, 10, 15" "ROUTE[2,1..2]"
    expect_not_in out "UPPER LIMIT"
    tail -n 5 out >last
    expect_same - last <<'TEXT'
FIGURE                   VALUE
figures.DOUBLE               6
figures.NEVER                -
facilities.F.max_wait        4
variables.K                  0
TEXT
}

test_json_and_csv_of_a_run() {
    compile_queue
    expect_status 0 solvm queue.sqb --until 8.5 --period 5 --figures max_wait --format json
    expect_in out '"time_unit": "minutes"' '"time": 8.5' '"period": 5' '"DOUBLE": 4,' '"NEVER": null' \
        '"max_wait": 4' '"mean_wait@1": 1,' '"mean_wait@2": 4,' '"bins": []'
    expect_status 0 solvm queue.sqb --until 8.5 --format csv
    expect_in out ",end,errors,time_unit,time,moves,figures.DOUBLE,figures.NEVER," ",until,0,minutes,8.5,"
}

test_experiment_shows_the_declared_figures_alone() {
    compile_queue
    expect_status 0 solvm queue.sqb --replications 2 --sweep S=2,4
    expect_same - out <<'TEXT'
EXPERIMENT WITH queue.sol, SEED 1: 2 scenarios with 2 replications each
After each mean, ± gives its 95% interval.
Times are in minutes.

S   figures.DOUBLE   figures.NEVER
2            2 ± 0               -
4            6 ± 0               -

Difference from S=2, paired by replication
S   figures.DOUBLE   figures.NEVER
4            4 ± 0               -
TEXT
    expect_status 0 solvm queue.sqb --replications 2 --sweep S=2,4 --format csv
    expect_in out facilities.F.seizes
}

test_chosen_figures_come_alone_and_in_order() {
    compile_queue
    expect_status 0 solvm queue.sqb --replications 1 --figures 'max_wait, double,U[*].count,time,F.max_wait' --format csv
    [ "$(sed 's/.*time_unit,//; s/.*minutes,//' out | xargs)" = \
        "facilities.F.max_wait,figures.DOUBLE,tables.U[1].count,tables.U[2].count,time 4,4,0,0,9" ] || fail "$(cat out)"
    expect_status 0 solvm queue.sqb --replications 1 --figures max_wait --format json
    expect_in out '"facilities": {"F": {"max_wait": 4}}'
    expect_not_in out seizes
}

test_grid_has_the_last_sweep_across() {
    compile_queue
    expect_status 0 solvm queue.sqb --sweep N=1,2 --sweep 'RATE[1]=1,2,3' --figures T.mean
    sed -n '5,$p' out >tables
    expect_same - tables <<'TEXT'
tables.T.mean
N   RATE[1]=1   RATE[1]=2   RATE[1]=3
1           1           2           3
2           2           4           6

Difference from N=1, RATE[1]=1, paired by replication
N   RATE[1]=1   RATE[1]=2   RATE[1]=3
1                       1           2
2           1           3           5
TEXT
}

test_periods_go_down_and_scenarios_across() {
    compile_queue
    expect_status 0 solvm queue.sqb --until 10 --period 5 --sweep S=3,4 --replications 2 --figures 'mean_wait@*'
    sed -n '5,$p' out >tables
    expect_same - tables <<'TEXT'
facilities.F.mean_wait in each period of 5 minutes
PERIOD  FROM H:MM     S=3       S=4
1            0:00   1 ± 0   1.5 ± 0
2            0:05   4 ± 0     6 ± 0

Difference from S=3, paired by replication
PERIOD  FROM H:MM       S=4
1            0:00   0.5 ± 0
2            0:05     2 ± 0
TEXT
}

test_crosstab_rounds_to_its_interval_and_counts_missing_runs() {
    echo 'begin parameter N ← 1; table T; figure X ← T.mean;
        process P; if (1:N) = 1 then tabulate normal(100, 1) in T end.' | compile_model m
    expect_status 0 solvm m.sqb --sweep N=1,2 --replications 20
    grep -qE '^1 +(99|100)\.[0-9]{2} ± 0\.[0-9]{2}$' out || fail "$(cat out)"
    grep -qE '^2 .* \(1?[0-9]\)$' out || fail "$(cat out)"
    expect_in out "A count in brackets"
}

test_names_of_scenarios_stay_text() {
    compile_queue
    printf 'name,S\nbase,2\n"=1+1, ""fast""",1\n' >scenarios.csv
    local study=(queue.sqb --scenarios scenarios.csv --sweep N=1,2 --figures DOUBLE)
    expect_status 0 solvm "${study[@]}"
    expect_in out "Difference from base, N=1," '=1+1, "fast"  1'
    expect_status 0 solvm "${study[@]}" --format csv
    expect_in out "seed,replication,scenario," "1,1,base," "1,1,\"'=1+1, \"\"fast\"\"\","
    expect_status 0 solvm "${study[@]}" --format json
    expect_in out '"name": "=1+1, \"fast\""'
}

test_wrong_patterns_get_the_nearest_names() {
    compile_queue
    while IFS='|' read -r pattern cure; do
        expect_status 2 solvm queue.sqb --replications 2 --until 10 --figures "$pattern"
        expect_in err "$cure"
    done <<'CASES'
mean_wiat|did you mean 'facilities.F.mean_wait'?
F.utilisation|did you mean 'facilities.F.utilization'?
F.p95|wait_p95
T|after 'tables.T.' write *, count
U.mean|write 'U[*].mean' for all elements
T.p99.9|write 'T.p99_9'
mean|could be 'tables.T.mean', 'tables.U[1].mean' or 'tables.U[2].mean'
mean_queue@2|need --period
xyzzy|--figures '*' lists them
CASES
    expect_status 2 solvm queue.sqb --replications 2 --until 10 --period 5 --figures mean_queue@3
    expect_in err "the periods are 1 to 2"
}

test_long_table_is_aligned_across_its_pages() {
    echo 'begin integer A[3500]; process P; A[3500] ← 123456 end.' | compile_model m
    expect_status 0 solvm m.sqb --replications 2
    [ "$(grep -c '^variables' out)" -eq 3500 ] && [ "$(grep -c '^FIGURE' out)" -eq 1 ] || fail "wrong rows"
    [ "$(sed 1,3d out | awk '{ print length }' | sort -u | wc -l)" -eq 1 ] || fail "the rows are ragged"
}

run_tests
