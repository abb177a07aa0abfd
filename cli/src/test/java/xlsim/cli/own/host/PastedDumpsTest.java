package xlsim.cli.own.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import xlsim.cli.TestHost;
import xlsim.libxl.util.tree.Value;

/** {@code xl host-import} of the dumps that people paste, and what the host then answers. */
class PastedDumpsTest {
    private static final Path INPUTS = TestHost.CONFORMANCE.resolveSibling("inputs");

    private TestHost host;

    @BeforeEach
    void copyInputs(@TempDir Path directory) throws IOException {
        host = new TestHost(directory);
        try (var files = Files.list(INPUTS)) {
            for (Path file : files.toList()) {
                Files.copy(file, directory.resolve(file.getFileName()));
            }
        }
    }

    @Test
    void anOldXenRunsPvAndHvmGuests() {
        assertThat(host.ok("host-import old-xen-info.txt")).contains("runs Xen 4.11, and is treated as 4.14");
        host.ok("create plain.cfg");
        host.ok("create hvm.cfg");
        assertThat(host.guests()).containsExactly("a", "h");
        assertThat(host.ok("info virt_caps")).isEqualTo("hvm hvm_directio\n");
    }

    @Test
    void anArmSaysWhatNeedsItsTreeAndHasItsGuests() {
        assertThat(host.ok("host-import arm-info.txt"))
                .contains("the board's device tree is not among the dumps", "taken to be free")
                .doesNotContain("XSAVE");
        assertThat(host.ok("info machine")).isEqualTo("aarch64\n");
        assertThat(host.ok("host-import list-alone.txt")).contains("guests are PVH");
        assertThat(host.ok("list alpha")).containsPattern("alpha +3 +2048 +2 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pv shadow", "pv"})
    void aHostWithoutHvmRefusesItAtTheType(String capabilities) throws IOException {
        host.write("info", input("no-hvm-info.txt").replace("pv shadow", capabilities));
        host.ok("host-import info");
        assertThat(host.refused("create hvm.cfg")).contains("VT-x", "AMD-V");
        TestHost.Answer checked = host.run("check --host hvm.cfg");
        assertThat(checked.status()).isEqualTo(1);
        assertThat(checked.out() + checked.err()).contains("hvm.cfg:3:", "VT-x");
    }

    @Test
    void dom0IsAsXenBootedIt() {
        host.ok("host-import dom0-options-info.txt");
        assertThat(host.ok("list")).containsPattern("Domain-0 +0 +2048 +2 ");
    }

    @Test
    void plainInfoOfTwoNodesIsDividedEvenly() {
        assertThat(host.ok("host-import two-nodes-plain-info.txt"))
                .contains("2 nodes, 8 CPUs, 16384 MiB of which 12000", "CPUs are divided evenly")
                .containsPattern("memory.* is divided evenly");
        assertThat(host.ok("info -n")).containsPattern("\n +1: +8192 +6000 +20,10\n");
    }

    @Test
    void xenpmGivesTheCpus() throws IOException {
        assertThat(host.ok("host-import two-nodes-plain-info.txt xenpm.txt")).doesNotContain("CPUs are divided evenly");
        assertThat(host.ok("info -n")).containsPattern("\n +5: +1 +1 +1\n");
        host.write(
                "swapped",
                input("xenpm.txt")
                        .replace("CPU1", "CPUx")
                        .replace("CPU5", "CPU1")
                        .replace("CPUx", "CPU5"));
        host.ok("host-import swapped two-nodes-plain-info.txt");
        assertThat(host.ok("info -n")).containsPattern("\n +5: +1 +0 +0\n");
    }

    @Test
    void lscpuGivesCpusAndNodesWithAWarning() {
        assertThat(host.ok("host-import lscpu.txt")).contains("2 nodes, 8 CPUs", "in a dom0 they are only dom0's");
        assertThat(host.ok("info -n")).containsPattern("\n +4: +0 +1 +1\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lspci-nnk.txt", "lspci-vv.txt"})
    void aFunctionWithoutHexCanBeAssigned(String name) {
        assertThat(host.ok("host-import " + name))
                .contains("1 PCI function", "Assumed: lspci has no config space for 0000:05:00.0");
        assertThat(host.ok("pci-assignable-list")).contains("0000:05:00.0");
        host.created("type='hvm'; pci=['05:00.0']");
        assertThat(host.ok("pci-config g 05:00.0 0.l 10.l=ffffffff 10.l"))
                .isEqualTo(name.equals("lspci-nnk.txt") ? "56781234\n00000000\n" : "00000000\nfffe0004\n");
    }

    @Test
    void bridgesWithoutBusesDoNotReplaceOneAnother() {
        host.write("one", "40:01.0 PCI bridge: Maker Port\n");
        host.write("two", "40:02.0 PCI bridge: Maker Port\n");
        host.ok("host-import one");
        assertThat(host.ok("host-import two")).contains("which buses").doesNotContain("replace");
    }

