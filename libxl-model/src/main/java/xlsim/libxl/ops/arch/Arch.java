package xlsim.libxl.ops.arch;

import xlsim.hypervisor.board.ArmSettings;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Slot;

/** What libxl does differently on each architecture. No other code of the toolstack asks which one a host has. */
public sealed interface Arch permits X86Arch, ArmArch {
    static Arch of(Platform platform) {
        return switch (platform.architecture()) {
            case X86, UNKNOWN -> new X86Arch(platform);
            case ARM64, ARM32 -> new ArmArch(platform);
        };
    }

    /** Settles a guest's type, and the defaults that differ from those of other architectures. */
    @Counterpart({"libxl__arch_domain_create_info_setdefault", "libxl__arch_domain_build_info_setdefault"})
    DomainConfig withDefaults(Libxl libxl, DomainConfig given);

    /**
     * How the IOMMU is to get the page tables of a guest that wants it.
     *
     * @param asked the setting that wants it
     */
    @Counterpart("libxl__arch_passthrough_mode_setdefault")
    CreateInfo.Passthrough passthroughMode(
            DomainConfig config, CreateInfo.Passthrough wanted, Slot<DomainConfig, ?> asked);

    /** Refuses the features that only another architecture has, and takes away the defaults of those. */
    DomainConfig withOwnFeatures(DomainConfig config);

    /** What Xen is told of a new domain beyond what it is told everywhere. */
    @Counterpart("libxl__arch_domain_prepare_config")
    default ArmSettings settings(Libxl libxl, DomainConfig config) {
        return ArmSettings.DEFAULT;
    }

    /** What a paging pool gets on top of what the guest's size needs. */
    default long extraPagingKib() {
        return 0;
    }

    /** Refuses a kernel or a description of the hardware that the builder cannot load. Those of x86 are in {@code KernelLoader}. */
    @Counterpart("libxl__arch_domain_init_hw_description")
    default void checkImages(Libxl libxl, DomainConfig config) {}

    /** Refuses to change the memory of a domain whose overhead libxl cannot work out. */
    @Counterpart("libxl__arch_extra_memory")
    default void requireKnownOverhead(Libxl libxl, Domain domain) {}

    /** The frames that the builder itself needs in an HVM or PVH guest. */
    FrameRange specialFrames(DomainConfig config);

    /** Where a guest has its ring to xenstore. */
    long storeFrame();

    long consoleFrame();

    /** Where a guest's memory lies among its own frames. */
    @Counterpart("libxl__arch_domain_finalise_hw_description")
    GuestLayout layout(DomainConfig config, ReservedMemory reserved);

    /** Refuses the I/O ports, interrupts and device memory that a guest cannot be given. */
    @Counterpart("domcreate_launch_dm")
    void grantHardware(Libxl libxl, int domid, DomainConfig config);

    /** Refuses the nodes of the host's device tree that a guest cannot be given. */
    @Counterpart("libxl__add_dtdevs")
    default void assignNodes(Libxl libxl, int domid, DomainConfig config) {}

    /** Whether Xen can send a guest a button press or an NMI. */
    boolean hasTriggers();

    /** Whether a dom0 of some type can map an interrupt line into a guest. */
    boolean passesOnInterrupts(DomainType dom0);

    /** Whether the host and its guests learn of their hardware from device trees. */
    boolean hasDeviceTree();

    /** Whether guests can be saved and restored, and so migrated. */
    @Counterpart("LIBXL_HAVE_NO_SUSPEND_RESUME")
    boolean canSave();

    /** Refuses a host on which guests cannot be saved or restored. */
    default void requireSaving() {
        if (!canSave()) {
            throw new LibxlException(ErrorCode.FAIL, new PowerFailure.HostCannotSave());
        }
    }
}
