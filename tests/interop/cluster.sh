# The cluster recipes, when a shard is killed: under GNU parallel, and under a stand-in for sbatch.
. "$(dirname "$0")/../harness/check.sh"

RECIPES=$ROOT/examples/cluster
OPTIONS=(bank.sqb --until 3000 --sweep "MEAN GAP=60,70")

# Puts first on PATH a solvm that lists its shards in `started`, and in runs 6 to 10 does what the
# file `fate` says.
prepare() {
    compile_fixture bank
    solvm "${OPTIONS[@]}" --replications 20 --format json >whole.json
    mkdir bin
    cat >bin/solvm <<SCRIPT
#!/bin/sh
[ "\$1" = --merge ] || echo "\$2" >>started
if [ "\$2" = 6..10 ] && [ -e fate ]; then . ./fate; fi
exec "$SCRATCH/bin/solvm" "\$@"
SCRIPT
    cat >bin/sbatch <<'SCRIPT'
#!/usr/bin/env bash
tasks=0-0
while [ "$1" != /dev/stdin ]; do
    case $1 in --array) tasks=$2 ;; --output) log=$2 ;; esac
    shift
done
job=$(cat)
for range in ${tasks//,/ }; do
    for ((task = ${range%-*}; task <= ${range#*-}; task++)); do
        SLURM_ARRAY_TASK_ID=$task sh -c "$job" "$@" >"${log/\%a/$task}" 2>&1
    done
done
echo 1
SCRIPT
    chmod +x bin/*
    export PATH=$PWD/bin:$PATH HOME=$PWD
}

expect_started() {
    [ "$(sort -n started | xargs)" = "$1" ] || fail "these shards ran: $(cat started)"
    rm started
}

check_parallel() {
    prepare
    echo "$1" >fate
    expect_status 3 "$RECIPES/parallel.sh" 4 5 "${OPTIONS[@]}"
    expect_in err "did not finish: 2."
    [ ! -s out ] || fail "a part was printed as the whole"
    expect_started "1..5 6..10 11..15 16..20"
    rm fate
    expect_status 0 "$RECIPES/parallel.sh" 4 5 "${OPTIONS[@]}"
    expect_started 6..10
    expect_same whole.json out
    [ -z "$(find . -name 'sol-shards-*')" ] || fail "the shards were left"
}

test_parallel_starts_afresh_for_a_changed_model() {
    prepare
    echo 'exit 130' >fate
    expect_status 3 "$RECIPES/parallel.sh" 2 5 "${OPTIONS[@]}"
    rm fate started
    { echo && cat "$(fixture_path bank)"; } | compile_model bank
    expect_status 0 "$RECIPES/parallel.sh" 2 5 "${OPTIONS[@]}"
    expect_started "1..5 6..10"
}

check_slurm() {
    prepare
    echo "$1" >fate
    expect_status 0 "$RECIPES/slurm.sh" job 4 5 "${OPTIONS[@]}"
    expect_in job/merge.log "did not finish: 2."
    [ ! -e job/merged.json ] || fail "a part was written as the whole"
    expect_started "1..5 6..10 11..15 16..20"
    rm fate
    expect_status 0 "$RECIPES/slurm.sh" job 4 5 "${OPTIONS[@]}"
    expect_started 6..10
    expect_same whole.json job/merged.json
    expect_status 0 "$RECIPES/slurm.sh" job 4 5 "${OPTIONS[@]}"
    [ ! -e started ] || fail "a finished shard ran again"
    expect_status 2 "$RECIPES/slurm.sh" job 4 5 "${OPTIONS[@]}" --seed 2
}

# run_recipe RECIPE STATUS ARGUMENT...: leaves in `said` what the user is told. The status is that of
# parallel.sh, since slurm.sh only submits jobs.
run_recipe() {
    if [ "$1" = parallel ]; then
        expect_status "$2" "$RECIPES/parallel.sh" "${@:3}"
        mv err said
    else
        expect_status 0 "$RECIPES/slurm.sh" job "${@:3}"
        mv job/merge.log said
    fi
}

expect_once() {
    [ "$(grep -c -- "$1" said)" -eq 1 ] || fail "'$1' is not said once: $(cat said)"
}

check_messages() {
    prepare
    compile_model m <<'SOL'
begin facility F; integer I;
process P; begin wait 1:99; seize F end;
process Q; begin wait 100:999; I ← 1 ÷ (0:1) end end.
SOL
    run_recipe "$1" 1 4 "$2" m.sqb
    expect_once "cancelled while it holds"
    expect_once "division by zero"
    expect_in said "(4 shards said that" "to repeat it: " "wait 1:99; seize F"
}

check_misspelt_option() {
    prepare
    run_recipe "$1" 2 4 5 bank.sqb --untill 3000
    expect_once "--untill"
    expect_in said "solvm refused"
    expect_not_in said "same command again"
    [ -z "$(find . -name 'sol-shards-*')" ] || fail "the shards were left"
}

SEARCH=(koenig.sqb --set LOW=30 --vary LOW=20:80 --vary=TOP=40:100 --require 'LOW <= TOP' --minimize COST
    --tolerance 0.5 --format csv)

prepare_search() {
    prepare
    expect_status 0 solc "$ROOT/tests/fixtures/problems/koenig.sol" -o koenig.sqb
    sed -i.old 's/= 6\.\.10/= 2/' bin/solvm
}

test_searches_are_joined_by_one_selection() {
    prepare_search
    echo 'kill -KILL $$' >fate
    expect_status 3 "$RECIPES/search.sh" 3 "${SEARCH[@]}"
    expect_in err "did not finish: 2."
    expect_started "1 2 3"
    rm fate
    expect_status 0 "$RECIPES/search.sh" 3 "${SEARCH[@]}"
    expect_started "2 4"
    grep -q "^$(sed -n 's/^4,best,\([0-9]*,[0-9]*,\).*/\1/p' out | grep . || echo none)" \
        "$ROOT/tests/fixtures/problems/koenig-best.csv" || fail "not a good setting: $(cat out)"
    [ -z "$(find . -name 'sol-searches-*')" ] || fail "the searches were left"
}

test_searches_that_end_at_their_budget_still_count() {
    prepare_search
    expect_status 3 "$RECIPES/search.sh" 2 "${SEARCH[@]}" --budget 100
    expect_in out 3,best
    expect_in err "the finalists are kept in"
}

test_a_refused_search_is_explained_once() {
    prepare_search
    expect_status 2 "$RECIPES/search.sh" 3 "${SEARCH[@]}" --vary TOPP=1:2
    mv err said
    expect_once "did you mean 'TOP'"
    [ -z "$(find . -name 'sol-searches-*')" ] || fail "the searches were left"
}

for recipe in parallel slurm; do
    run_test "$recipe says each message once" check_messages $recipe 10
    run_test "$recipe does so for shards of one run" check_messages $recipe 1
    run_test "$recipe with a misspelt option" check_misspelt_option $recipe
    run_test "$recipe with a killed shard" check_$recipe 'kill -KILL $$'
    run_test "$recipe with an interrupted shard" check_$recipe 'echo "{}"; exit 130'
done
run_tests
