# shellcheck shell=sh disable=SC2154
# Does what client.c does as a stand-in, where that could not be compiled. A line above this sets session.

# variable '!NAME=VALUE' sets a variable, and '?NAME=VALUE' only one that is empty.
variable() {
    assignment=${1#?}
    case $1 in \?*) [ -z "$(printenv "${assignment%%=*}")" ] || return 0 ;; esac
    export "${assignment?}"
}

# shellcheck disable=SC1091 # it is written for each run
. "$session/here/client.sh"
set_variables
export XLSIM_TOOL="${0##*/}"
case $XLSIM_TOOL in xl | xen) ;; *) set -- "$XLSIM_TOOL" "$@" ;; esac
exec "$XLSIM_LAUNCHER" "$@"
