package xlsim.libxl.ops.create;

import java.util.List;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.CpuPool;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.IdSet;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.device.Channel;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.sched.Pools;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Slot;

/** Fills in what a config leaves unset, and refuses the combinations that libxl refuses before it makes a domain. */
@Counterpart("libxl__domain_config_setdefault")
final class Defaults {

    /** libxl compares the size of the vCPU bitmap in bytes with HVM's limit of 128 vCPUs. */
    private static final int MAX_ONLINE_VCPUS = 128 * Byte.SIZE;

    /** The security id of a guest that has no label. */
    private static final long DOMU_SSID = 12;

    private final Libxl libxl;
    private final Platform platform;
    private final Arch arch;
    private DomainConfig config;

    private Defaults(Libxl libxl, DomainConfig config) {
        this.libxl = libxl;
        this.config = config;
        platform = libxl.xen().platform();
        arch = Arch.of(platform);
    }

    static DomainConfig complete(Libxl libxl, DomainConfig given) {
        var defaults = new Defaults(libxl, given);
        defaults.labels();
        defaults.pool();
        defaults.config = defaults.arch.withDefaults(libxl, defaults.config);
        defaults.paging();
        defaults.passthrough();
        defaults.overheads();
        if (given.type() == DomainType.HVM) {
            defaults.config = HvmDefaults.complete(libxl, defaults.config);
        }
        if (given.type() == DomainType.HVM && !libxl.release().has(Change.HVM_KEYBOARDS)) {
            // Such a guest has only the keyboard of vkb_device.
            defaults.config = defaults.config.without(DomainConfig.VKBS);
        }
        defaults.channels();
        defaults.sizes();
        defaults.switches();
        defaults.features(given.isOnDemand());
        return defaults.config;
    }

    private void labels() {
        if (config.has(CreateInfo.SSID_LABEL)) {
            libxl.warn(new Warning.LabelIgnored(Warning.Label.INITIAL));
        }
        if (config.has(BuildInfo.EXEC_SSID_LABEL)) {
            libxl.warn(new Warning.LabelIgnored(Warning.Label.RUNNING));
        }
        if (config.has(BuildInfo.DEVICE_MODEL_SSID_LABEL)) {
            libxl.warn(new Warning.LabelIgnored(Warning.Label.STUB_DOMAIN));
        }
    }

    private void pool() {
        if (config.has(CreateInfo.POOL_NAME)) {
            String name = config.get(CreateInfo.POOL_NAME);
            CpuPool pool = Pools.find(libxl, name);
            if (pool == null) {
                throw new LibxlException(ErrorCode.INVAL, new ConfigFailure.UnknownPool(name, Pools.allNames(libxl)));
            }
            config = config.with(CreateInfo.POOLID, pool.id());
        }
    }

    private void paging() {
        if (config.type() != DomainType.PV) {
            if (!platform.has(HostCapability.HAP) && !platform.has(HostCapability.SHADOW)) {
                throw ConfigFailure.invalid(ConfigFailure.Problem.NO_PAGING, CreateInfo.TYPE);
            }
            config = config.withDefault(CreateInfo.HAP, platform.has(HostCapability.HAP))
                    .withDefault(CreateInfo.OOS, true)
                    .withDefault(BuildInfo.TIMER_MODE, BuildInfo.TimerMode.NO_DELAY_FOR_MISSED_TICKS)
                    .withDefault(BuildInfo.APIC, true)
                    .withDefault(BuildInfo.NESTED_HVM, false);
        }
    }

