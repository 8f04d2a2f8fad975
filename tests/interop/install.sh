# The release tarball, built and installed in an empty folder, and what it installs.
. "$(dirname "$0")/../harness/check.sh"

STAGE="$SCRATCH/staged here"
INSTALLED=$STAGE/opt/sol
unset MAKEFLAGS

build_from_tarball() {
    make -s -C "$ROOT" dist BUILD="$PWD" >/dev/null
    local release
    release=sol-$(solvm --version | cut -d " " -f 2)
    tar -xzf "$release.tar.gz"
    make -s -C "$release" BUILD=build install PREFIX=/opt/sol DESTDIR="$STAGE" >/dev/null
    "$INSTALLED/bin/solc" "$release"/examples/terminals.sol -o m.sqb
    "$INSTALLED/bin/solvm" m.sqb | expect_same "$ROOT/tests/fixtures/terminals.out" -
}

check_manual_pages() {
    for command in solc solvm; do
        expect_status 0 man --warnings -l "$INSTALLED/share/man/man1/$command.1"
        expect_in out "EXIT STATUS"
        [ ! -s err ] || fail "$(cat err)"
    done
}

check_completion() {
    for command in solc solvm; do
        (. "$INSTALLED/share/bash-completion/completions/$command" && complete -p $command >out)
    done
}

# colour_of FILE PATTERN: the file's type, and the syntax group where the pattern first matches.
colour_of() {
    vim -es -u NONE -i NONE -N --cmd "set encoding=utf-8 runtimepath^=${INSTALLED// /\\ }/share/vim/vimfiles" \
        --cmd 'filetype on | syntax on' -c "call search('\\C$2')" \
        -c 'call writefile([&filetype . " " . synIDattr(synID(line("."), col("."), 1), "name")], "colour")' -c 'q!' "$1"
    cat colour
}

check_vim() {
    echo 'pragma solidity ^0.8.0;' >contract.sol
    {
        colour_of "$ROOT/examples/bank.sol" 'enter COUNTER'
        colour_of "$ROOT/examples/terminals.sol" 'McNeley'
        colour_of "$ROOT/examples/terminals-atlas.sol" 'SEIZE TU'
        colour_of "$ROOT/examples/terminals-atlas.sol" 'ANSWERED\*'
    } >got
    printf 'sol %s\n' solStatement solComment solStatement solString | expect_same - got
    [[ $(colour_of contract.sol pragma) != 'sol '* ]] || fail "Solidity was taken for SOL"
}

check_uninstall() {
    make -s -C "$ROOT" uninstall PREFIX=/opt/sol DESTDIR="$STAGE"
    [ -z "$(find "$STAGE" -type f)" ] || fail "files were left"
}

for step in build_from_tarball check_manual_pages check_completion check_vim check_uninstall; do
    run_test $step $step
done
run_tests
