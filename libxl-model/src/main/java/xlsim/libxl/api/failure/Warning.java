package xlsim.libxl.api.failure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Altp2mSupport;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.GuestBar;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.api.placement.Placement;
import xlsim.libxl.api.view.HideProblem;
import xlsim.libxl.api.view.PciUse;
import xlsim.libxl.api.view.ResetInfo;
import xlsim.libxl.util.schema.Slot;

/** Something that an operation met, and went on after. */
public sealed interface Warning extends Notice {
    /** The host lets it pass, and a guest or its data may come to harm. No plan has a step that gives one. */
    sealed interface Unsafe extends Warning {}

    /** A restored guest has another vendor's processor, or has lost features that it may use. */
    record CpuDiffers(CpuMismatch mismatch) implements Unsafe, CpuMismatch.Cause {}

    /** A guest that has come from another host writes to a disk that the two hosts do not share. */
    record DiskNotShared(String path, Backing atSource, Backing here) implements Unsafe {}

    /** A guest leaves the host of those to which it serves devices. */
    record BackendLeaves(String name, String frontend) implements Unsafe {}

    /** A guest is started on a host that cannot run its software. */
    record OtherArchitecture(Architecture guest, Architecture here) implements Unsafe {}

    /** A restored guest runs, and could not be booted here. */
    record NextBootFails(String name, Failure failure) implements Warning {}

    /** Whether the guest then lacks a disk, or can harm one or dom0. */
    default boolean isHazard() {
        return this instanceof ImageShared
                || this instanceof DiskNotServed
                || this instanceof ImageTakenAsRaw
                || this instanceof DiskUsedByDom0
                || this instanceof DiskNotWritable
                || this instanceof NetworkCutOff
                || this instanceof MountCutOff;
    }

    /** Two guests have an image file, and one of them writes to it. */
    record ImageShared(String path, String holder) implements Unsafe {}

    /** An HVM guest gets a disk only through its PV drivers. */
    record DiskNotEmulated(int domid, int index, String vdev, NotEmulated reason) implements Warning {}

    enum NotEmulated {
        FIFTH_DISK,
        LATE_CDROM,
        NUMBERED,
        IN_DRIVER_DOMAIN
    }

    /** Some QEMUs refuse a setting, and it is not known whether this host's does. */
    record QemuMayRefuse(QemuRefusal refusal) implements Warning {}

    /** QEMU cannot open a disk that it only serves as a backend. libxl does not wait for that, so the guest starts without it. */
    record DiskNotServed(String vdev, QemuRefusal refusal) implements Warning {}

    /** A disk is taken as raw, and the guest sees the bytes of an image in another format. */
    record ImageTakenAsRaw(String path, FileContent content) implements Warning {}

    /** The guest gets a disk that dom0 uses in a way that no script looks for. */
    record DiskUsedByDom0(String path, Dom0Use use, String where) implements Warning {}

    enum Dom0Use {
        MOUNTED,
        SWAP
    }

    /** A guest is to write to a disk, and cannot: it is read-only, or its file system is full. */
    record DiskNotWritable(MissingFile file) implements Warning {}

    /** All the disks of an HVM guest are blank. */
    record NothingToBoot(List<String> paths) implements Warning {
        public NothingToBoot {
            paths = List.copyOf(paths);
        }
    }

    /** Dom0 gives up the last function through which one of its interfaces reaches the network. */
    record NetworkCutOff(Bdf bdf, String name) implements Warning {}

    /** Dom0 gives up the function that a file system of its own hangs on. */
    record MountCutOff(Bdf bdf, String point) implements Warning {}

    record SharedQemuUser(int domid) implements Warning {}

    /** A disk is attached, but the guest has no QEMU to serve it. */
    record DiskWithoutBackend(String vdev) implements Warning {}

    record BackendAlreadyRemoved(String backendPath) implements Warning {}

    /** libxl's saved config still has a device that was detached. */
    record DetachedDeviceInConfig(int domid) implements Warning {}

    /** QEMU keeps the vCPUs of an HVM guest. */
    record VcpusKept(int count) implements Warning {}

    /** A step failed, and libxl goes on with the next. */
    record StepFailed(Failure failure) implements Warning {}

    /** A guest that shut down did not come back. */
    record RestartFailed(String name, Failure failure) implements Warning {}

