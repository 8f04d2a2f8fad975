# --cycle, and the dates and times of day that --start gives to periods and the log.
. "$(dirname "$0")/../harness/check.sh"

# Its times are whole minutes, so that many moves fall on the edge of a period, and no two waits
# share a percentile's band.
compile_desk() {
    compile_model desk <<'MODEL'
begin
  time in minutes;
  parameter CLEARED ← 0.0, LAST ← 1000000;
  store 2 DESK; table WAITED; integer BUSY; accumulate BUSY;
  process CALLS;
  begin
    real ARRIVED; integer GAP, TALK;
    while time < LAST do begin GAP ← 1:12; wait GAP; new transaction to CALL end;
    cancel;
  CALL:
    ARRIVED ← time; TALK ← 1:24;
    enter DESK within 15 otherwise cancel;
    tabulate time - ARRIVED in WAITED; BUSY ← BUSY + 1; wait TALK; BUSY ← BUSY - 1; leave DESK
  end;
  process CLERK;
    if CLEARED > 0 then begin wait CLEARED / 3; reset; wait CLEARED - time; reset end
end.
MODEL
}

# figures_from_log PERIOD COUNT FROM END: a line for each folded figure of the log, minute by minute.
figures_from_log() {
    awk -F , -v period="$1" -v count="$2" -v from="$3" -v end="$4" '
        function place(time) { return int(time / period) % count + 1 }
        function pass(time,    k) {
            for (; now < time; now++) {
                if (now < from) continue
                k = place(now); span[k]++; used[k] += busy; queued[k] += waiting
                if ((now + 1) % period == 0 || now + 1 == end) { ends[k]++; left[k] += waiting }
            }
        }
        function show(path, k, sum, divisor) {
            printf "%s@%d,%s\n", path, k, divisor ? sprintf("%.17g", sum / divisor) : ""
        }
        NR == 1 || $5 != "DESK" { next }
        { pass($1); k = place($1); counts = $1 >= from }
        $4 == "queue" { waiting++; since[$2] = $1 }
        $4 == "timeout" { waiting--; lost[k] += counts }
        $4 == "release" { busy-- }
        $4 == "grant" {
            busy++; wait = 0
            if ($2 in since) { waiting--; wait = $1 - since[$2] }
            grants[k] += counts; waited[k] += counts * wait; seen[k, wait] += counts
        }
        END {
            pass(end)
            for (k = 1; k <= count; k++) {
                below = 0; high = -1
                for (wait = 0; wait <= 15; wait++) {
                    below += seen[k, wait]
                    if (wait == 5) quick = below
                    if (seen[k, wait]) most = wait
                    if (high < 0 && 10 * below >= 8 * grants[k]) high = wait
                }
                show("stores.DESK.utilization", k, used[k], 2 * span[k])
                show("stores.DESK.mean_queue", k, queued[k], span[k])
                show("stores.DESK.mean_wait", k, waited[k], grants[k])
                show("stores.DESK.timeouts", k, lost[k] * period, span[k])
                show("stores.DESK.waiting", k, left[k], ends[k])
                show("stores.DESK.wait_within_5", k, quick, grants[k])
                show("stores.DESK.wait_p80", k, high, grants[k] > 0)
                show("stores.DESK.max_wait", k, most, grants[k] > 0)
                show("tables.WAITED.mean", k, waited[k], grants[k])
                show("tables.WAITED.p80", k, high, grants[k] > 0)
                show("accumulated.BUSY.mean", k, used[k], span[k])
            }
        }' log.csv
}

# figure NAME: of the CSV report in `out`.
figure() {
    awk -F , -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i; next }
        { print column ? $column : "absent" }' out
}

# check_against_log PERIOD COUNT FROM OPTION...
check_against_log() {
    local period=$1 count=$2 from=$3
    shift 3
    compile_desk
    expect_status 0 solvm desk.sqb --period "$period" --cycle $((period * count)) --log log.csv \
        --figures '*,waiting,wait_within_5,wait_p80,max_wait,WAITED.p80' --format csv "$@"
    figures_from_log "$period" "$count" "$from" "$(figure time)" >expected
    [ "$(wc -l <expected)" -eq $((11 * count)) ] || fail "$(cat expected)"
    [ "$(figure "stores.DESK.mean_wait@$((count + 1))")" = absent ] || fail "too many periods"
    awk -F , 'FILENAME == "out" { for (i = 1; i <= NF; i++) if (FNR == 1) name[i] = $i; else got[name[i]] = $i; next }
        !($1 in got) || ($2 == "") != (got[$1] == "") || ($2 - got[$1]) ^ 2 > 1e-20 { print $0, "but", got[$1]; wrong = 1 }
        END { exit wrong }' out expected >wrong || fail "$(head wrong)"
}

