# What signals, closed pipes and a shortage of descriptors do to solvm and its workers.
. "$(dirname "$0")/../harness/check.sh"

# It prints more than a file holds back in memory, and then runs for ever in silence.
compile_endless() {
    compile_model endless <<'SOL'
begin integer I; process P; begin
  while I < 25000 do begin I ← I + 1; output "a line of some fifty characters, more or less", I end;
  while I > 0 do wait 1
end end.
SOL
}

has_ended() {
    ! kill -0 "$1" || grep -qs '^State:.Z' "/proc/$1/status"
}

test_ctrl_c_stops_a_shell_loop() {
    compile_endless
    set -m
    "${INTERRUPTIBLE[@]}" bash -c 'solvm endless.sqb >out; echo "went on"' >err &
    set +m
    await test -s out
    kill -INT -- -$!
    expect_end 130 $!
    expect_not_in err "went on"
    expect_in out INTERRUPTED
}

test_sigterm_reports_and_exits_with_130() {
    compile_endless
    solvm endless.sqb >out 2>err &
    await test -s out
    kill -TERM $!
    expect_end 130 $!
    expect_in out INTERRUPTED
}

# The model cannot end until the pipe is read, so the signals find it running.
test_ignored_signals_stay_ignored() {
    compile_endless
    mkfifo pipe
    (trap '' INT TERM HUP && exec $RUNNER "$BUILD/solvm" endless.sqb --until 1e6 >pipe 2>err) &
    {
        read -r
        for signal in INT TERM HUP; do kill -$signal $!; done
        cat >out
    } <pipe
    expect_end 0 $!
    expect_not_in out INTERRUPTED
}

test_posix_sigterm_ends_a_blocked_write() {
    compile_endless
    mkfifo pipe
    solvm endless.sqb --report report.txt >pipe 2>err &
    exec 3<pipe
    read -r <&3
    kill -TERM $!
    await has_ended $!
    expect_end 130 $!
    expect_in report.txt INTERRUPTED
}

test_posix_fatal_signals_leave_the_earlier_file_and_no_other() {
    compile_endless
    echo earlier | tee earlier >output.txt
    for signal in HUP USR1 ALRM; do
        "${INTERRUPTIBLE[@]}" solvm endless.sqb --output output.txt 2>err &
        await has_temporary_file
        kill -$signal $!
        expect_end $((128 + $(kill -l $signal))) $! 2>/dev/null
        expect_no_temporary_file
        expect_same earlier output.txt
    done
}

test_closed_pipe_ends_quietly() {
    compile_endless
    for options in "" "--output /dev/stdout" "--until 1 --replications 1000 --jobs 2 --output -"; do
        expect_status 2 bash -o pipefail -c "solvm endless.sqb $options | head -n 1"
        [ -s out ] && [ ! -s err ] || fail "with '$options': $(cat err)"
    done
}

test_posix_workers_end_with_their_parent() {
    compile_endless
    solvm endless.sqb --replications 2 --jobs 2 >out 2>err &
    await has_children $! 2
    local workers
    workers=$(children_of $!)
    kill -KILL $!
    expect_end 137 $! 2>/dev/null
    trap 'kill -KILL $workers' EXIT
    for worker in $workers; do await has_ended "$worker"; done
    trap - EXIT
}

test_more_jobs_than_descriptors() {
    echo 'begin process P; begin integer X; X ← 1:1000; write 1 end end.' | compile_model draw
    local options=(draw.sqb --replications 70 --format csv)
    solvm "${options[@]}" --unit 1=one.csv --report expected
    (ulimit -n 64 && expect_status 0 solvm "${options[@]}" --unit 1=many.csv --report got --jobs 65)
    expect_same expected got
    cat one.r*.csv >expected
    cat many.r*.csv | expect_same expected -
}

run_tests
