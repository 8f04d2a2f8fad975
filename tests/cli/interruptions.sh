# Experiments that are cut short: by Ctrl-C, or by the death of a worker.
. "$(dirname "$0")/../harness/check.sh"

# Each run writes a unit, which shows that it is over. The one with N = 3 never ends.
start_endless_sweep() {
    compile_model endless <<'SOL'
begin parameter N ← 0; process P; begin write 1; while N = 3 do wait 1 end end.
SOL
    solvm endless.sqb --unit 1=rows.csv --format json "$@" >out 2>err &
}

check_interrupt_keeps_the_finished_runs() {
    start_endless_sweep --sweep N=1:3:1 --jobs "$1"
    await test -e rows.s2.r1.csv
    kill -INT $!
    expect_end 130 $!
    expect_in err "the report holds the 2 runs that had finished"
    [ "$(grep -c '"end": "nothing to do"' out)" -eq 2 ] || fail "wrong runs: $(cat out)"
    mv out part.json
    expect_status 0 solvm --merge part.json
    expect_in err "missing: 1 of N=3"
}

test_posix_dead_worker_is_reported() {
    start_endless_sweep --sweep N=2:3:1 --jobs 2
    await test -e rows.s1.r1.csv
    await has_children $! 1
    kill -KILL "$(children_of $!)"
    expect_end 3 $!
    expect_in err "replication 1 of N=3 was lost when its worker died of signal 9"
    expect_in out '{"replication": 1, "cause": "lost"}'
    mv out part.json
    expect_status 3 solvm --merge part.json --format json
    expect_same part.json out
}

test_repeated_run_replaces_the_lost_one() {
    compile_fixture bank
    solvm bank.sqb --until 900 --replications 2 --format json >whole.json
    solvm bank.sqb --until 900 --replications 2..2 --format json >again.json
    solvm bank.sqb --until 900 --replications 1 --format json |
        sed 's/"failed": \[\]/"failed": [{"replication": 2, "cause": "lost"}]/' >lost.json
    expect_status 3 solvm --merge lost.json
    expect_status 0 solvm --merge lost.json again.json --format json
    expect_same whole.json out
}

run_test "interrupt with one job" check_interrupt_keeps_the_finished_runs 1
run_test "interrupt with two jobs" check_interrupt_keeps_the_finished_runs 2
run_tests