run_test "whole cycles" check_against_log 60 24 0 --until 10d
run_test "a last cycle that ends within a period" check_against_log 60 24 0 --until 3210
run_test "less than one cycle" check_against_log 60 24 0 --until 200
run_test "a warm-up that ends with a period" check_against_log 60 4 600 --until 2d --warmup 10h
run_test "a warm-up that ends within a period" check_against_log 60 24 1530 --until 5d --warmup 1530
run_test "a warm-up of most of a cycle" check_against_log 60 24 1000 --until 1d --warmup 1000
run_test "two resets" check_against_log 30 6 1000 --until 2d --set 'CLEARED=1000'
run_test "a reset after the warm-up" check_against_log 30 48 1000 --until 2d --warmup 100 --set 'CLEARED=1000'
run_test "a run that ends by itself" check_against_log 45 5 0 --set LAST=3000
run_test "a cycle of one period" check_against_log 60 1 0 --until 1d
run_test "more periods in all than the limit" check_against_log 2 10 0 --until 20d

test_a_move_at_the_end_belongs_to_the_period_of_its_time() {
    compile_model m <<<'begin table T; process P; while true do begin wait 10; tabulate time in T end end.'
    expect_status 0 solvm m.sqb --until 30 --period 5 --cycle 10 --format csv
    [ "$(figure tables.T.mean@1)/$(figure tables.T.mean@2)" = 20/ ] || fail "$(cat out)"
}

test_use_is_pooled_over_open_time_and_capacity() {
    compile_model m <<'MODEL'
begin
  time in hours; calendar SHIFT ← "Mo-Tu 00:00-06:00"; facility M during SHIFT; store 1 S;
  process P; begin seize M; enter S; wait 3; release M; wait 21; S.capacity ← 3 end
end.
MODEL
    expect_status 0 solvm m.sqb --until 4d --period 12h --cycle 1d --format csv
    [ "$(figure facilities.M.utilization@1)/$(figure facilities.M.utilization@2)" = 0.25/ ] || fail "$(cat out)"
    [ "$(figure stores.S.utilization@2)/$(figure stores.S.mean_capacity@2)" = 0.4/2.5 ] || fail "$(cat out)"
}

test_memory_does_not_grow_with_the_cycles() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 1y --period 10min --cycle 1h --figures wait_p95 --max-memory 1M
    expect_status 3 solvm desk.sqb --until 1y --period 1min --cycle 6d --figures wait_p95 --max-memory 1M
    expect_in err --max-memory
}

test_posix_idle_periods_can_be_interrupted() {
    compile_model m <<'MODEL'
begin
  facility F; integer I;
  process P; begin for I ← 1 step 1 until 50000 do output I; wait 1000000000000000000; seize F; release F end
end.
MODEL
    solvm m.sqb --period 1 --cycle 2 >out 2>err &
    await test -s out
    sleep 0.5
    kill -INT $!
    expect_end 130 $!
    expect_in out 'pooled over cycles of 2'
}

test_bad_cycles_are_refused() {
    compile_desk
    while IFS='|' read -r status options message; do
        expect_status "$status" solvm desk.sqb $options
        expect_in err "$message"
    done <<'CASES'
2|--cycle 1d|--cycle needs --period
2|--period 7h --cycle 1d|whole number of periods, but holds 3.428571429 of --period 7h
2|--period 1d --cycle 1h|whole number of periods
2|--period 1h --cycle 0|whole number of periods
2|--period 1h --cycle daily|--cycle takes a time
2|--period 1h --cycle 1d --figures mean_wait@25|the periods are 1 to 24
3|--period 1min --cycle 1w|divides --cycle 1w into more than the limit of 10000
3|--period 1min --until 1w|fold them with --cycle
CASES
}

test_periods_are_labelled_by_the_clock() {
    compile_desk
    while IFS='|' read -r options number from to; do
        expect_status 0 solvm desk.sqb $options --figures mean_queue
        grep -q "^$number  *$from  " out || fail "$options: $(cat out)"
        expect_status 0 solvm desk.sqb $options --format html
        expect_in out "<th scope=\"row\">$from to $to</th>"
    done <<'CASES'
--until 2d --period 1h --start 2024-02-28T18:00|7|2024-02-29 00:00|2024-02-29 01:00
--until 90min --period 1h --start 1969-12-31T23:00:30|2|1970-01-01 00:00:30|1970-01-01 00:30:30
--until 9d --period 1d --start 2023-12-30|3|2024-01-01|2024-01-02
--until 12h --period 1h --start 18:00|8|01:00|02:00
--until 2d --period 1h --start 18:00|8|Tue 01:00|Tue 02:00
--until 9d --period 12h --start 18:00|14|week 2 Mon 06:00|week 2 Mon 18:00
--until 2d --period 1h --cycle 1d|3|02:00|03:00
--until 2d --period 1h --cycle 1d --start 18:00|1|18:00|19:00
--until 2d --period 1h --cycle 1d --start 2024-03-01T18:00|24|17:00|18:00
--until 9d --period 6h --cycle 1w --start 2024-03-01|6|Sat 06:00|Sat 12:00
--until 9d --period 1d --cycle 1w --start 1969-12-26|3|Sun|Mon
--until 9d --period 1d --cycle 2w|9|week 2 Tue|week 2 Wed
--until 2d --period 1h --cycle 8h --start 06:00|2|1:00|2:00
--until 2d --period 1h|26|25:00|26:00
CASES
}

