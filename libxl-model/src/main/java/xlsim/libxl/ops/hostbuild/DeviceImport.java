package xlsim.libxl.ops.hostbuild;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.dom0.Dom0Kernel;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.HideList;
import xlsim.hypervisor.hardware.HostUsbDevice;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.hardware.Rmrr;
import xlsim.hypervisor.hardware.Sriov;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.iommu.Iommu;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.vpci.VpciState;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.hostspec.DeviceCapture;
import xlsim.libxl.api.view.PciUse;
import xlsim.libxl.ops.pci.Assignable;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.usb.UsbDeviceKind;

/** Adds the devices of a capture to a host. A bus that the capture has replaces the host's. */
public final class DeviceImport {
    private final Libxl libxl;
    private final Xen xen;
    private final DeviceCapture capture;
    private final List<Assumption> assumptions = new ArrayList<>();

    private DeviceImport(Libxl libxl, DeviceCapture capture) {
        this.libxl = libxl;
        this.capture = capture;
        xen = libxl.xen();
    }

    /** Merges the devices, or refuses before it changes anything if they would replace one that a guest has. */
    public static List<Assumption> merge(Libxl libxl, DeviceCapture capture) {
        var merger = new DeviceImport(libxl, capture);
        List<Bdf> functions = merger.replacedFunctions();
        List<HostUsbDevice> usb = merger.replacedUsb();
        PciTree before = libxl.xen().pci();
        merger.mergePci(functions);
        merger.assumptions.addAll(noteMoves(libxl, before));
        merger.mergeUsb(usb);
        return List.copyOf(merger.assumptions);
    }

    /** Notes which of the host's devices had another address in an earlier tree. */
    public static List<Assumption> noteMoves(Libxl libxl, PciTree before) {
        PciTree now = libxl.xen().pci();
        Map<Bdf, Bdf> moves = PciMoves.between(before, now.functions());
        libxl.xen().iommu().setTree(new PciTree(now.functions(), now.rmrrs(), moves));
        return moves.entrySet().stream()
                .filter(move -> !move.getValue().equals(before.moves().get(move.getKey())))
                .<Assumption>map(move -> new Assumption.PciMoved(move.getKey(), move.getValue()))
                .toList();
    }

    private List<Bdf> replacedFunctions() {
        List<Bdf> replaced = xen.pci().functions().stream()
                .filter(old -> capture.functions().stream().anyMatch(added -> displaces(added, old)))
                .map(PciFunction::bdf)
                .toList();
        for (Bdf bdf : replaced) {
            PciUse use = Assignable.use(libxl, bdf);
            if (use.isWithGuest()) {
                throw new LibxlException(ErrorCode.INVAL, new HostFailure.CaptureReplacesPci(bdf, use.guestName()));
            }
        }
        return replaced;
    }

    private List<HostUsbDevice> replacedUsb() {
        List<HostUsbDevice> replaced = xen.dom0().usb().stream()
                .filter(old -> capture.usb().stream().anyMatch(added -> added.bus() == old.bus()))
                .toList();
        for (HostUsbDevice old : replaced) {
            Domain holder = UsbDeviceKind.holder(libxl, old);
            if (holder != null) {
                throw new LibxlException(
                        ErrorCode.INVAL,
                        new HostFailure.CaptureReplacesUsb(
                                old.bus(), libxl.names().display(holder.id())));
            }
        }
        return replaced;
    }

    /** Takes away all that Xen, dom0 and libxl have noted of a function that is gone. */
    static void forget(Libxl libxl, Bdf bdf) {
        libxl.xen().iommu().restore(bdf, null);
        libxl.xen().dom0().forget(bdf);
        Assignable.note(libxl, bdf, "name", null);
        Assignable.note(libxl, bdf, "driver_path", null);
    }

    private void mergePci(List<Bdf> replaced) {
        var functions = new TreeMap<Bdf, PciFunction>();
        xen.pci().functions().forEach(old -> functions.put(old.bdf(), old));
        for (Bdf bdf : replaced) {
            functions.remove(bdf);
            forget(libxl, bdf);
        }
        if (!replaced.isEmpty()) {
            assumptions.add(new Assumption.PciReplaced(replaced));
        }
        for (PciFunction added : capture.functions()) {
            PciFunction function = withKnownNode(added);
            // A kernel lists no file for a function that it cannot reset.
            functions.put(function.bdf(), capture.resets().isEmpty() ? function : function.withKernelResets(List.of()));
            bindAsCaptured(function.bdf().toString());
        }
        addVirtualFunctions(functions);
        capture.resets()
                .forEach((bdf, methods) ->
                        functions.computeIfPresent(bdf, (key, function) -> function.withKernelResets(methods)));
        xen.iommu().setTree(new PciTree(functions.values(), regions(replaced)));
        List<Bdf> missing = Stream.of(
                        capture.regions().stream().flatMap(region -> region.devices().stream()),
                        capture.resets().keySet().stream(),
                        capture.assignable().keySet().stream())
                .flatMap(Function.identity())
                .filter(bdf -> !functions.containsKey(bdf))
                .distinct()
                .toList();
        if (!missing.isEmpty()) {
            assumptions.add(new Assumption.PciMissing(missing));
        }
        if (capture.hide() != null) {
            applyHideList(capture.hide());
        }
        functions.keySet().forEach(this::restoreAssignable);
    }

