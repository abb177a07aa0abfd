# Completion for xlsim in bash. The words come from `xlsim complete`, so they are always those of the present host.
# shellcheck shell=bash

_xlsim() {
    local lines
    mapfile -t lines < <("${1/#\~\//$HOME/}" complete --bash -- "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
    COMPREPLY=("${lines[@]:1}")
    if [[ ${lines[0]-} == files ]]; then
        compopt -o default 2>/dev/null
    elif [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -F _xlsim xlsim
# Where Xen's own xl is installed, it keeps its own completion.
[[ -e /usr/sbin/xl || -e /usr/local/sbin/xl ]] || complete -F _xlsim xl