test_reports_say_what_was_pooled() {
    compile_desk
    local study=(desk.sqb --until 2d --warmup 1h --period 1h --cycle 8h --start 06:00 --replications 2)
    expect_status 0 solvm "${study[@]}"
    expect_in out 'pooled over cycles of 480 minutes from 06:00, the warm-up left out' 'a mean for one cycle' 'Time 0 is 06:00.'
    expect_status 0 solvm "${study[@]}" --format html
    expect_in out 'The warm-up is left out.' 'time-outs in one cycle' '<dt>Start</dt><dd>06:00</dd>'
    expect_status 0 solvm "${study[@]}" --format json
    expect_in out '"period": 60, "cycle": 480, "start": "06:00"'
}

test_the_ticks_of_charts_lie_at_round_times() {
    compile_desk
    expect_status 0 solvm desk.sqb --until 1d --period 1h --start 2024-03-01T08:13:27 --format html
    expect_in out '>12:00</text>' '>2024-03-02</text>' '>06:00</text>'
    expect_status 0 solvm desk.sqb --until 9d --period 1h --cycle 1w --start 2024-03-01 --format html
    expect_in out '>Fri</text>' '>Thu</text>'
}

test_a_weekly_cycle_warns_of_a_file_with_its_own_days() {
    compile_model m <<<'begin time in hours; process P; begin real AT; read 1 to L; L: wait AT end end.'
    printf 'AT\n2024-03-01 00:00\n' >log.csv
    expect_status 0 solvm m.sqb --unit 1=log.csv --period 1d --cycle 1w
    expect_in err 'time 0 is a Monday for --cycle, but 2024-03-01 in log.csv'
    expect_status 0 solvm m.sqb --unit 1=log.csv --period 1d --cycle 1w --start 2024-03-01
    expect_not_in err Monday
}

test_the_log_has_timestamps_if_the_start_has_a_date() {
    while IFS='|' read -r unit time start stamp; do
        compile_model m <<<"begin time in $unit; process P; begin wait $time; L: cancel end end."
        expect_status 0 solvm m.sqb --start "$start" --log log.csv
        expect_in log.csv 'object,units,timestamp'
        grep -q ",label,L,,$stamp\$" log.csv || fail "$(cat log.csv)"
    done <<'CASES'
minutes|90.5|2024-02-28 23:00|2024-02-29T00:30:30.000000
days|1|1969-12-30|1969-12-31T00:00:00.000000
seconds|0.25|2024-03-01|2024-03-01T00:00:00.250000
nanoseconds|2500|2024-03-01|2024-03-01T00:00:00.000002
hours|23.5|9999-12-31|9999-12-31T23:30:00.000000
years|290000|2024-03-01|
CASES
    expect_status 0 solvm m.sqb --start 2024-03-01 --until 290000 --period 100000 --format html
    expect_status 0 solvm m.sqb --start 08:00 --log log.csv
    expect_not_in log.csv timestamp
}

test_jobs_and_shards_give_the_bytes_of_one_command() {
    local format study=(desk.sqb --start 2024-03-01T18:00 --until 2024-03-05 --warmup 90 --period 4h
        --sweep LAST=2000,9000 --figures '*,wait_p95')
    compile_desk
    for cycle in '' '--cycle 1d'; do
        solvm "${study[@]}" $cycle --replications 1..2 --format json --log a.csv >a.json
        solvm "${study[@]}" $cycle --replications 3..4 --format json --jobs 2 >"b${cycle:+-cycle}.json"
        for format in text csv json html; do
            solvm "${study[@]}" $cycle --replications 4 --format $format >whole
            expect_status 0 solvm "${study[@]}" $cycle --replications 4 --format $format --jobs 2 --log b.csv
            expect_same whole out
            expect_status 0 solvm --merge "b${cycle:+-cycle}.json" a.json --format $format
            expect_same whole out
        done
        expect_same a.s2.r2.csv b.s2.r2.csv
    done
    expect_status 2 solvm --merge a.json b.json
    expect_in err 'another setting of --cycle'
    sed 's/"cycle": 1440/"cycle": 1441/' a.json >edited.json
    expect_status 2 solvm --merge edited.json
    expect_in err 'whole number of periods'
}

run_tests
