# The options, files and exit statuses of solc.
. "$(dirname "$0")/../harness/check.sh"

write_model() {
    printf 'begin integer I;\nprocess P; begin I ← 2 × 3 + 1;\n  output I end\nend.\n' >m.sol
}

test_help_and_version() {
    for command in solc solvm; do
        expect_status 0 $command --help
        expect_in out "Usage: $command" --version
        expect_status 0 $command --version
        expect_in out "$command 1.1.0"
    done
}

test_bad_arguments() {
    write_model
    expect_status 2 solc
    expect_in err "no model was given"
    expect_status 2 solc m.sol --strikt
    expect_in err "--strikt" "--strict"
    expect_status 2 solc m.sol --dialect=algol
    expect_in err "algol"
    expect_status 2 solc m.sol -o
    expect_status 2 solc m.sol m.sol
    expect_status 2 solc missing.sol
    expect_in err "cannot read missing.sol"
    expect_status 2 solc .
    [ ! -e m.sqb ] || fail "a refused command wrote a file"
}

test_output_stands_beside_the_source() {
    write_model
    mkdir a.b && mv m.sol a.b/model
    expect_status 0 solc a.b/model
    expect_status 0 solvm a.b/model.sqb --no-report
    expect_in out 7
}

test_pipeline() {
    write_model
    [ "$(solc - <m.sol | solvm - --no-report)" = 7 ] || fail "wrong output"
}

test_check_writes_nothing() {
    write_model
    expect_status 0 solc --check m.sol -o m.sqb
    [ ! -e m.sqb ] || fail "--check wrote a file"
}

test_listing() {
    write_model
    expect_status 0 solc --listing m.sol
    expect_in out "    1  begin integer I;" "    4  end."
}

test_quads_of_source_and_bytecode_agree() {
    write_model
    expect_status 0 solc -S m.sol -o m.sqb
    mv out from-source
    expect_status 0 solc -S m.sqb
    expect_same from-source out
    expect_in out "I ← 2 × 3 + 1" " 7"
    expect_not_in out "MULTIPLY"
}

test_same_bytes_from_any_directory() {
    compile_fixture terminals
    mkdir elsewhere && cp "$ROOT/examples/terminals.sol" elsewhere
    (cd elsewhere && LC_ALL=C TZ=Asia/Tokyo solc terminals.sol)
    expect_same terminals.sqb elsewhere/terminals.sqb
    [ "$(wc -c <terminals.sqb)" -lt 4096 ] || fail "the file has grown past 4 KiB"
}

test_examples_compile_without_warnings() {
    for model in "$ROOT"/examples/*.sol "$ROOT"/tests/fixtures/models/*.sol; do
        expect_status 0 solc --check -Werror=all "$model"
    done
}

test_failed_compile_keeps_the_earlier_file() {
    write_model
    solc m.sol && cp m.sqb earlier
    echo 'begin process P; wait X end.' >m.sol
    expect_status 1 solc m.sol
    expect_in err "m.sol:1:23: error: " "begin process P; wait X end."
    expect_same earlier m.sqb
}

test_source_is_never_overwritten() {
    write_model
    cp m.sol earlier && cp m.sol named.sqb
    expect_status 2 solc m.sol -o m.sol
    expect_status 2 solc m.sol -o ./m.sol
    expect_status 2 solc named.sqb
    expect_in err "would overwrite the source"
    expect_same earlier m.sol
    expect_same earlier named.sqb
}

test_file_for_the_other_command() {
    write_model
    solc m.sol
    expect_status 2 solc m.sqb
    expect_in err "run it with 'solvm m.sqb'"
    expect_status 2 solvm m.sol
    expect_in err "compile it first: solc m.sol -o m.sqb"
}

test_caret_under_tabs_and_wide_characters() {
    printf 'begin integer Größe;\nprocess P;\tGröße ← 温度 + Y end.\n' >m.sol
    expect_status 1 solc m.sol
    expect_in err "m.sol:2:20: error" "m.sol:2:25: error"
    cat >expected <<'TEXT'
process P;      Größe ← 温度 + Y end.
                               ^
TEXT
    tail -n 2 err | expect_same expected -
}

run_tests
