package xlsim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import xlsim.libxl.util.tree.Json;

/** Runs shell commands with the real launcher on the PATH, as a link named xl. */
public final class Processes {
    private final TestHost host;
    private final Path bin;

    public Processes(TestHost host) throws IOException {
        this.host = host;
        bin = Files.createDirectories(host.directory().resolve("bin"));
        for (String name : List.of(
                "xl",
                "xenstore-read",
                "xenstore-write",
                "xenstore-ls",
                "xenstore-list",
                "xenstore-exists",
                "xenstore-rm",
                "xenstore-chmod",
                "xenstore-watch",
                "xenstore",
                "xentop",
                "xen-detect",
                "init-dom0less",
                "xen")) {
            Files.createSymbolicLink(bin.resolve(name), TestHost.PROJECT.resolve("xl"));
        }
    }

    /** Has calls go to a resident of this test's own, or each to its own JVM. */
    public Processes withResident(boolean resident) {
        host.environment().put("XL_RESIDENT", resident ? "1" : "0");
        return this;
    }

    /** The resident that this test's calls have started. */
    public ProcessHandle resident() throws IOException, InterruptedException {
        return ProcessHandle.of(
                        Json.parse(ok("xl resident status --json")).asDict().number("pid"))
                .orElseThrow();
    }

    /** Whether a program is installed. */
    public static boolean have(String program) {
        return Stream.of(System.getenv("PATH").split(":"))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
    }

    public ProcessBuilder builder(String... command) {
        var builder = new ProcessBuilder(command).directory(host.directory().toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("XL_"));
        builder.environment().put("XL_RESIDENT", "0");
        builder.environment().put("XDG_RUNTIME_DIR", bin.toString());
        builder.environment().put("PATH", bin + ":" + System.getenv("PATH"));
        builder.environment().putAll(host.environment());
        return builder;
    }

    public TestHost.Answer run(String script) throws IOException, InterruptedException {
        Path out = Files.createTempFile(bin, "out", "");
        Path err = Files.createTempFile(bin, "err", "");
        Process process = builder("sh", "-c", script)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(200, TimeUnit.SECONDS))
                    .as("%s ends", script)
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new TestHost.Answer(
                process.exitValue(),
                new String(Files.readAllBytes(out), UTF_8),
                new String(Files.readAllBytes(err), UTF_8));
    }

    public String ok(String script) throws IOException, InterruptedException {
        TestHost.Answer answer = run(script);
        assertThat(answer.status())
                .as("%s: %s%s", script, answer.out(), answer.err())
                .isZero();
        return answer.out();
    }
}
