# Completion for refcarbon. Commands, options and their choices come from its own --help.

_refcarbon() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words='' help
    if ((COMP_CWORD == 1)); then
        words="$("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p') --help --version"
    else
        help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
        if [[ $word == -* ]]; then
            words=$(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")
        elif [[ $previous == --fuel ]]; then
            words=$("$1" factors --format csv | sed 1d | cut -d, -f1 | uniq)
        elif [[ $previous =~ ^--[a-z-]+$ ]]; then
            words=$(sed -n "s/^  $previous \([^ ]*|[^ ]*\).*/\1/p; s/^  $previous .*(shipped: \(.*\))/\1/p" <<<"$help" | tr '|,' '  ')
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _refcarbon refcarbon
