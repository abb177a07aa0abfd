package xlsim.cli.sandbox.enclosure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import xlsim.libxl.util.tree.Utf8;

/**
 * A shell that holds the namespaces of a view, and mounts and signals in them. It sees this machine read-only, but for the
 * directories that it is given. The thread that starts it must outlive it, as bubblewrap ends with that thread.
 */
final class Keeper implements Closeable {
    /**
     * A signal to the whole process group must not end what is between {@code xl run} and a program before that has handled it.
     */
    static final List<String> SHIELD = List.of("/bin/sh", "-c", "trap '' INT QUIT TERM HUP; exec \"$@\"", "sh");

    private static final String DONE = "xlsim-status ";

    private final Process process;
    private final BufferedReader answers;
    private final long pid;
    private final Map<Path, Path> given = new HashMap<>();

    /**
     * Starts it.
     *
     * @param directories each with whether it may be written
     */
    Keeper(Path bwrap, Map<Path, Boolean> directories, Consumer<Map<String, String>> environment) throws IOException {
        var command = new ArrayList<>(SHIELD);
        command.addAll(Bubblewrap.keeper(bwrap));
        directories.forEach((directory, writable) -> {
            Path place = Bubblewrap.STAGING.resolve("given/" + given.size());
            given.put(directory, place);
            command.addAll(List.of(writable ? "--bind" : "--ro-bind", directory.toString(), place.toString()));
        });
        command.addAll(List.of("--", "/bin/sh", "-s"));
        var builder = new ProcessBuilder(command).redirectErrorStream(true);
        environment.accept(builder.environment());
        process = builder.start();
        answers = process.inputReader(UTF_8);
        require("mount -n --make-shared " + Bubblewrap.STAGING);
        pid = process.children()
                .findFirst()
                .orElseThrow(() -> new IOException("bubblewrap has ended"))
                .pid();
    }

    /** The id, on this machine, of the first process in its namespaces. */
    long pid() {
        return pid;
    }

    /** Where it has a path that is in one of the directories that it was given. */
    Path placeOf(Path path) {
        Path directory = given.keySet().stream()
                .filter(path::startsWith)
                .max(Comparator.comparingInt(Path::getNameCount))
                .orElseThrow();
        return requireNonNull(given.get(directory)).resolve(directory.relativize(path));
    }

    /** Where this process reaches one of its paths. No absolute link on the way may be followed, as that leads to the machine. */
    Path outside(Path path) {
        return Path.of("/proc/" + pid + "/root" + path);
    }

    /** Runs commands that must succeed. */
    void require(String script) throws IOException {
        var said = new ArrayList<String>();
        if (!run(script, said)) {
            throw new IOException(said.isEmpty() ? "a command has failed: " + script : said.get(0));
        }
    }

    /** Runs commands, and returns whether they succeeded. */
    boolean attempt(String script) throws IOException {
        return run(script, new ArrayList<>());
    }

    /** Ends all that is in its namespaces, and waits until that has gone. */
    @Override
    public void close() {
        List<ProcessHandle> first = process.children().toList();
        first.forEach(ProcessHandle::destroyForcibly);
        if (first.isEmpty()) {
            process.destroyForcibly();
        }
        process.onExit().join();
    }

    private synchronized boolean run(String script, List<String> said) throws IOException {
        try {
            process.getOutputStream()
                    .write(Utf8.encode("{ " + script + "\n} </dev/null 2>&1; printf '\\n%s\\n' \"" + DONE + "$?\"\n"));
            process.getOutputStream().flush();
        } catch (IOException ended) {
            // What it said as it ended follows.
        }
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.startsWith(DONE)) {
                return line.equals(DONE + 0);
            }
            if (!line.isBlank()) {
                said.add(line);
            }
        }
        throw new IOException(said.isEmpty() ? "bubblewrap has ended" : said.get(0));
    }
}
