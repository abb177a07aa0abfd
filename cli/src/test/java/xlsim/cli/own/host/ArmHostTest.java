package xlsim.cli.own.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import xlsim.cli.TestHost;

class ArmHostTest {
    private static final Path INPUTS = TestHost.PROJECT.resolve("cli/src/test/resources/inputs");
    private TestHost host;

    @BeforeEach
    void start(@TempDir Path directory) {
        host = new TestHost(directory);
        host.ok("host-import " + INPUTS.resolve("arm-info.txt"));
    }

    @Test
    void aGuestIsPvhUnlessItSaysOtherwiseAndEvenIfItSaysPv() {
        assertThat(host.run("create -q " + INPUTS.resolve("plain.cfg"))).isEqualTo(new TestHost.Answer(0, "", ""));
        assertThat(host.create("type='pv'").err()).contains("Converting PV guest to PVH.");
        assertThat(host.ok("xenstore-read /libxl/1/type /libxl/2/type")).isEqualTo("pvh\npvh\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    type='hvm'                | no firmware or device model
    hap=0                     | has no hap=0
    nestedhvm=1               | nestedhvm=
    gic_version='v2'; vcpus=9 | at most 8 vCPUs
    dtdev=['/soc/a']          | passthrough not supported on this platform
    """)
    void whatItLacksIsRefused(String settings, String reason) {
        assertThat(host.create(settings).err()).contains(reason);
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void withAnIommuItPassesDeviceTreeNodesThrough() throws IOException {
        host.write(
                "info",
                Files.readString(INPUTS.resolve("arm-info.txt"))
                        .replace("hvm hap", "hvm hvm_directio hap iommu_hap_pt_share"));
        host.ok("host-import info");
        assertThat(host.create("dtdev=['/soc/a']; passthrough='sync_pt'").err()).contains("not supported on ARM");
        host.created("dtdev=['/soc/a']; irqs=[200]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"save g image", "restore image", "migrate g other"})
    void itsXlCannotSaveOrMigrate(String command) {
        assertThat(host.refused(command)).startsWith("command not implemented").contains("xl on Arm has no");
    }
}
