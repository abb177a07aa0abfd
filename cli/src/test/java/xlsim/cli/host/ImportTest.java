package xlsim.cli.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.TestHost;
import xlsim.cli.Transcript;

class ImportTest {
    private static final Path BUSY = TestHost.CONFORMANCE.resolve("hosts/busy");

    @TempDir
    Path folder;

    @Test
    void aCaptureWithGuestsListsAsItsHostDid() throws Exception {
        Transcript.check(BUSY.resolve("listings.txt"), folder);
    }

    @Test
    void importedGuestsGoOnLiving() {
        TestHost host = TestHost.captured(folder, "busy");
        long before = Long.parseLong(host.ok("info free_memory").strip());
        host.ok("reboot linux");
        host.ok("destroy hvm");
        assertThat(Long.parseLong(host.ok("info free_memory").strip()) - before).isBetween(5000L, 5100L);
        assertThat(host.ok("pci-assignable-list")).contains("0000:00:08.0", "0000:01:00.0");
        assertThat(host.ok("block-list linux")).contains("/backend/vbd/6/51712");
    }

    @Test
    void anExportIsTheWholeHost() throws IOException {
        TestHost host = TestHost.captured(folder, "busy");
        host.write("hosts/default/xl.conf", "claim_sets=1\n");
        host.ok("fault add save");
        host.ok("host-export host.xlsim");
        TestHost copy = host.beside("copy");
        copy.ok("host-import host.xlsim");
        for (String command :
                List.of("list -l", "vcpu-list", "host-show --json", "xenstore-ls -f", "fault list", "dmesg")) {
            assertThat(copy.ok(command)).isEqualTo(host.ok(command));
        }
        assertThat(folder.resolve("hosts/copy/xl.conf")).hasContent("claim_sets=1\n");
        assertThat(copy.refused("host-import host.xlsim")).contains("--force");
    }
}
