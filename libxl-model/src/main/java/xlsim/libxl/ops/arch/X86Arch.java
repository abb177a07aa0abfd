package xlsim.libxl.ops.arch;

import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Slot;

/** An x86 host, which has PV, PVH and HVM guests. */
record X86Arch(Platform platform) implements Arch {
    @Override
    public DomainConfig withDefaults(Libxl libxl, DomainConfig given) {
        return given;
    }

    @Override
    public CreateInfo.Passthrough passthroughMode(
            DomainConfig config, CreateInfo.Passthrough wanted, Slot<DomainConfig, ?> asked) {
        if (config.type() == DomainType.PVH) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.PASSTHROUGH_ON_PVH, asked);
        }
        ConfigFailure.Problem obstacle = obstacleToSharedPageTables(config);
        if (wanted == CreateInfo.Passthrough.SHARE_PT && obstacle != null) {
            throw ConfigFailure.invalid(obstacle, CreateInfo.PASSTHROUGH);
        }
        if (config.isOnDemand()) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.PASSTHROUGH_WITH_POD, BuildInfo.MAX_MEMKB);
        }
        if (wanted != CreateInfo.Passthrough.ENABLED) {
            return wanted;
        }
        return obstacle == null ? CreateInfo.Passthrough.SHARE_PT : CreateInfo.Passthrough.SYNC_PT;
    }

    @Override
    public DomainConfig withOwnFeatures(DomainConfig config) {
        if (config.get(BuildInfo.TRAP_UNMAPPED_ACCESSES)) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.TRAPS_ON_X86, BuildInfo.TRAP_UNMAPPED_ACCESSES);
        }
        return config;
    }

    @Override
    public FrameRange specialFrames(DomainConfig config) {
        return new FrameRange(GuestLayout.SPECIAL.end() - GuestLayout.specialPages(config), GuestLayout.SPECIAL.end());
    }

    /** That of an HVM guest. A PV guest's is given as the same, and so is the console's. */
    @Override
    public long storeFrame() {
        return 0xfeffc;
    }

    @Override
    public long consoleFrame() {
        return 0xfefff;
    }

    @Override
    public boolean hasTriggers() {
        return true;
    }

    @Override
    public GuestLayout layout(DomainConfig config, ReservedMemory reserved) {
        return config.type() == DomainType.PV
                ? GuestLayout.paravirtual(config, platform.memoryMap())
                : GuestLayout.translated(config, reserved.split(), reserved.reserved());
    }

    @Override
    public void grantHardware(Libxl libxl, int domid, DomainConfig config) {
        if (config.has(BuildInfo.IOPORTS) || config.has(BuildInfo.IRQS) || config.has(BuildInfo.IOMEM)) {
            HardwareAccess.check(platform, domid, config);
        }
    }

    @Override
    public boolean passesOnInterrupts(DomainType dom0) {
        return dom0 == DomainType.PV || platform.release().has(Change.PVH_DOM0_INTERRUPTS);
    }

    @Override
    public boolean hasDeviceTree() {
        return false;
    }

    @Override
    public boolean canSave() {
        return true;
    }

    private ConfigFailure.@Nullable Problem obstacleToSharedPageTables(DomainConfig config) {
        if (config.type() == DomainType.PV) {
            return ConfigFailure.Problem.SHARE_PT_ON_PV;
        }
        if (!platform.has(HostCapability.IOMMU_HAP_PT_SHARE)) {
            return ConfigFailure.Problem.SHARE_PT_UNSUPPORTED;
        }
        return config.get(CreateInfo.HAP) ? null : ConfigFailure.Problem.SHARE_PT_WITHOUT_HAP;
    }
}
