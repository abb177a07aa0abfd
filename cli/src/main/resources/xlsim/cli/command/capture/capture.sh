#!/bin/sh
# Describes this Xen host for `xl host-import` and `xl doctor` of xlsim. Run it as root in dom0:
#
#     sh capture.sh [DIRECTORY | -]
#
# It changes nothing on the host, and writes only into DIRECTORY (./capture if not given), or with - to standard output.
# It reads only the headers of disks, and runs no program that a config names. The guests' configs are among what it
# writes, with their passwords masked, and so are dom0's addresses, the names of its accounts, the WWIDs of its disks,
# the names of the files beside the guests' kernels and disks, and the last lines of Xen's logs. Look them over before you
# pass them on.
set -u
export LC_ALL=C PATH="$PATH:/usr/local/sbin:/usr/sbin:/sbin"
#include

# ---- The capture.

# protect FILE
protect() {
    if [ -s "$directory/$1" ]; then
        echo "capture: $directory is not an earlier capture, and its $1 would be overwritten; name another directory" >&2
        exit 2
    fi
}

# take FILE COMMAND...
take() {
    file=$1
    shift
    if [ "$directory" = - ]; then
        printf '\n==> xlsim capture: %s <==\n' "$file"
        "$@" 2>/dev/null
    else
        "$@" >"$directory/$file" 2>/dev/null
    fi || [ "$1$xl_status" != "ask0" ] || echo "capture: nothing from 'xl $2'; the import will do without" >&2
}

# Runs xl, if it works.
ask() {
    [ "$xl_status" = 0 ] && in_time xl "$@"
}

pci_lists() {
    ask list | awk 'NR > 2 { print $(NF - 4) }' | while read -r domid; do
        echo "pci-list $domid"
        ask pci-list "$domid"
    done
}

named_directories() {
    print "$named" | sed -e 's|/[^/]*$||' -e '/^$/d'
}

# What ls says of a directory that is missing is kept too. A file's name must not pass for a heading of the capture.
listings() {
    { printf '%s\n' /boot /etc/xen/scripts /usr/share/ovmf && named_directories; } | sort -u | tr '\n' '\0' | xargs -0 ls -lL -- 2>&1 |
        sed '/^==> /d'
}

# The accounts that dm_restrict can use, with root to show that they were looked for.
qemu_users() {
    getent passwd root xen-qemuuser-range-base xen-qemuuser-shared | awk -F: '{ print $1 ":x:" $3 ":" $4 ":::" }'
}

# Dom0's command line, and any other place that tells pciback which devices to hide.
pciback_options() {
    grep -hs '^[[:space:]]*options[[:space:]].*pciback' /etc/modprobe.d/*.conf
    grep -Hs . /proc/cmdline /sys/module/xen_pciback/parameters/hide | masked
}

# Where guests' files usually are. A directory of /dev with links to block devices is a volume group.
usual_directories() {
    printf '%s\n' /boot /srv /dev/mapper /etc/xen /var/lib/xen/images /usr/lib/grub-xen "${auto%/}" "${saved%/}"
    for group in /dev/*/; do
        case $group in /dev/block/ | /dev/fd/) continue ;; esac
        for volume in "$group"*; do
            [ ! -L "$volume" ] || [ ! -b "$volume" ] || print "${group%/}"
            break
        done
    done
}

describe_dom0() {
    record xlsim-dom0 1
    record time "$(date +%s)"
    record machine "$(uname -n)" "$(uname -m)" "$(grep -c '^processor' /proc/cpuinfo)" "$(awk '/^MemTotal/ { print $2 }' /proc/meminfo)"
    record xl "$xl_status"
    print "$xl_complaint" | quoted_lines
    describe_installation
    (describe_activity)
    describe_startup
    describe_files "$(installed_files && print "$named" && named_loaders)" \
        "$(installed_directories && usual_directories && named_directories && print "$links" | sed 's|/[^/]*$||')"
    describe_configs
    describe_logs
    record end
}

