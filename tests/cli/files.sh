# How the commands replace files, and what they do with paths that are no ordinary file.
. "$(dirname "$0")/../harness/check.sh"

compile_greeter() {
    echo 'begin process P; begin integer X; X ← 7; output "hello"; write 1 end end.' | compile_model m
    solvm m.sqb --unit 1=rows.csv >whole
}

# Root may write anywhere, until it gives that up.
without_privilege() {
    if [ "$(id -u)" -eq 0 ]; then setpriv --bounding-set=-all --inh-caps=-all "$@"; else "$@"; fi
}

# mode_and_owner FILE
mode_and_owner() {
    ls -ln "$1" | awk '{ print substr($1, 1, 10), $3, $4 }'
}

test_names_of_standard_streams_share_their_position() {
    compile_greeter
    { echo before && cat whole && echo after; } >expected
    for options in "--output /dev/stdout" "--report /dev/stdout" "--output /dev/fd/1 --report -" \
        "--output /dev/stderr --report /dev/stdout"; do
        { echo before && solvm m.sqb --unit 1=/dev/null $options && echo after; } >got 2>&1
        expect_same expected got
    done
}

test_report_for_a_program_has_standard_output_to_itself() {
    compile_greeter
    solvm m.sqb --unit 1=/dev/null --format json --quiet >expected
    expect_status 0 solvm m.sqb --unit 1=/dev/null --format json --report /dev/stdout
    expect_same expected out
    expect_in err hello
}

test_posix_descriptors_share_their_position() {
    compile_greeter
    ln -s /dev/fd/5 link
    { echo before && cat whole && echo after; } >expected
    {
        echo before >&5
        solvm m.sqb --unit 1=/dev/null --output /dev/fd/5 --report link
        echo after >&5
    } 5>got
    expect_same expected got
    cp m.sol source
    expect_status 2 solc /dev/stdin -o /dev/stdin <m.sol
    expect_same source m.sol
}

test_posix_file_of_standard_output_is_not_replaced() {
    compile_greeter
    expect_status 0 solvm m.sqb --unit 1=/dev/null --report out
    expect_same whole out
}

test_posix_closed_standard_output_is_no_other_file() {
    compile_greeter
    expect_status 2 bash -c 'solvm m.sqb --unit 1=/dev/null --report /dev/fd/5 5>got >&-'
    expect_in err "cannot write standard output"
    expect_not_in got hello
}

check_shared_memory_holds_ordinary_files() {
    compile_greeter
    folder=$(mktemp -d /dev/shm/sol.XXXXXX)
    trap 'rm -rf "$folder"' EXIT
    cp m.sol "$folder"
    expect_status 2 solc "$folder/m.sol" -o "$folder/m.sol"
    expect_same m.sol "$folder/m.sol"
    solc "$folder/m.sol"
    solc "$folder/m.sol"
    expect_same m.sqb "$folder/m.sqb"
}

test_posix_dangling_links_are_followed() {
    compile_greeter
    mkdir links store
    ln -s ../store/next links/first
    ln -s model.sqb store/next
    solc m.sol -o links/first
    [ -L links/first ] && [ -L store/next ] || fail "a link was replaced"
    expect_same m.sqb store/model.sqb
    ln -s report.txt alias
    expect_status 2 solvm m.sqb --unit 1=/dev/null --output alias --report report.txt
    expect_in err "overwrite each other"
    ln -s circle circle
    expect_status 2 solc m.sol -o circle
    [ -L circle ] || fail "a link was replaced"
}

test_posix_mode_and_owner_are_kept() {
    compile_greeter
    chmod 640 m.sqb
    [ "$(id -u)" -ne 0 ] || chown 12345:54321 m.sqb
    mode_and_owner m.sqb >expected
    solc m.sol
    mode_and_owner m.sqb | expect_same expected -
}

check_read_only_folder() {
    compile_greeter
    mkdir locked scratch
    echo short >locked/m.sqb
    cat m.sqb m.sqb | tee locked/report.txt >locked/rows.r1.csv
    chmod 555 locked
    trap 'chmod 755 locked' EXIT
    export TMPDIR=$PWD/scratch
    without_privilege solc m.sol -o locked/m.sqb
    expect_same m.sqb locked/m.sqb
    without_privilege solvm m.sqb --unit 1=/dev/null --report locked/report.txt >got
    cat got locked/report.txt | expect_same whole -
    without_privilege solvm m.sqb --unit 1=locked/rows.csv --replications 1 >got
    expect_same rows.csv locked/rows.r1.csv
    expect_status 2 without_privilege solvm m.sqb --unit 1=/dev/null --report locked/new.txt
    expect_in err "cannot write locked/new.txt: Permission denied"
    expect_not_in out hello
    expect_no_temporary_file
}

check_read_only_file() {
    compile_greeter
    echo earlier | tee earlier >kept
    chmod 444 kept
    expect_status 2 without_privilege solc m.sol -o kept
    expect_in err "cannot write kept: Permission denied"
    expect_same earlier kept
}

# More files are replaced than wait for the disk at one time.
test_many_files_are_all_put_in_place() {
    compile_greeter
    for ((run = 20; run <= 300; run++)); do echo earlier >rows.r$run.csv; done
    expect_status 0 solvm m.sqb --unit 1=rows.csv --replications 300
    [ "$(cat rows.r*.csv | grep -c '^7')" -eq 300 ] || fail "files are missing"
    expect_no_temporary_file
    mkdir other.r2.csv
    expect_status 2 solvm m.sqb --unit 1=other.csv --replications 3
    expect_in err "cannot write other.r2.csv"
    expect_same rows.csv other.r1.csv
    expect_no_temporary_file
}

if [ -w /dev/shm ]; then run_test "files in /dev/shm" check_shared_memory_holds_ordinary_files; fi
if without_privilege true 2>/dev/null; then
    run_test "read-only folder" check_read_only_folder
    run_test "read-only file" check_read_only_file
fi
run_tests
