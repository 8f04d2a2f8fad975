# The options that say how a file is read, and the clock that all files share.
. "$(dirname "$0")/../harness/check.sh"

compile_desk() {
    compile_model desk <<'END'
begin time in minutes; facility DESK; parameter OPENS := [0.0];
process P; begin real ARRIVAL, TALK TIME;
  while true do read 1 to COME;
COME: wait ARRIVAL - time; if time < OPENS[1] then wait OPENS[1] - time;
  output ARRIVAL, TALK TIME, time - ARRIVAL; seize DESK; wait TALK TIME; release DESK end end.
END
}

# replays ROWS EXPECTED OPTION...: each row prints its arrival, its talk time and its wait.
replays() {
    printf "$1" >log.csv
    expect_status 0 solvm desk.sqb --unit 1=log.csv --no-report "${@:3}"
    [ "$(xargs <out)" = "$2" ] || fail "got $(xargs <out), not $2"
}

expect_silence() {
    [ ! -s err ] || fail "it said: $(cat err)"
}

test_a_log_that_starts_in_the_evening() {
    compile_desk
    replays 'Arrival,talk_time\n18:00,30\n18:30,0:30:00\n' "1080 30 0 1110 30 0"
    expect_in err "long idle spell" "--start first"
    for start in 18:00 first '6:00 PM' '2024-03-13 18:00'; do
        replays 'Arrival,talk_time\n18:00,30\n18:30,0:30:00\n' "0 30 0 30 30 0" --start "$start"
        expect_silence
    done
    expect_status 0 solvm desk.sqb --unit 1=log.csv --start first --format json
    expect_in out '"utilization": 1,'
}

test_dated_files_share_one_zero() {
    compile_desk
    printf 'Opens\n2024-03-01 23:00\n' >rota.csv
    replays 'Arrival,Talk time\n2024-03-02 00:00,5\n' "0 5 1380" --data rota.csv
    expect_in err "time 0 is 2024-03-01 00:00 in rota.csv, but 2024-03-02 00:00 in log.csv"
    replays 'Arrival,Talk time\n2024-03-02 00:00,5\n' "60 5 0" --data rota.csv --start first
    expect_silence
    replays 'Arrival,Talk time\n2024-03-02 00:00,5\n' "1440 5 0" --data rota.csv --start 2024-03-01
    replays 'Arrival,Talk time\n2024-03-02 00:00,5\n' "120 5 0" --data rota.csv --start 22:00
    printf 'Opens\n2024-03-01T23:00Z\n' >rota.csv
    replays 'Arrival,Talk time\n2024-03-02T02:00+02:00,5\n' "60 5 0" --data rota.csv --start first
}

test_dates_in_a_column_of_their_own() {
    compile_desk
    local rows='Date,Arrival,Talk time\n2024-03-01,23:50,1\n2024-03-02,00:10,1\n'
    replays "$rows" "10 1 0 1430 1 0"
    expect_in err "'00:10' goes backwards" "--column 'ARRIVAL=DATE+TIME'"
    replays "$rows" "0 1 0 20 1 0" --column ARRIVAL=Date+Arrival --start first
    expect_silence
    replays "$rows" "0 1 0 20 1 0" --start first
}

test_rising_clock_times_on_several_days_get_a_warning() {
    compile_desk
    local rows='Date,Arrival,Talk time\n2024-03-01,08:00,1\n2024-03-02,09:00,1\n'
    replays "$rows" "480 1 0 540 1 0" --start 2024-03-01
    expect_in err "skipped column 1 has other days" "--column 'ARRIVAL=DATE+TIME'"
    replays "$rows" "480 1 0 540 1 0" --start 2024-03-01 --read-as ARRIVAL=clock
    expect_silence
    rows='Date,Arrival,Talk time\n2024-03-02,08:00,1\n'
    replays "$rows" "480 1 0" --start 2024-03-01
    expect_in err "skipped column 1 has other days"
    replays "$rows" "480 1 0" --start 2024-03-02
    expect_silence
}

test_a_long_night_starts_in_the_evening() {
    compile_desk
    replays 'Arrival,Talk time\n18:00,1\n23:00,1\n03:00,1\n07:00,1\n' \
        "0 1 0 300 1 0 540 1 0 780 1 0" --start first
    expect_silence
}

test_a_cell_of_another_form_is_refused() {
    compile_desk
    local case
    for case in 830/clock 8.30/h:mm 90/m:ss 20240301/ymd 08:00/dmy 1:30/seconds 2024-03-01/h:mm; do
        printf 'Arrival,Talk time\n%s,1\n' "${case%/*}" >log.csv
        expect_status 2 solvm desk.sqb --unit 1=log.csv --read-as "ARRIVAL=${case#*/}"
        expect_in err "'${case%/*}' is not of the form that --read-as gives this column: ${case#*/}"
    done
    replays 'Arrival,Talk time\n0,0\n0:01:00,1:30\n' "0 0 0 1 1.5 0" \
        --read-as ARRIVAL=seconds --read-as 'TALK TIME=m:ss'
}

