package xlsim.libxl.api.failure;

import java.util.List;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.util.schema.Slot;

/** A config that libxl refuses. */
public sealed interface ConfigFailure extends Failure {
    /** The refusals that have no figures. */
    enum Problem {
        NO_PAGING,
        PASSTHROUGH_DISABLED,
        NO_IOMMU,
        PASSTHROUGH_ON_PVH,
        SHARE_PT_ON_PV,
        SHARE_PT_UNSUPPORTED,
        SHARE_PT_WITHOUT_HAP,
        PASSTHROUGH_WITH_POD,
        VNUMA_WITH_POD,
        VNUMA_ON_PV,
        NESTED_WITH_ALTP2M,
        ALTP2M_WITH_POD,
        NO_VPMU,
        TRADITIONAL_NEEDS_ROMBIOS,
        ROMBIOS_NEEDS_TRADITIONAL,
        BOOT_PARAMETERS_WITHOUT_KERNEL,
        QXL_ON_TRADITIONAL,
        USB_SETTINGS_MIXED,
        VIRIDIAN_WITHOUT_BASE,
        LLC_COLORING,
        TSC_PARAVIRT,
        DEVICE_TREE_NODES,
        BOOTLOADER_WITHOUT_DISK,
        HVM_ON_ARM,
        SYNC_PT_ON_ARM,

        TRAPS_ON_X86,
        SPICE_WITHOUT_PORT,
        SPICE_WITHOUT_PASSWORD,
        SPICE_EMPTY_PASSWORD,
        USB_VERSION,
        USB_REDIRECTIONS,
        VNC_DISPLAY_TWICE,
        VNUMA_ON_PVH
    }

    /** The refusal of a config before its domain is made. */
    static LibxlException invalid(Problem problem, Slot<DomainConfig, ?> field) {
        return new LibxlException(ErrorCode.INVAL, new Refused(NO_DOMAIN, problem, field));
    }

    record Refused(int domid, Problem problem, Slot<DomainConfig, ?> field) implements ConfigFailure {}

    record UnknownPool(String name, List<String> pools) implements ConfigFailure {
        public UnknownPool {
            pools = List.copyOf(pools);
        }

        @Override
        public Slot<DomainConfig, ?> field() {
            return CreateInfo.POOL_NAME;
        }
    }

    record TooManyOnlineVcpus(int most) implements ConfigFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.AVAIL_VCPUS;
        }
    }

    record TooLittleVideoRam(HvmInfo.Vga vga, BuildInfo.DeviceModelVersion version, long leastMib)
            implements ConfigFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.VIDEO_MEMKB;
        }
    }

    /** A xenstore quota that no xenstored takes. */
    record BadQuota(int domid, int index) implements ConfigFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.XENSTORE_QUOTA;
        }
    }

    /** An interrupt line of {@code irqs=}, which this release does not let a PVH dom0 map. */
    record IrqFromPvhDom0(int domid, long irq) implements ConfigFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.IRQS;
        }
    }
}
