
# ---- The installation.

# first_line FILE: sets $line, without starting a program.
first_line() {
    line=
    [ ! -r "$1" ] || read -r line <"$1" 2>/dev/null || :
}

# Finds Xen's programs, and the paths that were compiled into libxl.
find_xen() {
    first_line /sys/hypervisor/type && hypervisor=$line
    first_line /sys/hypervisor/version/major && release=$line
    first_line /sys/hypervisor/version/minor && release=${release:+$release.$line}
    real_xl=$(command -v xl) || real_xl=
    # On Debian, xl is a script that starts the one of the hypervisor's release.
    if [ "$(head -c 2 "${real_xl:-/dev/null}")" = '#!' ] && [ -d /usr/lib/xen-common ]; then
        real_xl=/usr/lib/xen-$release/bin/xl
    fi
    libxl=$(ldd "$real_xl" 2>/dev/null | awk '$1 ~ /^libxenlight/ && $3 ~ /^\// { print $3 }')
    compiled=$(tr -c 'A-Za-z0-9_./+-' '\n' <"${libxl:-/dev/null}" | grep -E '^/(usr|opt|lib|nix)/')
    qemu='' programs='' firmware='' seabios='' ovmf='' qemu_data=''
    for path in $compiled; do
        case $path in
            *qemu-system-*) qemu=$path ;;
            */libxl-save-helper) programs=${path%/*} ;;
            */boot) firmware=$path ;;
            */bios*.bin | */seabios*.bin) seabios=$path ;;
            */OVMF* | */ovmf*.*) ovmf=$path ;;
        esac
    done
    [ ! -x "$qemu" ] || qemu_data=$(in_time "$qemu" -L help 2>/dev/null | grep '^/' | tr '\n' '\0' | xargs -0 readlink -m --)
}

describe_installation() {
    record hypervisor "${hypervisor:-none}" "$release"
    record tools "$(printf '%s\n' "$libxl $real_xl" | sed -n -E 's/.*(libxenlight[-.a-z]*|\/xen-)([0-9]+\.[0-9]+).*/\2/p')"
    for part in "xl=$real_xl" "qemu=$qemu" "programs=$programs" "firmware=$firmware" "seabios=$seabios" "ovmf=$ovmf"; do
        [ -z "${part#*=}" ] || record path "${part%%=*}" "${part#*=}"
    done
    for program in "$real_xl" "$qemu" "$programs/libxl-save-helper"; do
        [ ! -f "$program" ] || ldd "$program" 2>/dev/null | awk -v program="$program" '/=> not found/ { print "lacks\t" program "\t" $1 }'
    done
    describe_qemu
    describe_pygrub
    for program in awk brctl bridge cut dirname expr flock grep ifconfig ip iptables losetup ovs-vsctl readlink sed stat \
        xenstore-list xenstore-read xenstore-write; do
        has "$program" || [ -x "$programs/$program" ] || record no-program "$program"
    done
    describe_modules
    describe_daemons
    build_options | sed -n -E "s/^CONFIG_(SCHED_[A-Z0-9]+|PV32|ALTP2M)=y\$/built$tab\\1/p"
    # Accounts can also come from a directory server, which is not asked for all of its own.
    awk -F: '{ print "user\t" $1 }' /etc/passwd
    grep -Eqs '^passwd:.*(ldap|sss|nis|winbind)' /etc/nsswitch.conf || record all-users
}

# It is the QEMU that libxl was built for, and never one that a config names.
describe_qemu() {
    [ -x "$qemu" ] || return 0
    in_time "$qemu" -help 2>/dev/null | awk '
        NR == 1 && /version/ { print "qemu-version\t" $4 }
        /^-/ { for (i = 1; $i ~ /^-|^or$/; i++) { n = split($i, name, "/"); for (j = 1; j <= n; j++) if (name[j] ~ /^-/) print "qemu-option\t" name[j] } }'
    in_time "$qemu" -device help 2>&1 | awk -F'"' '/^name "/ { print "qemu-device\t" $2; if ($3 ~ /alias $/) print "qemu-device\t" $4 }'
    in_time "$qemu" -drive format=help 2>/dev/null | awk 'NR == 1 && /^Supported formats/ { for (i = 3; i <= NF; i++) print "qemu-format\t" $i }'
    print "$qemu_data" | while IFS= read -r folder; do record qemu-data "$folder"; done
}

