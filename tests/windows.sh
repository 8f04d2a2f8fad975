# The Windows build under Wine; tests/portability runs this.
. "$(dirname "$0")/harness/check.sh"

compile_greeter() {
    printf 'begin process P; begin integer X; X ← 1:9; output "grüß\32 Gott"; write 1 end end.' | compile_model m
}

compile_endless() {
    echo 'begin process P; begin while true do begin output "line"; wait 1 end end end.' | compile_model endless
}

test_files_are_replaced() {
    compile_greeter
    cp m.sqb first.sqb
    expect_status 0 solc m.sol -o m.sqb
    expect_same first.sqb m.sqb
    for attempt in 1 2; do
        expect_status 0 solvm m.sqb --seed $attempt --replications 300 --unit 1=rows.csv --report report.txt
    done
    expect_status 0 solvm m.sqb --seed 2 --replications 300..300 --unit 1=last.csv
    expect_same last.r300.csv rows.r300.csv
    expect_no_temporary_file
}

test_inputs_are_not_overwritten_under_another_spelling() {
    compile_greeter
    mkdir sub
    ln m.sol twin.sol
    for name in M.SOL 'sub\..\m.sol' twin.sol; do
        expect_status 2 solc m.sol -o "$name"
        expect_in err "would overwrite the source"
    done
    expect_status 2 solvm m.sqb --unit 1=new.txt --report NEW.TXT
    expect_in err "overwrite each other"
}

test_streams_are_binary() {
    compile_greeter
    cat m.sol | solc - -o - | tee piped.sqb | solvm - --unit 1=- 2>&1 | cat >out
    expect_in out "grüß"
    expect_not_in out $'\r'
    solc - -o file.sqb <m.sol
    expect_same file.sqb piped.sqb
}

test_nul_takes_anything() {
    compile_greeter
    expect_status 0 solc m.sol -o NUL
    expect_status 0 solvm m.sqb --unit 1=NUL --output nul --report NUL --replications 2
    [ "$(ls | xargs)" = "err m.sol m.sqb out" ] && [ ! -s out ] || fail "$(ls)"
}

test_names_and_arguments_are_utf_8() {
    mkdir "größe 模型"
    echo 'begin parameter Größe ← 1; process P; output Größe end.' >"größe 模型/δ😀.sol"
    expect_status 0 solc 'größe 模型\δ😀.sol'
    expect_status 0 solvm "größe 模型/δ😀.sqb" --set Größe=47 --format json --report "größe 模型/ж.json"
    expect_in out 47
    expect_in "größe 模型/ж.json" '"model": "δ😀.sol"'
    expect_status 2 solvm "нет.sqb"
    expect_in err "cannot read нет.sqb: No such file"
}

test_mistakes_show_before_the_run() {
    compile_greeter
    mkdir folder
    expect_status 2 solvm m.sqb --unit 1=NUL --report 'missing\report.txt'
    expect_in err 'cannot write missing\report.txt: No such file'
    expect_status 2 solvm m.sqb --unit 1=NUL --report folder
    expect_in err "cannot write folder: Is a directory"
    [ ! -s out ] || fail "the model ran"
}

test_closed_pipe_ends_quietly() {
    compile_endless
    expect_status 2 bash -o pipefail -c 'solvm endless.sqb | head -n 1'
    [ ! -s err ] || fail "$(cat err)"
}

test_ctrl_c_reports_the_run_so_far() {
    compile_endless
    solvm endless.sqb --report report.txt >out 2>err &
    await test -s out
    kill -INT $!
    expect_end 130 $!
    expect_in report.txt INTERRUPTED
}

test_ctrl_c_ends_a_blocked_write_when_repeated() {
    compile_endless
    mkfifo pipe
    solvm endless.sqb >pipe 2>err &
    exec 3<pipe
    read -r <&3
    await eval "! kill -INT $!"
    expect_end 130 $!
}

test_killed_command_leaves_no_temporary_file() {
    compile_endless
    solvm endless.sqb --output output.txt &
    await has_temporary_file
    kill -KILL $!
    expect_end 137 $! 2>/dev/null
    await eval '! has_temporary_file'
}

# The first run never ends, so the second can finish only beside it. Ctrl-C must stop both threads.
test_jobs_run_side_by_side() {
    echo 'begin parameter N ← 0; process P; while N = 1 do wait 1 end.' | compile_model m
    solvm m.sqb --sweep N=1,2 --jobs 2 --format json >out 2>err &
    await has_run_a_while $!
    kill -INT $!
    expect_end 130 $!
    [ "$(grep -c '"end": "nothing to do"' out)" -eq 1 ] || fail "wrong runs: $(cat out)"
}

# has_run_a_while PID: for two seconds of processor time, which starting up does not take.
has_run_a_while() {
    awk '{ exit $14 < 200 }' "/proc/$1/stat"
}

test_many_jobs_give_the_same_bytes() {
    compile_fixture bank
    local options=(bank.sqb --until 3000 --replications 200 --sweep "MEAN GAP=60,70" --format json)
    solvm "${options[@]}" >expected 2>err
    expect_status 0 solvm "${options[@]}" --jobs 70
    expect_same expected out
}

run_tests
