package xlsim.libxl.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Platform;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.sched.CpuPool;
import xlsim.hypervisor.topology.IdSet;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.memory.Overhead;
import xlsim.libxl.sched.Pools;

/** Fills in what a config leaves unset, and refuses the combinations that libxl refuses before it makes a domain. */
public final class Defaults {
    public static final long MEMORY_KIB = 32 * 1024;

    /** libxl compares the size of the vCPU bitmap in bytes with HVM's limit of 128 vCPUs. */
    private static final int MAX_ONLINE_VCPUS = 128 * Byte.SIZE;

    /** The security id of a guest that has no label. */
    private static final long DOMU_SSID = 12;

    private final Libxl libxl;
    private final Platform platform;
    private DomainConfig config;

    private Defaults(Libxl libxl, DomainConfig config) {
        this.libxl = libxl;
        this.config = config;
        platform = libxl.xen().platform();
    }

    public static DomainConfig complete(Libxl libxl, DomainConfig given) {
        var defaults = new Defaults(libxl, given);
        defaults.labels();
        defaults.pool();
        defaults.paging();
        defaults.passthrough();
        defaults.overheads();
        if (given.type() == DomainType.HVM) {
            defaults.config = HvmDefaults.complete(libxl, defaults.config);
        }
        defaults.sizes();
        defaults.switches();
        defaults.features(given.isOnDemand());
        return defaults.config;
    }

    private void labels() {
        if (config.has(CreateInfo.SSID_LABEL)) {
            libxl.warn(Libxl.NO_DOMAIN, "XSM Disabled: init_seclabel not supported");
        }
        if (config.has(BuildInfo.EXEC_SSID_LABEL)) {
            libxl.warn(Libxl.NO_DOMAIN, "XSM Disabled: seclabel not supported");
        }
        if (config.has(BuildInfo.DEVICE_MODEL_SSID_LABEL)) {
            libxl.warn(Libxl.NO_DOMAIN, "XSM Disabled: device_model_stubdomain_seclabel not supported");
        }
    }

    private void pool() {
        if (config.has(CreateInfo.POOL_NAME)) {
            String name = config.get(CreateInfo.POOL_NAME);
            CpuPool pool = Pools.find(libxl, name);
            if (pool == null) {
                throw invalid("Illegal pool specified: " + name, "this host's pools are " + Pools.allNames(libxl));
            }
            config = config.with(CreateInfo.POOLID, pool.id());
        }
    }

    private void paging() {
        if (config.type() != DomainType.PV) {
            if (!platform.has("hap") && !platform.has("shadow")) {
                throw invalid("neither hap nor shadow paging available", "this host can run only PV guests");
            }
            config = config.withDefault(CreateInfo.HAP, platform.has("hap"))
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
                throw invalid("passthrough disabled but devices are specified", "drop passthrough=\"disabled\"");
            }
            config = config.with(CreateInfo.PASSTHROUGH, mode);
            return;
        }
        if (!platform.has("hvm_directio") && !platform.has("pv_directio")) {
            throw invalid("passthrough not supported on this platform\n", "Xen found no IOMMU on this host");
        }
        if (config.type() == DomainType.PVH) {
            throw invalid("passthrough not yet supported for x86 PVH guests\n", "use type=\"hvm\" or type=\"pv\"");
        }
        String obstacle = obstacleToSharedPageTables();
        if (mode == CreateInfo.Passthrough.SHARE_PT && obstacle != null) {
            throw invalid("passthrough=\"share_pt\" " + obstacle + "\n", "passthrough=\"enabled\" picks what works");
        }
        if (mode == CreateInfo.Passthrough.ENABLED) {
            mode = obstacle == null ? CreateInfo.Passthrough.SHARE_PT : CreateInfo.Passthrough.SYNC_PT;
        }
        if (config.isOnDemand()) {
            throw invalid(
                    "IOMMU required for device passthrough but not supported together with PoD",
                    "a device cannot wait for a page to be populated; make maxmem equal to memory");
        }
        config = config.with(CreateInfo.PASSTHROUGH, mode);
    }

    private @Nullable String obstacleToSharedPageTables() {
        if (config.type() == DomainType.PV) {
            return "not valid for PV domain";
        }
        if (!platform.has("iommu_hap_pt_share")) {
            return "not supported on this platform";
        }
        return config.get(CreateInfo.HAP) ? null : "only valid for HAP guests";
    }

    /** These come before the defaults of memory and vCPUs, as in libxl, so unset ones count as huge and as none. */
    private void overheads() {
        if (config.has(BuildInfo.VNUMA_NODES) && config.isOnDemand()) {
            throw invalid(
                    "Cannot enable PoD and vNUMA at the same time",
                    "memory= is less than the sizes of the vnodes together; make it their sum, or leave it out");
        }
        if (config.has(BuildInfo.VNUMA_NODES) && config.type() == DomainType.PV) {
            throw invalid("PV vNUMA is not yet supported", "use type=\"hvm\", or drop vnuma=");
        }
        config = config.withDefault(BuildInfo.SHADOW_MEMKB, Overhead.pagingKib(config))
                .withDefault(BuildInfo.IOMMU_MEMKB, Overhead.iommuKib(config));
    }

    private void sizes() {
        if (config.get(BuildInfo.AVAIL_VCPUS).size() > MAX_ONLINE_VCPUS) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    Libxl.NO_DOMAIN,
                    "avail_vcpus bitmap contains too many VCPUS",
                    "vcpus= can be at most " + MAX_ONLINE_VCPUS);
        }
        config = config.withDefault(BuildInfo.MAX_VCPUS, 1L)
                .withDefault(BuildInfo.AVAIL_VCPUS, IdSet.of(0))
                .withDefault(BuildInfo.NUMA_PLACEMENT, true)
                .withDefault(BuildInfo.MAX_MEMKB, MEMORY_KIB)
                .withDefault(BuildInfo.VIDEO_MEMKB, 0L)
                .withDefault(BuildInfo.STUBDOMAIN_MEMKB, 0L)
                .withDefault(BuildInfo.EVENT_CHANNELS, 1023L)
                .withDefault(BuildInfo.MAX_GRANT_VERSION, platform.has("gnttab-v2") ? 2L : 1L)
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
            throw invalid("nestedhvm and altp2mhvm cannot be used together", "drop nestedhvm= or altp2m=");
        }
        if (altp2m && onDemand) {
            throw invalid("Cannot enable PoD and ALTP2M at the same time", "make maxmem equal to memory");
        }
        if (config.get(BuildInfo.VPMU) && !platform.has("vpmu")) {
            throw invalid("vPMU not supported on this platform", "Xen must be booted with the vpmu option");
        }
    }

    private LibxlException invalid(String line, String advice) {
        return libxl.fail(ErrorCode.INVAL, Libxl.NO_DOMAIN, line, advice);
    }
}
