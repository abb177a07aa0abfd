package xlsim.hypervisor.hardware;

/**
 * The differences between releases of Xen. The model asks {@link Release#has}, and the manual and {@code check --to} are
 * made from the same rows.
 */
public enum Change {
    HW_CAPS_ORDER(7, Kind.OUTPUT, "`hw_caps` has its words in their present order", "c373b912e746"),
    PV_CAPS(12, Kind.OUTPUT, "`virt_caps` has `pv` and `pv_directio`", "f089fddd9410"),
    DOM0_MEM_SHARES(12, Kind.NEW, "`dom0_mem` takes a percentage", "76a68b902062"),
    CREDIT2_BY_DEFAULT(12, Kind.BEHAVIOUR, "the default scheduler is credit2", "dafd936dddbd"),
    PAGING_CAPS(13, Kind.OUTPUT, "`virt_caps` has `hap` and `shadow`", "d974f321a799"),

    MSR_RELAXED(
            15,
            Kind.BEHAVIOUR,
            "a guest gets a fault when it uses a CPU register (MSR) that Xen does not know, which crashes some old kernels",
            "0570d7f276dd"),
    VMTRACE(15, Kind.NEW, "the key `vmtrace_buf_kb`", "45ba9a7d7688"),
    NIC_MTU(15, Kind.NEW, "`mtu=` in a vif", "812c8e01dbb3"),
    ZSTD_KERNELS(15, Kind.NEW, "kernels that are packed with zstd", "8169f82049ef"),
    PCI_NAMES(15, Kind.NEW, "names for PCI devices", "3f9ff4b94f85"),
    PCI_PARSER(
            15,
            Kind.BEHAVIOUR,
            "an unknown PCI option is an error, and an `rdm=` that has a `policy=` is dropped",
            "bdc0799fe26a"),
    VIRIDIAN_GROUPS(15, Kind.BEHAVIOUR, "viridian also offers no_vp_limit and cpu_hotplug", "983524671031"),
    TIMESTAMPS(15, Kind.NEW, "`xl -T`", "687121f8a0e7"),
    SAFE_DISK_REMOVAL(
            15,
            Kind.BEHAVIOUR,
            "`block-detach` takes the disk from a guest that does not answer only with the new `-f`",
            "707eb41ae2dd"),
    VCPU_DEVICE_ADD(
            15, Kind.BEHAVIOUR, "`vcpu-set` can add a vCPU to an HVM guest with QEMU 5.2 or later", "da659f61c79f"),
    SOUND_CARD_CHECK(15, Kind.OUTPUT, "libxl refuses an unknown `soundhw` before QEMU does", "d65ebacb7890"),
    PCI_ADD_LINE(15, Kind.OUTPUT, "the line for a PCI device that cannot be added has one space less", "9cd5bbf5369d"),
    LATE_QEMU_EXIT(
            15,
            Kind.OUTPUT,
            "a QEMU that exits over its display shows as an error on the QMP socket",
            "4.14-harsh-device-model.txt"),

    GRANT_VERSION(16, Kind.NEW, "the key `max_grant_version`", "7379f9e10a3b"),
    GRANT_CAPS(16, Kind.OUTPUT, "`virt_caps` has `gnttab-v1` and `gnttab-v2`", "b36c23eada76"),
    STUBDOMAIN_CMDLINE(16, Kind.NEW, "the key `stubdomain_cmdline`", "ce233b10319d"),
    VPMU(16, Kind.NEW, "the key `vpmu`", "dbb948110a0e"),
    FEWER_SCHEDULERS(
            16,
            Kind.BEHAVIOUR,
            "the schedulers rtds and null are there only if Xen was built with them",
            "b509d4a688d8"),
    AUTOBALLOON_SIZES(16, Kind.BEHAVIOUR, "a `dom0_mem` in percent or in TiB turns autoballooning off", "2faeb4213d9b"),
    TRADITIONAL_OPTIONAL(
            16,
            Kind.BEHAVIOUR,
            "qemu-xen-traditional is there only if Xen was built with --enable-qemu-traditional",
            "bcf77ce51004"),

