package xlsim.libxl.api.failure;

import java.util.List;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.util.schema.Slot;

/** What only an Arm host refuses. */
public sealed interface BoardFailure extends Failure {
    /** A guest asks for longer vectors than the host has, which may be none. */
    record SveUnavailable(long bits, long most) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return ArmInfo.SVE_VL;
        }
    }

    /** An interrupt of {@code irqs=} is one that the guest's UART or a virtio device takes. */
    record IrqOfVirtualDevice(int index, long irq) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.IRQS;
        }
    }

    record TooManyVirtioDevices(int count) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return DomainConfig.VIRTIOS;
        }
    }

    record VirtioType(int index, String type) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return DomainConfig.VIRTIOS;
        }
    }

    record NotAnImage(String path) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.KERNEL;
        }
    }

    record AcpiOn32Bit(String path) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.ACPI;
        }
    }

    record NoRoomForImages(long leastMib) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.TARGET_MEMKB;
        }
    }

    /** All of {@code maxmem} is populated, and that is more than the guest may have. */
    record MaximumAboveTarget(long kib, long maxKib) implements BoardFailure {
        /** A guest may have 1 MiB more than its target, so that the RAM may fit where the rings then do not. */
        public boolean lacksOnlyRings() {
            return maxKib - kib <= 1024;
        }

        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.MAX_MEMKB;
        }
    }

    record BadPartialTree(String path, Defect defect, String detail) implements BoardFailure {
        public enum Defect {
            MISSING,
            NOT_COMPILED,
            DAMAGED,
            NO_PASSTHROUGH_NODE
        }

        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.DEVICE_TREE;
        }
    }

    /** Why a guest cannot have an interrupt, some frames or a node. */
    enum Obstacle {
        /** No node has it, or for an interrupt no node can. */
        NO_NODE,
        RAM,
        XEN,
        DOM0,
        GUEST,
        LISTED_TWICE,
        NO_IOMMU
    }

    /** An entry of {@code irqs=} is refused.
     *
     * @param holder the guest or the node that the obstacle is about, or the empty string
     * @param meant the node that has this number in the tree, or the empty string
     */
    record IrqRefused(int domid, int index, long irq, Obstacle obstacle, String holder, String meant)
            implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.IRQS;
        }
    }

    /** An entry of {@code iomem=} is refused.
     *
     * @param node the one that the obstacle is about, or else one that the entry begins in or was meant for; or the empty string
     * @param own the frames of that node
     */
    record FramesRefused(
            int domid, int index, long first, long last, Obstacle obstacle, String node, List<FrameRange> own)
            implements BoardFailure {
        public FramesRefused {
            own = List.copyOf(own);
        }

        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.IOMEM;
        }
    }

    /** An entry of {@code dtdev=} is refused.
     *
     * @param other the guest that has it, or the path that was probably meant; or the empty string
     */
    record NodeRefused(int domid, int index, String path, Obstacle obstacle, String other) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return DomainConfig.DTDEVS;
        }
    }

    record NoIoPorts(int domid, long first, long last) implements BoardFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.IOPORTS;
        }
    }

    /** libxl aborts as it changes the memory of a domain whose saved config does not set {@code acpi}. */
    record AcpiUnset(int domid) implements BoardFailure {}

    /** Xen has started the guest by itself, so that libxl has no config of it, and cannot give it a device. */
    record NoToolstackState(int domid, boolean isOfDevice) implements BoardFailure {}
}
