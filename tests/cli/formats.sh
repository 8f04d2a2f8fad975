# What a release stored must open, whole, for ever. The files in fixtures/format-* never change.
. "$(dirname "$0")/../harness/check.sh"

STORED=$ROOT/tests/fixtures/format-1

test_stored_bytecode_gives_its_stored_output() {
    for model in terminals atlas every-opcode; do
        expect_status 0 solvm "$STORED/$model.sqb" --unit 1="$STORED/unit-1.csv" --unit 2=unit-2.csv --until 99999
        expect_same "$STORED/$model.out" out
    done
    expect_same "$STORED/unit-2.csv" unit-2.csv
}

test_stored_bytecode_of_format_2_gives_its_stored_output() {
    expect_status 0 solvm "$ROOT/tests/fixtures/format-2/new-opcodes.sqb" --until 60
    expect_same "$ROOT/tests/fixtures/format-2/new-opcodes.out" out
}

test_stored_unit_is_read_back() {
    echo 'begin process P; begin integer N; L: read 1 to ROW; go to L; ROW: output N end end.' | compile_model m
    expect_status 0 solvm m.sqb --unit 1="$STORED/unit-2.csv" --no-report
    printf '5\n6\n' | expect_same - out
}

test_stored_run_opens_whole() {
    expect_status 0 solvm --merge "$STORED/run.json" --format csv
    expect_same "$STORED/run.csv" out
}

test_stored_experiment_opens_whole() {
    expect_status 1 solvm --merge "$STORED/experiment.json" --format json
    expect_same "$STORED/experiment.json" out
}

test_newer_versions_are_refused_by_name() {
    sed 's/"schema": 1/"schema": 2/' "$STORED/run.json" >newer.json
    expect_status 2 solvm --merge newer.json
    expect_in err "is version 2, and this release reads version 1"
    { head -c 8 "$STORED/atlas.sqb" && printf '\4' && tail -c +10 "$STORED/atlas.sqb"; } >newer.sqb
    expect_status 2 solvm newer.sqb
    expect_in err "version 4"
}

run_tests
