package xlsim.cli.own.board;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Interrupts;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.References;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.libxl.api.layout.ArmLayout;

/** The tree that tells a guest of the devices of an {@link Assignment}. */
final class PartialTree {
    private static final int GIC_CELLS = 3;

    /** What is said anew in the guest's terms, or means something only on the host. */
    private static final Pattern HOSTS_OWN = Pattern.compile(
            "interrupts(-extended)?|interrupt-parent|xen,passthrough|iommu-map(-mask)?|msi-map(-mask)?|pinctrl-names|assigned-clock.*");

    private final Assignment assignment;
    private final DeviceTree tree;
    private final NodeDraft bus = new NodeDraft()
            .set("compatible", Property.ofStrings("simple-bus"))
            .set("ranges", Property.EMPTY)
            .setCells(2, 2);

    private PartialTree(Assignment assignment) {
        this.assignment = assignment;
        tree = assignment.board().tree();
    }

    static DeviceTree of(Assignment assignment) {
        var partial = new PartialTree(assignment);
        for (BoardDevice device : assignment.named()) {
            NodeDraft node = partial.copy(device.node());
            node.properties().remove("status");
            partial.add(partial.nameOf(device.node()), node);
        }
        var root = new NodeDraft().setCells(2, 2);
        // libxl leaves this stand-in out, and gives the guest's own GIC its phandle.
        root.child("gic")
                .set("interrupt-controller", Property.EMPTY)
                .set("#interrupt-cells", Property.ofCells(GIC_CELLS))
                .set("#address-cells", Property.ofCells(0))
                .set("phandle", Property.ofCells(ArmLayout.GIC_PHANDLE));
        root.children().put("passthrough", partial.bus);
        return new DeviceTree(root);
    }

    /** Whether a node that a device refers to is no hardware, so that the guest can have a copy. */
    static boolean isCopied(TreeNode node) {
        return node.isCompatible("fixed-clock");
    }

    private NodeDraft copy(TreeNode node) {
        var draft = new NodeDraft();
        node.properties().forEach((name, value) -> {
            if (!HOSTS_OWN.matcher(name).matches()) {
                draft.set(name, value);
            }
        });
        List<Region> registers = Addresses.registers(node);
        if (!registers.isEmpty()) {
            draft.set(
                    "reg",
                    Property.ofWide(registers.stream()
                            .flatMapToLong(
                                    region -> LongStream.of(assignment.guestAddress(region.start()), region.size()))
                            .toArray()));
        }
        if (node.has("ranges") && !node.isOfType("pci")) {
            draft.set("ranges", Property.EMPTY).setCells(2, 2);
        }
        copyInterrupts(node, draft);
        List.copyOf(draft.properties().keySet()).forEach(property -> copyReferences(node, property, draft));
        node.children().forEach(child -> draft.children().put(nameOf(child), copy(child)));
        return draft;
    }

    /** A guest has each interrupt under the host's number. */
    private void copyInterrupts(TreeNode node, NodeDraft draft) {
        List<Interrupts.Line> lines = new Interrupts(tree).of(node);
        Predicate<Interrupts.Line> isGics =
                line -> assignment.board().gic().map(Gic::node).equals(Optional.of(line.controller()))
                        && line.specifier().size() >= GIC_CELLS;
        if (!lines.isEmpty() && lines.stream().allMatch(isGics)) {
            draft.set("interrupt-parent", Property.ofCells(ArmLayout.GIC_PHANDLE))
                    .set(
                            "interrupts",
                            Property.ofCells(lines.stream()
                                    .flatMap(line -> line.specifier().stream().limit(GIC_CELLS))
                                    .mapToLong(Long::longValue)
                                    .toArray()));
        } else if (!lines.isEmpty()
                && lines.stream().allMatch(line -> isGics.test(line) || assignment.has(line.controller()))) {
            draft.set(
                    "interrupts-extended",
                    Property.ofCells(lines.stream()
                            .flatMap(line -> isGics.test(line)
                                    ? Stream.concat(
                                            Stream.of(ArmLayout.GIC_PHANDLE),
                                            line.specifier().stream().limit(GIC_CELLS))
                                    : Stream.concat(
                                            Stream.of(line.controller()
                                                    .cell("phandle")
                                                    .orElse(0)),
                                            line.specifier().stream()))
                            .mapToLong(Long::longValue)
                            .toArray()));
        }
    }

    /** A property that names what the guest does not have is left out, with its names. */
    private void copyReferences(TreeNode node, String property, NodeDraft draft) {
        List<TreeNode> outside = new References(tree)
                .in(node, property).stream()
                        .map(References.Reference::target)
                        .filter(target -> !assignment.has(target))
                        .toList();
        if (outside.stream().allMatch(PartialTree::isCopied)) {
            outside.stream()
                    .map(target -> Map.entry(target.name().replace('@', '-'), NodeDraft.of(target)))
                    .filter(clock -> bus.children().values().stream().noneMatch(old -> old.properties()
                            .equals(clock.getValue().properties())))
                    .forEach(clock -> add(clock.getKey(), clock.getValue()));
        } else {
            draft.properties().remove(property);
            draft.properties().remove(property.replaceFirst("s$", "") + "-names");
        }
    }

    private String nameOf(TreeNode node) {
        return Addresses.registers(node).stream()
                .findFirst()
                .map(region -> node.name().replaceFirst("@.*", "") + "@"
                        + Long.toHexString(assignment.guestAddress(region.start())))
                .orElse(node.name());
    }

    private void add(String name, NodeDraft node) {
        bus.children()
                .put(bus.children().containsKey(name) ? "node" + bus.children().size() + "-" + name : name, node);
    }
}
