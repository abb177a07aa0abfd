package xlsim.cfg.finding;

import xlsim.libxl.util.schema.Choice;

/** The kinds of finding. A rule's code is its name in lower case with dashes, and never changes. */
public enum Rule {
    SYNTAX(
            Severity.ERROR,
            "The file has a syntax error.",
            "A config is a series of KEY = VALUE, where a key is lower-case letters, digits, dots and underscores, and a value is a quoted string, a number without a sign, or a list of values in brackets. One mistake makes xl refuse the whole file."),
    ENCODING(
            Severity.ERROR,
            "The file has an encoding, line ends or characters that xl cannot read.",
            "xl reads plain bytes with Unix line ends. Carriage returns, a byte-order mark, UTF-16, curly quotes and no-break spaces are all errors to it, though an editor shows none of them."),
    PYTHON(
            Severity.ERROR,
            "The file has Python in it, which only xm (the tool before xl) ran.",
            "The old xm toolstack ran configs as Python programs. xl does not: write out the values, or generate the file with a script."),
    TEMPLATE(
            Severity.ERROR,
            "The file is a template with placeholders in it.",
            "It has placeholders that a tool such as Ansible, Puppet or a shell is to fill in. Check the file that the tool writes."),
    NOT_A_CONFIG(
            Severity.ERROR,
            "The file is not an xl config.",
            "It cannot be read, is far too large, or has nothing in it that looks like a setting."),
    MISSING_KEY(
            Severity.ERROR,
            "A key that xl needs is missing.",
            "Every guest needs name=. A PV or PVH guest also needs kernel=, bootloader= or firmware=."),
    BAD_VALUE(
            Severity.ERROR,
            "A key has a value that xl refuses.",
            "The finding lists the values that the key takes, or gives their range."),
    BAD_SPEC(
            Severity.ERROR,
            "A device or CPU list is written in a way that xl refuses.",
            "Disks, interfaces, PCI devices and CPU lists each have their own syntax inside the quotes. The finding shows the right form."),
    CONFLICT(
            Severity.ERROR,
            "Two settings contradict each other.",
            "Each is valid alone, but xl refuses them together."),
    CREATE_FAILS(
            Severity.ERROR,
            "The guest would not start on any host.",
            "`xl create -n` accepts the file, but a real create fails at a later step, whatever the hardware."),
    HOST_REFUSES(
            Severity.ERROR,
            "The guest would not start on this host.",
            "Found by creating the guest on a copy of the host, with --host."),
    UNKNOWN_KEY(
            Severity.WARNING,
            "xl does not know this key, and ignores it.",
            "xl says nothing about a key that it does not know, so a misspelt one silently has no effect."),
    XM_KEY(
            Severity.WARNING,
            "Only xm, the tool before xl, knew this key.",
            "xl ignores it. The finding names what took its place, where something did."),
    VENDOR_KEY(Severity.WARNING, "Only a vendor's build of xl knows this key.", "Xen's own xl ignores it."),
    NEWER_KEY(
            Severity.WARNING,
            "This release of Xen ignores the key or option.",
            "It was added in a later release. Configs are checked for Xen 4.20, unless --xen names another release or --host uses the host's."),
    MISPLACED_KEY(
            Severity.WARNING,
            "The key belongs in another file.",
            "xl's own settings work only in /etc/xen/xl.conf, and a guest's only in its config."),
    WRONG_GUEST_TYPE(
            Severity.WARNING,
            "The key has no effect on this type of guest.",
            "xl reads some keys only for HVM guests, some only for PV and some only for PVH."),
    DUPLICATE_KEY(
            Severity.WARNING,
            "The key is set twice.",
            "The last setting wins and the earlier one has no effect. To add to a list, write +=."),
    IGNORED_VALUE(
            Severity.WARNING,
            "xl ignores this value.",
            "It is of the wrong kind for its key, such as text for a number or a string for a list, or another key overrides it. The guest gets the default."),
    IGNORED_OPTION(
            Severity.WARNING,
            "xl ignores this option of a device.",
            "It is misspelt or malformed, and the device is made without it."),
    MISREAD_VALUE(
            Severity.WARNING,
            "xl reads this value in a way that you may not expect.",
            "A number with a leading zero is octal, an octal escape in a string is dropped, and all that follows a disk's target= is part of the path."),
    IMAGE_FORMAT(
            Severity.WARNING,
            "A disk image's file name suggests one format, and xl opens it as another.",
            "xl never looks into an image, and treats it as raw unless told otherwise. A guest that is given a qcow2 file as raw finds no system on it, and destroys it by writing."),
    SMALL_SHADOW_MEMORY(
            Severity.WARNING,
            "shadow_memory is below what xl would choose.",
            "It is the memory for the guest's page tables in Xen. With too little, the guest may fail to start, crash or be slow. Old examples all say 8."),
    ARM_CONFIG(
            Severity.WARNING,
            "The config is for an Arm host.",
            "Its syntax and keys are checked. With --arch arm64 it is held against Arm's rules, and with --host against the board's device tree."),
    DEVICE_WILL_NOT_WORK(
            Severity.WARNING,
            "An Arm guest starts, and a device does not work.",
            "Xen checks only that dom0 may pass on the irqs, iomem and dtdev of a config. It does not check that they belong together, that nobody else uses the pages, or that the guest's partial tree agrees with them."),
    BOOT_PANICS(
            Severity.ERROR,
            "Xen would panic as it boots with this device tree.",
            "Xen starts the guests of a tree's xen,domain nodes by itself. A mistake in one of them stops the whole board, with dom0 and the other guests."),
    BAD_BOOT_FILE(
            Severity.ERROR,
            "A device tree or an ImageBuilder config cannot be used.",
            "The tree is damaged or needs the preprocessor, or the config lacks a setting that ImageBuilder needs."),
    NOT_BOOTED(
            Severity.WARNING,
            "Xen does not start a guest that the file seems to describe.",
            "Only the xen,domain nodes directly under /chosen count, and in an ImageBuilder config only the first NUM_DOMUS guests."),
    BOOT_NOT_CHECKED(
            Severity.WARNING,
            "A part of the boot could not be checked.",
            "The tree does not say how much RAM there is, as the boot loader fills that in, or the files that an ImageBuilder config names are not beside it."),
    VCPUS_EXCEED_CPUS(
            Severity.WARNING,
            "The guest has more vCPUs than CPUs to run them on.",
            "It starts, and its vCPUs wait for one another. Found with --host."),
    DEPRECATED(
            Severity.WARNING,
            "The setting is deprecated.",
            "xl warns about it. The finding says what to write instead."),
    AFFINITY_DROPPED(
            Severity.WARNING,
            "The CPU affinity has no effect.",
            "xl applies cpus= and cpus_soft= to as many vCPUs as vcpus= or maxvcpus= gives. If neither is set, it applies them to none."),
    PLACEMENT_IGNORES_CPUS(
            Severity.WARNING,
            "The guest's memory may be put on a NUMA node whose CPUs it cannot use.",
            "Automatic NUMA placement ignores cpus=. Giving the same list as cpus_soft= turns it off, and memory follows the CPUs."),
    PARTLY_PINNED(
            Severity.WARNING,
            "A list of CPU affinities covers only some of the vCPUs.",
            "In a list, each item is for one vCPU, and the other vCPUs get none. One string without brackets is for all of them."),
    NO_BALLOON_DRIVER(
            Severity.WARNING,
            "The guest sees more memory than it has, and cannot give the rest back.",
            "An HVM guest with maxmem above memory needs a balloon driver, and crashes without one. With xen_platform_pci = 0 it loads none."),
    CARD_OFF_BRIDGE(
            Severity.WARNING,
            "An HVM guest's emulated network card is not connected.",
            "QEMU makes the card in dom0, and a vif with backend= has its bridge in another domain. type=vif leaves the card out."),
    UNLIKELY_PATH(
            Severity.WARNING,
            "A path probably does not name the file that you meant.",
            "xl takes a path as it is written: quotes, blanks, ~ and $ are part of it. It looks for a disk without a leading slash in the directory that it is run from, and not in /dev as xm did."),
    OTHER_RELEASE_PATH(
            Severity.WARNING,
            "A path leads into the directory of another release of Xen.",
            "Debian and Ubuntu keep each release in a directory such as /usr/lib/xen-4.17, which goes when its package is removed."),
    REAL_XL_DEFECT(
            Severity.WARNING,
            "A bug in the real xl keeps this from working.",
            "Xen's manual promises it, and the real xl does something else. The finding says what, and what to write instead."),
    INTEL_GRAPHICS(
            Severity.WARNING,
            "gfx_passthru is set without Intel graphics, or is missing with them.",
            "The key is only for Intel's graphics: with any other card the guest does not start. Intel's integrated graphics, at 00:02.0, cannot do without it."),
    BARS_DO_NOT_FIT(
            Severity.WARNING,
            "An address range (BAR) of a PCI device does not fit in the guest.",
            "The guest starts, and the device does not work. A BAR is a range of addresses that a device needs; most must lie in the hole below 4 GiB, which mmio_hole= makes larger. Found with --host."),
    NOT_RESET(
            Severity.WARNING,
            "A PCI device cannot be reset.",
            "It keeps its state from one owner to the next, and may not work again after its guest reboots. Found with --host."),
    NOT_ISOLATED(
            Severity.WARNING,
            "Passing this PCI device through affects other devices.",
            "Devices behind one bridge to conventional PCI can reach the memory of each other's guests. An SR-IOV card's virtual functions stop working when a guest gets its physical function. Found with --host."),
    PCI_ADDRESS(
            Severity.WARNING,
            "A PCI address may belong to a different device than you meant.",
            "Addresses shift when cards are added or removed, in configs and in dom0's xen-pciback.hide= alike. One mistake in that list keeps pciback from loading. Found with --host."),
    NOT_EMULATED(
            Severity.WARNING,
            "An HVM guest gets this CD-ROM drive only through PV drivers.",
            "QEMU emulates hda to hdd. The guest cannot boot from another drive, and cd-insert and cd-eject fail on it."),
    NEWER_QEMU(
            Severity.WARNING,
            "QEMU 9 and later refuse this setting.",
            "libxl passes it on in a form that QEMU has dropped, so the guest does not start on a host with the QEMU of Xen 4.20's time."),
    USB_ROOT_HUB(
            Severity.WARNING,
            "The USB device is a root hub.",
            "Device 1 of each bus is its hub, which cannot be passed through."),
    USED_TWICE(
            Severity.WARNING,
            "Two guests share something that only one can have.",
            "xl checks names, but not UUIDs, MAC addresses or writable disks. Two guests that write to one disk destroy it."),
    UPGRADE_REFUSES(
            Severity.ERROR, "After the upgrade, xl refuses this.", "Your current release accepts it. Found with --to."),
    UPGRADE_CHANGES(
            Severity.WARNING,
            "After the upgrade, this setting has a different effect.",
            "The new release ignores a setting that works today, or obeys one that is ignored today. Found with --to."),
    UPGRADE_DEFAULT(
            Severity.WARNING,
            "After the upgrade, the guest gets a different default.",
            "The finding gives the line that keeps today's behaviour. A guest that is migrated or restored keeps it until it is next created from its config. Found with --to."),
    VNUMA_MISMATCH(
            Severity.WARNING,
            "The virtual NUMA nodes do not match the rest of the config, or the host.",
            "The guest starts, but is told wrong distances, boots with less memory than memory= says, or runs away from its memory or its PCI devices. What depends on the host is found with --host."),
    CREATE_WARNS(
            Severity.WARNING,
            "Creating the guest on this host gives a warning.",
            "It is a warning of `xl create` that has no code of its own. Found with --host.");

    /** An error means that xl refuses the file; a warning, that it takes it but ignores or misreads something. */
    public enum Severity {
        ERROR,
        WARNING
    }

    private final Severity severity;
    private final String summary;
    private final String explanation;

    Rule(Severity severity, String summary, String explanation) {
        this.severity = severity;
        this.summary = summary;
        this.explanation = explanation;
    }

    public String code() {
        return Choice.hyphenated(this);
    }

    public Severity severity() {
        return severity;
    }

    public String summary() {
        return summary;
    }

    public String explanation() {
        return explanation;
    }
}