    @Test
    void aVirtualFunctionBesideItsCardHasTheIdAndBarsOfItsText() {
        host.write("card", """
                01:00.0 Ethernet controller [0200]: Intel Corporation 82576 [8086:10c9]
                  Capabilities: [a0] Express (v2) Endpoint, MSI 00
                  Capabilities: [160 v1] Single Root I/O Virtualization (SR-IOV)
                    IOVCtl: Enable+ Migration- Interrupt- MSE+
                    Initial VFs: 8, Total VFs: 8, Number of VFs: 1, Function Dependency Link: 00
                    VF offset: 384, stride: 2, Device ID: 10ca
                  Kernel driver in use: igb
                """);
        host.ok("host-import card lspci-virtual-function.txt");
        host.created("type='pv'; pci=['02:10.0,seize=1']");
        assertThat(host.ok("pci-config g 02:10.0 0.l 10.l 1c.l")).isEqualTo("10ca8086\nd2840004\nd2860004\n");
        assertThat(host.run("pci-assignable-add 01:00.0").err()).contains("physical function of 0000:02:10.0");
    }

    @Test
    void aListAloneIsMergedIntoThePresentHost() {
        host.created("");
        long free = Long.parseLong(host.ok("info free_memory").strip());
        assertThat(host.ok("host-import list-alone.txt"))
                .contains("Merged into the host: 1 guest", "Skipped: Domain-0");
        assertThat(host.ok("list alpha")).containsPattern("alpha +3 +2048 +2 +-b---- +5.0");
        assertThat(free - Long.parseLong(host.ok("info free_memory").strip())).isBetween(2048L, 2050L);
        host.ok("reboot alpha");
        assertThat(host.guests()).containsExactly("g", "alpha");
    }

    @Test
    void aListedGuestDisplacesNoOther() {
        host.created("");
        host.write("list", "beta 1 512 1 --p--- 0.0\ng 7 999 1 -b---- 1.0\n");
        assertThat(host.ok("host-import list")).contains("1 guest", "has a guest g already", "so guest beta has 8");
        assertThat(host.ok("list")).containsPattern("\ng +1 +256 ").containsPattern("beta +8 +512 +1 +--p---");
    }

    @Test
    void guestsThatDoNotFitChangeNothing() {
        host.ok("host-import dmesg-alone.txt");
        host.write("list", "small 1 512 1 -b---- 1.0\nlarge 2 64000 1 -b---- 1.0\n");
        assertThat(host.refused("host-import list lspci-nnk.txt")).contains("the listed guests have 64512 MiB");
        assertThat(host.guests()).isEmpty();
        assertThat(host.ok("pci-assignable-list")).isEmpty();
    }

    @Test
    void aListBesideAMachineWithoutXenIsNotLost() {
        host.ok("host-import list-alone.txt " + INPUTS.resolveSibling("bare").resolve("numactl.txt"));
        assertThat(host.guests()).containsExactly("alpha");
    }

    @Test
    void guestsKeepTheirMemoryWhereTheFiguresDoNotAddUp() {
        assertThat(host.ok("host-import old-xen-info.txt list-alone.txt")).contains("do not add up", "1760 more than");
        assertThat(host.ok("list")).containsPattern("Domain-0 +0 +233\\d ").containsPattern("alpha +3 +2048 ");
    }

    @Test
    void aLogAloneMakesAHost() {
        assertThat(host.ok("host-import dmesg-alone.txt")).contains("1 node, 8 CPUs, 16384 MiB");
        assertThat(host.ok("list")).containsPattern("Domain-0 +0 +2048 +8 ");
    }

    @Test
    void theLogOfThePresentHostAddsItsRmrrs() throws IOException {
        host.ok("host-import two-nodes-plain-info.txt");
        host.write("log", input("dmesg-alone.txt").replace("dom0_mem=2048M", "x rmrr=7fff0=05:00.0"));
        assertThat(host.ok("host-import log")).contains("Merged into the host: 1 RMRR");
        assertThat(host.ok("info nr_nodes")).isEqualTo("2\n");
    }

    @Test
    void aFileThatIsNoDumpIsNamedAndStopsNoOther() throws IOException {
        host.write("notes", "Buy more memory.\n");
        assertThat(host.ok("host-import notes old-xen-info.txt"))
                .contains("Host demo", "Skipped: notes is none of the dumps");
        assertThat(host.refused("host-import notes")).contains("notes is none of the dumps");
        host.write("capture/pci", input("lspci-nnk.txt"));
        host.write("capture/image", "x".repeat(20_000));
        host.write("capture/old/info", input("arm-info.txt"));
        List<Value> skipped = host.json("host-import capture").get("skipped").asList();
        assertThat(skipped).hasSize(2).asString().contains("image is no dump", "old is not a regular file");
    }

    @Test
    void aNameCannotAddLinesToTheAnswer() {
        host.write("capture/a\nHost fake", "words\n");
        assertThat(host.ok("host-import capture old-xen-info.txt")).contains("Skipped: a\\x0aHost fake is none");
    }

    @ParameterizedTest
    @ValueSource(strings = {"busy", "cards", "duo", "quad"})
    void nothingOfAWholeCaptureIsSkippedOrQuestioned(String name) {
        assertThat(host.ok("host-import " + TestHost.CONFORMANCE.resolve("hosts/" + name + "/capture")))
                .doesNotContain("Skipped", "do not add up");
    }

    private static String input(String name) throws IOException {
        return Files.readString(INPUTS.resolve(name));
    }
}
