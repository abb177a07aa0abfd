package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.dom0.Dom0Kernel;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.inventory.Survey;
import xlsim.hypervisor.value.Bdf;

/** What each release has stored opens in every later one. The fixtures are never rewritten. */
class FormatsTest {
    private static final Path FIXTURES = TestHost.PROJECT.resolve("cli/src/test/resources/formats");

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "2/pci", "3", "4", "5"})
    void aHostOpensWhole(String format) throws IOException {
        var host = new TestHost(directory);
        Files.createDirectories(host.stateFile().getParent());
        Files.copy(FIXTURES.resolve(format + "/host.state"), host.stateFile());
        assertWhole(host, format);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "2/pci", "3", "4", "5"})
    void anExportOpensWhole(String format) throws IOException {
        var host = new TestHost(directory);
        host.ok("host-import " + FIXTURES.resolve(format + "/export.xlsim"));
        assertWhole(host, format);
        assertThat(host.stateFile().resolveSibling("xl.conf")).hasContent("claim_sets=1\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"host.state", "export.xlsim"})
    void formatThreeKeepsTheSurveyAndTheSlots(String file) {
        var host = new TestHost(directory);
        host.ok("host-import " + FIXTURES.resolve("3/" + file));
        Dom0Kernel kernel = host.load().xen().dom0();
        Survey survey = kernel.inventory().survey();
        assertThat(survey.installation().paths()).containsEntry(Installation.Part.FIRMWARE, "/usr/lib/xen-4.20/boot");
        assertThat(survey.startup().xendomains().script()).isEqualTo(Startup.Script.DEBIAN);
        assertThat(kernel.graph()
                        .controllersOf(kernel.graph().deviceOf(survey.activity().mountOf("/"))))
                .containsExactly(Bdf.of(0, 0, 2, 0));
        assertThat(kernel.inventory().files().find("/boot/guest-kernel").size()).isEqualTo(57646496);
        assertThat(kernel.inventory().declared()).containsExactly("br-lan");
        assertThat(kernel.slots()).containsExactly("0000:00:05.0");
        assertThat(kernel.ownDriver("0000:00:05.0")).isEqualTo("e1000");
        assertThat(host.create("kernel='/boot/tiny-pv'").status()).isEqualTo(3);
        host.created("kernel='/boot/tiny-pvh'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"host.state", "export.xlsim"})
    void formatFourKeepsVolumesMountsAndInterfaces(String file) {
        var host = new TestHost(directory);
        host.ok("host-import " + FIXTURES.resolve("4/" + file));
        Dom0Inventory inventory = host.load().xen().dom0().inventory();
        assertThat(inventory.provisioning().groups().get("vg0").volumes())
                .map(volume -> String.join(
                        " ",
                        volume.name(),
                        Long.toString(volume.extents()),
                        volume.origin() + volume.pool(),
                        volume.fileSystem(),
                        volume.tags().toString(),
                        Boolean.toString(volume.active())))
                .containsExactly(
                        "web 2560  ext4 [] true",
                        "web-snap 256 web ext4 [] true",
                        "pool 5120   [] true",
                        "thin 12800 pool  [keep] false");
        assertThat(inventory.survey().activity().mountOf("/mnt/s").source()).isEqualTo("/dev/mapper/vg0-web--snap");
        assertThat(inventory.provisioning().links().get("br9").addresses()).containsExactly("198.51.100.1/24");
        assertThat(inventory.provisioning().links().get("eth0.9").master()).isEqualTo("br9");
    }

    @Test
    void anImageOfFormatOneOpensWhole() {
        var host = new TestHost(directory);
        host.ok("restore " + FIXTURES.resolve("1/guest.img"));
        assertThat(host.ok("list web") + host.ok("block-list web") + host.ok("console web"))
                .contains(" 2048 ", "/vbd/1/51712", "Ballooned to 2048 MiB");
    }

    @Test
    void anImageOfFormatTwoOpensWhole() {
        var host = new TestHost(directory);
        host.ok("restore " + FIXTURES.resolve("2/guest.img"));
        assertThat(host.ok("console web") + host.ok("host-clock"))
                .contains("login:")
                .containsPattern("59m30s +web +1 +crash");
        host.ok("shutdown web");
        assertThat(host.ok("host-clock")).containsPattern("10s +web +1 +poweroff");
    }

    @Test
    void anImageOfFormatThreeOpensWholeAndIsHeldAgainstAConfig() {
        var host = new TestHost(directory);
        Path image = FIXTURES.resolve("3/guest.img");
        host.write("c.cfg", "name='web'\ntype='hvm'\nmemory=512\nvcpus=2\n");
        assertThat(host.run("restore c.cfg " + image).err()).contains("isa-serial at COM1");
        host.ok("restore " + image);
        assertThat(host.ok("list web")).containsPattern("web +2 +512 +2 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"host.state", "export.xlsim"})
    void formatFiveKeepsStorageAndTheCpuThatAGuestHasBootedOn(String file) {
        var host = new TestHost(directory);
        host.ok("host-import " + FIXTURES.resolve("5/" + file));
        Xen xen = host.load().xen();
        assertThat(xen.dom0().inventory().storage().mounts()).containsEntry("/", Backing.LOCAL);
        assertThat(xen.dom0().inventory().storage().declared()).isEqualTo(Map.of("/dev/vg0", Backing.Sharing.SHARED));
        Cpu booted = xen.domain(1).bootCpu().shown();
        assertThat(List.of(booted.has(CpuFeature.AVX2), booted.has(CpuFeature.AVX512F)))
                .containsExactly(true, false);
    }

    @Test
    void anImageOfFormatFourKeepsItsCpu() {
        assertThat(TestHost.captured(directory, "quad").refused("restore " + FIXTURES.resolve("4/guest.img")))
                .contains("Unable to restore HVM context", "avx2");
        new TestHost(directory).beside("other").ok("restore " + FIXTURES.resolve("4/guest.img"));
    }

    private static void assertWhole(TestHost host, String format) throws IOException {
        List<String> expected = Files.readAllLines(FIXTURES.resolve(format + "/expected.txt"));
        var shown = new ArrayList<String>();
        for (String line : expected) {
            if (line.startsWith("$ ")) {
                shown.add(line);
                host.ok(line.substring(2))
                        .lines()
                        .filter(answer -> !answer.startsWith("Stored in "))
                        .forEach(shown::add);
            }
        }
        // In a host of format 1, CPU time starts to count with the first command that changes it.

        int last = expected.lastIndexOf("$ list");
        assertThat(shown.subList(0, last)).isEqualTo(expected.subList(0, last));
        assertThat(shown.stream()
                        .skip(last)
                        .map(line -> format.equals("1") ? line.replaceFirst("0\\.2$", "0.0") : line))
                .isEqualTo(expected.subList(last, expected.size()));
    }
}
