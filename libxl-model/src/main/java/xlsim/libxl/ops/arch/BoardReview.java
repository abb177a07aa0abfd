package xlsim.libxl.ops.arch;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Interrupts;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.IoMemRange;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.config.device.DtDevice;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.ops.state.Libxl;

/** Warns of what an Arm host grants without a word, and what then does not work. */
record BoardReview(Libxl libxl, DomainConfig config) {
    /** Whether a config names a device's node, or has some of its registers. */
    static boolean isGiven(DomainConfig config, BoardDevice device) {
        return hasNode(config, device) || indexOf(config, device) >= 0;
    }

    void review(BoardHolders holders) {
        List<IoMemRange> ranges = config.get(BuildInfo.IOMEM);
        for (int i = 0; i < ranges.size(); i++) {
            int index = i;
            IoMemRange range = ranges.get(i);
            ArmLayout.partIn(range.guestFrames(), config)
                    .ifPresent(part -> libxl.warn(
                            new Warning.OverGuestsOwn(index, range.guestFrames().start(), part)));
            holders.ofFrames(range.hostFrames())
                    .findFirst()
                    .ifPresent(guest -> warnOfFrames(
                            Warning.BoardRisk.FRAMES_OF_GUEST,
                            index,
                            "",
                            libxl.names().display(guest.id()),
                            range.hostFrames().start()));
        }
        if (config.has(BuildInfo.IOMEM) || config.has(BuildInfo.IRQS) || config.has(DomainConfig.DTDEVS)) {
            libxl.xen().board().devices(libxl.xen().platform()).ifPresent(this::review);
        }
        if (libxl.xen().board().facts().silo()) {
            Stream.concat(
                            config.get(DomainConfig.DISKS).stream()
                                    .map(disk -> Map.entry(DomainConfig.DISKS, disk.get(Disk.BACKEND_DOMNAME))),
                            config.get(DomainConfig.NICS).stream()
                                    .map(nic -> Map.entry(DomainConfig.NICS, nic.get(Nic.BACKEND_DOMNAME))))
                    .filter(backend -> !backend.getValue().isEmpty()
                            && libxl.resolve(backend.getValue()).orElse(0) != 0)
                    .findFirst()
                    .ifPresent(backend -> libxl.warn(new Warning.OfBoard(
                            Warning.BoardRisk.SILO_FORBIDS_BACKEND,
                            backend.getKey(),
                            Failure.NO_INDEX,
                            "",
                            backend.getValue(),
                            0)));
        }
    }

