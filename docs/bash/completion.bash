# Bash completion for solc and solvm. The options and their words come from --help.
_sol_complete() {
    local word=$2 previous=$3 help value
    # Bash splits --format=js into three words.
    if [ "$word" = = ]; then word=''; fi
    if [ "$previous" = = ]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
    help=$("$1" --help 2>/dev/null)
    value=$(awk -F '  +' -v option="$previous " 'index($2, option) == 1 { print substr($2, length(option) + 1) }' <<<"$help")
    case $value,$word in
    [a-z]*\|*) mapfile -t COMPREPLY < <(compgen -W "${value//|/ }" -- "$word") ;;
    ,-*) mapfile -t COMPREPLY < <(compgen -W "$(awk '/^  -/ { print $1 }' <<<"$help")" -- "$word") ;;
    *) COMPREPLY=() ;;
    esac
}
complete -o default -F _sol_complete solc solvm