    /** A guest goes on after a suspension, at which its monitor has exited. */
    record MonitorEnded(String name) implements Warning {}

    /** So many restarts of a guest had become due that they were left out. */
    record RestartsSkipped(String name, long count) implements Warning {}

    /** A security label has no effect, as Xen has no XSM. */
    record LabelIgnored(Label label) implements Warning {}

    enum Label {
        INITIAL,
        RUNNING,
        STUB_DOMAIN
    }

    record VideoRamIgnored() implements Warning {}

    /** A guest starts with altp2m on a host that cannot provide it. */
    record Altp2mInactive(Altp2mSupport support) implements Warning {}

    /** A guest with less memory than it sees has no driver to give the difference back. */
    record OnDemandWithoutBalloon(long kib, long maxKib) implements Warning {}

    /** A guest has xenstore quotas, which not every xenstored takes. */
    record QuotasNotModelled() implements Warning {}

    /** An Arm host has no PV guests, and makes a PVH one. */
    record PvOnArm() implements Warning {}

    /** An Arm guest starts, and a device of its own or of another domain's does not work.
     *
     * @param index the entry of the field that is at fault
     * @param node the node that it is about, or the empty string
     * @param other what the risk says, or the empty string
     * @param number an interrupt or a frame
     */
    record OfBoard(BoardRisk risk, Slot<DomainConfig, ?> field, int index, String node, String other, long number)
            implements Warning {}

    /** An entry of {@code iomem=} is mapped where an Arm guest has something of its own. */
    record OverGuestsOwn(int index, long frame, ArmLayout.Part part) implements Warning {}

    enum BoardRisk {
        NOT_MARKED,
        /** The other is the guest. */
        FRAMES_OF_GUEST,
        FRAMES_OF_NO_DEVICE,
        MASTER_WITHOUT_DTDEV,
        IRQ_MISSING,
        /** The number is what was given. */
        IRQ_WITHOUT_32,
        IRQ_WITHOUT_FRAMES,
        TREE_FRAMES_NOT_MAPPED,
        TREE_IRQ_NOT_GIVEN,
        /** The other is the driver domain. */
        SILO_FORBIDS_BACKEND
    }

    /** libxl knows nothing of a guest that Xen has started by itself. */
    record NoToolstackState(int domid) implements Warning {}

    /** A guest comes from a later release of Xen, which is not promised to work. */
    record FromLaterXen(Release origin, Release here) implements Unsafe {}

    /** Before Xen 4.18, a config's first channel is not made. */
    record FirstChannelLost(int domid) implements Warning {}

    /** The config gives a smaller paging pool than libxl would. */
    record SmallPagingPool(long kib, long defaultKib) implements Warning {}

    /** A new guest has more vCPUs than there are CPUs for it to run on. */
    record VcpusExceedCpus(int vcpus, int cpus) implements Warning {}

    record UsbRedirectionIgnored() implements Warning {}

    record StillPaused(int pauses) implements Warning {}

    /** A destroyed domain stays until a backend lets go of its pages. */
    record DomainLingers(int domid, String backend) implements Warning {}

    /** A destroyed domain stays until the references that were taken on a page by hand are dropped. */
    record PageStillReferenced(int domid, long mfn) implements Warning {}

    /**
     * No set of nodes fits the guest.
     *
     * @param boundless whether that is because its config gives no memory
     */
    record NotPlaced(Placement.Failed placement, boolean boundless) implements Warning {}

    record TooManyNodesToPlace(int nodes) implements Warning {}

    /** A guest's memory is on nodes on which it may not run. */
    record MemoryAwayFromCpus(NodeSet memory, NodeSet cpus, IdSet hard) implements Warning {}

    /** Some of a guest's memory is outside the nodes that it was placed on. */
    record Spilled(NodeSet placed, long remotePages, long totalPages, boolean lowMemoryAvoided) implements Warning {}

    record SoftAffinityUnreachable(int domid, int vcpu) implements Warning {}

    record AffinityNotSet(int domid, int vcpu) implements Warning {}

    record AffinityContradictsVnode(int vcpu, boolean hard) implements Warning {}

    /** Some of a guest's several vnodes have no distances, which xl then makes 0. */
    record VdistancesMissing(IdSet vnodes) implements Warning {}

