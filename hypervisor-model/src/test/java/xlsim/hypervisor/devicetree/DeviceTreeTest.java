package xlsim.hypervisor.devicetree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DeviceTreeTest {
    private final NodeDraft root = new NodeDraft().setCells(2, 2).set("interrupt-parent", Property.ofCells(1));
    private final NodeDraft gic = controller(root.child("gic"), 1, 3);

    private static NodeDraft controller(NodeDraft node, int phandle, int cells) {
        return node.set("phandle", Property.ofCells(phandle))
                .set("interrupt-controller", Property.EMPTY)
                .set("#interrupt-cells", Property.ofCells(cells));
    }

    private TreeNode node(String path) {
        return new DeviceTree(root).find(path).orElseThrow();
    }

    private List<String> lines(String path) {
        var tree = new DeviceTree(root);
        return new Interrupts(tree)
                .of(tree.find(path).orElseThrow()).stream()
                        .map(line -> line.controller().path() + line.specifier())
                        .toList();
    }

    @Test
    void anAddressGoesThroughTheRangesOfEachBus() {
        NodeDraft outer = root.child("soc")
                .setCells(1, 1)
                .set("ranges", Property.ofCells(0, 0, 0x1000, 0x100, 0x8000, 2, 0, 0x8000));
        NodeDraft inner = outer.child("bus").set("ranges", Property.EMPTY);
        inner.child("a").set("reg", Property.ofCells(0x9000, 0x10, 0x20, 0x4, 0x4000, 0x4));
        outer.child("i2c").child("b").set("reg", Property.ofCells(0x20, 0x4));

        assertThat(Addresses.registers(node("/soc/bus/a")))
                .containsExactly(new Region(0x2_0000_1000L, 0x10), new Region(0x1020, 4));
        assertThat(Addresses.registers(node("/soc/i2c/b"))).isEmpty();
    }

    @Test
    void aHostBridgeHasWindowsAndItsChildrenHaveNoRegisters() {
        NodeDraft bridge = root.child("pcie")
                .setCells(3, 2)
                .set("device_type", Property.ofStrings("pci"))
                .set("ranges", Property.ofCells(0x2000000, 0, 0, 6, 0, 0, 0x4000));
        bridge.child("slot").set("reg", Property.ofCells(0, 0, 0, 0, 0x10));

        assertThat(Addresses.windows(node("/pcie"))).containsExactly(new Region(6L << 32, 0x4000));
        assertThat(Addresses.registers(node("/pcie/slot"))).isEmpty();
    }

    @Test
    void extendedInterruptsWinAndEachNamesItsController() {
        controller(root.child("gpio"), 2, 2);
        root.child("a")
                .set("interrupts", Property.ofCells(0, 1, 4))
                .set("interrupts-extended", Property.ofCells(2, 7, 1, 1, 0, 9, 4));

        assertThat(lines("/a")).containsExactly("/gpio[7, 1]", "/gic[0, 9, 4]");
    }

    @Test
    void aMapIsSearchedUnderItsMask() {
        NodeDraft nexus = root.child("bus")
                .setCells(1, 1)
                .set("#interrupt-cells", Property.ofCells(1))
                .set("interrupt-map-mask", Property.ofCells(0, 3))
                .set("interrupt-map", Property.ofCells(0, 1, 1, 0, 40, 4, 0, 2, 1, 0, 41, 4));
        nexus.child("a").set("reg", Property.ofCells(0x700, 4)).set("interrupts", Property.ofCells(6, 3));
        var tree = new DeviceTree(root);

        assertThat(lines("/bus/a")).containsExactly("/gic[0, 41, 4]");
        assertThat(new Interrupts(tree).mappedBy(tree.find("/bus").orElseThrow()))
                .hasSize(2);
    }

    @Test
    void parentsThatLeadInACircleAreAnError() {
        root.child("a")
                .set("phandle", Property.ofCells(5))
                .set("interrupt-parent", Property.ofCells(5))
                .set("interrupts", Property.ofCells(1));

        assertThatThrownBy(() -> lines("/a")).isInstanceOf(TreeException.class).hasMessageContaining("circle");
    }

    @Test
    void referencesTakeTheirArgumentsFromTheirTargets() {
        root.child("clock")
                .set("phandle", Property.ofCells(2))
                .set("#clock-cells", Property.ofCells(1))
                .set("#gpio-cells", Property.ofCells(2));
        root.child("a")
                .set("clocks", Property.ofCells(2, 48, 0, 2, 49, 77))
                .set("reset-gpios", Property.ofCells(2, 3, 0))
                .set("vendor,magic", Property.ofCells(2));
        var tree = new DeviceTree(root);

        assertThat(new References(tree).of(tree.find("/a").orElseThrow()))
                .map(reference -> reference.property() + reference.arguments())
                .containsExactly("clocks[48]", "clocks[49]", "reset-gpios[3, 0]");
    }

    @Test
    void anAliasNamesItsNode() {
        root.child("aliases").set("irq0", Property.ofStrings("/gic"));

        assertThat(new DeviceTree(root).resolve("irq0").map(TreeNode::path)).contains("/gic");
        assertThat(new DeviceTree(root).resolve("gic")).isEmpty();
    }

    @Test
    void aTreeSurvivesItsFlatForm() {
        gic.child("its").set("odd", Property.of(new byte[] {1, 2, 3}));
        DeviceTree read = Fdt.read(Fdt.write(new DeviceTree(root)));

        assertThat(read.nodes()).map(TreeNode::path).containsExactly("/", "/gic", "/gic/its");
        assertThat(read.find("/gic").orElseThrow().properties()).isEqualTo(gic.properties());
        assertThat(read.find("/gic/its").orElseThrow().get("odd").bytes()).containsExactly(1, 2, 3);
    }

    @Test
    void everyCutIsAnErrorAndNoChangedByteIsACrash() {
        byte[] whole = Fdt.write(new DeviceTree(root));
        for (int at = 4; at < whole.length; at++) {
            byte[] cut = Arrays.copyOf(whole, at);
            byte[] changed = whole.clone();
            changed[at] ^= (byte) 0x83;

            assertThatThrownBy(() -> Fdt.read(cut)).hasMessageContaining("cut short");
            assertThat(Optional.ofNullable(catchThrowable(() -> Fdt.read(changed)))
                            .filter(thrown -> !(thrown instanceof TreeException)))
                    .isEmpty();
        }
    }

    @Test
    void endlessNestingIsAnError() {
        NodeDraft node = root;
        for (int depth = 0; depth < 100; depth++) {
            node = node.child("n");
        }

        assertThatThrownBy(() -> new DeviceTree(root)).hasMessageContaining("nested");
    }
}