test_a_bad_header_is_named_in_spite_of_start_first() {
    compile_desk
    printf 'When,Length\n08:00,1\n' >log.csv
    expect_status 2 solvm desk.sqb --unit 1=log.csv --start first
    expect_in err "it has 'When', 'Length'"
}

test_lengths_of_time_are_not_taken_for_late_arrivals() {
    compile_model m <<<'begin time in minutes; process P; begin real CARE; while true do read 1 to L; L: wait CARE end end.'
    printf 'Care\n0:45:00\n0:30:00\n' >log.csv
    expect_quiet solvm m.sqb --unit 1=log.csv
}

test_unix_times_and_minutes_with_seconds() {
    compile_desk
    local rows='Arrival,Talk Duration (AVG)\n1710317700,5:06\n1710318300,0:30\n'
    replays "$rows" "" --until 1d
    expect_in err "after --until" "--read-as 'ARRIVAL=unix'" "no column for TALK TIME"
    replays "$rows" "15 5.1 0 25 0.5 0" --start '2024-03-13 08:00' --read-as arrival=unix \
        --column 'TALK TIME=Talk Duration (AVG)' --read-as 'TALK TIME=m:ss'
    expect_silence
    replays 'Arrival,Talk time\n45364.5,1\n' "45364.5 1 0"
    expect_in err "--read-as 'ARRIVAL=excel'"
    replays 'Arrival,Talk time\n1,5:06\n400,0:30\n' "1 306 0 400 30 0"
    expect_in err "--read-as 'TALK TIME=m:ss'"
}

test_one_day_needs_no_order() {
    compile_desk
    local rows='Arrival,Talk time\n03/04/2024 08:00,1\n03/04/2024 09:00,1\n'
    replays "$rows" "0 1 0 60 1 0" --start first
    expect_status 2 solvm desk.sqb --unit 1=log.csv --start 2024-03-04
    expect_in err "2024-04-03 with --read-as 'ARRIVAL=dmy'" "2024-03-04 with --read-as 'ARRIVAL=mdy'"
    replays "$rows" "480 1 0 540 1 0" --start 2024-03-04 --read-as ARRIVAL=mdy
}

test_until_and_warmup_take_dates() {
    compile_desk
    printf 'Arrival,Talk time\n2024-03-01 08:00,1\n' >log.csv
    expect_status 0 solvm desk.sqb --unit 1=log.csv --start 2024-03-01 --warmup '2024-03-01 06:00' \
        --until 2024-03-03 --format json
    expect_in out '"until": 2880' '"warmup": 360'
}

test_a_row_that_no_run_reaches_fails_none() {
    compile_model slow <<<'begin process P; begin integer A;
        while true do begin read 1 to GOT; wait 10 end; GOT: output A end end.'
    printf 'A\n1\n2\n3.5\nlost\n' >rows.csv
    expect_status 0 solvm slow.sqb --unit 1=rows.csv --until 15 --replications 2
    expect_not_in err "rows.csv"
    expect_status 2 solvm slow.sqb --unit 1=rows.csv
    expect_in err "row 4" "is read as 4" "row 5" "'lost' is not a number"
}

test_processes_take_turns_at_one_unit() {
    compile_model turns <<<'begin parameter N := 2;
        process P; begin integer A, B[N]; read 1 to GOT; cancel; GOT: output A, B[N] end;
        process Q; begin real C; wait 1; read 1 to GOT; cancel; GOT: output C end end.'
    printf 'C,A,B[2],B[3]\nx,1,2,3\n0.5,y,z,z\n' >rows.csv
    expect_status 0 solvm turns.sqb --unit 1=rows.csv --no-report
    [ "$(xargs <out)" = "1 2 0.5" ] || fail "$(cat out)"
    expect_status 0 solvm turns.sqb --unit 1=rows.csv --no-report --set N=3
    [ "$(xargs <out)" = "1 3 0.5" ] || fail "$(cat out)"
}

# grid ROWS EXPECTED OPTION...
grid() {
    compile_model grid <<<'begin parameter M := [[0, 0], [0, 0]]; process P; begin integer I, J;
        for I := 1 step 1 until size(M, 1) do for J := 1 step 1 until size(M, 2) do output M[I, J] end end.'
    printf "$1" >week.csv
    expect_status 0 solvm grid.sqb --no-report "${@:3}"
    [ "$(xargs <out)" = "$2" ] || fail "got $(xargs <out), not $2"
    expect_silence
}

