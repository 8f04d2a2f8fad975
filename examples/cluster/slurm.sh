#!/usr/bin/env bash
# Runs an experiment as a Slurm job array, with a last job that merges the shards into
# DIRECTORY/merged.json. Prints that job's number. Every node must see solvm, the model and DIRECTORY.
#
#   slurm.sh DIRECTORY SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]...
#
# sbatch takes its own options from variables such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail
directory=$1 shards=$2 size=$3
shift 3
mkdir "$directory"

array=$(sbatch --parsable --array "1-$shards" --output "$directory/%a.log" /dev/stdin \
    "$directory" "$size" "$@" <<'JOB'
#!/bin/sh
directory=$1 size=$2 shard=$SLURM_ARRAY_TASK_ID
shift 2
exec solvm "$@" --replications "$(((shard - 1) * size + 1))..$((shard * size))" \
    --format json --report "$directory/part-$shard.json"
JOB
)

# After any outcome, so that the merge can name the failed runs and the gaps.
sbatch --parsable --dependency "afterany:${array%%;*}" --output "$directory/merge.log" /dev/stdin \
    "$directory" "$((shards * size))" <<'JOB'
#!/bin/sh
exec solvm --merge "$1"/part-*.json --replications "$2" --format json --report "$1/merged.json"
JOB
