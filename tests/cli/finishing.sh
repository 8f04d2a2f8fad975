# The commands that an unfinished experiment prints give, run as printed, the bytes of the whole.
. "$(dirname "$0")/../harness/check.sh"

MODEL=$'-it\'s $(touch sprung) \n\xc3\xa9.sqb'
STUDY=(--until 3000 --sweep N=1:3 --set "MEAN GAP=9" --unit 1=/dev/fd/3 --replications 12)

compile_study() {
    compile_model m <<'SOL'
begin parameter N ← 1, MEAN GAP ← 5; facility F; process P; begin integer I, A[50];
  for I ← 1 step 1 until 400 do write 1;
  while true do begin seize F; wait 1:N; release F; wait exponential(MEAN GAP) end end end.
SOL
    mv m.sqb "./$MODEL"
}

# disturb ACTION OPTION...: the rows of the runs go to a pipe, which holds the experiment back
# while ACTION is done to it, some five runs in.
disturb() {
    mkfifo pipe
    solvm "${STUDY[@]}" "${@:2}" -- "$MODEL" >out 2>err 3>pipe &
    { head -c 200000 >/dev/null && $1 $! && cat >/dev/null; } <pipe
}

kill_workers() {
    kill -KILL $(grep -ls "^PPid:.$1\$" /proc/[0-9]*/status | cut -d / -f 3)
}

# finish COUNT: runs the commands that the file err holds, which are so many.
finish() {
    sed '1,/to finish the job/d' err >commands
    [ "$(wc -l <commands)" -eq "$1" ] || fail "not $1 commands: $(cat err)"
    [ -z "${RUNNER:-}" ] || { sed 's/^  [^ ]* /solvm /' commands >err && mv err commands; }
    expect_status 0 bash -e commands 3>/dev/null
    [ ! -e sprung ] || fail "a file name ran as a command"
}

# expect_whole FILE OPTION...
expect_whole() {
    solvm "${STUDY[@]}" "${@:2}" -- "$MODEL" >whole 3>/dev/null
    expect_same whole "$1"
}

check_interrupted() {
    compile_study
    disturb kill "$@"
    expect_end 130 $!
    finish 2
    expect_whole out "$@"
}

test_json_report_is_itself_the_first_part() {
    compile_study
    disturb kill --format json --report "a 'b'.json" -j 3
    expect_end 130 $!
    expect_not_in err "saved"
    finish 2
    expect_whole ./*.whole.json --format json
}

test_report_ends_up_in_its_file() {
    compile_study
    disturb kill --format html --report '`touch sprung`.html'
    expect_end 130 $!
    finish 2
    expect_whole '`touch sprung`.html' --format html
}

test_precision_starts_again() {
    compile_study
    disturb kill --precision utilization=50%
    expect_end 130 $!
    finish 1
    expect_whole out --precision utilization=50%
}

check_lost_workers() {
    compile_study
    disturb kill_workers --format json -j 2
    expect_end 3 $!
    mv out part.json && cp err said
    finish "$(sed '1,/to finish the job/d' said | wc -l)"
    expect_whole out --format json
    sed -n 's/.*was lost.*to repeat it: [^ ]*//p' said | while IFS= read -r options; do
        eval "solvm $options --format json" >"again.$((++count)).json" 3>/dev/null
    done
    expect_status 0 solvm --merge part.json again.*.json --format json
    expect_same whole out
}

check_memory_runs_out() {
    echo 'begin integer A[2000]; process P; A[1] ← 1:100 end.' | compile_model m
    local study=(m.sqb --replications 1200 --format csv "$@")
    expect_status 3 bash -c 'ulimit -v 16000; exec "$@"' - "$BUILD/solvm" "${study[@]}"
    expect_in err "no memory for more results" "the report holds only the $(($(wc -l <out) - 1)) runs"
    finish 2
    solvm "${study[@]}" | expect_same - out
}

run_test "interrupted with one job" check_interrupted
run_test "interrupted with two jobs" check_interrupted -j 2 --format csv --figures wait_p50,seizes --period 1000 --figures 'utilization@*'
# The portable build has no workers, and sanitizers and emulators need more room than that.
grep -q SOL_PORTABLE "$BUILD/flags" || [ ! -d /proc/self ] || run_test "lost workers" check_lost_workers
[ -n "${RUNNER:-}" ] || grep -q fsanitize "$BUILD/flags" || [ "$(uname)" != Linux ] || {
    run_test "out of memory with one job" check_memory_runs_out
    run_test "out of memory with three jobs" check_memory_runs_out -j 3
}
run_tests