    /**
     * Some vnodes have other distances than their physical nodes.
     *
     * @param given the distances of the first of them
     * @param host what the host has in their place
     */
    record VdistancesUnlikeHost(IdSet vnodes, List<Long> given, List<Long> host) implements Warning {
        public VdistancesUnlikeHost {
            given = List.copyOf(given);
            host = List.copyOf(host);
        }
    }

    /** A guest is built with only what its vnodes add up to, which is less than its config's memory. */
    record VnodesBelowMemory(long vnodesKib, long memoryKib) implements Warning {}

    /** A guest has PCI devices on nodes on which it has no vnode. */
    record VnodesAwayFromDevices(NodeSet pnodes, NodeSet devices) implements Warning {}

    record PoolWithoutMemory(NodeSet nodes) implements Warning {}

    /** A guest that is not running has a new memory target. */
    record TargetDeferred() implements Warning {}

    /** A guest got less memory than it asked for. */
    record MemoryRanOut(Shortage shortage) implements Warning {}

    record AlreadyAssignable(Bdf bdf) implements Warning {}

    /**
     * A function had no driver when pciback took it.
     *
     * @param earlierPath the driver that it had before that, if any
     */
    record NoDriverToUnbind(Bdf bdf, @Nullable String earlierPath) implements Warning {}

    record NoDriverToRebind() implements Warning {}

    record Rebinding(String driverPath) implements Warning {}

    record NotReset(ResetInfo reset) implements Warning {}

    /**
     * BARs of an HVM guest that have no address.
     *
     * @param fitAtBoot whether they were plugged into a running guest, and would have found room at its boot
     * @param betterHoleMib the {@code mmio_hole} that makes room, or 0 if none does
     */
    record BarsDoNotFit(List<GuestBar> bars, long holeMib, boolean fitAtBoot, long betterHoleMib) implements Warning {
        public BarsDoNotFit {
            bars = List.copyOf(bars);
        }
    }

    /** A function is behind a bridge to conventional PCI, with others that its guest does not have. */
    record NotIsolated(Bdf bdf, Bdf bridge, List<PciUse> others) implements Warning {
        public NotIsolated {
            others = List.copyOf(others);
        }
    }

    /** A physical function has left its driver, without which its virtual ones do not work. */
    record VirtualFunctionsLost(Bdf bdf, List<PciUse> functions) implements Warning {
        public VirtualFunctionsLost {
            functions = List.copyOf(functions);
        }
    }

    /** A virtual function was given to a guest after its physical one had left its driver. */
    record PhysicalFunctionTaken(Bdf bdf, PciUse physical) implements Warning {}

    record HideListWrong(HideProblem problem) implements Warning {}

    /**
     * The device that an earlier import had at an address has another now.
     *
     * @param occupant what is at the old address now, if anything
     */
    record AddressMoved(Bdf bdf, Bdf now, @Nullable String occupant) implements Warning {}

    /** Dom0's hide list lacks an address, and has others that no guest has. */
    record AddressNotHidden(Bdf bdf, List<Bdf> idle) implements Warning {
        public AddressNotHidden {
            idle = List.copyOf(idle);
        }
    }

    /** Of a device that was named whole, a guest got one function. */
    record OnlyLastFunction(Bdf given, List<Bdf> left) implements Warning {
        public OnlyLastFunction {
            left = List.copyOf(left);
        }
    }

    /** A function was given to a guest that has RAM where its reserved region is. */
    record RmrrOverRam(Bdf bdf, FrameRange region) implements Warning {}

    /** An HVM guest did not let go of a function, which is taken all the same. */
    record UnplugForced(int domid, String qemuId) implements Warning {}

    record CapabilityHidden(Bdf bdf, int offset) implements Warning {}

    /** libxl has dropped its note that another guest holds a function. */
    record OwnerForgotten(Bdf bdf) implements Warning {}

    record RdmIgnored(ReservedMemory.Region region, FrameRange ram) implements Warning {}

    /** A device is on a port that its paravirtual controller does not have. */
    record NoSuchUsbPort(long port, long ports) implements Warning {}

    /** libxl has noted a new emulated controller that QEMU lacks. */
    record UsbControllerNotPlugged() implements Warning {}

    record UsbControllerAdded(int devid) implements Warning {}
}