    private void passthrough() {
        boolean devices = config.has(DomainConfig.PCI_DEVICES) || config.has(DomainConfig.DTDEVS);
        CreateInfo.Passthrough mode = config.getOr(
                CreateInfo.PASSTHROUGH, devices ? CreateInfo.Passthrough.ENABLED : CreateInfo.Passthrough.DISABLED);
        if (mode == CreateInfo.Passthrough.DISABLED) {
            if (devices) {
                throw ConfigFailure.invalid(ConfigFailure.Problem.PASSTHROUGH_DISABLED, CreateInfo.PASSTHROUGH);
            }
            config = config.with(CreateInfo.PASSTHROUGH, mode);
            return;
        }
        Slot<DomainConfig, ?> asked =
                config.has(DomainConfig.PCI_DEVICES) ? DomainConfig.PCI_DEVICES : CreateInfo.PASSTHROUGH;
        if (!platform.hasIommu()) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.NO_IOMMU, asked);
        }
        config = config.with(CreateInfo.PASSTHROUGH, arch.passthroughMode(config, mode, asked));
    }

    /** These come before the defaults of memory and vCPUs, as in libxl, so unset ones count as huge and as none. */
    private void overheads() {
        if (config.has(BuildInfo.VNUMA_NODES) && config.isOnDemand()) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.VNUMA_WITH_POD, BuildInfo.TARGET_MEMKB);
        }
        if (config.has(BuildInfo.VNUMA_NODES) && config.type() == DomainType.PV) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.VNUMA_ON_PV, BuildInfo.VNUMA_NODES);
        }
        config = config.withDefault(
                        BuildInfo.SHADOW_MEMKB, Overhead.pagingKib(config, libxl.release()) + arch.extraPagingKib())
                .withDefault(BuildInfo.IOMMU_MEMKB, Overhead.iommuKib(config));
    }

    /** The old xl gives the first channel the number of the guest's first console, and libxl passes it over. */
    private void channels() {
        if (!libxl.release().has(Change.FIRST_CHANNEL) && config.has(DomainConfig.CHANNELS)) {
            List<Channel> channels = config.get(DomainConfig.CHANNELS);
            config = config.with(DomainConfig.CHANNELS, channels.subList(1, channels.size()));
        }
    }

    private void sizes() {
        if (config.get(BuildInfo.AVAIL_VCPUS).size() > MAX_ONLINE_VCPUS) {
            throw new LibxlException(ErrorCode.FAIL, new ConfigFailure.TooManyOnlineVcpus(MAX_ONLINE_VCPUS));
        }
        config = config.withDefault(BuildInfo.MAX_VCPUS, 1L)
                .withDefault(BuildInfo.AVAIL_VCPUS, IdSet.of(0))
                .withDefault(BuildInfo.NUMA_PLACEMENT, true)
                .withDefault(BuildInfo.MAX_MEMKB, BuildInfo.DEFAULT_MEMKB)
                .withDefault(BuildInfo.VIDEO_MEMKB, 0L)
                .withDefault(BuildInfo.STUBDOMAIN_MEMKB, 0L)
                .withDefault(BuildInfo.EVENT_CHANNELS, 1023L)
                .withDefault(BuildInfo.MAX_GRANT_VERSION, platform.has(HostCapability.GNTTAB_V2) ? 2L : 1L)
                .withDefault(BuildInfo.DEVICE_MODEL_VERSION, BuildInfo.DeviceModelVersion.QEMU_XEN);
        config = config.withDefault(BuildInfo.TARGET_MEMKB, config.get(BuildInfo.MAX_MEMKB));
    }

    private void switches() {
        config = config.withDefaults(
                        false,
                        List.of(
                                CreateInfo.DRIVER_DOMAIN,
                                CreateInfo.XEND_SUSPEND_EVTCHN_COMPAT,
                                BuildInfo.LOCALTIME,
                                BuildInfo.DISABLE_MIGRATE,
                                BuildInfo.DEVICE_MODEL_STUBDOMAIN,
                                BuildInfo.CLAIM_MODE,
                                BuildInfo.DM_RESTRICT,
                                BuildInfo.MSR_RELAXED,
                                BuildInfo.VPMU))
                .withDefaults(true, List.of(CreateInfo.RUN_HOTPLUG_SCRIPTS, BuildInfo.ACPI))
                .withDefault(BuildInfo.BOOTLOADER_RESTRICT, config.has(BuildInfo.BOOTLOADER_USER))
                .withDefault(CreateInfo.SSIDREF, DOMU_SSID)
                .withDefault(BuildInfo.BLKDEV_START, "xvda");
        if (config.type() == DomainType.PV) {
            config = config.withDefault(BuildInfo.SLACK_MEMKB, 0L).withDefault(BuildInfo.E820_HOST, false);
        } else if (config.type() == DomainType.PVH) {
            config = config.withDefault(BuildInfo.PVSHIM, false);
        }
    }

    private void features(boolean onDemand) {
        boolean altp2m = config.type() != DomainType.PV && (config.has(BuildInfo.ALTP2M) || config.get(HvmInfo.ALTP2M));
        if (altp2m && config.get(BuildInfo.NESTED_HVM)) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.NESTED_WITH_ALTP2M, BuildInfo.NESTED_HVM);
        }
        if (altp2m && onDemand) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.ALTP2M_WITH_POD, BuildInfo.MAX_MEMKB);
        }
        config = arch.withOwnFeatures(config);
        if (config.get(BuildInfo.VPMU) && !platform.has(HostCapability.VPMU)) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.NO_VPMU, BuildInfo.VPMU);
        }
    }
}
