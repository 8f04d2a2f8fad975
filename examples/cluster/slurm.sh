#!/usr/bin/env bash
# Runs an experiment as a Slurm job array, with a last job that merges the shards into
# DIRECTORY/merged.json. Prints that job's number. Every node must see solvm, the model and DIRECTORY.
#
#   slurm.sh DIRECTORY SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]...
#
# If a shard is killed, there is no merged.json and DIRECTORY/merge.log says why; the same command
# then submits only what is missing.
# merge.log also has what the shards said on standard error, once each, by messages.awk beside this script.
# sbatch takes its own options from variables such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail
if [ $# -lt 4 ] || ! [[ $2:$3 =~ ^[1-9][0-9]*:[1-9][0-9]*$ ]]; then
    echo "usage: ${0##*/} DIRECTORY SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]..." >&2
    exit 2
fi
directory=$1
shift

experiment=$(for argument; do
    printf '%s\n' "$argument"
    if [ -f "$argument" ]; then cksum <"$argument"; fi
    if [ -f "${argument##*=}" ]; then cksum <"${argument##*=}"; fi
done)
if [ ! -e "$directory" ]; then
    mkdir "$directory"
    printf '%s\n' "$experiment" >"$directory/experiment"
elif ! printf '%s\n' "$experiment" | cmp -s - "$directory/experiment"; then
    echo "${0##*/}: $directory was not made for these arguments and files; name a new directory" >&2
    exit 2
fi
shards=$1 size=$2
shift 2
messages=$(dirname "$0")/messages.awk
if [ -f "$messages" ]; then cp "$messages" "$directory"; fi

# Status 1 is an error in the model, which would only come again. Neighbours are joined into
# ranges, as Slurm limits the length of the list.
missing='' previous=-1
for ((shard = 1; shard <= shards; shard++)); do
    if grep -qsx '[01]' "$directory/$shard.status"; then continue; fi
    rm -f "$directory/$shard.status"
    if [ $previous -eq $((shard - 1)) ]; then missing=${missing%-*}-$shard; else missing=$missing,$shard-$shard; fi
    previous=$shard
done

array=''
if [ -n "$missing" ]; then
    array=$(sbatch --parsable --array "${missing#,}" --output "$directory/%a.log" /dev/stdin \
        "$directory" "$size" "$@" <<'JOB'
#!/bin/sh
directory=$1 size=$2 shard=$SLURM_ARRAY_TASK_ID
shift 2
solvm --replications "$(((shard - 1) * size + 1))..$((shard * size))" \
    --format json --report "$directory/part-$shard.json" "$@"
status=$?
echo $status >"$directory/$shard.status"
exit $status
JOB
    )
fi

# After any outcome, so that it can name what is missing. A shard with a failed run, status 1 or 3,
# still holds the others, and the merge reports the failure.
sbatch --parsable ${array:+--dependency "afterany:${array%%;*}"} --output "$directory/merge.log" \
    /dev/stdin "$directory" "$shards" "$size" <<'JOB'
#!/bin/sh
if [ -f "$1/messages.awk" ]; then awk -f "$1/messages.awk" "$1"/[0-9]*.log; else cat "$1"/[0-9]*.log; fi >&2
missing='' refused='' shard=0
while [ $((shard += 1)) -le "$2" ]; do
    if grep -qsx 2 "$1/$shard.status"; then refused="$refused $shard"; fi
    grep -qsx '[013]' "$1/$shard.status" && [ -s "$1/part-$shard.json" ] || missing="$missing $shard"
done
if [ -n "$refused" ]; then
    echo "solvm refused these shards:$refused. Correct the mistake above." >&2
    exit 2
elif [ -n "$missing" ]; then
    echo "These shards did not finish:$missing. Run the same command again to finish the job." >&2
    exit 3
fi
exec solvm --merge "$1"/part-*.json --replications "$(($2 * $3))" --format json --report "$1/merged.json"
JOB
