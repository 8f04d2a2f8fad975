# Shards that overlap, hold part of a sweep, or have been through other programs. The files in
# fixtures/results-1.1 never change.
. "$(dirname "$0")/../harness/check.sh"

STORED=$ROOT/tests/fixtures/results-1.1
DESK=(help-desk.sqb --until 100.5 --warmup 10)
SWEEP=(--sweep ZONES=1,3 --sweep TALK=3,4.5)

# shard NAME OPTION...
shard() {
    local name=$1
    shift
    solvm "${DESK[@]}" "$@" --format json >"$name.json" 2>/dev/null
}

# expect_whole FILE...: they merge into whole.json, without a word.
expect_whole() {
    expect_status 0 solvm --merge "$@" --format json
    expect_same whole.json out
    [ ! -s err ] || fail "$(cat err)"
}

test_every_kind_of_figure_merges_in_every_format() {
    compile_fixture help-desk
    printf 'name,STAFF\nfew,1\nmany,3\n' >scenarios.csv
    for figures in '*' 'wait_p95,LOST,TALKED.upto_5,SERVED[3],time'; do
        local study=(--scenarios scenarios.csv "${SWEEP[@]}" --period 40 --figures "$figures")
        shard a "${study[@]}" --replications 2
        shard b "${study[@]}" --replications 3..3 --jobs 2
        for format in text json csv html; do
            solvm "${DESK[@]}" "${study[@]}" --replications 3 --format $format >whole 2>/dev/null
            expect_status 0 solvm --merge b.json a.json --format $format
            expect_same whole out
        done
    done
}

test_run_made_twice_counts_once() {
    compile_fixture help-desk
    shard whole "${SWEEP[@]}" --replications 5
    shard a "${SWEEP[@]}" --replications 3
    shard b "${SWEEP[@]}" --replications 2..5
    expect_whole a.json b.json
    expect_whole b.json a.json whole.json a.json
    sed '/"replication": 3,/s/"BUDGET": 100.0/"BUDGET": 101.0/' b.json >edited.json
    expect_status 2 solvm --merge a.json edited.json
    expect_in err "edited.json" "replication 3 of ZONES=1, TALK=3 is there twice" "differ in variables.BUDGET"
}

test_run_that_reached_a_limit_gives_way() {
    echo 'begin process P; begin integer I; for I ← 1 step 1 until 100000 do wait 0; wait 1:9 end end.' | compile_model m
    expect_status 3 solvm m.sqb --replications 2 --max-stall 100 --format json --report short.json
    solvm m.sqb --replications 2 --format json >whole.json
    expect_whole short.json whole.json
    expect_whole whole.json short.json
}

test_shards_of_some_scenarios() {
    compile_fixture help-desk
    shard whole --sweep STAFF=3,1,2 --replications 3
    shard most --sweep STAFF=3,1,2 --replications 2
    shard one --set STAFF=1 --replications 3..3
    shard two --sweep STAFF=2,3 --replications 3..3
    shard plain --set STAFF=3
    expect_whole most.json one.json two.json
    expect_whole plain.json one.json two.json most.json
    expect_status 0 solvm --merge most.json one.json
    expect_in err "missing: 3 of STAFF=3" "missing: 3 of STAFF=2"
    shard stray --set STAFF=1 --set TALK=9 --replications 3..3
    expect_status 2 solvm --merge stray.json most.json
    expect_in err "stray.json cannot be merged with most.json" "other parameters"
}

test_shards_may_divide_the_values_of_a_sweep() {
    compile_fixture help-desk
    shard whole --sweep STAFF=1:3:1 --replications 2
    shard low --sweep STAFF=1 --replications 2
    shard high --sweep STAFF=2,3 --replications 2
    expect_whole high.json low.json
    expect_whole low.json high.json
    shard slow --sweep STAFF=1 --set TALK=9 --replications 2
    expect_status 2 solvm --merge high.json slow.json
    expect_in err "other parameters"
}

