# Sourced by the test scripts. A script defines functions named test_*, then calls
# run_tests. Each runs under `set -e` in an empty directory of its own, with solc and solvm on PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=$(cd "$ROOT" && cd "${BUILD:-build}" && pwd)
RUNNER=${RUNNER:-}
SCRATCH=$(mktemp -d) || exit
trap 'rm -rf "$SCRATCH"' EXIT

# So that an endless model which a faulty test fails to stop cannot fill the disk: 1 GiB.
ulimit -S -f 1048576 2>/dev/null

# A shell starts background commands with SIGINT ignored, as nohup does with SIGHUP, and solvm would
# leave them so.
if env --default-signal=INT true 2>/dev/null; then
    INTERRUPTIBLE=(env --default-signal=INT,HUP)
else
    INTERRUPTIBLE=(perl -e '$SIG{INT} = $SIG{HUP} = "DEFAULT"; exec @ARGV')
fi

mkdir "$SCRATCH/bin"
for command in solc solvm; do
    printf '#!%s\nexec %s"$@"\n' "$BASH" \
        "$(printf '%q ' "${INTERRUPTIBLE[@]}" $RUNNER "$BUILD/$command${EXE:-}")" >"$SCRATCH/bin/$command"
    chmod +x "$SCRATCH/bin/$command"
done
PATH=$SCRATCH/bin:$PATH

fail() {
    echo "$*" >&2
    exit 1
}

# expect_status STATUS COMMAND...: leaves the command's two outputs in the files out and err.
expect_status() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ $status -eq "$expected" ] || fail "exit $status, not $expected: $*: $(head -c 2000 err)"
}

# expect_quiet COMMAND...
expect_quiet() {
    expect_status 0 "$@"
    [ ! -s err ] || fail "$*: $(head -c 2000 err)"
}

# expect_in FILE TEXT...
expect_in() {
    local file=$1 text
    shift
    for text; do
        grep -aqF -- "$text" "$file" || fail "$file lacks '$text': $(head -c 2000 "$file")"
    done
}

# expect_not_in FILE TEXT
expect_not_in() {
    if grep -aqF -- "$2" "$1"; then fail "$1 holds '$2'"; fi
}

# expect_same FILE FILE
expect_same() {
    cmp -s "$1" "$2" || fail "$1 and $2 differ: $(diff -a "$1" "$2" | head -20)"
}

# compile_model NAME: the source on standard input becomes NAME.sol and NAME.sqb.
compile_model() {
    cat >"$1.sol"
    expect_status 0 solc "$1.sol" -o "$1.sqb"
}

# fixture_path NAME: a model that stays as it is, so that the examples are free to improve.
fixture_path() {
    case $1 in
    terminals*) echo "$ROOT/examples/$1.sol" ;;
    *) echo "$ROOT/tests/fixtures/models/$1.sol" ;;
    esac
}

# compile_fixture NAME: that model becomes NAME.sqb.
compile_fixture() {
    expect_status 0 solc "$(fixture_path "$1")" -o "$1.sqb"
}

# await COMMAND...: tries it until it succeeds, for a minute at most.
await() {
    local attempt
    for ((attempt = 0; attempt < 1200; attempt++)); do
        if "$@" 2>/dev/null; then return; fi
        sleep 0.05
    done
    fail "never came true: $*"
}

# expect_end STATUS PID: of a command started in the background.
expect_end() {
    local status=0
    wait "$2" || status=$?
    [ $status -eq "$1" ] || fail "exit $status, not $1: $(head -c 2000 err)"
}

# children_of PID
children_of() {
    if [ -d /proc/self ]; then
        grep -ls "^PPid:.$1\$" /proc/[0-9]*/status | cut -d / -f 3
    else
        pgrep -P "$1"
    fi
}

# has_children PID COUNT
has_children() {
    [ "$(children_of "$1" | wc -l)" -eq "$2" ]
}

has_temporary_file() {
    [ -n "$(find . -name '*.part')" ]
}

expect_no_temporary_file() {
    if has_temporary_file; then fail "left behind: $(find . -name '*.part')"; fi
}

failures=0

# run_test NAME COMMAND...
run_test() {
    local name=$1 status
    shift
    (
        set -e
        directory=$(mktemp -d "$SCRATCH/test.XXXXXX")
        cd "$directory"
        # A test that fails must not leave an endless model running.
        trap 'kill -KILL $(jobs -pr) 2>/dev/null || true' EXIT
        "$@"
    )
    status=$?
    if [ $status -eq 0 ]; then
        echo "[       OK ] $name"
    else
        echo "[  FAILED  ] $name"
        failures=$((failures + 1))
    fi
}

# The portable build is spared those named test_posix_*.
run_tests() {
    local name
    for name in $(declare -F | sed -n 's/^declare -f test_/test_/p'); do
        if [[ $name = test_posix_* ]] && grep -q SOL_PORTABLE "$BUILD/flags"; then continue; fi
        run_test "$name" "$name"
    done
    [ $failures -eq 0 ]
}
