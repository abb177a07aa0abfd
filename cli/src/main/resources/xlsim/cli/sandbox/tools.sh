# shellcheck shell=sh disable=SC2154
# Stands in for the tool that it is called by, where that starts programs or needs the caller's own process. A line above this
# sets session, which has the tools that the model answers in model/, and this machine's own in real/.
tool=${0##*/}
model=$session/model
real=$session/real
ticket=
mark=

read -r here <"$session/here/path"
: "${XL_STATE_DIR:=$here}"

refuse() {
    printf '%s: %s\n' "$tool" "$1" >&2
    exit "${2:-1}"
}

# In a sweep: tells it of this call, and ends here if that is to fail.
announce() {
    [ -e "$session/skipped" ] && [ -z "${XLSIM_INNER:-}${XLSIM_LAUNCHER:-}" ] || return 0
    ticket=$("$model/announce" $$ "$tool" "$@") || exit
    trap '"$model/report" "$ticket" $? "$tool" $mark' EXIT
}

not_modelled() {
    [ -n "$ticket" ] || announce
    mark=not-modelled
    refuse "$1 is not modelled in xl run" "${2:-1}"
}

# Ends with a command, and stays for it only if a sweep is to be told its status.
finish() {
    [ -n "$ticket" ] || exec "$@"
    "$@"
    exit
}

# on HOST COMMAND: has a host's shell run a command in the home directory.
on() {
    shell=/bin/sh
    [ ! -x /bin/bash ] || shell=/bin/bash
    entrance=
    case $1 in
        localhost | 127.0.0.1 | ::1) ;;
        *) entrance=$("$model/enter" "$1") || exit 255 ;;
    esac
    # shellcheck disable=SC2016 # it is for that shell
    eval "finish $entrance" '/bin/sh -c '\''cd "${HOME:-/}" 2>/dev/null || cd /; exec "$0" -c "$1"'\'' "$shell" "$2"'
}

as_ssh() {
    announce "$@"
    host='' subsystem=''
    # Options may stand on either side of the host.
    for side in before after; do
        OPTIND=1
        while getopts 46AaCfGgKkMNnqsTtVvXxYyB:b:c:D:E:e:F:I:i:J:L:l:m:O:o:P:p:Q:R:S:W:w: option; do
            case $option in
                n | f) exec </dev/null ;;
                s) subsystem=1 ;;
                O) refuse "there is no master connection" 255 ;;
                [NWLRDG]) not_modelled "-$option" 255 ;;
                '?') exit 255 ;;
            esac
        done
        shift $((OPTIND - 1))
        [ "$side" = before ] && [ $# -gt 0 ] && host=${1##*@} && shift
    done
    [ -n "$host" ] || refuse "no host is given" 255
    for server in ${subsystem:+/usr/lib/openssh /usr/libexec/openssh /usr/lib/ssh /usr/libexec}; do
        [ "$*" != sftp ] || [ ! -x "$server/sftp-server" ] || on "$host" "$server/sftp-server"
    done
    [ -z "$subsystem" ] || not_modelled "without openssh-sftp-server, the subsystem $*" 255
    on "$host" "${*:-sh}"
}