    /** Completes the virtual functions of the physical ones that the capture has, or has one of. */
    private void addVirtualFunctions(Map<Bdf, PciFunction> functions) {
        Set<Bdf> captured = capture.functions().stream().map(PciFunction::bdf).collect(Collectors.toSet());
        for (PciFunction physical : List.copyOf(functions.values())) {
            var madeUp = new ArrayList<Bdf>();
            for (PciFunction virtual : VirtualFunctions.of(physical, functions::get)) {
                if ((captured.contains(physical.bdf()) || captured.contains(virtual.bdf()))
                        && functions.put(virtual.bdf(), virtual) == null) {
                    madeUp.add(virtual.bdf());
                }
            }
            if (!madeUp.isEmpty()) {
                assumptions.add(new Assumption.VirtualFunctionsMadeUp(
                        physical.bdf(),
                        madeUp,
                        requireNonNull(Sriov.of(physical)).knowsBarSizes()));
            }
        }
        List<Bdf> bare = captured.stream()
                .map(functions::get)
                .filter(function -> function.isVirtual()
                        && (function.id() == -1 || function.bars().isEmpty()))
                .map(PciFunction::bdf)
                .sorted()
                .toList();
        if (!bare.isEmpty()) {
            assumptions.add(new Assumption.VirtualFunctionsIncomplete(bare));
        }
    }

    /** pciback takes what the list names, unless the capture shows what really became of it. */
    private void applyHideList(String text) {
        HideList list = HideList.parse(text);
        boolean loaded = (list.faultAt() == null && mayHavePciback())
                || xen.dom0().drivers().containsValue(Dom0Kernel.PCIBACK)
                || !capture.assignable().isEmpty();
        xen.dom0().setPciback(text, loaded);
        boolean showsDrivers = capture.functions().stream().anyMatch(function -> capture.drivers()
                .containsKey(function.bdf().toString()));
        for (Bdf bdf : xen.pci().addresses()) {
            if (loaded && list.faultAt() == null && !showsDrivers && list.names(bdf)) {
                xen.dom0().bind(bdf.toString(), Dom0Kernel.PCIBACK);
            }
        }
    }

    /** Where the dumps do not say, a host that has been captured in depth knows. */
    private boolean mayHavePciback() {
        if (capture.pciback() != null) {
            return capture.pciback() == Installation.ModuleState.LOADED;
        }
        return xen.dom0().isPcibackLoaded()
                || !xen.dom0()
                        .inventory()
                        .survey()
                        .installation()
                        .modules()
                        .containsKey(Installation.KernelModule.XEN_PCIBACK);
    }

    /** A dump that does not give a function's node leaves it on the node that the same function had. */
    private PciFunction withKnownNode(PciFunction added) {
        PciFunction known = xen.pci().find(added.bdf());
        return known != null && known.id() == added.id() && added.node() < 0 ? added.onNode(known.node()) : added;
    }

    private List<Rmrr> regions(List<Bdf> replaced) {
        var byStart = new LinkedHashMap<Long, Rmrr>();
        for (Rmrr old : xen.pci().rmrrs()) {
            if (!replaced.containsAll(old.devices())) {
                byStart.put(old.frames().start(), old);
            }
        }
        capture.regions().forEach(region -> byStart.put(region.frames().start(), region));
        return List.copyOf(byStart.values());
    }

    private void restoreAssignable(Bdf bdf) {
        String name = capture.assignable().get(bdf);
        if (name != null && xen.iommu().owner(bdf) == 0) {
            xen.dom0().bind(bdf.toString(), Dom0Kernel.PCIBACK);
        }
        if (xen.dom0().isHeldByPciback(bdf) && xen.iommu().owner(bdf) == 0) {
            xen.iommu().restore(bdf, new Iommu.Assignment(Iommu.DOMID_IO, new VpciState()));
        }
        if (name != null && !name.isEmpty()) {
            Assignable.note(libxl, bdf, "name", name);
        }
    }

    private void mergeUsb(List<HostUsbDevice> replaced) {
        if (capture.usb().isEmpty()) {
            return;
        }
        replaced.forEach(old -> old.interfaces().forEach(name -> xen.dom0().bind(name, null)));
        replaced.stream()
                .map(HostUsbDevice::bus)
                .distinct()
                .sorted()
                .forEach(bus -> assumptions.add(new Assumption.UsbBusReplaced(bus)));
        var all = new ArrayList<>(xen.dom0().usb());
        all.removeAll(replaced);
        all.addAll(capture.usb());
        all.sort(Comparator.comparingInt(HostUsbDevice::bus).thenComparingInt(HostUsbDevice::address));
        xen.dom0().setUsb(all);
        capture.usb().forEach(added -> added.interfaces().forEach(this::bindAsCaptured));
    }

    private void bindAsCaptured(String device) {
        xen.dom0().bind(device, capture.drivers().get(device));
    }

    /**
     * Two functions cannot have one address, nor two bridges one bus; and a bridge's own devices are those behind it.
     */
    private static boolean displaces(PciFunction added, PciFunction old) {
        boolean sameBus = old.config().isBridge()
                && old.config().secondaryBus() != 0
                && old.config().secondaryBus() == added.config().secondaryBus()
                && old.bdf().segment() == added.bdf().segment();
        return added.bdf().equals(old.bdf()) || (added.config().isBridge() && (sameBus || added.leadsTo(old.bdf())));
    }
}