    /** libxl copies a partial tree, and compares it with nothing. */
    void compare(DeviceTree partial) {
        var mapped = FrameSet.of(config.get(BuildInfo.IOMEM).stream()
                .map(IoMemRange::guestFrames)
                .toList());
        try {
            for (TreeNode node : partial.find("/passthrough").stream()
                    .flatMap(TreeNode::subtree)
                    .filter(BoardReview::isInUse)
                    .toList()) {
                Addresses.registers(node).stream()
                        .map(Region::frames)
                        .filter(frames -> mapped.within(frames).isEmpty())
                        .limit(1)
                        .forEach(frames -> warnOfTree(Warning.BoardRisk.TREE_FRAMES_NOT_MAPPED, node, frames.start()));
                irqsOf(partial, node)
                        .filter(irq -> irq >= Gic.FIRST_SPI
                                && !config.get(BuildInfo.IRQS).contains((long) irq))
                        .limit(1)
                        .forEach(irq -> warnOfTree(Warning.BoardRisk.TREE_IRQ_NOT_GIVEN, node, irq));
            }
        } catch (TreeException e) {
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new BoardFailure.BadPartialTree(
                            config.get(BuildInfo.DEVICE_TREE),
                            BoardFailure.BadPartialTree.Defect.DAMAGED,
                            String.valueOf(e.getMessage())));
        }
    }

    private void review(BoardDevices devices) {
        List<IoMemRange> ranges = config.get(BuildInfo.IOMEM);
        for (int index = 0; index < ranges.size(); index++) {
            reviewFrames(devices, index, ranges.get(index).hostFrames());
        }
        List<Long> irqs = config.get(BuildInfo.IRQS);
        for (BoardDevice device : devices.all()) {
            if (device.holder() == BoardDevice.Holder.NOBODY && isGiven(config, device) && isWanted(devices, device)) {
                reviewDevice(device);
            }
        }
        for (int index = 0; index < irqs.size(); index++) {
            long irq = irqs.get(index);
            List<BoardDevice> owners = devices.withIrq(irq);
            boolean isMistaken =
                    devices.withIrq(irq + Gic.FIRST_SPI).stream().anyMatch(device -> isGiven(config, device))
                            && !irqs.contains(irq + Gic.FIRST_SPI);
            if (!isMistaken
                    && !owners.isEmpty()
                    && owners.stream()
                            .allMatch(device -> !device.registers().isEmpty() && indexOf(config, device) < 0)) {
                libxl.warn(new Warning.OfBoard(
                        Warning.BoardRisk.IRQ_WITHOUT_FRAMES,
                        BuildInfo.IRQS,
                        index,
                        owners.get(0).path(),
                        "",
                        irq));
            }
        }
    }

    /** A bus whose own registers take in those of a marked device is no mistake. */
    private void reviewFrames(BoardDevices devices, int index, FrameRange frames) {
        List<BoardDevice> owners = devices.withFramesIn(frames);
        List<BoardDevice> marked = owners.stream()
                .filter(device -> device.holder() == BoardDevice.Holder.NOBODY)
                .toList();
        owners.stream()
                .filter(device -> device.holder() == BoardDevice.Holder.DOM0
                        && (marked.isEmpty() || device.node().isEnabled()))
                .filter(device ->
                        marked.stream().noneMatch(other -> other.node().isWithin(device.node())))
                .findFirst()
                .ifPresent(
                        device -> warnOfFrames(Warning.BoardRisk.NOT_MARKED, index, device.path(), "", frames.start()));
        var rest = FrameSet.of(List.of(frames));
        owners.stream()
                .filter(device -> device.holder() != BoardDevice.Holder.XEN)
                .forEach(device -> rest.removeAll(device.frames()));
        if (rest.pages() > 0) {
            warnOfFrames(
                    Warning.BoardRisk.FRAMES_OF_NO_DEVICE,
                    index,
                    "",
                    "",
                    rest.ranges().get(0).start());
        }
    }

    private void reviewDevice(BoardDevice device) {
        List<Long> irqs = config.get(BuildInfo.IRQS);
        int range = indexOf(config, device);
        if (device.hasIommu() && libxl.xen().platform().hasIommu() && !hasNode(config, device)) {
            warnOfFrames(Warning.BoardRisk.MASTER_WITHOUT_DTDEV, range, device.path(), "", 0);
        }
        for (long irq : device.irqs().stream()
                .filter(own -> !irqs.contains((long) own))
                .limit(1)
                .toList()) {
            int index = irqs.indexOf(irq - Gic.FIRST_SPI);
            libxl.warn(
                    index < 0
                            ? new Warning.OfBoard(
                                    Warning.BoardRisk.IRQ_MISSING,
                                    range < 0 ? DomainConfig.DTDEVS : BuildInfo.IOMEM,
                                    range,
                                    device.path(),
                                    "",
                                    irq)
                            : new Warning.OfBoard(
                                    Warning.BoardRisk.IRQ_WITHOUT_32,
                                    BuildInfo.IRQS,
                                    index,
                                    device.path(),
                                    "",
                                    irq - Gic.FIRST_SPI));
        }
    }

    /** Of the devices that share a page, only those are meant that the config names in some other way, if it names one. */
    private boolean isWanted(BoardDevices devices, BoardDevice device) {
        Predicate<BoardDevice> isNamed = each -> hasNode(config, each)
                || each.irqs().stream()
                        .anyMatch(irq -> config.get(BuildInfo.IRQS).contains((long) irq));
        return isNamed.test(device)
                || device.frames().stream()
                        .flatMap(frames -> devices.withFramesIn(frames).stream())
                        .noneMatch(isNamed);
    }

    /** The guest's GIC is not in the partial tree, or is there only as a stand-in. */
    private static IntStream irqsOf(DeviceTree partial, TreeNode node) {
        Property irqs = node.get("interrupts");
        boolean isGics = new Interrupts(partial)
                .parentOf(node)
                .map(parent -> parent.cell("phandle").orElse(0) == ArmLayout.GIC_PHANDLE
                        || parent.name().matches("gic(@.*)?"))
                .orElse(true);
        return IntStream.range(0, isGics ? irqs.cells() / 3 : 0)
                .flatMap(entry -> Gic.numberOf(irqs.cells(3 * entry, 3)).stream());
    }

    private static boolean isInUse(TreeNode node) {
        return node.isEnabled() && node.parent().map(BoardReview::isInUse).orElse(true);
    }

    private static boolean hasNode(DomainConfig config, BoardDevice device) {
        return config.get(DomainConfig.DTDEVS).stream()
                .anyMatch(node -> node.get(DtDevice.PATH).equalsIgnoreCase(device.path()));
    }

    private static int indexOf(DomainConfig config, BoardDevice device) {
        List<IoMemRange> ranges = config.get(BuildInfo.IOMEM);
        return IntStream.range(0, ranges.size())
                .filter(index -> device.hasRegistersIn(ranges.get(index).hostFrames()))
                .findFirst()
                .orElse(Failure.NO_INDEX);
    }

    private void warnOfFrames(Warning.BoardRisk risk, int index, String node, String other, long frame) {
        libxl.warn(new Warning.OfBoard(risk, BuildInfo.IOMEM, index, node, other, frame));
    }

    private void warnOfTree(Warning.BoardRisk risk, TreeNode node, long number) {
        libxl.warn(new Warning.OfBoard(risk, BuildInfo.DEVICE_TREE, Failure.NO_INDEX, node.path(), "", number));
    }
}
