package xlsim.hypervisor;

import java.util.UUID;
import xlsim.hypervisor.hardware.Altp2mSupport;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.XenLimits;

/**
 * What {@code XEN_DOMCTL_createdomain} is told.
 *
 * @param domid the id to use, or 0 for the next free one
 */
public record CreateDomainRequest(
        int domid, UUID uuid, DomainType type, int vcpus, int poolId, boolean iommu, Features features) {
    /** The settings that Xen checks at creation and the model needs no further. */
    public record Features(
            boolean shadowPaging,
            boolean nested,
            long grantFrames,
            long grantVersion,
            boolean vmtrace,
            Altp2m altp2m) {}

    /** Whether a guest is to have alternate p2m views, and how many. */
    public record Altp2m(boolean on, long views) {
        public static final Altp2m OFF = new Altp2m(false, 0);
    }

    /** Refuses what a platform cannot give any domain. */
    @Counterpart({"sanitise_domain_config", "arch_sanitise_domain_config"})
    void check(Platform platform) {
        require(vcpus >= 1, HypercallCheck.NO_VCPUS);
        require(vcpus <= XenLimits.maxVcpus(type), HypercallCheck.TOO_MANY_VCPUS);
        require(
                platform.has(type == DomainType.PV ? HostCapability.PV : HostCapability.HVM),
                HypercallCheck.GUEST_TYPE_UNSUPPORTED);
        require(features.grantFrames() >= 1, HypercallCheck.NO_GRANT_FRAMES);
        require(features.grantVersion() == 1 || features.grantVersion() == 2, HypercallCheck.BAD_GRANT_VERSION);
        if (platform.architecture().isArm()) {
            require(
                    features.grantVersion() == 1 || platform.has(HostCapability.GNTTAB_V2),
                    HypercallCheck.GRANT_VERSION_UNSUPPORTED);
            require(
                    !features.shadowPaging()
                            && !features.nested()
                            && !features.altp2m().on()
                            && !features.vmtrace(),
                    HypercallCheck.X86_FEATURE_ON_ARM);
        }
        require(!features.nested() || !features.shadowPaging(), HypercallCheck.NESTING_WITHOUT_HAP);
        require(
                !features.nested()
                        || platform.has(HostCapability.NESTED_VIRT)
                        || !platform.release().has(Change.NESTING_CHECK),
                HypercallCheck.NESTING_UNSUPPORTED);
        if (features.altp2m().on() || features.altp2m().views() != 0) {
            checkAltp2m(platform);
        }
        require(!features.vmtrace() || platform.has(HostCapability.VMTRACE), HypercallCheck.VMTRACE_UNSUPPORTED);
        require(!features.shadowPaging() || platform.has(HostCapability.SHADOW), HypercallCheck.SHADOW_UNSUPPORTED);
    }

    private void checkAltp2m(Platform platform) {
        Altp2m altp2m = features.altp2m();
        Altp2mSupport support = Altp2mSupport.of(platform);
        if (platform.release().has(Change.ALTP2M_AT_CREATION) && altp2m.on()) {

            require(type != DomainType.PV && !features.shadowPaging(), HypercallCheck.ALTP2M_WITHOUT_HAP);
        }
        if (platform.release().has(Change.ALTP2M_SUPPORT_CHECK)) {
            require(altp2m.on(), HypercallCheck.ALTP2M_COUNT_WITHOUT_MODE);
            require(support != Altp2mSupport.NOT_INTEL, HypercallCheck.ALTP2M_UNSUPPORTED);
            require(support != Altp2mSupport.NOT_BOOTED, HypercallCheck.ALTP2M_NOT_BOOTED);
            require(altp2m.views() >= 1 && altp2m.views() <= Altp2mSupport.MAX_VIEWS, HypercallCheck.BAD_ALTP2M_COUNT);
        }
    }

    private static void require(boolean holds, HypercallCheck check) {
        if (!holds) {
            throw new HypercallException(check);
        }
    }
}
