#!/usr/bin/env bash
# Runs an experiment in shards under GNU parallel, and prints the merged JSON.
#
#   parallel.sh SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]...
#
# GNU parallel takes its own options from the variable PARALLEL, such as --jobs or --sshlogin.
set -euo pipefail
shards=$1 size=$2
shift 2
parts=$(mktemp -d)
trap 'rm -rf "$parts"' EXIT

# Whole quoted command lines, because parallel would expand any braces in a template's arguments.
# A shard with a failed run still holds the others, and the merge reports the failure again.
for ((shard = 0; shard < shards; shard++)); do
    printf '%q ' solvm --replications "$((shard * size + 1))..$(((shard + 1) * size))" --format json "$@"
    echo
done | PARALLEL_SHELL=$BASH parallel --files --tmpdir "$parts" >/dev/null || true

solvm --merge "$parts"/*.par --replications "$((shards * size))" --format json
