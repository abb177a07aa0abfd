package xlsim.libxl.ops.create;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.CreateDomainRequest;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.board.ArmSettings;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.XenLimits;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.SmbiosEntry;
import xlsim.libxl.api.config.Uuids;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.memory.MemoryTargets;
import xlsim.libxl.ops.sched.VcpuControl;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.schema.Field;
import xlsim.libxl.util.schema.Slot;

/** Makes the empty domain of a guest, and writes what xenstore says about it. */
final class NewDomain {
    private static final long DEFAULT_GRANT_FRAMES = 64;

    private NewDomain() {}

    /**
     * Makes the domain. One that gets a lately used id is destroyed again, and another is tried unless that very id was
     * asked for.
     */
    @Counterpart("libxl__domain_make")
    static Domain make(Libxl libxl, DomainConfig config, CreateOptions options) {
        for (int tries = 1; ; tries++) {
            Domain domain = create(libxl, config, options);
            long left = libxl.host()
                    .recentDomids()
                    .secondsLeft(domain.id(), libxl.now(), libxl.settings().domidReuseSeconds());
            if (left == 0) {
                return domain;
            }
            boolean wanted = config.get(CreateInfo.DOMID) == domain.id();
            if (wanted) {
                DomainControl.destroy(libxl, domain);
            } else {
                libxl.xen().destroyDomain(domain);
            }
            // When every free id is barred, libxl goes round until one no longer is.
            if (wanted || tries == XenLimits.FIRST_RESERVED_DOMID) {
                throw new LibxlException(
                        ErrorCode.FAIL,
                        new DomainFailure.RecentDomid(
                                domain.id(), wanted ? libxl.settings().domidReuseSeconds() + 1 : left));
            }
        }
    }

