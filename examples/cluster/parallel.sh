#!/usr/bin/env bash
# Runs an experiment in shards under GNU parallel, and prints the merged JSON.
#
#   parallel.sh SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]...
#
# The shards are kept in a folder sol-shards-* here until all are done. If any is killed, the script
# prints no JSON and exits with 3; the same command then runs only what is missing.
# What the shards say on standard error is shown once, by messages.awk beside this script.
# GNU parallel takes its own options from the variable PARALLEL, such as --jobs or --sshlogin.
set -euo pipefail
if [ $# -lt 3 ] || ! [[ $1:$2 =~ ^[1-9][0-9]*:[1-9][0-9]*$ ]]; then
    echo "usage: ${0##*/} SHARDS RUNS_PER_SHARD MODEL.sqb [SOLVM OPTION]..." >&2
    exit 2
fi

# The name covers the files that the arguments name too, so that a changed model starts afresh.
parts=sol-shards-$(for argument; do
    printf '%s\n' "$argument"
    if [ -f "$argument" ]; then cksum <"$argument"; fi
    if [ -f "${argument##*=}" ]; then cksum <"${argument##*=}"; fi
done | cksum | cut -d ' ' -f 1)
shards=$1 size=$2
shift 2
mkdir -p "$parts"

# Whole quoted command lines, because parallel would expand any braces in a template's arguments.
for ((shard = 0; shard < shards; shard++)); do
    printf '%q ' solvm --replications "$((shard * size + 1))..$(((shard + 1) * size))" --format json "$@"
    echo
done | PARALLEL_SHELL=$BASH parallel --joblog "$parts/log" --resume-failed --results "$parts/{#}.out" \
    >/dev/null || true

# Without messages.awk, every shard's words are shown.
messages=$(dirname "$0")/messages.awk
if [ -f "$messages" ]; then show=(awk -f "$messages"); else show=(cat); fi
said=("$parts"/*.out.err)
if [ -e "${said[0]}" ]; then "${show[@]}" "${said[@]}" >&2; fi

# A shard with a failed run, status 1 or 3, still holds the others; the merge reports the failure.
missing='' limited=0 refused=''
while read -r shard status; do
    case $status in
    0 | 1) continue ;;
    2) refused="$refused $shard" ;;
    3) if [ -s "$parts/$shard.out" ]; then limited=1 && continue; fi ;;
    esac
    missing="$missing $shard"
done < <(awk -F '\t' -v shards="$shards" '{ status[$1] = $8 == 0 ? $7 : "killed" }
    END { for (shard = 1; shard <= shards; shard++) print shard, status[shard] }' "$parts/log")
if [ "$(wc -w <<<"$refused")" -eq "$shards" ]; then
    echo "${0##*/}: solvm refused every shard; correct the mistake above." >&2
    rm -rf "$parts"
    exit 2
elif [ -n "$refused" ]; then
    echo "${0##*/}: solvm refused these shards:$refused. Correct the mistake above;" \
        "the finished shards are kept in $parts." >&2
    exit 2
elif [ -n "$missing" ]; then
    echo "${0##*/}: these shards did not finish:$missing. The others are kept in $parts;" \
        "run the same command again to finish the job." >&2
    exit 3
fi

status=0
solvm --merge "$parts"/*.out --replications "$((shards * size))" --format json || status=$?
if [ $status -le 1 ] && [ $limited -eq 0 ]; then
    rm -rf "$parts"
else
    echo "${0##*/}: the shards are kept in $parts; the same command repeats those that failed." >&2
fi
exit $((status == 0 && limited ? 3 : status))
