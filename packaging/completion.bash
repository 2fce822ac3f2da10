# shellcheck shell=bash
# Bash completion for heapgrade. Commands, options and assignments come from the program itself.

_heapgrade_words() {
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} current=$1
    if ((COMP_CWORD == 1)); then
        "$program" --help | sed -n 's/^  \([a-z]\{1,\}\)   *[A-Za-z].*/\1/p'
        echo --help --version
    elif [[ $current == -* ]]; then
        "$program" "$command" --help | grep -oE -- '^ +(-., )?--[a-z-]+' | grep -oE -- '--[a-z-]+'
    elif [[ $command == export && $COMP_CWORD == 2 ]]; then
        echo gradescope autolab
    elif [[ $command:$COMP_CWORD =~ ^((grade|check|replay|audit|handout|settings|list|prepare):2|export:3)$ ]]; then
        "$program" list | sed -n 's/^\([a-z][a-z0-9_-]*\) .*/\1/p'
    fi
}

_heapgrade() {
    local current=${COMP_WORDS[COMP_CWORD]}
    mapfile -t COMPREPLY < <(compgen -W "$(_heapgrade_words "$current" 2>/dev/null)" -- "$current")
}

complete -o default -F _heapgrade heapgrade