test_other_settings_are_refused() {
    compile_fixture help-desk
    shard a --replications 1
    while IFS='|' read -r options cause; do
        shard b --replications 2..2 $options
        expect_status 2 solvm --merge a.json b.json
        expect_in err "b.json" "$cause"
    done <<'CASES'
--period 50|--period
--figures LOST|--figures
--set CALLS=20,46|other data
CASES
}

test_merge_can_choose_figures() {
    compile_fixture help-desk
    shard whole "${SWEEP[@]}" --replications 2 --figures mean_wait,LOST
    shard a "${SWEEP[@]}" --replications 1
    shard b "${SWEEP[@]}" --replications 2..2
    expect_whole a.json b.json --figures mean_wait,LOST
    expect_status 2 solvm --merge a.json --figures wait_p95
    expect_in err "among those that the shards kept, there is no figure 'wait_p95'"
}

test_times_that_no_double_holds_come_back_exactly() {
    echo 'begin time in seconds; process P; begin wait 10000000000; wait 0.000001 end end.' | compile_model m
    solvm m.sqb --replications 1 --format json >whole.json
    expect_in whole.json '"exact": {"time": "10000000000000001"}'
    expect_whole whole.json
}

test_rounded_integers_are_detected() {
    echo 'begin parameter N ← 1; integer I; process P; I ← N + 2 end.' | compile_model m
    solvm m.sqb --replications 1 --seed 9007199254740993 --set N=100000000000000000 --format json >whole.json
    sed 's/: 100000000000000000\([,}]\)/: 1e+17\1/' whole.json >respelled.json
    expect_whole respelled.json
    sed 's/: 9007199254740993/: 9007199254740992/' whole.json >a.json
    expect_status 2 solvm --merge a.json
    expect_in err '"seed" was 9007199254740993, and has been rounded to 9007199254740992'
    sed 's/"I": 100000000000000002/"I": 1e+17/' whole.json >a.json
    expect_status 2 solvm --merge a.json
    expect_in err '"variables.I" was 100000000000000002'
}

test_rounded_seed_of_release_1_0_is_suspected() {
    sed 's/"seed": 1,/"seed": 9007199254740992,/' "$ROOT/tests/fixtures/format-1/run.json" >a.json
    expect_status 0 solvm --merge a.json
    tr -d ' ' <a.json >compact.json
    expect_status 2 solvm --merge compact.json
    expect_in err '"seed" is 9007199254740992, which may have been rounded'
}

test_stored_study_opens_whole() {
    for stored in study study-sorted; do
        for format in json csv; do
            expect_status 0 solvm --merge "$STORED/$stored.json" --format $format
            expect_same "$STORED/study.$format" out
        done
    done
}

test_sorted_shard_of_release_1_0_takes_the_order_of_another() {
    local original=$ROOT/tests/fixtures/format-1/experiment.json
    expect_status 1 solvm --merge "$STORED/1.0-sorted.json" "$original" --format json
    expect_same "$original" out
    expect_status 1 solvm --merge "$original" "$STORED/1.0-sorted.json" --format json
    expect_same "$original" out
}

test_long_files_in_any_encoding() {
    compile_fixture help-desk
    shard whole --replications 100
    [ "$(wc -c <whole.json)" -gt 100000 ] || fail "it is read in one piece"
    awk '{ printf "%s\r\n", $0 }' whole.json >windows.json
    { printf '\377\376' && iconv -f UTF-8 -t UTF-16LE <windows.json; } >little.json
    { printf '\376\377' && iconv -f UTF-8 -t UTF-16BE <windows.json; } >big.json
    expect_whole windows.json little.json big.json - <whole.json
    sed '$d' windows.json >cut.json
    expect_status 2 solvm --merge cut.json
    expect_in err "line $(($(wc -l <whole.json))): " "ends too soon"
}

run_tests
