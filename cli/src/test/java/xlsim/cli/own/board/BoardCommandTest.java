package xlsim.cli.own.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.cli.TestHost;

class BoardCommandTest {
    private static final String NIC = "/soc/ethernet@60e0000";

    private TestHost host;
    private String tree;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        host = new TestHost(directory);
        tree = Files.readString(TestHost.PROJECT.resolve("examples/board.dts"));
        host.ok("host-init arm");
        importTree(tree);
    }

    private void importTree(String text) {
        host.write("board.dts", text);
        host.ok("host-import board.dts");
    }

    private String checked(String lines) {
        host.write("g.cfg", TestHost.GUEST + lines);
        TestHost.Answer answer = host.run("check --host g.cfg");
        return answer.out() + answer.err();
    }

    @Test
    void theListHasXensNumbersAndEachHolder() {
        host.created("irqs=[54]; iomem=['0xff010,1']");

        assertThat(host.ok("board list"))
                .containsPattern("serial@6000000 +53 +0xff000,1 +Xen")
                .containsPattern("serial@6010000 +54 +0xff010,1 +g")
                .containsPattern(NIC + " +95 +0xff0e0,1 +dom0 +iommu");
    }

    @Test
    void theLinesStartAGuestOnceTheMarksAreInTheTree() {
        TestHost.Answer answer = host.run("board assign ethernet0 --tree g.dtb");
        String mark = "&{" + NIC + "} { xen,passthrough; };";

        assertThat(answer.out())
                .isEqualTo("irqs = [ 95 ]\niomem = [ \"0xff0e0,1\" ]\ndtdev = [ \"" + NIC
                        + "\" ]\ndevice_tree = \"g.dtb\"\n");
        assertThat(answer.err()).contains(mark, "/soc/clock-controller@65e0000");
        assertThat(checked(answer.out())).contains("dom0 has interrupt 95");

        importTree(tree + mark);
        assertThat(checked(answer.out())).doesNotContain("warning:", "error:");
        host.ok("create g.cfg");
    }

    @Test
    void aPartialTreeIsComparedWithTheConfig() {
        host.ok("board assign /soc/serial@6010000 --tree g.dtb");

        assertThat(checked("device_tree='g.dtb'")).contains("where iomem maps nothing", "irqs lacks that");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    irqs=[22]; iomem=['0xff010,1']         | write 54
    irqs=[54]; iomem=['0xff010000,1']      | is "0xff010,1"
    irqs=[54]; iomem=['0xff010,1@0x40000'] | the guest's own RAM
    iomem=['0xff0e0,1']                    | not marked xen,passthrough
    dtdev=['/axi/ethernet@60e0000']        | write /soc/ethernet@60e0000
    """)
    void aMistakeIsFoundWithItsRemedy(String lines, String remedy) {
        assertThat(checked(lines)).contains(remedy);
    }

    @Test
    void whatXenKeepsIsGivenToNobody() {
        assertThat(host.refused("board assign serial0")).contains("Xen keeps /soc/serial@6000000");
    }

    @Test
    void aFileThatIsNoPartialTreeIsNotOverwritten() {
        host.refused("board assign ethernet0 --tree board.dts");

        assertThat(host.directory().resolve("board.dts")).hasContent(tree);
    }

    @Test
    void theTreeThatDom0SeesDoesNotReplaceXens() {
        host.write("dom0.dts", tree + "/ { hypervisor { compatible = \"xen,xen-4.20\", \"xen,xen\"; }; };");

        assertThat(host.refused("host-import dom0.dts")).contains("dom0");
        assertThat(host.ok("board list")).contains(NIC);
    }

    @Test
    void anExportKeepsTheBoard() {
        String list = host.ok("board list");
        host.ok("host-export export.json");
        TestHost other = host.beside("other");
        other.ok("host-import export.json");

        assertThat(other.ok("board list")).isEqualTo(list);
    }
}
