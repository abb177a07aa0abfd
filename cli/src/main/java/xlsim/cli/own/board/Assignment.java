package xlsim.cli.own.board;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.wording.BoardWording;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.devicetree.References;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.layout.ArmLayout;

/** What a guest must be given for some nodes of the board, with those under them. */
final class Assignment {
    /** Pages that are this far into the guest's RAM or less meet it in any guest that runs Linux, and so are moved. */
    private static final long LEAST_GUEST_KIB = 256 * 1024;

    /** Some frames of the host's, and where the guest has the first. */
    record Mapping(FrameRange frames, long guestFrame) {
        String entry() {
            return BoardWording.entry(frames)
                    + (guestFrame == frames.start() ? "" : "@" + BoardWording.hex(guestFrame));
        }
    }

    private final BoardDevices board;
    private final List<BoardDevice> named;
    private final List<BoardDevice> devices;
    private final List<Mapping> mappings = new ArrayList<>();
    private final boolean hasIommu;

    Assignment(BoardDevices board, List<BoardDevice> named, boolean hasIommu) {
        this.board = board;
        this.named = named.stream()
                .distinct()
                .filter(device -> named.stream()
                        .noneMatch(
                                other -> !other.equals(device) && device.node().isWithin(other.node())))
                .toList();
        this.hasIommu = hasIommu;
        devices = this.named.stream()
                .flatMap(device -> device.node().subtree())
                .flatMap(node -> board.of(node).stream())
                .filter(device -> device.holder() != BoardDevice.Holder.XEN)
                .toList();
        var frames = FrameSet.of(
                devices.stream().flatMap(device -> device.frames().stream()).toList());
        DomainConfig guest = new DomainConfig()
                .with(CreateInfo.TYPE, DomainType.PVH)
                .with(BuildInfo.MAX_MEMKB, LEAST_GUEST_KIB)
                .with(BuildInfo.MAX_VCPUS, Gic.maxVcpus(2))
                .with(ArmInfo.VUART, ArmInfo.Vuart.SBSA_UART);
        var spare = FrameSet.of(List.of(ArmLayout.UNUSED));
        spare.removeAll(frames.ranges());
        for (FrameRange range : frames.ranges()) {
            long place = spare.ranges().stream()
                    .filter(room -> room.pages() >= range.pages()
                            && ArmLayout.partIn(range, guest).isPresent())
                    .mapToLong(FrameRange::start)
                    .findFirst()
                    .orElse(range.start());
            spare.remove(FrameRange.of(place, range.pages()));
            mappings.add(new Mapping(range, place));
        }
    }

    BoardDevices board() {
        return board;
    }

    /** The nodes that were named, without those under another. */
    List<BoardDevice> named() {
        return named;
    }

    List<BoardDevice> devices() {
        return devices;
    }

    List<Integer> irqs() {
        return devices.stream()
                .flatMap(device -> device.irqs().stream())
                .distinct()
                .sorted()
                .toList();
    }

    List<Mapping> mappings() {
        return List.copyOf(mappings);
    }

    List<String> dtdev() {
        return devices.stream()
                .filter(device -> hasIommu && device.hasIommu())
                .map(BoardDevice::path)
                .toList();
    }

    /** The nodes that the host's tree must still mark. A mark does not hold for the nodes under one. */
    List<String> marks() {
        return devices.stream()
                .filter(device -> device.holder() == BoardDevice.Holder.DOM0
                        && (named.contains(device) || device.hasResources() || device.hasIommu()))
                .map(BoardDevice::path)
                .toList();
    }

    /** Where the guest has an address of the host's. */
    long guestAddress(long address) {
        return address
                + mappings.stream()
                        .filter(mapping -> mapping.frames().contains(address >> Pages.SHIFT))
                        .mapToLong(mapping ->
                                (mapping.guestFrame() - mapping.frames().start()) << Pages.SHIFT)
                        .findFirst()
                        .orElse(0);
    }

    boolean has(TreeNode node) {
        return named.stream().anyMatch(device -> node.isWithin(device.node()));
    }

    /** Whether a device takes a clock or power from one that stays with dom0. */
    boolean needsDom0() {
        return devices.stream()
                .flatMap(device -> Stream.of("clocks", "power-domains")
                        .flatMap(property -> new References(board.tree()).in(device.node(), property).stream()))
                .anyMatch(reference ->
                        !has(reference.target()) && !reference.target().isCompatible("fixed-clock"));
    }
}
