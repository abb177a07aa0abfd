package xlsim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import xlsim.cli.command.Invocation;
import xlsim.cli.sandbox.tools.Dom0Tools;
import xlsim.cli.wording.Message;

/** Runs shell commands in which every call of xl comes back to this JVM. */
public final class InProcessShell {
    private static final List<String> VARIABLES = List.of(
            "XL_STATE_DIR", "XL_CONF", "XL_HINTS", "XL_SEED", "XLSIM_NAME", "LIBXL_DOMID_REUSE_TIMEOUT", "XLSIM_TOOL");
    private static final List<String> TOOLS = List.of(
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
            "init-dom0less");

    /** A call is announced on descriptor 8, and its status read from descriptor 9. */
    private static final String PRELUDE = """
        exec 8>&1 9<&0 </dev/null >"$T/out" 2>"$T/err"
        xl() {
            cat >"$T/in"
            merged=; [ /dev/fd/1 -ef /dev/fd/2 ] && merged=1
            printf '%s\\0' "$PWD" "$merged" "$XL_STATE_DIR" "$XL_CONF" "$XL_HINTS" "$XL_SEED" "$XLSIM_NAME" "$LIBXL_DOMID_REUSE_TIMEOUT" "$XLSIM_TOOL" "$#" "$@" >&8
            read -r answer <&9
            cat "$T/2" >&2; cat "$T/1"
            return "$answer"
        }
        settle() { :; }
            timeout() { shift; eval "$@"; }
        sleep() { xl host-clock "+$1s"; }
        """;

    private final TestHost host;
    private final Supplier<Runner> runners;
    private Consumer<Message> listener;
    private final Path scratch;
    private final StringBuilder prelude = new StringBuilder(PRELUDE);

    /** A shell whose every call loads the host anew. */
    public InProcessShell(TestHost host) throws IOException {
        this(host, () -> new Runner(TestHost.CLOCK));
    }

    public InProcessShell(TestHost host, Supplier<Runner> runners) throws IOException {
        this.runners = runners;
        this.host = host;
        scratch = Files.createTempDirectory(host.directory(), ".shell");
        prelude.append("alias ./xl=xl 2>/dev/null\n");
        for (String tool : TOOLS.subList(1, TOOLS.size())) {
            prelude.append("alias " + tool + "='xl " + tool + "'\n");
        }
    }

    /** Has the commands find dom0's other modelled tools too. */
    public InProcessShell withDom0Tools() {
        Dom0Tools.names()
                .forEach(tool -> prelude.append("alias " + tool + "='XLSIM_TOOL=" + tool + " xl " + tool + "'\n"));
        return this;
    }

    public TestHost.Answer run(String command) throws IOException, InterruptedException {
        var builder = new ProcessBuilder("sh", "-c", prelude + command)
                .directory(host.directory().toFile());
        builder.environment().keySet().removeAll(VARIABLES);
        builder.environment().putAll(host.environment());
        builder.environment().put("T", scratch.toString());
        Process shell = builder.start();
        try (InputStream calls = shell.getInputStream();
                OutputStream answers = shell.getOutputStream()) {
            for (String directory = word(calls); directory != null; directory = word(calls)) {
                answers.write((serve(Path.of(directory), calls) + "\n").getBytes(UTF_8));
                answers.flush();
            }
        }
        return new TestHost.Answer(shell.waitFor(), text("out"), text("err"));
    }

    private int serve(Path directory, InputStream calls) throws IOException {
        boolean merged = !word(calls).isEmpty();
        var environment = new HashMap<String, String>();
        for (String name : VARIABLES) {
            environment.put(name, word(calls));
        }
        var arguments = new ArrayList<String>();
        for (int count = Integer.parseInt(word(calls)); count > 0; count--) {
            arguments.add(word(calls));
        }
        try (var in = Files.newInputStream(scratch.resolve("in"));
                var out = Files.newOutputStream(scratch.resolve("1"));
                var err = Files.newOutputStream(scratch.resolve("2"))) {
            var invocation = new Invocation(environment, directory, in, out, merged ? out : err);
            return listener == null
                    ? runners.get().run(arguments, invocation)
                    : runners.get().rehearse(arguments, invocation, listener);
        }
    }

    private String text(String file) throws IOException {
        return new String(Files.readAllBytes(scratch.resolve(file)), UTF_8);
    }

    private static String word(InputStream in) throws IOException {
        var bytes = new ByteArrayOutputStream();
        for (int next = in.read(); next != 0; next = in.read()) {
            if (next < 0) {
                return null;
            }
            bytes.write(next);
        }
        return bytes.toString(UTF_8);
    }

    /** Has a listener told what xl says of each failure and warning. */
    public void setListener(Consumer<Message> listener) {
        this.listener = listener;
    }
}