    NIC_TRUSTED(17, Kind.NEW, "`trusted` and `untrusted` in a vif", "54d8f27d0477"),
    DISK_SPECIFICATION(17, Kind.NEW, "a disk's `specification=` and `backendtype=standalone`", "66dd1c62b2a3"),
    BLOCK_SHARING_CHECK(
            17,
            Kind.BEHAVIOUR,
            "two guests cannot share a block device if one of them writes to it",
            "4.14-harsh-dom0-lacks.txt"),
    SMALLER_PAGING_POOL(17, Kind.BEHAVIOUR, "the default `shadow_memory` is halved with HAP", "2c992810854a"),
    PAGING_POOL_IN_PAGES(
            17,
            Kind.BEHAVIOUR,
            "the paging pool is set in pages and not in whole MiB, so it can be too small",
            "7c3bbd940dd8"),
    MONITOR_LOG_LINE(
            17, Kind.OUTPUT, "the line for a monitor's log that cannot be opened quotes other flags", "8e522bfa4816"),
    BOOT_CPU_STAYS(17, Kind.BEHAVIOUR, "CPU 0 cannot leave Pool-0", "544e8af41e23"),
    CREATE_IN_POOL(
            17, Kind.OUTPUT, "a guest for an empty pool fails as it is made, and not as it is moved", "be464973e456"),

    BOOTLOADER_RESTRICT(18, Kind.NEW, "the keys `bootloader_restrict` and `bootloader_user`", "1f762642d2ca"),
    SMBIOS(18, Kind.NEW, "the key `smbios`", "9aeb3a20c4bf"),
    SVE(18, Kind.NEW, "the key `sve`", "b46e8207d0ae"),
    VIRTIO(18, Kind.NEW, "the key `virtio`", "953efa0b7b18"),
    TEE_FFA(18, Kind.NEW, "`tee=\"ffa\"`", "8abdd8d52862"),
    CONSOLE_ESCAPE(18, Kind.NEW, "`console -e`", "10d25fc47d88"),
    FIRST_CHANNEL(18, Kind.BEHAVIOUR, "a guest's first `channel` is no longer lost", "4.17-differences.txt"),
    WHOLE_SPEC_VALUES(
            18,
            Kind.BEHAVIOUR,
            "a value in `channel` or `p9` may have a second `=`, and `p9` may have spaces",
            "4bad14a133aa"),
    LONGER_APIC_RECORD(
            18, Kind.BEHAVIOUR, "a saved HVM or PVH guest cannot be restored on 4.17 or before", "70b6b7cc1006"),
    TIMEOUT_CODE(18, Kind.OUTPUT, "the line for a backend that does not answer ends in its error code", "ed7071423635"),
    DOMAIN_LOOKUP_LINES(18, Kind.OUTPUT, "the lines for a domain that does not exist are reworded", "cb860a95a970"),

    HVM_PIRQ(19, Kind.BEHAVIOUR, "an HVM guest cannot route interrupts over event channels (pirq)", "024e7131be5c"),
    NR_SPIS(19, Kind.NEW, "the key `nr_spis`", "6f588194d9c8"),
    NIC_VLAN(19, Kind.NEW, "`vlan=` in a vif", "0cc01c603f42"),
    DISK_GRANT_USAGE(19, Kind.NEW, "a disk's `grant_usage=`", "1eb013ef9724"),
    DISK_TRUSTED(19, Kind.NEW, "a disk's `trusted` and `untrusted`", "4.17-differences.txt"),
    P9_DAEMON(19, Kind.NEW, "`type=` and limits in `p9`", "4287a71f9b9d"),
    DISK_TAP(19, Kind.NEW, "`backendtype=tap`", "6d7d8d2b3e37"),
    PHY_CDROM(19, Kind.NEW, "`backendtype=phy` for an HVM guest's CD-ROM", "d9d4c5a142c9"),
    HVM_KEYBOARDS(
            19,
            Kind.BEHAVIOUR,
            "an HVM guest gets the keyboards of vkb in place of the one of vkb_device",
            "3c7482b73c5a"),
    NESTING_CHECK(19, Kind.BEHAVIOUR, "`nestedhvm=1` is refused where the CPU cannot do it", "0d19d3aab0d3"),
    ALTP2M_AT_CREATION(19, Kind.BEHAVIOUR, "`altp2m` is refused for a guest without HAP", "0291089f6ea8"),
    PYGRUB_LINK_GONE(19, Kind.BEHAVIOUR, "there is no /usr/bin/pygrub", "1fa104ee7a4b"),
    QUIET_TSC_MODE(19, Kind.OUTPUT, "xl no longer prints the name of a `tsc_mode`", "6eb13b6b1d98"),

