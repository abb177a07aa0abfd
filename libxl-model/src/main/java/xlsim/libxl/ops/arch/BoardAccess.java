package xlsim.libxl.ops.arch;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.IoMemRange;
import xlsim.libxl.api.config.IoPortRange;
import xlsim.libxl.api.config.device.DtDevice;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.ops.state.Libxl;

/** Refuses the interrupts, frames and nodes of an Arm board that dom0 cannot pass on. What only the tree shows is granted without one. */
final class BoardAccess {
    private final Libxl libxl;
    private final int domid;
    private final DomainConfig config;
    private final Board board;
    private final BoardHolders holders;

    BoardAccess(Libxl libxl, int domid, DomainConfig config) {
        this.libxl = libxl;
        this.domid = domid;
        this.config = config;
        board = libxl.xen().board();
        holders = new BoardHolders(libxl, domid);
    }

    void grant() {
        if (config.has(BuildInfo.IOPORTS)) {
            IoPortRange ports = config.get(BuildInfo.IOPORTS).get(0);
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new BoardFailure.NoIoPorts(
                            domid,
                            ports.get(IoPortRange.FIRST),
                            ports.get(IoPortRange.FIRST) + ports.get(IoPortRange.NUMBER) - 1));
        }
        if (!board.hasTree()
                && (config.has(BuildInfo.IRQS) || config.has(BuildInfo.IOMEM) || config.has(DomainConfig.DTDEVS))) {
            libxl.report(new Assumption.BoardGrants());
        }
        IntStream.range(0, config.get(BuildInfo.IRQS).size()).forEach(this::routeIrq);
        if (config.has(BuildInfo.IOMEM)) {
            Optional<FrameSet> passable = devices().map(devices -> devices.passableFrames(libxl.release()));
            IntStream.range(0, config.get(BuildInfo.IOMEM).size()).forEach(index -> permitFrames(index, passable));
        }
        new BoardReview(libxl, config).review(holders);
    }

    @Counterpart("iommu_do_dt_domctl")
    void assignNodes() {
        List<String> paths = config.get(DomainConfig.DTDEVS).stream()
                .map(node -> node.get(DtDevice.PATH))
                .toList();
        for (int index = 0; index < paths.size(); index++) {
            String path = paths.get(index);
            Optional<BoardDevice> device =
                    devices().flatMap(devices -> devices.tree().find(path).flatMap(devices::of));
            Optional<Domain> guest = holders.ofNode(path);
            if (!path.startsWith("/") || (board.hasTree() && device.isEmpty())) {
                throw refuseNode(
                        index,
                        path,
                        BoardFailure.Obstacle.NO_NODE,
                        devices().flatMap(devices -> devices.meantBy(path)).orElse(""));
            }
            if (device.isPresent() && !device.get().hasIommu()) {
                throw refuseNode(index, path, BoardFailure.Obstacle.NO_IOMMU, "");
            }
            if (device.isPresent() && device.get().holder() == BoardDevice.Holder.DOM0) {
                throw refuseNode(index, path, BoardFailure.Obstacle.DOM0, "");
            }
            if (guest.isPresent()) {
                throw refuseNode(
                        index,
                        path,
                        BoardFailure.Obstacle.GUEST,
                        libxl.names().display(guest.get().id()));
            }
            if (paths.indexOf(path) < index) {
                throw refuseNode(index, path, BoardFailure.Obstacle.LISTED_TWICE, "");
            }
        }
    }

    /** An interrupt that several nodes have is dom0's if one of them is. */
    @Counterpart({"XEN_DOMCTL_bind_pt_irq", "route_irq_to_guest"})
    private void routeIrq(int index) {
        long irq = config.get(BuildInfo.IRQS).get(index);
        List<BoardDevice> nodes = devices().map(devices -> devices.withIrq(irq)).orElse(List.of());
        if (irq < Gic.FIRST_SPI
                || (board.facts().lines() > 0 && irq >= board.facts().lines())
                || (board.hasTree() && nodes.isEmpty())) {
            throw refuseIrq(index, BoardFailure.Obstacle.NO_NODE, "");
        }
        if (board.hasTree() && nodes.stream().allMatch(node -> node.holder() == BoardDevice.Holder.XEN)) {
            throw refuseIrq(index, BoardFailure.Obstacle.XEN, nodes.get(0).path());
        }
        if (config.get(BuildInfo.IRQS).indexOf(irq) < index) {
            throw refuseIrq(index, BoardFailure.Obstacle.LISTED_TWICE, "");
        }
        Optional<BoardDevice> dom0s = nodes.stream()
                .filter(node -> node.holder() == BoardDevice.Holder.DOM0)
                .findFirst();
        Optional<Domain> guest = holders.ofIrq(irq);
        if (dom0s.isPresent() || guest.isPresent()) {
            int user = guest.map(Domain::id).orElse(0);
            libxl.xen().console().print("IRQ " + irq + " is already used by domain " + user);
            throw guest.isPresent()
                    ? refuseIrq(
                            index, BoardFailure.Obstacle.GUEST, libxl.names().display(user))
                    : refuseIrq(
                            index,
                            BoardFailure.Obstacle.DOM0,
                            dom0s.orElseThrow().path());
        }
    }

    @Counterpart("XEN_DOMCTL_iomem_permission")
    private void permitFrames(int index, Optional<FrameSet> passable) {
        IoMemRange range = config.get(BuildInfo.IOMEM).get(index);
        FrameRange frames = range.hostFrames();
        boolean isRam = board.ram(libxl.xen().platform()).stream()
                .anyMatch(bank -> !bank.overlap(frames).isEmpty());
        if (!frames.isEmpty()
                && passable.map(set -> FrameRange.total(set.within(frames)) == frames.pages())
                        .orElse(!isRam)) {
            return;
        }
        long first = range.get(IoMemRange.START);
        Optional<BoardDevice> xens = nodesIn(frames)
                .filter(node -> node.holder() == BoardDevice.Holder.XEN && node.hasFramesIn(FrameRange.of(first, 1)))
                .findFirst();
        // An address is often given where its frame is meant.
        Optional<BoardDevice> node = xens.or(() -> Stream.of(frames, FrameRange.ofBytes(first, 1))
                .flatMap(this::nodesIn)
                .findFirst());
        BoardFailure.Obstacle obstacle = isRam ? BoardFailure.Obstacle.RAM : BoardFailure.Obstacle.NO_NODE;
        throw new LibxlException(
                ErrorCode.FAIL,
                new BoardFailure.FramesRefused(
                        domid,
                        index,
                        first,
                        first + range.get(IoMemRange.NUMBER) - 1,
                        xens.isPresent() ? BoardFailure.Obstacle.XEN : obstacle,
                        node.map(BoardDevice::path).orElse(""),
                        node.map(BoardDevice::frames).orElse(List.of())));
    }

    private Stream<BoardDevice> nodesIn(FrameRange frames) {
        return devices().stream().flatMap(devices -> devices.withFramesIn(frames).stream());
    }

    private LibxlException refuseIrq(int index, BoardFailure.Obstacle obstacle, String holder) {
        long irq = config.get(BuildInfo.IRQS).get(index);
        String meant = devices().stream()
                .flatMap(devices -> devices.withIrq(irq + Gic.FIRST_SPI).stream())
                .filter(node -> !config.get(BuildInfo.IRQS).contains(irq + Gic.FIRST_SPI)
                        && (node.holder() == BoardDevice.Holder.NOBODY || BoardReview.isGiven(config, node)))
                .map(BoardDevice::path)
                .findFirst()
                .orElse("");
        return new LibxlException(
                ErrorCode.FAIL, new BoardFailure.IrqRefused(domid, index, irq, obstacle, holder, meant));
    }

    private LibxlException refuseNode(int index, String path, BoardFailure.Obstacle obstacle, String other) {
        return new LibxlException(ErrorCode.FAIL, new BoardFailure.NodeRefused(domid, index, path, obstacle, other));
    }

    private Optional<BoardDevices> devices() {
        return board.devices(libxl.xen().platform());
    }
}