# Sets host and path from an operand of scp's.
split_operand() {
    host='' path=$1
    case ${1%%:*} in "$1" | */* | '') ;; *) host=${1%%:*} path=${1#*:} ;; esac
    host=${host##*@}
}

# Each source is copied to a directory that all hosts have, and from there to the target. cp knows how the names are meant.
as_scp() {
    announce "$@"
    flags=-L
    while getopts 346ABCOpqRrsTvc:D:F:i:J:l:o:P:S:X: option; do
        case $option in
            r) flags=${flags}R ;;
            p) flags=${flags}p ;;
            '?') exit 1 ;;
            *) ;;
        esac
    done
    shift $((OPTIND - 1))
    [ $# -ge 2 ] || refuse "a source and a target are needed"
    stage=$(mktemp -d "$session/scp.XXXXXX") || exit
    copy="'$real/cp' $flags --"
    status=0
    for operand; do
        split_operand "$operand"
        if [ $# -gt 1 ] && [ -n "$host" ]; then
            (ticket=none && trap - EXIT && on "$host" "$copy ${path:-.} '$stage'") || status=$?
        elif [ $# -gt 1 ]; then
            "$real/cp" "$flags" -- "$path" "$stage" || status=1
        elif [ -z "$(ls -A "$stage")" ]; then
            :
        elif [ -n "$host" ]; then
            # shellcheck disable=SC2088 # it is the other host's home
            case $path in '~' | '~/'*) path=.${path#?} ;; esac
            quoted=\'$(printf '%s' "${path:-.}" | sed "s/'/'\\\\''/g")\'
            (ticket=none && trap - EXIT && on "$host" "find '$stage' -mindepth 1 -maxdepth 1 -exec sh -c 'to=\$1; shift; exec \"\$0\" $flags -- \"\$@\" \"\$to\"' '$real/cp' $quoted {} +") || status=$?
        else
            # shellcheck disable=SC2016 # it is for that shell
            find "$stage" -mindepth 1 -maxdepth 1 -exec sh -c 'how=$1 to=$2; shift 2; exec "$0" "$how" -- "$@" "$to"' "$real/cp" "$flags" "$path" {} + || status=1
        fi
        shift
    done
    rm -rf "$stage"
    exit "$status"
}

as_sudo() {
    shell=
    while [ $# -gt 0 ]; do
        case $1 in
            --) shift && break ;;
            -[vlkK] | --validate | --list) [ $# -gt 1 ] || exit 0 ;;
            -[is] | --login | --shell) shell=${SHELL:-/bin/sh} ;;
            --user | --group | --prompt) shift ;;
            --*) ;;
            -[ugpCDhRrtTU] | -[AbEHnPS]*[ugp]) shift ;;
            -*) ;;
            *) break ;;
        esac
        [ $# -gt 0 ] && shift
    done
    [ $# -gt 0 ] || [ -n "$shell" ] || refuse "no command is given"
    [ $# -gt 0 ] || exec "$shell"
    exec env "$@"
}

# Every account is root's. Options may follow the account's name.
as_su() {
    shell=/bin/sh account='' command=''
    [ ! -x /bin/bash ] || shell=/bin/bash
    while [ $# -gt 0 ]; do
        case $1 in
            -u | --user) shift 2 && as_sudo "$@" ;;
            - | -l | --login) cd "${HOME:-/}" || exit ;;
            -c | -[lmp]c | --command | --session-command) command=${2:-} && shift ;;
            --command=*) command=${1#*=} ;;
            -s | --shell) shell=${2:-} && shift ;;
            --shell=*) shell=${1#*=} ;;
            -[gG] | --group) shift ;;
            -*) ;;
            *) if [ -z "$account" ]; then account=$1; else break; fi ;;
        esac
        [ $# -gt 0 ] && shift
    done
    exec "$shell" ${command:+-c "$command"} "$@"
}

as_modprobe() {
    for module; do
        case $module in
            xen[-_]pciback | pciback) "$model/load-pciback" || exit 1 ;;
            -q | --quiet | -a | *=* | xen[-_]* | xenfs | loop | bridge | br_netfilter | 8021q | bonding | tun | dm[-_]*) ;;
            *) not_modelled "$module" ;;
        esac
    done
}

# Rules are only kept, so that they can be listed, checked and deleted.
as_iptables() {
    rules=$session/here/units/$tool
    { mkdir -p "${rules%/*}" && touch "$rules"; } || exit
    action='' rule=''
    for word; do
        case $word in
            -[ACDFILS] | --append | --check | --delete | --flush | --insert | --list | --list-rules | -nL | -vnL | -nvL) action=$word ;;
            -w | --wait) ;;
            *) rule="$rule $word" ;;
        esac
    done
    case $action in
        -[AI] | --append | --insert) printf '%s\n' "-A$rule" >>"$rules" ;;
        -[CD] | --check | --delete)
            grep -qxF -- "-A$rule" "$rules" || refuse "Bad rule (does a matching rule exist in that chain?)."
            case $action in -D | --delete) left=$(RULE="-A$rule" awk '$0 != ENVIRON["RULE"] || seen++' "$rules") && printf '%s\n' "$left" >"$rules" ;; esac
            ;;
        -F | --flush) : >"$rules" ;;
        -*) grep . "$rules" || : ;;
    esac
}

# A volume is only a small file, which must not be filled with more than anyone will read.
as_dd() {
    source='' target='' sink=/dev/full
    for operand; do
        case $operand in
            if=/dev/zero | if=/dev/urandom | if=/dev/random) source=endless ;;
            of=/dev/?*/?* | of=/dev/dm-*) [ ! -k "${operand#of=}" ] && [ ! -b "${operand#of=}" ] || target=volume ;;
            count=*) sink=/dev/null ;;
        esac
    done
    [ -z "$source" ] || [ -z "$target" ] || set -- "$@" "of=$sink"
    finish "$real/dd" "$@"
}

case $tool in
    ssh | scp | sudo | modprobe) "as_$tool" "$@" ;;
    su | runuser) as_su "$@" ;;
    iptables | ip6tables) as_iptables "$@" ;;
    udevadm) case ${1:-} in settle | trigger | control) ;; *) not_modelled "${1:-that}" ;; esac ;;
    lsblk) not_modelled "the list of block devices" ;;
    hostname)
        case ${1:-} in
            -s | --short) printf '%s\n' "${XLSIM_HOSTNAME%%.*}" ;;
            '' | -f | --fqdn | --long) printf '%s\n' "$XLSIM_HOSTNAME" ;;
            *) not_modelled "$1" ;;
        esac
        ;;
    sleep)
        read -r clock <"$session/here/clock"
        if [ "$clock" = stopped ] || [ "$XL_STATE_DIR" != "$here" ] || [ -e "$session/skipped" ]; then
            "$session/bin/xl" host-skip -- "$@" >/dev/null 2>&1 && exit
        fi
        exec "$real/sleep" "$@"
        ;;
    lspci)
        [ -e "$real/lspci" ] || exec "$model/lspci" "$@"
        bus=$("$model/pci-bus") || exit
        exec "$real/lspci" -A linux-sysfs -O "sysfs.path=$bus" "$@"
        ;;
    mkfs* | mke2fs | mkswap | fsck* | e2fsck | resize2fs | tune2fs | wipefs | blkid | blockdev)
        # On an image file, this machine's own does the real thing.
        case " $* " in *" /dev/"*) exec "$model/$tool" "$@" ;; esac
        if [ ! -e "$real/$tool" ] || [ $# -eq 0 ]; then exec "$model/$tool" "$@"; fi
        announce "$@"
        finish "$real/$tool" "$@"
        ;;
    dd) announce "$@" && as_dd "$@" ;;
    *) announce "$@" && finish "$real/$tool" "$@" ;;
esac