    private static Domain create(Libxl libxl, DomainConfig config, CreateOptions options) {
        Xen xen = libxl.xen();

        boolean translated = config.type() != DomainType.PV;
        var features = new CreateDomainRequest.Features(
                translated && !config.get(CreateInfo.HAP),
                translated && config.get(BuildInfo.NESTED_HVM),
                config.getOr(BuildInfo.MAX_GRANT_FRAMES, DEFAULT_GRANT_FRAMES),
                config.get(BuildInfo.MAX_GRANT_VERSION),
                config.has(BuildInfo.VMTRACE_BUF_KB),
                HostFeatures.altp2m(libxl, config));
        ArmSettings arm = Arch.of(xen.platform()).settings(libxl, config);
        try {
            return xen.createDomain(
                    new CreateDomainRequest(
                            wantedDomid(libxl, config, options),
                            config.has(CreateInfo.UUID) ? config.get(CreateInfo.UUID) : Uuids.random(libxl.random()),
                            config.type(),
                            config.getInt(BuildInfo.MAX_VCPUS),
                            config.getInt(CreateInfo.POOLID),
                            config.get(CreateInfo.PASSTHROUGH) != CreateInfo.Passthrough.DISABLED,
                            features),
                    arm);
        } catch (HypercallException e) {
            if (e.check() == HypercallCheck.DOMID_IN_USE) {
                throw new LibxlException(ErrorCode.FAIL, new DomainFailure.DomidInUse(config.getInt(CreateInfo.DOMID)));
            }
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new DomainFailure.CreateRefused(
                            xen.lastDomid(), e.check(), config.type(), fieldBehind(e.check(), config)));
        }
    }

    /** Names the domain and gives it its directories. */
    @Counterpart("store_libxl_entry")
    static void enter(Libxl libxl, Domain domain, DomainConfig config) {
        if (config.has(BuildInfo.LLC_COLORS)) {
            throw refuse(domain.id(), ConfigFailure.Problem.LLC_COLORING, BuildInfo.LLC_COLORS);
        }
        XenStore store = libxl.xenstore();
        String home = XenStore.domainPath(domain.id());
        DomainControl.requireNameFree(libxl, domain.id(), config.name(), ErrorCode.FAIL);
        store.write(home + "/vm", DomainControl.vmPath(domain));
        DomainControl.writeName(libxl, domain, config.name());
        store.write(DomainControl.vmPath(domain) + "/uuid", domain.uuid().toString());
        VcpuControl.writeAvailability(libxl, domain, config.get(BuildInfo.AVAIL_VCPUS));
        store.write(home + "/memory/static-max", config.get(BuildInfo.MAX_MEMKB));
        store.write(home + "/memory/target", config.get(BuildInfo.TARGET_MEMKB) - MemoryTargets.marginKib(config));
        store.write(home + "/memory/videoram", config.get(BuildInfo.VIDEO_MEMKB));
        store.write(home + "/device/suspend/event-channel", "");
        boolean hvm = config.type() == DomainType.HVM;
        for (String key :
                "shutdown feature-poweroff feature-reboot feature-suspend feature-s3 feature-s4 sysrq".split(" ", -1)) {
            if (hvm || !(key.equals("feature-s3") || key.equals("feature-s4"))) {
                store.write(home + "/control/" + key, "");
            }
        }
        store.write(home + "/control/platform-feature-multiprocessor-suspend", 1);
        store.write(home + "/control/platform-feature-xs_reset_watches", 1);
        for (String directory : List.of("data", "drivers", "feature", "attr", "error")) {
            store.write(home + "/" + directory, "");
        }
        store.write(home + "/domid", domain.id());
        store.write(home + "/store/port", 1);
        store.write(home + "/store/ring-ref", Arch.of(libxl.xen().platform()).storeFrame());
        Profiles.setTraits(libxl, domain, config, GuestTraits.INSTANT);
        Profiles.setActs(libxl, domain);
        String own = "/libxl/" + domain.id();
        store.write(own + "/device", "");
        store.write(own + "/type", Choice.label(config.type()));
        store.write(own + "/dm-version", Choice.label(config.get(BuildInfo.DEVICE_MODEL_VERSION)));
    }

    /** Refuses the settings that Xen or libxl refuse once the domain exists. */
    @Counterpart("libxl__arch_domain_create")
    static void checkPlatform(Libxl libxl, Domain domain, DomainConfig config) {
        IdSet enabled = config.get(HvmInfo.VIRIDIAN_ENABLE);
        boolean base = (config.get(HvmInfo.VIRIDIAN) || enabled.contains(0))
                && !config.get(HvmInfo.VIRIDIAN_DISABLE).contains(0);
        if (!base && (config.get(HvmInfo.VIRIDIAN) || !enabled.isEmpty())) {
            throw refuse(Failure.NO_DOMAIN, ConfigFailure.Problem.VIRIDIAN_WITHOUT_BASE, HvmInfo.VIRIDIAN);
        }
        if (config.get(BuildInfo.TSC_MODE) == BuildInfo.TscMode.NATIVE_PARAVIRT) {
            throw refuse(domain.id(), ConfigFailure.Problem.TSC_PARAVIRT, BuildInfo.TSC_MODE);
        }
        if (config.has(DomainConfig.DTDEVS) && !Arch.of(libxl.xen().platform()).hasDeviceTree()) {
            throw refuse(domain.id(), ConfigFailure.Problem.DEVICE_TREE_NODES, DomainConfig.DTDEVS);
        }
        HostFeatures.review(libxl, domain, config);
    }

    /**
     * A real Xen cannot make the ACPI tables of a PVH guest with vnodes. The built-in hosts do, as its manual promises.
     */
    @Counterpart("libxl__dom_load_acpi")
    static void checkAcpiTables(Libxl libxl, DomainConfig config) {
        if (config.type() == DomainType.PVH
                && config.has(BuildInfo.VNUMA_NODES)
                && config.get(BuildInfo.ACPI)
                && !libxl.isImporting()
                && !libxl.xen().platform().distribution().followsManuals()) {
            throw refuse(Failure.NO_DOMAIN, ConfigFailure.Problem.VNUMA_ON_PVH, BuildInfo.VNUMA_NODES);
        }
    }

    /** Writes what is known of a guest once it is built. */
    @Counterpart("libxl__domain_build")
    static void describe(Libxl libxl, Domain domain, DomainConfig config) {
        XenStore store = libxl.xenstore();
        String vm = DomainControl.vmPath(domain);
        String home = XenStore.domainPath(domain.id());
        if (config.type() == DomainType.HVM) {
            store.write(vm + "/rtc/timeoffset", "");
            store.write(vm + "/image/ostype", "hvm");
            store.write(home + "/hvmloader/bios", Choice.label(config.get(HvmInfo.BIOS)));
            store.write(home + "/hvmloader/allow-memory-relocate", 0);
            store.write(home + "/platform/acpi", config.get(BuildInfo.ACPI) ? 1 : 0);
            store.write(home + "/platform/acpi_s3", config.get(HvmInfo.ACPI_S3) ? 1 : 0);
            store.write(home + "/platform/acpi_s4", config.get(HvmInfo.ACPI_S4) ? 1 : 0);
            store.write(home + "/platform/acpi_laptop_slate", config.get(HvmInfo.ACPI_LAPTOP_SLATE) ? 1 : 0);
            store.write(home + "/platform/device-model", Choice.label(config.get(BuildInfo.DEVICE_MODEL_VERSION)));
            describeFirmware(store, home, config);
        } else if (config.type() == DomainType.PV) {
            store.write(vm + "/image/ostype", "linux");
            for (Field<DomainConfig, String> field : List.of(BuildInfo.KERNEL, BuildInfo.RAMDISK, BuildInfo.CMDLINE)) {
                if (config.has(field)) {
                    store.write(vm + "/image/" + field.name(), config.get(field));
                }
            }
        }
        long centis = libxl.now() / 10;
        store.write(vm + "/start_time", centis / 100 + (centis % 100 < 10 ? ".0" : ".") + centis % 100);
    }

    /** What hvmloader is to put into an HVM guest's tables. */
    private static void describeFirmware(XenStore store, String home, DomainConfig config) {
        int oem = 0;
        for (SmbiosEntry entry : config.get(HvmInfo.SMBIOS)) {
            SmbiosEntry.Key key = entry.get(SmbiosEntry.KEY);
            oem += key == SmbiosEntry.Key.OEM ? 1 : 0;
            store.write(
                    home + "/bios-strings/" + Choice.hyphenated(key) + (key == SmbiosEntry.Key.OEM ? "-" + oem : ""),
                    entry.get(SmbiosEntry.VALUE));
        }
        List<Long> id = config.get(HvmInfo.MS_VM_GENID);
        if (id.stream().anyMatch(part -> part != 0)) {
            store.write(
                    home + "/platform/generation-id",
                    littleEndian(id.subList(0, id.size() / 2)) + ":"
                            + littleEndian(id.subList(id.size() / 2, id.size())));
        }
        if (config.getOr(HvmInfo.MMIO_HOLE_MEMKB, 0L) > 0) {
            store.write(home + "/platform/mmio_hole_size", config.get(HvmInfo.MMIO_HOLE_MEMKB) << 10);
        }
    }

    private static String littleEndian(List<Long> bytes) {
        long number = 0;
        for (int i = bytes.size() - 1; i >= 0; i--) {
            number = (number << 8) | bytes.get(i);
        }
        return Long.toUnsignedString(number);
    }

    private static int randomDomid(Libxl libxl) {
        int start = libxl.random().nextInt(XenLimits.FIRST_RESERVED_DOMID - 1);
        for (int step = 0; step < XenLimits.FIRST_RESERVED_DOMID - 1; step++) {
            int domid = 1 + (start + step) % (XenLimits.FIRST_RESERVED_DOMID - 1);
            if (libxl.xen().find(domid) == null) {
                return domid;
            }
        }
        return 0;
    }

    /** The id that Xen is asked for, or 0 for the next free one. */
    private static int wantedDomid(Libxl libxl, DomainConfig config, CreateOptions options) {
        long wanted = config.get(CreateInfo.DOMID);
        if (wanted > 0 && wanted < XenLimits.FIRST_RESERVED_DOMID) {
            return (int) wanted;
        }
        return options.randomDomid() ? randomDomid(libxl) : 0;
    }

    private static @Nullable Slot<DomainConfig, ?> fieldBehind(HypercallCheck check, DomainConfig config) {
        return switch (check) {
            case X86_FEATURE_ON_ARM ->
                Stream.<Field<DomainConfig, ?>>of(BuildInfo.ALTP2M, BuildInfo.VMTRACE_BUF_KB)
                        .filter(config::has)
                        .findFirst()
                        .orElse(config.get(CreateInfo.HAP) ? BuildInfo.NESTED_HVM : CreateInfo.HAP);
            case GIC_UNSUPPORTED -> ArmInfo.GIC_VERSION;
            case TOO_MANY_SPIS -> config.get(ArmInfo.NR_SPIS) > ArmSettings.MAX_SPIS ? ArmInfo.NR_SPIS : BuildInfo.IRQS;
            case TEE_UNSUPPORTED -> BuildInfo.TEE;
            case NO_VCPUS, TOO_MANY_VCPUS, VCPUS_BEYOND_GIC -> BuildInfo.MAX_VCPUS;
            case GUEST_TYPE_UNSUPPORTED -> CreateInfo.TYPE;
            case NO_GRANT_FRAMES -> BuildInfo.MAX_GRANT_FRAMES;
            case BAD_GRANT_VERSION, GRANT_VERSION_UNSUPPORTED -> BuildInfo.MAX_GRANT_VERSION;
            case NESTING_WITHOUT_HAP, NESTING_UNSUPPORTED -> BuildInfo.NESTED_HVM;
            case ALTP2M_NOT_BOOTED, ALTP2M_UNSUPPORTED, ALTP2M_WITHOUT_HAP -> BuildInfo.ALTP2M;
            case BAD_ALTP2M_COUNT, ALTP2M_COUNT_WITHOUT_MODE -> BuildInfo.ALTP2M_COUNT;
            case VMTRACE_UNSUPPORTED -> BuildInfo.VMTRACE_BUF_KB;
            case SHADOW_UNSUPPORTED -> CreateInfo.HAP;
            case CREATE_IN_EMPTY_POOL, NO_SUCH_POOL -> CreateInfo.POOL_NAME;
            default -> null;
        };
    }

    private static LibxlException refuse(int domid, ConfigFailure.Problem problem, Slot<DomainConfig, ?> field) {
        return new LibxlException(ErrorCode.FAIL, new ConfigFailure.Refused(domid, problem, field));
    }
}
