package xlsim.hypervisor.devicetree;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which controller each interrupt of a node arrives at, through interrupt parents and the maps of nexus nodes. */
public record Interrupts(DeviceTree tree) {
    private static final String CELLS = "#interrupt-cells";
    private static final int MAX_HOPS = 16;

    /** An interrupt in the terms of its controller. */
    public record Line(TreeNode controller, List<Long> specifier) {
        public Line {
            specifier = List.copyOf(specifier);
        }
    }

    /** One row of an {@code interrupt-map}. */
    private record Row(List<Long> child, TreeNode parent, List<Long> address, List<Long> specifier) {}

    /** Those of its {@code interrupts-extended} or else its {@code interrupts} that lead to a controller. */
    public List<Line> of(TreeNode node) {
        List<Long> address = node.get("reg").cells(0, Math.min(node.get("reg").cells(), MAX_HOPS));
        return written(node).stream()
                .flatMap(line -> follow(line.controller(), address, line.specifier(), 0).stream())
                .toList();
    }

    /** Those that a nexus such as a PCI host bridge maps its children's to. */
    public List<Line> mappedBy(TreeNode nexus) {
        return rows(nexus).stream()
                .flatMap(row -> follow(row.parent(), row.address(), row.specifier(), 0).stream())
                .toList();
    }

    /** The controller or the nexus that a node's {@code interrupts} are written for. */
    public Optional<TreeNode> parentOf(TreeNode node) {
        var seen = new HashSet<TreeNode>();
        Optional<TreeNode> next = Optional.of(node);
        do {
            TreeNode child = next.orElseThrow();
            if (!seen.add(child) || seen.size() > MAX_HOPS * MAX_HOPS) {
                throw circle(node);
            }
            next = child.has("interrupt-parent")
                    ? tree.byPhandle(child.cell("interrupt-parent").orElse(0))
                    : child.parent();
        } while (next.isPresent() && !next.get().has(CELLS));
        return next;
    }

    private List<Line> written(TreeNode node) {
        if (node.has("interrupts-extended")) {
            return new References(tree)
                    .in(node, "interrupts-extended", CELLS).stream()
                            .map(reference -> new Line(reference.target(), reference.arguments()))
                            .toList();
        }
        return (node.has("interrupts") ? parentOf(node).stream() : Stream.<TreeNode>empty())
                .flatMap(parent -> {
                    int cells = parent.cellCount(CELLS, 0);
                    return Addresses.entries(node, "interrupts", cells)
                            .mapToObj(at ->
                                    new Line(parent, node.get("interrupts").cells(at, cells)));
                })
                .toList();
    }

    private Optional<Line> follow(TreeNode to, List<Long> address, List<Long> specifier, int hops) {
        if (hops > MAX_HOPS) {
            throw circle(to);
        }
        if (to.has("interrupt-controller")) {
            return Optional.of(new Line(to, specifier));
        }
        if (!to.has("interrupt-map")) {
            return parentOf(to).flatMap(parent -> follow(parent, address, specifier, hops + 1));
        }
        List<Long> key = Stream.concat(
                        Stream.concat(address.stream(), Stream.generate(() -> 0L))
                                .limit(Addresses.addressCells(to)),
                        specifier.stream())
                .toList();
        Property mask = to.get("interrupt-map-mask");
        return rows(to).stream()
                .filter(row -> row.child().size() == key.size()
                        && IntStream.range(0, key.size())
                                .allMatch(i ->
                                        ((key.get(i) ^ row.child().get(i)) & (i < mask.cells() ? mask.cell(i) : -1))
                                                == 0))
                .findFirst()
                .flatMap(row -> follow(row.parent(), row.address(), row.specifier(), hops + 1));
    }

    /** The length of a row depends on the parent that it names, so one that names none ends the map. */
    private List<Row> rows(TreeNode nexus) {
        Property map = nexus.get("interrupt-map");
        int child = Addresses.addressCells(nexus) + nexus.cellCount(CELLS, 0);
        var rows = new ArrayList<Row>();
        int at = 0;
        while (at + child < map.cells()) {
            TreeNode parent = tree.byPhandle(map.cell(at + child)).orElse(null);
            int address = parent == null ? 0 : parent.cellCount("#address-cells", 0);
            int specifier = parent == null ? 0 : parent.cellCount(CELLS, 0);
            int rest = at + child + 1;
            if (parent == null || rest + address + specifier > map.cells()) {
                break;
            }
            rows.add(new Row(
                    map.cells(at, child), parent, map.cells(rest, address), map.cells(rest + address, specifier)));
            Addresses.requireFew(nexus, "interrupt-map", rows.size());
            at = rest + address + specifier;
        }
        return rows;
    }

    private static TreeException circle(TreeNode node) {
        return new TreeException("the interrupt parents of " + node.path() + " lead in a circle");
    }
}