describe_pygrub() {
    first_line "$programs/pygrub"
    python=$(command -v "${line##*[ !]}") || return 0
    PYTHONPATH=$programs/../lib/python in_time "$python" -B -c 'import curses, grub.GrubConf, xenfsimage' 2>&1 |
        sed -n -E "s|.*No module named '?([A-Za-z_.]+).*|lacks$tab$programs/pygrub$tab\\1|p
            s|^[A-Za-z]*: ([^:]*): cannot open shared.*|lacks$tab$programs/pygrub$tab\\1|p"
    # It reads each kind of file system through a plug-in, and nearly every /boot is ext2, ext3 or ext4.
    for library in "$programs"/../lib/libxenfsimage.so* "$programs"/../lib/*/libxenfsimage.so* "${libxl%/*}"/libxenfsimage.so*; do
        [ -f "$library" ] || continue
        plugins=$(tr -c 'A-Za-z0-9_./+-' '\n' <"$library" | grep -m 1 '^/.*fsimage$') || break
        [ -f "$plugins/ext2fs-lib/fsimage.so" ] || [ -f "$plugins/ext2fs/fsimage.so" ] || record lacks "$programs/pygrub" "$plugins/ext2fs/fsimage.so"
        break
    done
}

describe_modules() {
    barred=$(cat /etc/modprobe.d/*.conf /usr/lib/modprobe.d/*.conf 2>/dev/null |
        awk '$1 == "blacklist" || ($1 == "install" && $3 ~ /(true|false)$/) { gsub(/-/, "_", $2); print $2 }')
    for module in xen_blkback=bus/xen-backend/drivers/vbd xen_netback=bus/xen-backend/drivers/vif \
        xen_pciback=bus/pci/drivers/pciback 'xen_gntdev=class/misc/xen!gntdev' 'xen_evtchn=class/misc/xen!evtchn' \
        loop=class/misc/loop-control tun=class/misc/tun; do
        name=${module%=*}
        if [ -e "/sys/${module#*=}" ]; then
            record module "$name" loaded
        elif ! has modprobe; then
            continue
        elif printf '%s\n' "$barred" | grep -qx "$name"; then
            record module "$name" blacklisted
        elif modprobe -nq "$name" && [ -e "$(modinfo -n "$name" 2>/dev/null)" ]; then
            record module "$name" loadable
        else
            record module "$name" missing
        fi
    done
}

describe_daemons() {
    # One that is stopped, or has ended and is not yet reaped, serves nobody.
    running=$newline$(cat /proc/[0-9]*/stat 2>/dev/null | sed -n 's/^[0-9]* (\(.*\)) [^TZ] .*/\1/p')$newline
    for daemon in xenstored xenconsoled; do
        case $running in *"$newline$daemon$newline"* | *"${newline}o$daemon$newline"*) ;; *) record no-daemon "$daemon" ;; esac
    done
    # Without xenstored, these would wait for ever.
    if [ "${xl_status:-}" = 0 ] && in_time xenstore-exists /local/domain/0 && ! in_time xenstore-exists /local/domain/0/domid; then
        record no-daemon xen-init-dom0
    fi 2>/dev/null
}

build_options() {
    xenhypfs cat /buildinfo/config 2>/dev/null && return
    for config in "/boot/xen-$release"-a*.config "/boot/xen-$release"[.-]*config; do
        [ ! -f "$config" ] || { cat "$config" && return; }
    done
}

# The files and directories that every guest, or a usual one, depends on.
installed_files() {
    printf '%s\n' "$programs/pygrub" /usr/bin/pygrub /usr/bin/qemu-system-i386 /usr/bin/qemu-system-x86_64 /dev/net/tun \
        /dev/pts/ptmx /var/lib/xen /var/log/xen /var/run /var/run/xen "$real_xl" "$qemu" "$seabios" "$ovmf"
    for other in /usr/lib/xen-[0-9]*/bin/xl; do [ ! -e "$other" ] || print "$other"; done
}

installed_directories() {
    printf '%s\n' /dev /dev/xen /etc/xen/scripts "$programs" "$firmware"
    print "$qemu_data" | sed 'p; s|$|/keymaps|'
}