test_options_settle_the_shape_of_a_matrix() {
    grid 'Hour,Mon,Tue,Total\n8,1,2,3\n9,4,5,9\n' "1 2 4 5" --data M=week.csv --column M=Mon..Tue
    grid 'Hour,Mon,Tue,Total\n8,1,2,3\n9,4,5,9\n' "1 2 4 5" --data week.csv --column m=mon..tue
    grid 'Shift,8,9,10\nA,20,21,25\n' "20 21 25" --data M=week.csv --skip-rows 1
    grid 'Shift,8,9,10\nA,20,21,25\n' "21 25" --data M=week.csv --column M=9..10
    grid 'A,8,9,10\nB,20,21,25\n' "8 9 10 20 21 25" --data M=week.csv --skip-rows week.csv=0
    grid '7 7 7\n1:2\n3:4\n' "1 2 3 4" --data M=./week.csv --skip-rows week.csv=1 --skip-rows 9 --separator :
}

test_show_data_runs_nothing() {
    compile_desk
    printf 'Visits\n\nDate;Time;Who;talk_time\n13.03.2024;09:05;Ada;5:06\n# lunch\n14.03.2024;16:00;Bo;0:30\n' >log.csv
    expect_status 0 solvm desk.sqb --unit 1=log.csv --column ARRIVAL=Date+Time \
        --read-as 'TALK TIME=m:ss' --start first --show-data --report report.txt
    cat >expected <<'END'
log.csv, a unit file
  separator: semicolon
  header: row 3
  rows read: 2
  rows left out: 1 to 2, 5
  column 1 'Date': with column 2, ARRIVAL, as dates, day first; first 0, last 1855
  column 2 'Time': the time of day of a date
  column 3 'Who': skipped, for it names nothing in the model
  column 4 'talk_time': TALK TIME, as m:ss; first 5.1, last 0.5
  time 0: 2024-03-13 09:05
END
    expect_same expected out
    [ ! -e report.txt ] || fail "it ran"
    printf 'Arrival\n1\nsoon\n' >log.csv
    expect_status 2 solvm desk.sqb --unit 1=log.csv --show-data
    expect_in out "header: row 1"
    expect_in err "row 3" "'soon' is not a number"
}

test_bad_options_name_their_cause() {
    compile_desk
    printf 'Arrival,Length\n1,2\n' >log.csv
    while IFS='|' read -r options message; do
        expect_status 2 solvm desk.sqb --unit 1=log.csv $options
        expect_in err "$message"
    done <<'END'
--column ARRIVAL|takes NAME=HEADING
--column ARIVAL=Length|did you mean 'ARRIVAL'?
--column ARRIVAL=When|log.csv has 'Arrival', 'Length'
--column ARRIVAL=Arrival..Length|a run of columns is for an array
--read-as ARRIVAL=julian|h:mm, m:ss
--read-as TALKTIME=m:ss|no file has a column for
--skip-rows -1|a whole number
--skip-rows other.csv=1|no such file
--separator ab|one mark
--start noon|--start takes a date
--start 03/04/2024|either way round
--start 2023-02-29|not a date of the calendar
--start first|no file that is read has one
--until 2024-03-01|--start must say
--start 2024-03-02 --until 2024-03-01|lies before --start
END
}

test_shards_must_read_alike() {
    compile_desk
    printf 'Arrival,Talk time\n2024-03-01 08:00:00.25,5:06\n' >log.csv
    shard() { solvm desk.sqb --unit 1=log.csv --format json --replications "$1..$1" "${@:2}" >"$1.json" 2>err; }
    shard 1 --start first --read-as 'TALK TIME=m:ss'
    expect_in 1.json '"start": "2024-03-01T08:00:00.25"'
    shard 2 --read-as talktime=m:ss --start '2024-03-01 08:00:00.25'
    expect_status 0 solvm --merge 1.json 2.json --format json
    expect_in out '"start": "2024-03-01T08:00:00.25"'
    shard 2 --start first
    expect_status 2 solvm --merge 1.json 2.json
    expect_in err "how they are read"
    shard 2 --read-as 'TALK TIME=m:ss'
    expect_not_in 2.json '"start"'
    expect_status 2 solvm --merge 1.json 2.json
    expect_in err "--start"
}

test_the_command_that_repeats_a_run_reads_alike() {
    compile_model risky <<<'begin time in minutes; parameter D := 1, AT := 0.0; process P; begin real X;
        read 1 to GOT; cancel; GOT: output X; output X / D end end.'
    printf 'When\n2024-03-01 09:00\n' >log.csv
    printf 'Divisor:At\n0:2024-03-01\n' >plans.csv
    expect_status 1 solvm risky.sqb --unit 1=log.csv --column X=When --scenarios plans.csv \
        --column D=Divisor --separator plans.csv=: --start first
    expect_status 1 bash -c "$(sed -n 's/.*to repeat it://p' err) --output said.txt"
    expect_in said.txt 540
}

run_tests
