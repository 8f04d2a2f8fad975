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

# quads_of FILE: its opcodes and operands, with `$` for each nameless variable and `@` for each target.
quads_of() {
    solc -S "$1" 2>err | sed -n 's/^ *[0-9][0-9]*  //p' | sed 's/\([$@]\)[0-9]*/\1/g; s/  */ /'
}

test_requests_give_the_same_quads_in_both_dialects() {
    cat >m.sol <<'SOL'
begin time in hours; calendar DAY SHIFT ← "Mo-Fr 08:00-17:00; We off";
  facility MACHINES during DAY SHIFT, DOCK[2]; store 3 TEAM[2];
  process VEHICLE(integer DURATION); stop;
  process LORRY extends VEHICLE; begin integer D; transaction X;
    seize MACHINES by DURATION;
    enter TEAM[1], 2 and seize MACHINES overtaking;
    seize any DOCK[D], 1 within 0 otherwise stop;
    enter any TEAM[D], DURATION + 1 where D > 1;
    find X in DOCK where X is LORRY;
    wait DURATION during DAY SHIFT;
    if DAY SHIFT not open or MACHINES suspended then suspend MACHINES
  end end.
SOL
    cat >atlas.sol <<'SOL'
BEGIN TIME IN HOURS
CALENDAR DAY SHIFT = 'MO-FR*08:00-17:00; WE OFF'
FACILITY MACHINESDURINGDAYSHIFT, DOCK(2)
STORE 3 TEAM(2)
PROCESS VEHICLE(INTEGER DURATION)
STOP
PROCESSLORRYEXTENDSVEHICLE
BEGIN INTEGER D
TRANSACTION X
SEIZEMACHINESBYDURATION
ENTERTEAM(1),2ANDSEIZEMACHINESOVERTAKING
SEIZEANYDOCK(D),1WITHIN0OTHERWISESTOP
ENTERANYTEAM(D),DURATION+1WHERED.GT.1
FINDXINDOCKWHEREXISLORRY
WAITDURATIONDURINGDAYSHIFT
IFDAYSHIFT.NOTOPEN.OR.MACHINES.SUSPENDEDTHENSUSPENDMACHINES
END
END
SOL
    cat >expected <<'QUADS'
STOP
CANCEL
FLOAT $, DURATION
REQUEST $, 0
CLAIM MACHINES, 0
ACQUIRE
REQUEST 0.0, 1
CLAIM TEAM[1], 2
CLAIM MACHINES, 0
ACQUIRE
REQUEST 0.0, 0
WITHIN 0, @
ACQUIRE_ANY D, DOCK, 1
JUMP @
STOP
ADD_INT $, DURATION, 1
MOVE $, $
REQUEST 0.0, 0
MOVE D, 0
IF_LE_INT 2, D, @
ADD_INT D, D, 1
IF_LE_INT D, 1, @
CLAIM TEAM[D], $
JUMP @
ACQUIRE_ONE D, TEAM
FIRST_WAITER X, DOCK
IF_EQ_REF X, none, @
IS $, X, LORRY
IF_NE_INT $, 0, @
NEXT_WAITER X, DOCK
JUMP @
FLOAT $, DURATION
TO_TICKS $, $
WAIT_DURING $, DAY SHIFT
OPEN $, DAY SHIFT
IF_EQ_INT $, 0, @
SUSPENDED $, MACHINES
IF_EQ_INT $, 0, @
SUSPEND MACHINES
CANCEL
QUADS
    quads_of m.sol >got
    expect_same expected got
    sed 's/^CLAIM MACHINES, 0/CLAIM MACHINES, 1/' expected >stronger
    quads_of atlas.sol >got
    expect_same stronger got
    expect_status 0 solc -S m.sol
    expect_in out 'calendar DAY SHIFT := "Mo-Fr 08:00-17:00; We off"' 'facility MACHINES during DAY SHIFT' \
        'facility DOCK[2], pool' 'process LORRY extends VEHICLE'
}

test_names_may_hold_the_words_of_requests() {
    compile_model m <<'SOL'
begin integer WORK, WORK DURING NIGHT, N, N BY 2, calendar, QUEUE;
  facility DOCK[1], ANY DOCK[1], F, F BY N, F overtaking, M during DAY;
  real procedure LATER; LATER ← QUEUE IS LONG + QUEUE OPEN;
  figure QUEUE IS LONG ← 3, QUEUE OPEN ← 4;
  procedure suspend F; N ← 1;
  process LORRY extends VEHICLE; begin integer OPEN;
    WORK ← 1; WORK DURING NIGHT ← 5; calendar ← 2; suspend F;
  resume F: wait WORK DURING NIGHT;
  TIME IS UP: seize ANY DOCK[N]; seize F BY N; seize F overtaking; seize M during DAY;
  find N: if DOCK[1] not busy and F not busy then output time, TIME IS UP.count, LATER, current.OPEN
  end end.
SOL
    expect_status 0 solvm m.sqb --no-report
    expect_in out "5 1 7 0"
    compile_model m <<'SOL'
BEGIN INTEGER BYTES, WORK, DURINGS
FACILITY F(1), STAND, STANDBY MACHINE, MACHINES
PROCESS P
BEGIN INTEGER OPEN
SEIZE F(1) BYTES = 2
WAIT 1 DURINGS = 3
SEIZE STANDBY MOTOR π SEIZE MACHINES BYPASS
(RESUME WORK) CURRENT.OPEN = 4)
IF STAND.NOT BUSY THEN OUTPUT BYTES + DURINGS + OPEN
END
END
SOL
    expect_status 0 solvm m.sqb --no-report
    expect_in out "       9"
}

test_inheritance_and_joint_requests_have_limits() {
    { echo 'begin process P0; stop;' && for i in $(seq 33); do echo "process P$i extends P$((i - 1)); stop;"; done &&
        echo end; } >m.sol
    expect_status 3 solc m.sol
    expect_in err "m.sol:34:" "more ancestors than the limit of 32"
    echo "begin process A(real $(seq -s , -f 'X%g' 256)); stop; process B extends A; stop end" >m.sol
    expect_status 3 solc m.sol
    expect_in err "more parameters than the limit of 255"
    echo "begin facility F[256]; process P; $(seq -s ' and ' -f 'seize F[%g]' 256) end" >m.sol
    expect_status 3 solc m.sol
    expect_in err "more resources than the limit of 255"
}

run_tests
