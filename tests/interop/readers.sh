# Other programs with our output: GNU parallel, and Python's readers of JSON, CSV and HTML.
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

run_tests