    LLC_COLORS(20, Kind.NEW, "the key `llc_colors`", "748bd725fbec"),
    QEMU_PROBE(
            20, Kind.OUTPUT, "QEMU is first asked for its options, with a log `qemu-probe-NAME.log`", "1817e4c3c5e4"),
    SUSPEND_COMMANDS(
            20, Kind.NEW, "`suspend` and `resume`, so that `xl res` no longer means `restore`", "dc8e1b33a525"),
    PVH_DOM0_INTERRUPTS(20, Kind.NEW, "a PVH dom0 can pass on a device's interrupt line", "f97f885c7198"),
    STUBDOMAIN_CDROM(20, Kind.NEW, "`cd-insert` for a guest whose stub domain runs Linux", "a18b50614d97"),
    MONITOR_SURVIVES_SUSPEND(
            20,
            Kind.BEHAVIOUR,
            "a guest's `on_reboot` and other actions still hold after `save -c` or a failed migration",
            "6b8c85872ed8"),
    ANY_CPUID_LEAVES(
            20,
            Kind.BEHAVIOUR,
            "a guest that has booted on an AMD CPU is no longer refused on Intel's, where it crashes",
            "fa2d8318033e"),

    ALTP2M_COUNT(21, Kind.NEW, "the key `altp2m_count`", "3712f464fd5b"),
    EXACT_DEVICE_PAGES(
            21, Kind.BEHAVIOUR, "on Arm, `iomem` can no longer have the page after a device's last", "9568ceb2877d"),
    ALTP2M_SUPPORT_CHECK(
            21,
            Kind.BEHAVIOUR,
            "a guest with altp2m starts only on Intel's CPUs, and if Xen was booted with altp2m",
            "06cf6cdab421"),
    ARM_SCI(21, Kind.NEW, "the key `arm_sci`", "10e7473d6024"),
    TRAP_UNMAPPED_ACCESSES(21, Kind.NEW, "the key `trap_unmapped_accesses`", "d057628757ff"),
    PLATFORM_BAR_UNCACHED(21, Kind.NEW, "the key `xen_platform_pci_bar_uc`", "22650d605462"),
    XENSTORE_FEATURES(21, Kind.NEW, "the key `xenstore_feature_mask`, and `info -x`", "f6c990ac3cdd"),
    TRADITIONAL_GONE(
            21,
            Kind.BEHAVIOUR,
            "qemu-xen-traditional is gone, and a stub domain runs qemu-xen on Linux",
            "19ab8356abe4"),
    JSON_C(
            21,
            Kind.OUTPUT,
            "JSON is laid out by json-c: indented by two, and with a backslash before each slash",
            "c71d8ef0cca3"),

    XENSTORE_QUOTAS(
            22, Kind.NEW, "the key `xenstore_quota`, `xenstore-quota-get` and `xenstore-quota-set`", "ea3099e19146"),
    SAME_VENDOR_ONLY(
            22, Kind.BEHAVIOUR, "a guest that has booted on a CPU of another vendor is refused", "c520286a5380"),
    ZERO_VCPUS(22, Kind.BEHAVIOUR, "`vcpus=0` means 1", "4b71a86eaa7a");

    /** What a change means to a user. */
    public enum Kind {
        /** A key, a value, an option or a command that was not there before. */
        NEW,
        /** The same config or command has another effect. */
        BEHAVIOUR,
        /** Only what is printed differs. */
        OUTPUT
    }

    @SuppressWarnings("ImmutableEnumChecker") // a record of two numbers
    private final Release release;

    private final Kind kind;
    private final String sentence;
    private final String evidence;

    Change(int minor, Kind kind, String sentence, String evidence) {
        release = new Release(4, minor);
        this.kind = kind;
        this.sentence = sentence;
        this.evidence = evidence;
    }

    /** The first release that has it. */
    public Release release() {
        return release;
    }

    public Kind kind() {
        return kind;
    }

    /** What holds from that release on, without a capital or a full stop. */
    public String sentence() {
        return sentence;
    }

    /** The commit of Xen that made it, or the transcript of an earlier release that shows it. */
    public String evidence() {
        return evidence;
    }

    /** Whether an upgrade brings it. */
    public boolean comesBetween(Release from, Release to) {
        return !from.has(this) && to.has(this);
    }
}
