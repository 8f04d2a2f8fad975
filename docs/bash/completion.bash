# Bash completion for solc and solvm. The options and their words come from --help.
_sol_complete() {
    local word=$2 previous=$3 help value='' words=''
    # From release 4 on, bash splits --format=js into three words.
    if [ "$word" = = ]; then word=''; fi
    if [ "$previous" = = ]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
    case ${COMP_WORDS[COMP_CWORD]} in --*=*) previous=${COMP_WORDS[COMP_CWORD]%%=*} word=${word#*=} ;; esac
    help=$("$1" --help 2>/dev/null | grep '^  -')
    case $previous in
    -*) value=$(awk -F '  +' -v option="$previous " 'index($2, option) == 1 { print substr($2, length(option) + 1) }' <<<"$help") ;;
    esac
    case $value,$word in
    [[:lower:]]*\|*) words=${value//|/ } ;;
    'T|auto,'*) words=auto ;;
    MOMENT,*) words=first ;;
    '[FILE=]C,'*) words='tab blank none' ;;
    ,-*) words=$(awk '{ print $1 }' <<<"$help") ;;
    esac
    COMPREPLY=($(compgen -W "$words" -- "$word" || true))
}
complete -o default -F _sol_complete solc solvm