# Linux has only the tree that Xen made for dom0. The one that Xen was given is $XEN_DTB, or else a file of this board's model,
# and of several the one that has Xen's marks.
boards_tree() {
    tree=${XEN_DTB:-}
    model=$(tr -d '\0' </proc/device-tree/model)
    if [ -z "$tree" ] && [ -n "$model" ]; then
        trees=$(find -L /boot /efi -type f \( -name '*.dtb' -o -name dtb -o -name 'dtb-*' \) -size -2049k | sort | while IFS= read -r each; do
            ! tr '\0' '\n' <"$each" | grep -qaF -- "$model" || print "$(tr '\0' '\n' <"$each" | grep -cax -e xen,passthrough -e xen,xen-bootargs) $each"
        done)
        tree=$(print "$trees" | sort -s -k1,1nr | sed -n '1s/^[0-9]* //p')
    fi
    [ -z "$tree" ] || { print "xlsim-dtb $tree" && od -An -v -tx1 "$tree"; }
}

xens_build() {
    cat "/boot/xen-$(ask info xen_major).$(ask info xen_minor)"*.config | grep '=y$'
}

# each_file ACTION: calls ACTION with each file of a capture and the command that fills it.
each_file() {
    "$1" xl-info-n.txt ask info -n
    "$1" xl-list.txt ask list -n -c
    "$1" xl-list-l.json print "$guests"
    "$1" xl-vcpu-list.txt ask vcpu-list
    "$1" xl-cpupool-list.txt ask cpupool-list
    "$1" xl-cpupool-list-c.txt ask cpupool-list -c
    "$1" xl-pci-assignable-list.txt ask pci-assignable-list -n
    "$1" xl-pci-list.txt pci_lists
    "$1" xl-dmesg.txt ask dmesg
    "$1" lspci.txt lspci -D -nn -k -vvv -xxxx
    "$1" pci-reset-methods.txt grep -H . /sys/bus/pci/devices/*/reset_method
    "$1" dom0-cmdline.txt pciback_options
    "$1" usb-devices.txt usb-devices
    "$1" lsusb.txt lsusb
    "$1" ip-link.txt ip -d link show
    "$1" ls-l.txt listings
    "$1" qemu-users.txt qemu_users
    "$1" xl.conf cat /etc/xen/xl.conf
    if [ -d /proc/device-tree/hypervisor ]; then
        "$1" host-device-tree.txt boards_tree
        "$1" xen-config.txt xens_build
    fi
    "$1" dom0.txt describe_dom0
}

# Without xenstored, xl can wait for ever and cannot be killed, so nothing waits for it here.
try_xl() {
    answer=$({ {
        xl list 2>&1 >/dev/null
        echo "status $?"
    } | head -n 20 & } | patience=30 in_time sed '/^status [0-9]*$/q')
    xl_status=$(print "$answer" | sed -n 's/^status //p')
    xl_complaint=$(print "$answer" | sed '/^status [0-9]*$/d')
    [ -n "$xl_status" ] || xl_status=hangs
    [ "$xl_status" != 0 ] || xl_complaint=
}

main() {
    directory=${1:-capture}
    find_xen
    try_xl 2>/dev/null
    if [ "$xl_status" != 0 ] && [ "$user" != 0 ]; then
        echo "capture: xl does not work for $(id -un); run this as root in dom0" >&2
        exit 1
    elif [ "$xl_status" != 0 ] && [ -z "$real_xl$hypervisor" ] && [ ! -d /etc/xen ]; then
        echo "capture: this machine has no Xen; run this as root in dom0" >&2
        exit 1
    elif [ "$xl_status" != 0 ]; then
        echo "capture: xl does not work here, so the running guests are not known; the capture shows why" >&2
    fi
    find_xendomains
    guests=$(ask list -l 2>/dev/null | masked)
    links=$(config_files)
    configs=$(print "$links" | tr '\n' '\0' | xargs -0 readlink -f -- 2>/dev/null | sort -u)
    named=$(named_paths)
    if [ "$directory" = - ]; then
        each_file take
        return
    fi
    umask 077
    mkdir -p -- "$directory" || exit 1
    # Only an earlier capture is overwritten. In /etc/xen, for one, the real xl.conf would be lost.
    if [ ! -e "$directory/xl-info-n.txt" ] || [ ! -e "$directory/xl-list-l.json" ]; then
        each_file protect
    fi
    each_file take
    if [ "$(tail -n 1 "$directory/dom0.txt")" != end ]; then
        echo "capture: could not write all of $directory; is its file system full or read-only?" >&2
        exit 1
    fi
    echo "capture: wrote $directory; copy it elsewhere and run: xlsim doctor $directory"
}

# Over ssh the script itself is on standard input.
main "$@" </dev/null
