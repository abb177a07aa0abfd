package xlsim.hypervisor.board;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Interrupts;
import xlsim.hypervisor.devicetree.TreeNode;

/** The interrupt controller that Xen drives. */
public record Gic(TreeNode node) {
    /** The number of the first shared interrupt, which a tree counts as 0. */
    public static final int FIRST_SPI = 32;

    private static final int FIRST_PPI = 16;
    private static final int LAST_SPI = 1019;
    private static final int V2_VCPUS = 8;
    private static final int V3_VCPUS = 128;

    /** Of several, it is the one that is its own interrupt parent, or has none. */
    public static Optional<Gic> of(DeviceTree tree) {
        return tree.nodes().stream()
                .filter(node -> node.has("interrupt-controller")
                        && node.isCompatible("arm,gic-v3", "arm,gic-400", "arm,cortex-a15-gic", "arm,cortex-a7-gic"))
                .min(Comparator.comparing(node -> new Interrupts(tree)
                        .of(node).stream().anyMatch(line -> !line.controller().equals(node))))
                .map(Gic::new);
    }

    /** The most vCPUs that a guest with a GIC of some version can have. */
    public static int maxVcpus(int version) {
        return version == 2 ? V2_VCPUS : V3_VCPUS;
    }

    /** The number that Xen and a config give the interrupt of a specifier, if it is a shared or a private one. */
    public static OptionalInt numberOf(List<Long> specifier) {
        if (specifier.size() < 2 || specifier.get(0) > 1 || specifier.get(1) + FIRST_SPI > LAST_SPI) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(specifier.get(1).intValue() + (specifier.get(0) == 0 ? FIRST_SPI : FIRST_PPI));
    }

    public int version() {
        return node.isCompatible("arm,gic-v3") ? 3 : 2;
    }

    /** A GICv3 can stand in for a GICv2 if it has that one's three interfaces after its own registers. */
    public boolean offersV2() {
        return version() == 2
                || Addresses.registers(node).size()
                        >= node.cell("#redistributor-regions").orElse(1) + 4;
    }
}
