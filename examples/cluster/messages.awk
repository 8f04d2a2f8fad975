# Prints each distinct message in the shards' standard error once, for the scripts beside it.
#
#   awk -f messages.awk FILE...
#
# A message is an error or warning with its quoted source and its notes. Two are alike if their first
# lines point at one place and differ only in numbers.

function start(key) {
    current = key
    is_open = 1
    is_first = !(key in shards)
    if (is_first) order[++count] = key
    if (last_file[key] != FILENAME) shards[key]++
    last_file[key] = FILENAME
}

function without_numbers(line,    place) {
    match(line, /: (error|warning|note): /)
    place = substr(line, 1, RSTART)
    line = substr(line, RSTART)
    sub(/ \(time .*/, "", line)
    gsub(/-?[0-9][0-9.]*(e[-+]?[0-9]+)?/, "", line)
    return place line
}

FNR == 1 { is_open = is_dropped = 0 }

# The merge counts the failed runs, and the recipe says how to finish the job.
/^solvm: (error: [0-9]+ of [0-9]+ runs failed|note: (to finish the job|the finished runs))/ {
    is_open = 0
    is_dropped = 1
    next
}
is_dropped && /^  / { next }

{
    is_dropped = 0
    if (/: (error|warning): / || (!is_open && /: note: /)) start(without_numbers($0))
    else if (!is_open || /^== .* ==$/) start($0)
    if (is_first) text[current] = text[current] $0 "\n"
    if (/^solvm: note: that came up in /) is_open = 0
}

END {
    for (i = 1; i <= count; i++) {
        printf "%s", text[order[i]]
        if (shards[order[i]] > 1)
            printf "(%d shards said that; these are the words of one)\n", shards[order[i]]
    }
}