# ---- What dom0 is doing.

# It changes the working directory, so it runs in a subshell.
describe_activity() {
    while read -r _ _ number _ point options rest; do
        case ${rest#*- } in
            proc\ * | sysfs\ * | xenfs\ * | devtmpfs\ * | cgroup* | devpts\ * | autofs\ * | nsfs\ * | squashfs\ *) continue ;;
            nfs* | cifs\ * | ceph\ * | fuse*) room=$(patience=5 in_time stat -f -c "%S$tab%f$tab%c$tab%d" "$point") ;;
            *) room=$(stat -f -c "%S$tab%f$tab%c$tab%d" "$(printf '%b' "$point")") ;;
        esac 2>/dev/null
        source=${rest#*- * }
        type=${rest#*- }
        record file-system "$number" "${type%% *}"
        case ,$options, in *,noexec,*) record no-exec "$point" "$number" ;; esac
        # After an error, Linux makes the file system read-only and leaves the mount as it is.
        case ,${rest##* }, in *,ro,* | *,emergency_ro,*) options=ro ;; esac
        record mount "$point" "${source%% *}" "$number" "${options%%,*}" "$room"
    done </proc/self/mountinfo
    awk 'NR > 1 { print "swap\t" $1 }' /proc/swaps 2>/dev/null
    describe_disks
    ! has lvs || in_time lvs --readonly --noheadings -o lv_path 2>/dev/null | while read -r path; do
        [ -z "$path" ] || [ -e "$path" ] || record inactive-volume "$path"
    done
    describe_volumes
    describe_interfaces
    for bus in /sys/bus/usb/devices/usb*; do
        ! cd -P "$bus" 2>/dev/null || record usb-bus "${bus##*usb}" "$PWD"
    done
    ss -ltnp 2>/dev/null | awk -F'"' 'NR > 1 { split($1, word, " "); print "listens\t" word[4] "\t" $2 }'
}

# Each has its number, whether it is read-only, its place in sysfs, its file, and the devices that it is made of.
# By its WWID, xlsim knows a disk that two hosts share.
describe_disks() {
    for disk in /sys/class/block/*; do
        first_line "$disk/size"
        [ "${line:-0}" != 0 ] || continue
        first_line "$disk/dev" && number=$line
        first_line "$disk/ro" && read_only=$line
        first_line "$disk/wwid"
        [ -n "$line" ] || first_line "$disk/device/wwid"
        [ -z "$line" ] || record disk-id "${disk##*/}" "$line"
        first_line "$disk/loop/backing_file"
        cd -P "$disk" || continue
        set -- slaves/*
        [ -e "$1" ] || set --
        [ ! -e partition ] || set -- "${PWD%/*}"
        record disk "${disk##*/}" "$number" "$read_only" "$PWD" "$line" "$@"
    done
}

# LVM's report has spaces before each line.
lvm_records() {
    lines=$(in_time "$2" --readonly --noheadings --units b --nosuffix --separator "$tab" -o "$3" 2>/dev/null) || return 1
    print "$lines" | sed "s/^ */$1$tab/"
}

# For another user than root, LVM lists nothing and may not say so.
describe_volumes() {
    has vgs && [ "$user" = 0 ] &&
        lvm_records volume-group vgs vg_name,vg_extent_size,vg_extent_count,vg_free_count &&
        lvm_records physical-volume pvs vg_name,pv_name &&
        lvm_records volume lvs vg_name,lv_name,lv_attr,lv_size,origin,pool_lv,lv_tags &&
        record all-volume-groups
}

describe_interfaces() {
    for interface in /sys/class/net/*; do
        case ${interface##*/} in vif[0-9]*.[0-9]*) continue ;; esac
        cd -P "$interface" 2>/dev/null || continue
        set -- lower_*
        [ -e "$1" ] || set --
        record interface "${interface##*/}" "$PWD" "$@"
    done
    has ip || return 0
    record all-addresses
    first_line /proc/sys/net/ipv4/ip_nonlocal_bind
    [ "$line" != 1 ] || record binds-anywhere
    ip -o address show | awk '$3 ~ /^inet/ && !/scope link/ { sub(/\/.*/, "", $4); print "address\t" $2 "\t" $4 }'
}
