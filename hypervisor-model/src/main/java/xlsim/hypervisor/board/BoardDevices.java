package xlsim.hypervisor.board;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Interrupts;
import xlsim.hypervisor.devicetree.References;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.hardware.BootOptions;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.Pages;

/** Who gets each node of a board's tree when Xen builds dom0. */
@Counterpart({"handle_node", "handle_device"})
public final class BoardDevices {
    private static final int MAX_RESOURCES = 50_000;

    private static final String[] IOMMUS = {
        "arm,smmu-v1",
        "arm,smmu-v2",
        "arm,mmu-400",
        "arm,mmu-401",
        "arm,mmu-500",
        "arm,smmu-v3",
        "renesas,ipmmu-r8a7795",
        "renesas,ipmmu-r8a7796",
        "renesas,ipmmu-r8a77961",
        "renesas,ipmmu-r8a77965",
        "renesas,ipmmu-r8a779f0",
        "renesas,ipmmu-r8a779g0"
    };

    /** Timers and counters that Xen has no way to share. Any node with a private interrupt is hidden as well. */
    private static final String[] HIDDEN = {
        "arm,armv7-timer-mem", "arm,armv8-pmuv3", "arm,cortex-a7-pmu", "arm,cortex-a15-pmu", "arm,cortex-a53-edac"
    };

    /** On a Raspberry Pi 4 these share a page with the UART, or reset the board. */
    private static final String[] HIDDEN_ON_PI = {"brcm,bcm2835-aux", "brcm,bcm2835-aux-spi", "brcm,bcm2835-pm"};

    private final DeviceTree tree;
    private final Optional<Gic> gic;
    private final Optional<TreeNode> console;
    private final Set<TreeNode> listedMasters;
    private final Map<TreeNode, BoardDevice> devices = new LinkedHashMap<>();

    /** For a Xen that is booted with some options, unless the tree has its own. */
    public BoardDevices(DeviceTree tree, BootOptions options) {
        this.tree = tree;
        gic = Gic.of(tree);
        console = Stream.of(
                        options.last("dtuart"),
                        Chosen.xensOptions(tree).last("dtuart"),
                        tree.find("/chosen")
                                .map(chosen -> chosen.text("stdout-path"))
                                .orElse(""))
                .flatMap(name -> tree.resolve(name.split(":", -1)[0]).stream())
                .findFirst();
        listedMasters = tree.nodes().stream()
                .filter(BoardDevices::isUsedIommu)
                .flatMap(iommu -> new References(tree).in(iommu, "mmu-masters", "#stream-id-cells").stream())
                .map(References.Reference::target)
                .collect(Collectors.toSet());
        int count = 0;
        for (TreeNode node : tree.root().children()) {
            count = node.isOfType("memory") || node.name().matches("chosen|cpus|reserved-memory|__.*")
                    ? count
                    : add(node, false, count);
        }
    }

    public DeviceTree tree() {
        return tree;
    }

    public Optional<Gic> gic() {
        return gic;
    }

    /** Every node but those of the memory, the CPUs and the boot, in the tree's order. */
    public List<BoardDevice> all() {
        return List.copyOf(devices.values());
    }

    public Optional<BoardDevice> of(TreeNode node) {
        return Optional.ofNullable(devices.get(node));
    }

    /** For a path that is none: the node of that alias, or one of the same name on another bus, with or without its unit address. */
    public Optional<String> meantBy(String path) {
        String name = path.replaceFirst("/$", "").replaceFirst(".*/", "");
        String unit = name.replaceFirst("[^@]*", "");
        Stream<Predicate<String>> alike = Stream.of(
                name::equals, own -> !unit.isEmpty() && own.endsWith(unit), own -> own.startsWith(name + "@"));
        return Stream.concat(
                        tree.resolve(path).stream().filter(devices::containsKey),
                        alike.flatMap(test -> devices.keySet().stream().filter(node -> test.test(node.name()))))
                .map(TreeNode::path)
                .findFirst();
    }

    public List<BoardDevice> withIrq(long irq) {
        return devices.values().stream()
                .filter(device -> device.irqs().stream().anyMatch(own -> own == irq))
                .toList();
    }

    public List<BoardDevice> withFramesIn(FrameRange frames) {
        return devices.values().stream()
                .filter(device -> device.hasFramesIn(frames))
                .toList();
    }

    /** The frames that dom0 may give to guests. Some releases count the page after each range too. */
    @Counterpart("map_range_to_domain")
    public FrameSet passableFrames(Release release) {
        long beyond = release.has(Change.EXACT_DEVICE_PAGES) ? 0 : (1 << Pages.SHIFT) - 1;
        return FrameSet.of(devices.values().stream()
                .filter(device -> device.holder() != BoardDevice.Holder.XEN)
                .flatMap(device -> Stream.concat(device.registers().stream(), device.windows().stream()))
                .map(region -> FrameRange.ofBytes(region.start(), region.size() + beyond))
                .toList());
    }

    /** Adds a node with all under it, and returns how many interrupts and ranges there are so far. */
    private int add(TreeNode node, boolean isInXens, int before) {
        var interrupts = new Interrupts(tree);
        List<Interrupts.Line> lines = Stream.concat(
                        interrupts.of(node).stream(),
                        node.isOfType("pci") ? interrupts.mappedBy(node).stream() : Stream.empty())
                .toList();
        List<Integer> irqs = lines.stream()
                .filter(line -> isGic(line.controller()))
                .flatMapToInt(line -> Gic.numberOf(line.specifier()).stream())
                .distinct()
                .boxed()
                .toList();
        boolean isXens = isInXens || isKept(node) || irqs.stream().anyMatch(irq -> irq < Gic.FIRST_SPI);
        BoardDevice.Holder holder = node.has(BoardDevice.MARK) ? BoardDevice.Holder.NOBODY : BoardDevice.Holder.DOM0;
        var device = new BoardDevice(
                node,
                isXens ? BoardDevice.Holder.XEN : holder,
                irqs,
                lines.stream()
                        .map(Interrupts.Line::controller)
                        .filter(controller -> !isGic(controller))
                        .distinct()
                        .toList(),
                Addresses.registers(node),
                Addresses.windows(node),
                listedMasters.contains(node)
                        || new References(tree)
                                .in(node, "iommus").stream().anyMatch(reference -> isUsedIommu(reference.target())));
        devices.put(node, device);
        int count = before
                + lines.size()
                + device.registers().size()
                + device.windows().size();
        if (count > MAX_RESOURCES) {
            throw new TreeException("it has more than " + MAX_RESOURCES + " interrupts and ranges, which no board has");
        }
        for (TreeNode child : node.children()) {
            count = add(child, isXens, count);
        }
        return count;
    }

    private boolean isKept(TreeNode node) {
        return isGic(node)
                || console.equals(Optional.of(node))
                || node.isCompatible(IOMMUS)
                || node.isCompatible(HIDDEN)
                || (node.isCompatible(HIDDEN_ON_PI) && tree.root().isCompatible("brcm,bcm2711"));
    }

    private boolean isGic(TreeNode node) {
        return gic.filter(own -> own.node().equals(node)).isPresent();
    }

    private static boolean isUsedIommu(TreeNode node) {
        return node.isCompatible(IOMMUS) && node.isEnabled();
    }
}
