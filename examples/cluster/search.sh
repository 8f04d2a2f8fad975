#!/usr/bin/env bash
# Searches from several seeds at once under GNU parallel, and prints the report of one selection among
# the finalists of them all.
#
#   search.sh SEARCHES MODEL.sqb --vary NAME=LOW:HIGH --minimize FIGURE [SOLVM OPTION]...
#
# The searches have the seeds 1 to SEARCHES, and the selection the next. Their finalists are kept in a
# folder sol-searches-* here until all are done. If any is killed, the script exits with 3; the same
# command then runs only what is missing.
# GNU parallel takes its own options from the variable PARALLEL, such as --jobs or --sshlogin.
set -euo pipefail
if [ $# -lt 2 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: ${0##*/} SEARCHES MODEL.sqb --vary NAME=LOW:HIGH --minimize FIGURE [SOLVM OPTION]..." >&2
    exit 2
fi

# The name covers the files that the arguments name too, so that a changed model starts afresh.
parts=sol-searches-$(for argument; do
    printf '%s\n' "$argument"
    if [ -f "$argument" ]; then cksum <"$argument"; fi
    if [ -f "${argument##*=}" ]; then cksum <"${argument##*=}"; fi
done | cksum | cut -d ' ' -f 1)
searches=$1
shift

# What spans the space is for the searches, and what shapes the report is for the selection. A varied
# value that is also set is only where the searches start.
searching=() selecting=() settings=() varied=$'\n'
name_in() { printf '%s' "${1%%=*}" | tr -d ' ' | tr 'a-z()' 'A-Z[]'; }
while [ $# -gt 0 ]; do
    case $1 in
    --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
    --seed) echo "${0##*/}: it gives each search its own --seed" >&2 && exit 2 ;;
    --vary) searching+=("$1" "${2-}") varied+=$(name_in "${2-}")$'\n' && shift && shift $(($# > 0)) ;;
    --sweep | --scenarios) searching+=("$1" "${2-}") && shift && shift $(($# > 0)) ;;
    --set) searching+=("$1" "${2-}") settings+=("${2-}") && shift && shift $(($# > 0)) ;;
    --format | --report | --finalists | --output | --log) selecting+=("$1" "${2-}") && shift && shift $(($# > 0)) ;;
    *) searching+=("$1") selecting+=("$1") && shift ;;
    esac
done
for setting in ${settings[@]+"${settings[@]}"}; do
    name=$(name_in "$setting")
    if [[ $setting = *=*,* ]] || [[ $varied != *$'\n'"$name"$'\n'* && $varied != *$'\n'"${name%%[*}"$'\n'* ]]; then
        selecting+=(--set "$setting")
    fi
done
mkdir -p "$parts"

# Whole quoted command lines, because parallel would expand any braces in a template's arguments. A
# search that ends at its budget or shows no setting, with status 3 or 4, still has finalists.
for ((seed = 1; seed <= searches; seed++)); do
    printf '%q ' solvm --seed "$seed" --finalists - --no-report "${searching[@]}"
    echo '|| { status=$?; [ $status = 3 ] || [ $status = 4 ] || exit $status; }'
done | PARALLEL_SHELL=$BASH parallel --joblog "$parts/log" --resume-failed --results "$parts/{#}.out" \
    >/dev/null || true

messages=$(dirname "$0")/messages.awk
if [ -f "$messages" ]; then show=(awk -f "$messages"); else show=(cat); fi
said=("$parts"/*.out.err)
if [ -e "${said[0]}" ]; then "${show[@]}" "${said[@]}" >&2; fi

missing='' files=()
while read -r seed status; do
    case $status in
    0) files+=("$parts/$seed.out") ;;
    1 | 2)
        echo "${0##*/}: the search with seed $seed could not be made; correct the mistake above." >&2
        rm -rf "$parts"
        exit "$status"
        ;;
    *) missing="$missing $seed" ;;
    esac
done < <(awk -F '\t' -v count="$searches" '{ status[$1] = $8 == 0 ? $7 : "killed" }
    END { for (seed = 1; seed <= count; seed++) print seed, status[seed] }' "$parts/log")
if [ -n "$missing" ]; then
    echo "${0##*/}: these searches did not finish:$missing. The others are kept in $parts;" \
        "run the same command again to finish the job." >&2
    exit 3
fi

# The heading and each finalist, once.
awk '!seen[$0]++' "${files[@]}" >"$parts/finalists"
status=0
solvm --seed "$((searches + 1))" --scenarios "$parts/finalists" "${selecting[@]}" || status=$?
if [ $status -eq 0 ] || [ $status -eq 4 ]; then
    rm -rf "$parts"
else
    echo "${0##*/}: the finalists are kept in $parts/finalists." >&2
fi
exit $status
