package xlsim.cli.own.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.cli.TestHost;
import xlsim.hypervisor.devicetree.Fdt;

class BootChecksTest {
    private static final String GUEST = """
    / { chosen { rtos {
        compatible = "xen,domain"; cpus = <1>; memory = <0 0x8000>;
        module@4000000 { compatible = "multiboot,kernel", "multiboot,module"; reg = <0 0x4000000 0 0x1000>; };
    }; }; };
    """;

    private static final String IMAGE_BUILDER = """
    MEMORY_START="0x0"
    MEMORY_END="0x80000000"
    DEVICE_TREE="board.dtb"
    XEN="image"
    DOM0_KERNEL="image"
    NUM_DOMUS=1
    DOMU_KERNEL[0]="image"
    """;

    private TestHost host;
    private String tree;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        host = new TestHost(directory);
        tree = Files.readString(TestHost.PROJECT.resolve("examples/board.dts"));
        Files.write(
                directory.resolve("board.dtb"),
                Fdt.write(TreeFile.read(tree.getBytes(UTF_8)).tree()));
        host.write("image", "a kernel");
    }

    private TestHost.Answer check(String text) {
        host.write("boot", text);
        return host.run("check boot");
    }

    @Test
    void soundFilesPass() {
        assertThat(List.of(check(tree + GUEST), check(IMAGE_BUILDER)))
                .allSatisfy(answer -> assertThat(answer.out() + answer.status())
                        .doesNotContain("[")
                        .endsWith("0"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    <0 0x8000>     | <0 32>          | /chosen/rtos:
    <0 0x8000>     | <0 0x300000>    | /chosen/rtos:
    <0 0x4000000 0 | <0 0x4100000 0  | /chosen/rtos/module@4000000:
    """)
    void aPanicIsFoundWithItsNode(String right, String wrong, String node) {
        TestHost.Answer answer = check(tree + GUEST.replace(right, wrong));

        assertThat(answer.status()).isEqualTo(1);
        assertThat(answer.out()).contains(node, "boot-panics");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    DOMU_MEM[0]=1024                       | boot-panics
    DOMU_VCPUS[0]=9                        | boot-panics
    DOMU_MEM[0]=1G                         | is no number
    DOMU_PASSTHROUGH_PATHS[0]="/soc/none"  | has no node /soc/none
    """)
    void aMistakeForImageBuilderIsFoundAtItsLine(String line, String finding) {
        TestHost.Answer answer = check(IMAGE_BUILDER + line + "\n");

        assertThat(answer.status()).isEqualTo(1);
        assertThat(answer.out()).contains("boot:8:", finding);
    }

    @Test
    void aTreeWithoutGuestsDoesNotPassInSilence() {
        assertThat(check(tree).out()).contains("no guest to check");
    }

    @Test
    void xenStartsItsGuestsAgainAtEachBoot() {
        host.write("boot.dts", tree + GUEST);
        host.ok("host-import boot.dts");

        assertThat(host.run("doctor").out())
                .contains("are taken to start again")
                .doesNotContain("error");
        assertThat(host.ok("host-reboot")).contains("no guests but those that Xen starts");
        assertThat(host.guests()).containsExactly("(null)");
    }

    @Test
    void theGuestsOfAnImportedTreeHaveNoNames() {
        host.write("boot.dts", tree + GUEST);
        host.ok("host-import boot.dts");

        assertThat(host.ok("list")).containsPattern("\\(null\\) +1 +32 +1 ");
    }
}
