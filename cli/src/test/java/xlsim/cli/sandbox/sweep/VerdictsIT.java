package xlsim.cli.sandbox.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;

/** Small scripts with one bug each, which each names in its third line, and scripts that have none. */
class VerdictsIT {
    private static final Path SCRIPTS = TestHost.PROJECT.resolve("cli/src/test/resources/scripts");
    private static Processes processes;

    /** A sweep changes nothing, so one host serves all. */
    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        assumeTrue(Processes.have("bwrap"), "bubblewrap is not installed");
        var host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.beside("peer");
        host.ok("host-dom0 add volume-group vg0:200G");
        processes.ok("xl run -- sh " + SCRIPTS.resolve("setup.sh"));
    }

    static List<String> buggy() throws IOException {
        return scriptsIn("buggy");
    }

    static List<String> sound() throws IOException {
        return scriptsIn("sound");
    }

    private static List<String> scriptsIn(String directory) throws IOException {
        try (Stream<Path> files = Files.list(SCRIPTS.resolve(directory))) {
            return files.map(file -> SCRIPTS.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("buggy")
    void theBugIsTheFirstFinding(String script) throws Exception {
        TestHost.Answer answer = processes.run("xl run --sweep -- bash " + SCRIPTS.resolve(script));
        assertThat(answer.status()).as(answer.out() + answer.err()).isEqualTo(1);
        assertThat(answer.out().split("\n  repeat|\n\n", -1)[0])
                .contains(Files.readAllLines(SCRIPTS.resolve(script)).get(2).replace("# Finding: ", ""));
    }

    @ParameterizedTest
    @MethodSource("sound")
    void aSoundScriptPasses(String script) throws Exception {
        assertThat(processes.ok("xl run --sweep -- bash " + SCRIPTS.resolve(script)))
                .contains("none suspect");
    }
}
