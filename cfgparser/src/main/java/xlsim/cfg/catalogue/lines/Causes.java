package xlsim.cfg.catalogue.lines;

import xlsim.cfg.catalogue.Cause;

/** Causes that lines of several subjects share. */
public final class Causes {
    public static final Cause NOT_IN_DOM0 = new Cause(
            "xl runs in a guest, a driver domain or a dom0less domain, and not in dom0, so Xen does not let it ask about the host",
            "run it in dom0; where the command works all the same, the lines are harmless");
    public static final Cause NO_SUCH_DOMAIN = new Cause(
            "no running domain has that name or id: it has shut down or crashed, was never started, or the name is misspelt",
            "`xl list` shows those that run; if the guest should be among them, read /var/log/xen/xl-{guest}.log and `xl dmesg`");
    public static final Cause OTHER_RELEASE = new Cause(
            "the Xen tools and the running hypervisor are of different releases (a version mismatch), as after an upgrade without a reboot, so Xen refuses their calls even for root",
            "reboot into the Xen that matches the tools, or install the tools of the Xen that runs; /sys/hypervisor/version shows which that is");
    public static final Cause NOT_ON_XEN = new Cause(
            "Xen is not running: the machine was booted without the hypervisor, so this is no dom0",
            "choose the entry with Xen in the boot loader, make it the default, and reboot; /sys/hypervisor/type then says xen");
    public static final Cause NOT_ROOT = new Cause("xl was not run as root", "run it as root, or with sudo");
    public static final Cause NO_XENSTORED = new Cause(
            "xenstored is not running, as Xen's service (xencommons, or xen on Debian) has not been started",
            "enable and start that service; if xenstored has died, only a reboot brings it back");
    public static final Cause NO_DOM0_MODULES = new Cause(
            "dom0's kernel lacks Xen's drivers, or has not loaded them: xen-privcmd, xenfs, xen-evtchn and xen-gntdev",
            "load those modules and mount xenfs on /proc/xen, as the service xencommons does, or boot a kernel with dom0 support");
    public static final Cause NO_HVM = new Cause(
            "the CPU's virtualisation support (Intel VT-x or AMD-V) is missing or turned off in the firmware (BIOS), so Xen runs only PV guests",
            "turn it on, or enable nested virtualisation if the host is itself a VM; `xl info` must list hvm under virt_caps");
    public static final Cause NO_IOMMU = new Cause(
            "Xen has no IOMMU to use: VT-d or AMD-Vi is missing, turned off in the firmware (BIOS), or disabled by Xen at boot",
            "turn it on, and read why Xen dropped it in `xl dmesg`; `xl info` must list hvm_directio under virt_caps");
    public static final Cause NO_MEMORY = new Cause(
            "the host has too little free memory for the guest",
            "compare memory= with free_memory in `xl info`; lower it, stop another guest, or give dom0 less with dom0_mem= or `xl mem-set 0`");
    public static final Cause NOT_YET_FREE = new Cause(
            "the memory of a guest that has just been destroyed or rebooted is not yet scrubbed and free, or the free memory is too fragmented",
            "wait some seconds, and try again");
    public static final Cause FULL =
            new Cause("a file system is full", "free some space there, and see with `df -i` that it has inodes left");
    public static final Cause READ_ONLY = new Cause(
            "the file system is mounted read-only, perhaps after a disk error",
            "mount it read-write, and read dom0's kernel log");
    public static final Cause NO_ANSWER = new Cause(
            "the guest does not answer: it is paused, still booting or hung, or it has no PV drivers",
            "see its state in `xl list` and on its console, and install Xen's PV drivers in it");
    public static final Cause PVH_DOM0 = new Cause(
            "dom0 is PVH, and before Xen 4.20 such a dom0 cannot pass on an interrupt, so passthrough is not supported from it",
            "boot Xen with dom0=pv, or upgrade it");
    public static final Cause BAD_COMMAND_LINE = new Cause(
            "xl does not take the command line as it was typed",
            "`xl help COMMAND` shows what it takes; options come before the other arguments");
    public static final Cause BAD_SETTING = new Cause(
            "xl refuses a setting of the guest's config",
            "correct the setting that the line names; `xlsim check FILE` shows its place and the values that it takes");
    public static final Cause BAD_DEVICE_SPEC = new Cause(
            "xl cannot read the specification of a device",
            "correct the part that the line names; `xlsim check FILE` shows the keys and values that it takes");
    public static final Cause BAD_PCI_SPEC = new Cause(
            "xl cannot read the address or an option of a PCI device",
            "write its address as `lspci -D` prints it, and then options such as permissive=1 or rdm_policy=relaxed after commas");
    public static final Cause NO_XENCONSOLED = new Cause(
            "xenconsoled is not running, so no guest gets a console",
            "start Xen's service (xencommons, or xen on Debian) again");
    public static final Cause NO_EVTCHN = new Cause(
            "xenconsoled cannot serve the console, as dom0 lacks /dev/xen/evtchn or /dev/pts",
            "load the module xen-evtchn, mount devpts, and start xenconsoled again");
    public static final Cause DOMID_IN_USE = new Cause(
            "the guest is to keep its id, and another domain has that", "leave out -D, or destroy that domain");
    public static final Cause EMPTY_POOL = new Cause(
            "the guest's CPU pool has no CPU, or does not exist", "add one with `xl cpupool-cpu-add`, or drop pool=");
    public static final Cause UNSUPPORTED = new Cause(
            "Xen refuses a feature or a number in the config, such as the count of vCPUs, nestedhvm, altp2m, hap=0, a grant table setting or, on Arm, gic_version",
            "read the last lines of `xl dmesg`, which name it; `xlsim check --host FILE` finds most");
    public static final Cause TOO_SMALL = new Cause(
            "memory= is too small for the guest's kernel or video memory, is missing, or is no whole number of MiB, as libvirt can make it",
            "raise it, and round it to MiB; xl's takes no unit");
    public static final Cause PVH_KERNEL_TOO_OLD = new Cause(
            "the guest is PVH, and its kernel is too old for that, as Linux before 4.11 is",
            "use a newer kernel, or type=\"pv\"");
    public static final Cause IMAGE_TOO_LARGE = new Cause(
            "the saved guest holds more memory than its config gives it, as it had not ballooned down",
            "restore it with a config whose memory= is its maxmem=");
    public static final Cause NO_SIZE = new Cause(
            "the config has no memory= that xl can read, so the guest is taken to be of boundless size",
            "give a number of MiB, without a unit");
    public static final Cause SMALL_POOL = new Cause(
            "the guest's pool for page tables would be too small", "raise memory= or shadow_memory=, or set vcpus=");
    public static final Cause OTHER_SCHEDULER = new Cause(
            "the pool has another scheduler, or Xen does not take the values",
            "use the sched command of the scheduler that `xl cpupool-list` shows");
    public static final Cause NO_SUCH_POOL = new Cause(
            "the host has no CPU pool {name}; pools do not outlast a reboot",
            "`xl cpupool-list` shows those that it has");
    public static final Cause NO_LOCKED_MEMORY = new Cause(
            "the program cannot lock memory for its calls to Xen, as dom0 is short of memory or the program's limit is too low",
            "free memory in dom0, and raise `ulimit -l`");
    public static final Cause NO_EVTCHN_DEVICE = new Cause(
            "dom0 has no /dev/xen/evtchn, as the module xen-evtchn is not loaded",
            "run `modprobe xen-evtchn`, and start Xen's service again");
    public static final Cause DOM0_NOT_SET_UP = new Cause(
            "dom0's own keys are missing from xenstore, as xen-init-dom0 did not run at boot",
            "run xen-init-dom0, and enable its service (xencommons, or xen on Debian)");
    public static final Cause NO_LOG_DIRECTORY = new Cause(
            "/var/log/xen is missing or cannot be written",
            "make it with mkdir -p, and run xl as root; if /var/log is a tmpfs, have it made at each boot");
    public static final Cause NO_DEVPTS = new Cause(
            "dom0 cannot make a pseudo-terminal, as /dev/pts is not mounted or none is free",
            "mount devpts on /dev/pts, or raise kernel.pty.max");
    public static final Cause STARTED_TWICE = new Cause(
            "a xenstored runs already, or has run since the host was booted",
            "start it only once, by Xen's service; after it has been stopped, reboot");
    public static final Cause NO_STORE_PROGRAM = new Cause(
            "the xenstored that Xen's service is set to start is not installed",
            "correct XENSTORED= in /etc/default/xen or in xencommons' settings, or reinstall Xen's tools");
    public static final Cause NO_RECORD = new Cause(
            "libxl cannot read its record of the domain in /var/lib/xen",
            "see that the directory's file system works; a guest whose record is lost must be created again");
    public static final Cause BAD_CPUID = new Cause(
            "Xen does not take the CPU features that cpuid= asks for",
            "take its entries out one at a time; a guest cannot have what the host lacks");
    public static final Cause BAD_NOTES = new Cause(
            "the addresses in the kernel's Xen notes do not fit the way that it is linked",
            "use a distribution's kernel; in one of your own, check the linker script and the notes with `readelf -ln`");
    public static final Cause OVER_LIMIT = new Cause(
            "the file unpacks to more than the builder takes, which is 1 GiB, or is damaged so that it seems to",
            "use a smaller kernel or ramdisk, or put the large files on a disk");
    public static final Cause NO_LOCAL_DISK = new Cause(
            "dom0 cannot attach the guest's first disk to itself for the boot loader, which for qcow2 or vhd takes a QEMU for dom0 and the module xen-blkfront",
            "start those with Xen's service, or use a raw disk or pvgrub");
    public static final Cause SUSPEND_HANGS = new Cause(
            "the guest took the request to suspend and did not finish, as a driver or task in it would not freeze",
            "read the guest's console and kernel log, and update its kernel or PV drivers");
    public static final Cause OLD_FORMAT = new Cause(
            "the stream is in the format of Xen 4.5 or earlier and was not converted, or is damaged",
            "restore it with `xl restore`, which converts it, or take the image from a backup");
    public static final Cause NEWER_STREAM = new Cause(
            "the guest was saved by a later release of Xen, whose stream this one cannot read",
            "restore or migrate only to the same or a later release");
    public static final Cause CPU_LACKS_FEATURE = new Cause(
            "the guest has a CPU feature that this host does not offer, as its CPU, microcode or Xen's options differ",
            "move it to a host that is as new, or hide the feature with cpuid= and boot the guest again first");
    public static final Cause OTHER_VENDOR = new Cause(
            "the guest has booted on a CPU of another vendor, and cannot move between Intel's and AMD's",
            "shut the guest down, and create it on the other host");
    public static final Cause NO_BLKTAP = new Cause(
            "the disk needs blktap, and dom0 lacks its kernel module or the program tapdisk",
            "give the disk backendtype=qdisk, or convert it to raw");
    public static final Cause OLD_DISK_SYNTAX = new Cause(
            "this release reads a disk only in xm's form",
            "write it like phy:/dev/vg0/web,xvda,w or file:/srv/web.img,xvda,w");
    public static final Cause OTHER_XEN = new Cause(
            "QEMU was built for another release of Xen than the one that runs",
            "reboot after an upgrade, or install or rebuild the QEMU that goes with this Xen");
    public static final Cause OTHER_QEMU = new Cause(
            "the guest was saved under another version or build of QEMU, whose devices differ",
            "restore it with the QEMU that saved it, shut it down, and create it anew");
    public static final Cause STALE_MENU = new Cause(
            "the guest's boot menu, or kernel= or ramdisk= beside bootloader=, names a file that is not on the partition that pygrub reads",
            "mount the disk and correct the menu, or choose another entry with `xl create -c`");
    public static final Cause WRONG_ROOT = new Cause(
            "root= does not name the guest's root file system as the guest sees it, such as /dev/xvda1 or /dev/xvda",
            "correct root= or extra= to match disk=");
    public static final Cause NO_BLKFRONT = new Cause(
            "the guest has no driver for its disk at boot: ramdisk= is missing, or lacks xen-blkfront or the file system's module",
            "name the kernel's own initramfs, made with those modules");
    public static final Cause XEN_CRASHED_IT = new Cause(
            "Xen ended the guest for something that it cannot let it do or cannot emulate",
            "read the lines before this one in `xl dmesg`; guest_loglvl=all on Xen's command line shows more of them");
    public static final Cause PV_KERNEL_DIED = new Cause(
            "the PV kernel crashed before it could handle faults: it has a bug with this Xen or CPU, or too little memory",
            "boot it with earlyprintk=xen, and try another kernel, more memory= or type=\"pvh\"");
    public static final Cause POD_EXHAUSTED = new Cause(
            "the guest has maxmem= above memory=, and touched more than memory= before a balloon driver gave the rest back",
            "set maxmem= equal to memory=, or install Xen's PV drivers in it");
    public static final Cause BAD_GUEST_ACCESS = new Cause(
            "the guest touched a page that Xen cannot give it, such as one of a passed-through device or one beyond its memory",
            "try without pci= and with maxmem= equal to memory=, and update Xen");
    public static final Cause BAD_CPU_STATE = new Cause(
            "the CPU refused the guest's state, from a bug in Xen, in the microcode or in the hypervisor under a nested Xen, or after a restore on another CPU",
            "update Xen and the microcode, and try without nestedhvm=");
    public static final Cause GRANTS_USED_UP = new Cause(
            "the guest has used up its grant table, as with many disks, interfaces or queues",
            "raise max_grant_frames= in its config, or gnttab_max_frames= on Xen's command line");
    public static final Cause STALE_GRANT = new Cause(
            "a backend used a grant that the guest has withdrawn or never made, as when it crashes or reboots",
            "if it recurs while the guest runs, update the guest's PV drivers");
    public static final Cause OTHER_GIC =
            new Cause("gic_version= asks for an interrupt controller that this host cannot offer", "leave it out");
    public static final Cause FEATURE_MISSING_HERE = new Cause(
            "the saved guest uses a CPU feature that this host lacks or hides",
            "restore it on a CPU that is as new, and hide such features with cpuid= before a guest that is to migrate boots");
    public static final Cause DMA_OUTSIDE = new Cause(
            "a device reached for memory that its domain does not have, most often a region that the firmware uses for it and does not report",
            "update the firmware; for dom0's devices try dom0-iommu=map-reserved or rmrr=, and for Intel's graphics iommu=no-igfx");
    public static final Cause DMA_ALIAS = new Cause(
            "the device uses another function's address for DMA, or is behind a PCI bridge",
            "pass all its functions or all devices behind the bridge to one guest, or use pci-phantom=");
    public static final Cause DMA_LEFT_ON = new Cause(
            "the device was still working when it changed hands, as it was not reset",
            "ignore a few faults at a guest's start or end, or power the host off and on");
    public static final Cause BAD_IOMMU_TABLES = new Cause(
            "the firmware describes the IOMMU wrongly, so Xen does not use it and passthrough is not possible",
            "update the firmware; iommu=debug on Xen's command line shows what is wrong");
    public static final Cause MIXED_LIBRARIES = new Cause(
            "Xen's programs and libraries are from different builds, as when an earlier install from source is left in /usr/local beside the packages",
            "see with `ldd` which ones xl loads, remove the old install, and run ldconfig");
    public static final Cause NO_XEN_ON_UEFI = new Cause(
            "the host boots through UEFI, and Linux was started without Xen, as Secure Boot or the boot loader does not load it",
            "turn Secure Boot off and choose the entry with Xen, or start xen.efi directly");
    public static final Cause STORE_QUOTA = new Cause(
            "the domain has reached a quota of xenstore's, as with many watches, or in a driver domain with the keys that earlier guests left behind",
            "restart that domain, or raise xenstored's quotas (--entry-nb, --watch-nb)");
    public static final Cause ENDED_AT_ONCE = new Cause(
            "the guest ended or crashed before xl could attach to its console, as a unikernel or a kernel that panics early does",
            "set on_crash=\"preserve\" and on_poweroff=\"preserve\", or create it paused with -p, and read `xl dmesg`");
    public static final Cause LARGE_DICTIONARY = new Cause(
            "the kernel is packed with a larger XZ dictionary than Xen's tools allow for, as Linux is from 6.12 on",
            "update Xen's tools, name the unpacked vmlinux, or compress the kernel in another way");
    public static final Cause QUBE_TOO_SMALL = new Cause(
            "the qube has too little initial memory to boot",
            "raise it to 400 MB or more; for one that does not balloon, set it equal to the maximum");
    public static final Cause QUBE_CRASHED = new Cause(
            "the qube's kernel crashed or does not fit its virt_mode, as after a kernel update or with a kernel from inside the qube",
            "read /var/log/xen/console/guest-NAME.log, and choose another kernel or virt_mode");
    public static final Cause QUBE_DISK = new Cause(
            "the qube cannot mount its volumes, as one or the pool is full, or a file system is damaged or still being checked",
            "free some space in the pool, and raise qrexec_timeout for the check");
    public static final Cause QUBE_KEEPS_MEMORY = new Cause(
            "dom0 or a running qube does not give back the memory that qmemman asks for",
            "read qmemman's log, and restart that qube or qubes-qmemman");
    public static final Cause NESTED_BUG = new Cause(
            "the guest runs a hypervisor of its own, and met a bug or a gap in Xen's nested virtualisation, which is experimental",
            "turn off nestedhvm=, or the hypervisor in the guest");
    public static final Cause PV_NATIVE_CODE = new Cause(
            "the PV kernel ran code that is only for real hardware, such as a privileged instruction or a firmware table's address, usually a regression in that kernel",
            "look up RIP in its symbols, and boot an earlier or a later kernel");
    public static final Cause MSI_LEFT_OVER = new Cause(
            "Xen still has interrupts of the device set up for a driver or a guest that did not release them",
            "shut guests down cleanly, and reboot the host to clear it");
    public static final Cause PV_BAD_MAPPING = new Cause(
            "the PV kernel tried to map a page that is not its own, or to make one of its page tables writable, which is a bug in that kernel or a driver",
            "look up the caller in the guest's log, and boot an earlier or a later kernel");
    public static final Cause IO_WITHOUT_QEMU = new Cause(
            "the guest did I/O after its QEMU had gone or while it was being shut down, a race in Xen 4.13's time that stub domains meet",
            "update Xen; if the guest was not shutting down, read QEMU's log");

    private Causes() {}

    public static final Cause WRONG_FIRMWARE = new Cause(
            "the guest's firmware is the wrong image: a SeaBIOS or OVMF that is built without Xen support, such as bios.bin in place of bios-256k.bin, or only a part, such as OVMF_CODE.fd",
            "reinstall SeaBIOS or OVMF for Xen, and check bios=, bios_path_override= and kernel=");
}
