# Other programs with our output: GNU parallel, jq, Python's readers, pandas and R.
. "$(dirname "$0")/../harness/check.sh"

test_parallel_recipe_gives_the_unsharded_result() {
    local name="it's {= 1 =} {}.sqb"
    solc "$ROOT/tests/fixtures/models/bank.sol" -o "$name"
    local options=("$name" --until 3000 --sweep "MEAN GAP=60,70")
    expect_status 0 env HOME="$PWD" "$ROOT/examples/cluster/parallel.sh" 4 5 "${options[@]}"
    solvm "${options[@]}" --replications 20 --format json | expect_same - out
}

test_json_csv_and_html_agree() {
    solc "$ROOT/tests/fixtures/models/job-shop.sol" -o shop.sqb
    for format in json csv html; do
        solvm shop.sqb --sweep JOBS=50,60 --replications 6 --format $format >shop.$format
    done
    python3 "$ROOT/tests/interop/compare_formats.py" shop.json shop.csv shop.html
}

STUDY=(help-desk.sqb --until 100.5 --scenarios scenarios.csv --sweep ZONES=1,11 --period 40)

prepare_study() {
    compile_fixture help-desk
    printf 'name,TALK\n"Zoë, ""new""",3\n=1+1,4.5\n' >scenarios.csv
}

reverse_keys() {
    python3 -c 'import json, sys
json.dump(json.load(sys.stdin, object_pairs_hook=lambda pairs: dict(reversed(pairs))), sys.stdout)'
}

test_rewritten_shards_give_the_same_bytes() {
    prepare_study
    for figures in '*' 'wait_p95,BUDGET,TALKED.*'; do
        solvm "${STUDY[@]}" --figures "$figures" --replications 3 --format json >whole.json
        solvm "${STUDY[@]}" --figures "$figures" --replications 2 --format json >a.json
        solvm "${STUDY[@]}" --figures "$figures" --replications 3..3 --format json >b.json
        for tool in "jq ." "jq -S ." "jq -cS ." "python3 -m json.tool --sort-keys" reverse_keys; do
            $tool <a.json >a2.json
            $tool <b.json >b2.json
            expect_status 0 solvm --merge b2.json a2.json --format json
            expect_same whole.json out
        done
    done
}

test_seed_is_kept_or_refused_but_never_changed() {
    compile_fixture bank
    solvm bank.sqb --until 100 --seed 18446744073709551615 --replications 2 --format json >whole.json
    python3 -m json.tool whole.json | solvm --merge - --format json | expect_same whole.json -
    jq '.seed += 0' whole.json >rounded.json
    expect_status 2 solvm --merge rounded.json
    expect_in err "was 18446744073709551615, and has been rounded"
}

# Each prints the rows, the first name, and a mean that JSON has too.
test_pandas_and_r_read_the_csv() {
    prepare_study
    solvm "${STUDY[@]}" --replications 4 --format csv >runs.csv
    solvm "${STUDY[@]}" --replications 4 --format json >runs.json
    printf '16 Zoë, "new" %.9f\n' "$(jq '.scenarios[1].summary["stores.DESK.mean_queue@2"].mean' runs.json)" >expected
    local python=python3 # a distribution installs pandas for its own Python
    $python -c 'import pandas' 2>/dev/null || python=/usr/bin/python3
    $python -c 'import pandas
runs = pandas.read_csv("runs.csv")
print(len(runs), runs.scenario[0], "%.9f" % runs["stores.DESK.mean_queue@2"][4:8].mean())' | expect_same expected -
    LC_ALL=C.UTF-8 Rscript -e 'runs <- read.csv("runs.csv", check.names = FALSE)
cat(sprintf("%d %s %.9f\n", nrow(runs), runs$scenario[1], mean(runs[5:8, "stores.DESK.mean_queue@2"])))' | expect_same expected -
}

run_tests
