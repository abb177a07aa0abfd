package xlsim.hypervisor.devicetree;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where a node's registers and windows are for the CPU, after the {@code ranges} of each bus on the way. */
public final class Addresses {
    private static final int USUAL_ADDRESS_CELLS = 2;
    private static final int USUAL_SIZE_CELLS = 1;
    private static final int MAX_ENTRIES = 1024;

    private Addresses() {}

    /** Those of its {@code reg} that the CPU can reach. */
    public static List<Region> registers(TreeNode node) {
        return node.parent().filter(bus -> !isPci(bus)).stream()
                .flatMap(bus -> written(node, "reg").stream().flatMap(region -> translate(bus, region).stream()))
                .toList();
    }

    /** The addresses and sizes in a property of a node, in the cells of its parent. */
    public static List<Region> written(TreeNode node, String property) {
        TreeNode bus = node.parent().orElse(node);
        int address = addressCells(bus);
        int size = sizeCells(bus);
        Property value = node.get(property);
        return address == 0 || size == 0
                ? List.of()
                : entries(node, property, address + size)
                        .mapToObj(at -> new Region(value.number(at, address), value.number(at + address, size)))
                        .toList();
    }

    /** The windows of a PCI host bridge; none for any other node. */
    public static List<Region> windows(TreeNode node) {
        return node.parent().filter(bus -> isPci(node) && !isPci(bus)).stream()
                .flatMap(bus -> {
                    int child = addressCells(node);
                    int parent = addressCells(bus);
                    Property ranges = node.get("ranges");
                    return entries(node, "ranges", child + parent + sizeCells(node))
                            .boxed()
                            .flatMap(at -> translate(
                                    bus,
                                    new Region(
                                            ranges.number(at + child, parent),
                                            ranges.number(at + child + parent, sizeCells(node))))
                                    .stream());
                })
                .toList();
    }

    /** How many cells the addresses of a node's children have. Xen and Linux take that from an ancestor if the node does not say. */
    public static int addressCells(TreeNode bus) {
        return inherited(bus, "#address-cells", USUAL_ADDRESS_CELLS);
    }

    public static int sizeCells(TreeNode bus) {
        return inherited(bus, "#size-cells", USUAL_SIZE_CELLS);
    }

    private static int inherited(TreeNode node, String property, int usual) {
        return node.has(property)
                ? node.cellCount(property, usual)
                : node.parent()
                        .map(parent -> inherited(parent, property, usual))
                        .orElse(usual);
    }

    private static boolean isPci(TreeNode node) {
        return node.isOfType("pci");
    }

    /** A bus without {@code ranges} has addresses of its own, as I2C has. An empty one changes nothing. */
    private static Optional<Region> translate(TreeNode bus, Region region) {
        TreeNode above = bus.parent().orElse(null);
        if (above == null) {
            return Optional.of(region).filter(Region::isPossible);
        }
        if (!bus.has("ranges") || isPci(bus)) {
            return Optional.empty();
        }
        Property ranges = bus.get("ranges");
        if (ranges.length() == 0) {
            return translate(above, region);
        }
        int child = addressCells(bus);
        int parent = addressCells(above);
        int size = sizeCells(bus);
        for (int at : entries(bus, "ranges", child + parent + size).toArray()) {
            long offset = region.start() - ranges.number(at, child);
            if (Long.compareUnsigned(offset, ranges.number(at + child + parent, size)) < 0) {
                return translate(above, new Region(ranges.number(at + child, parent) + offset, region.size()));
            }
        }
        return Optional.empty();
    }

    /** The first cell of each whole entry of a property. */
    static IntStream entries(TreeNode node, String property, int cells) {
        int count = cells == 0 ? 0 : node.get(property).cells() / cells;
        requireFew(node, property, count);
        return IntStream.range(0, count).map(entry -> entry * cells);
    }

    static void requireFew(TreeNode node, String property, int entries) {
        if (entries > MAX_ENTRIES) {
            throw new TreeException(property + " of " + node.path() + " has more than " + MAX_ENTRIES + " entries");
        }
    }
}
