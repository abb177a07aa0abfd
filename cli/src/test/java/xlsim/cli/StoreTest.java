package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    @TempDir
    Path folder;

    @Test
    void aDamagedHostIsRefusedByNameAndLeftUntouched() throws IOException {
        var host = new TestHost(folder);
        host.created("");
        byte[] good = Files.readAllBytes(host.stateFile());
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 120; trial++) {
            int place = trial < 60 ? trial : random.nextInt(good.length);
            byte[] altered = good.clone();
            altered[place] ^= (byte) (1 << random.nextInt(8));
            for (byte[] bad : List.of(altered, Arrays.copyOf(good, place))) {
                Files.write(host.stateFile(), bad);
                assertThat(host.refused("destroy g"))
                        .contains("host.state")
                        .containsPattern("damaged|truncated|newer|not a host");
                assertThat(host.stateFile()).hasBinaryContent(bad);
            }
        }
    }

    @Test
    void aNewerHostIsRefused() throws IOException {
        var host = new TestHost(folder);
        host.ok("list");
        byte[] bytes = Files.readAllBytes(host.stateFile());
        bytes[19] = 99;
        Files.write(host.stateFile(), bytes);
        assertThat(host.refused("list")).contains("format version 99, which is newer");
    }

    @Test
    void whatACrashLeftAfterTheLastCommitIsIgnored() throws IOException {
        var host = new TestHost(folder);
        host.created("");
        Files.write(host.stateFile(), new byte[] {0, 0, 1, 0, 7}, StandardOpenOption.APPEND);
        host.created("name='h'");
        assertThat(host.guests()).containsExactly("g", "h");
    }

    @Test
    void aCommandThatOnlyReadsWritesNothing() throws IOException {
        var host = new TestHost(folder);
        host.created("");
        byte[] before = Files.readAllBytes(host.stateFile());
        for (String command :
                List.of("list -l", "info -n", "dmesg", "create -n g.cfg", "claim g", "sched-credit2", "host-show")) {
            host.ok(command);
        }
        assertThat(host.stateFile()).hasBinaryContent(before);
    }

    @Test
    void theFolderIsTheUsersAlone() throws IOException {
        var host = new TestHost(folder);
        host.ok("list");
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(host.stateFile().getParent())))
                .isEqualTo("rwx------");
    }
}
