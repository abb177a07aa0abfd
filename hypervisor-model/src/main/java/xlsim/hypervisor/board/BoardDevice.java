package xlsim.hypervisor.board;

import java.util.List;
import java.util.stream.Stream;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;

/** A node of a board's tree, as Xen deals it out at boot.
 *
 * @param irqs its interrupts at the GIC, by Xen's numbers; for a PCI host bridge also those of its slots
 * @param relays the other controllers that it has interrupts at, which Xen gives to no guest
 * @param hasIommu whether it is behind an IOMMU that Xen has a driver for
 */
public record BoardDevice(
        TreeNode node,
        Holder holder,
        List<Integer> irqs,
        List<TreeNode> relays,
        List<Region> registers,
        List<Region> windows,
        boolean hasIommu) {
    public static final String MARK = "xen,passthrough";

    public enum Holder {
        /** Xen uses it or hides it, so that dom0 cannot pass it on. */
        XEN,
        DOM0,
        /** It has the {@link #MARK}, so that a guest can be given it. */
        NOBODY
    }

    public BoardDevice {
        irqs = List.copyOf(irqs);
        relays = List.copyOf(relays);
        registers = List.copyOf(registers);
        windows = List.copyOf(windows);
    }

    public String path() {
        return node.path();
    }

    public boolean hasResources() {
        return !irqs.isEmpty() || !registers.isEmpty() || !windows.isEmpty();
    }

    /** The frames of its registers and windows. */
    public List<FrameRange> frames() {
        return FrameSet.of(Stream.concat(registers.stream(), windows.stream())
                        .map(Region::frames)
                        .toList())
                .ranges();
    }

    public boolean hasFramesIn(FrameRange range) {
        return overlaps(registers, range) || overlaps(windows, range);
    }

    public boolean hasRegistersIn(FrameRange range) {
        return overlaps(registers, range);
    }

    private static boolean overlaps(List<Region> regions, FrameRange range) {
        return regions.stream()
                .anyMatch(region -> !region.frames().overlap(range).isEmpty());
    }
}
