package xlsim.libxl.ops.arch;

import java.util.List;
import xlsim.hypervisor.board.ArmSettings;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.MemFlags;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Slot;

/** An Arm host, whose one type of guest is PVH. */
record ArmArch(Platform platform) implements Arch {
    private static final long EXTRA_PAGING_KIB = 512;
    private static final long SVE_STEP_BITS = 128;

    @Override
    public DomainConfig withDefaults(Libxl libxl, DomainConfig given) {
        if (given.type() == DomainType.HVM) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.HVM_ON_ARM, CreateInfo.TYPE);
        }
        if (given.type() == DomainType.PV) {
            libxl.warn(new Warning.PvOnArm());
        }
        long bits = Math.max(0, given.get(ArmInfo.SVE_VL).ordinal() - 1) * SVE_STEP_BITS;
        String most = platform.info().field("arm_sve_vector_length");
        long mostBits = most.matches("\\d{1,4}") ? Long.parseLong(most) : 0;
        if (given.get(ArmInfo.SVE_VL) != ArmInfo.Sve.DISABLED
                && (mostBits == 0 || bits > mostBits)
                && !libxl.isImporting()) {
            throw new LibxlException(ErrorCode.FAIL, new BoardFailure.SveUnavailable(bits, mostBits));
        }
        return given.with(CreateInfo.TYPE, DomainType.PVH).withDefault(BuildInfo.ACPI, false);
    }

    /** An Arm IOMMU always shares the CPU's page tables. */
    @Override
    public CreateInfo.Passthrough passthroughMode(
            DomainConfig config, CreateInfo.Passthrough wanted, Slot<DomainConfig, ?> asked) {
        if (wanted == CreateInfo.Passthrough.SYNC_PT) {
            throw ConfigFailure.invalid(ConfigFailure.Problem.SYNC_PT_ON_ARM, CreateInfo.PASSTHROUGH);
        }
        return CreateInfo.Passthrough.SHARE_PT;
    }

    @Override
    public DomainConfig withOwnFeatures(DomainConfig config) {
        return config.without(BuildInfo.MSR_RELAXED);
    }

    @Override
    public ArmSettings settings(Libxl libxl, DomainConfig config) {
        int virtio = ArmLayout.virtioDevices(config);
        if (virtio > ArmLayout.MAX_VIRTIO_DEVICES) {
            throw new LibxlException(ErrorCode.FAIL, new BoardFailure.TooManyVirtioDevices(virtio));
        }
        long first =
                config.get(ArmInfo.VUART) == ArmInfo.Vuart.SBSA_UART ? ArmLayout.UART_IRQ : ArmLayout.FIRST_VIRTIO_IRQ;
        List<Long> irqs = config.get(BuildInfo.IRQS);
        long spis = config.get(ArmInfo.NR_SPIS);
        for (int i = 0; i < irqs.size(); i++) {
            if (irqs.get(i) >= first && irqs.get(i) < ArmLayout.FIRST_VIRTIO_IRQ + virtio) {
                throw new LibxlException(ErrorCode.FAIL, new BoardFailure.IrqOfVirtualDevice(i, irqs.get(i)));
            }
            spis = Math.max(spis, irqs.get(i) - Gic.FIRST_SPI + 1);
        }
        int gic =
                switch (config.get(ArmInfo.GIC_VERSION)) {
                    case DEFAULT -> 0;
                    case V2 -> 2;
                    case V3 -> 3;
                };
        BoardFacts.Tee tee = BoardFacts.Tee.valueOf(config.get(BuildInfo.TEE).name());
        Board board = libxl.xen().board();
        if ((gic != 0 || config.get(BuildInfo.MAX_VCPUS) > Gic.maxVcpus(2)) && board.gicVersion(platform) == 0) {
            libxl.report(new Assumption.BoardHas("gic_version"));
        }
        if (tee != BoardFacts.Tee.NONE && board.facts().tee() == BoardFacts.Tee.UNKNOWN) {
            libxl.report(new Assumption.BoardHas("tee"));
        }
        return libxl.isImporting() ? ArmSettings.DEFAULT : new ArmSettings(gic, spis, tee);
    }

    @Override
    public long extraPagingKib() {
        return platform.release().has(Change.SMALLER_PAGING_POOL) ? EXTRA_PAGING_KIB : 0;
    }

    @Override
    public void checkImages(Libxl libxl, DomainConfig config) {
        new ArmImages(libxl, config).check();
    }

    @Override
    public void requireKnownOverhead(Libxl libxl, Domain domain) {
        if (DomainState.lacksToolstackState(libxl, domain)) {
            throw new LibxlException(ErrorCode.FAIL, new BoardFailure.NoToolstackState(domain.id(), false));
        }
        if (!libxl.host().config(domain).has(BuildInfo.ACPI)) {
            throw new LibxlException(ErrorCode.FAIL, new BoardFailure.AcpiUnset(domain.id()));
        }
    }

    @Override
    public FrameRange specialFrames(DomainConfig config) {
        return ArmLayout.SPECIAL;
    }

    @Override
    public long storeFrame() {
        return ArmLayout.STORE_FRAME;
    }

    @Override
    public long consoleFrame() {
        return ArmLayout.CONSOLE_FRAME;
    }

    @Override
    public boolean hasTriggers() {
        return false;
    }

    /** There is no populate-on-demand. Only a guest that is imported after it has ballooned down has less than its maximum. */
    @Override
    public GuestLayout layout(DomainConfig config, ReservedMemory reserved) {
        List<FrameRange> banks =
                ArmLayout.ram(Math.min(config.get(BuildInfo.TARGET_MEMKB), config.get(BuildInfo.MAX_MEMKB)));
        return new GuestLayout(
                banks.stream()
                        .map(bank -> E820Entry.of(bank, E820Entry.Type.RAM))
                        .toList(),
                banks.stream()
                        .map(bank -> new GuestLayout.Range(bank, MemFlags.NO_NODE))
                        .toList(),
                0);
    }

    @Override
    public void grantHardware(Libxl libxl, int domid, DomainConfig config) {
        new BoardAccess(libxl, domid, config).grant();
    }

    @Override
    public void assignNodes(Libxl libxl, int domid, DomainConfig config) {
        new BoardAccess(libxl, domid, config).assignNodes();
    }

    @Override
    public boolean passesOnInterrupts(DomainType dom0) {
        return true;
    }

    @Override
    public boolean hasDeviceTree() {
        return true;
    }

    @Override
    public boolean canSave() {
        return false;
    }
}
