package xlsim.cfg.devicetree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;

class TreeFileTest {
    private static DeviceTree read(String text) {
        return TreeFile.read(("/dts-v1/;\n" + text).getBytes(UTF_8)).tree();
    }

    @Test
    void labelsAndLaterNodesAmendTheTree() {
        DeviceTree tree = read("""
    / { aliases { clock = &c; }; c: clock { old; }; a { clocks = <&c 3>, [01 02]; }; gone { }; };
    &c { /delete-property/ old; rate = /bits/ 64 <5>; };
    &{/a} { name2 = "x\\ty", "z"; };
    / { /delete-node/ gone; };
    """);
        TreeNode clock = tree.resolve("clock").orElseThrow();

        assertThat(tree.nodes()).map(TreeNode::path).containsExactly("/", "/aliases", "/clock", "/a");
        assertThat(clock.properties()).containsOnlyKeys("rate", "phandle").containsEntry("rate", Property.ofWide(5));
        assertThat(tree.byPhandle(tree.find("/a").orElseThrow().get("clocks").cell(0)))
                .contains(clock);
        assertThat(tree.find("/a").orElseThrow().get("name2").strings()).containsExactly("x\ty", "z");
    }

    @Test
    void whatIsWrittenIsReadBack() {
        DeviceTree tree =
                read("/ { a@1 { text = \"q\\\"\\\\\", \"\"; cells = <1 0xffffffff>; bytes = [01 02 03]; flag; }; };");

        assertThat(Fdt.write(
                        TreeFile.read(DtsWriter.write(tree).getBytes(UTF_8)).tree()))
                .isEqualTo(Fdt.write(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"#include \"soc.dtsi\"\n/ { };", "/ { a { interrupts = <GIC_SPI 3 4>; }; };"})
    void sourceForThePreprocessorSaysHowToCompileIt(String text) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(TreeException.class).hasMessageContaining("cpp");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/ { a { ", "/ { a = <1; };", "/ { a = <&nowhere>; };", "/ { a = \"open; };", "/ { /* open"})
    void brokenTextIsAnError(String text) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(TreeException.class);
    }

    @Test
    void aGuestsConfigIsNoTree() {
        assertThat(TreeFile.recognises("name = 'g'\ndevice_tree = '/g.dtb'\n".getBytes(UTF_8)))
                .isFalse();
    }
}
