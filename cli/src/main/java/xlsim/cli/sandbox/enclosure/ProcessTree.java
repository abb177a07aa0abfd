package xlsim.cli.sandbox.enclosure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.files.Trees;

/** The processes of one run of a program, as a /proc shows them. */
public final class ProcessTree {
    /** The namespace's first process, and bubblewrap's second, are not the program's. */
    static final long PROGRAM = 3;

    /**
     * A process or a thread.
     *
     * @param id its process in that /proc
     * @param ownId its id as the program knows it
     * @param switches how often it has stopped running
     * @param isClient whether it is a call of xl or of another stand-in
     */
    public record Task(long id, long ownId, boolean isThread, boolean isBusy, long switches, boolean isClient) {}

    /** Sends a signal to some processes, by their ids in that /proc. */
    interface Signaller {
        void send(String signal, List<Long> ids) throws IOException;
    }

    private final Path proc;
    private final Supplier<List<Long>> candidates;
    private final boolean isNested;
    private final Signaller signaller;

    /** Those that are not the program's, and the guests' monitors, which only wait. */
    private final Set<Long> passedOver = ConcurrentHashMap.newKeySet();

    /**
     * Those among some.
     *
     * @param isNested whether the program's are those in a namespace below that of the /proc
     */
    ProcessTree(Path proc, Supplier<List<Long>> candidates, boolean isNested, Signaller signaller) {
        this.proc = proc;
        this.candidates = candidates;
        this.isNested = isNested;
        this.signaller = signaller;
    }

    public List<Task> tasks() {
        var tasks = new ArrayList<Task>();
        for (long id : candidates.get()) {
            Path process = proc.resolve(Long.toString(id));
            String status = passedOver.contains(id) ? "" : read(process.resolve("status"));
            if (status.isEmpty()) {
                continue;
            }
            List<String> ids = field(status, "NSpid");
            boolean isClient = linkOf(process.resolve("exe")).endsWith("/bin/xl");
            if ((isNested && ids.size() < 2)
                    || (isClient && field(status, "NSsid").equals(ids))) {
                passedOver.add(id);
                continue;
            }
            tasks.add(task(id, process, status, false, isClient));
            if (!field(status, "Threads").equals(List.of("1"))) {
                Trees.names(process.resolve("task")).stream()
                        .filter(name -> !name.equals(Long.toString(id)))
                        .map(process.resolve("task")::resolve)
                        .forEach(thread -> tasks.add(task(id, thread, read(thread.resolve("status")), true, false)));
            }
        }
        return List.copyOf(tasks);
    }

    /** Whether some tasks are only what bubblewrap keeps. */
    public boolean areOver(List<Task> tasks) {
        return tasks.stream().allMatch(task -> isNested && task.ownId() < PROGRAM);
    }

    /** Sends a signal to each of the program's processes but the calls that are under way, as a terminal or systemd would. */
    public void signalAll(String signal) throws IOException {
        send(signal, task -> !task.isClient() && (!isNested || task.ownId() >= PROGRAM));
    }

    /** Where a process's stream leads, by the id that the program has for it; empty if that is not known. */
    public String streamOf(long ownId, int descriptor) {
        return tasks().stream()
                .filter(task -> task.ownId() == ownId)
                .findFirst()
                .map(task -> linkOf(proc.resolve(task.id() + "/fd/" + descriptor)))
                .orElse("");
    }

    /** Sends a signal to some processes, and returns whether there were any. */
    boolean send(String signal, Predicate<Task> which) throws IOException {
        List<Long> ids = tasks().stream()
                .filter(task -> !task.isThread() && which.test(task))
                .map(Task::id)
                .toList();
        if (!ids.isEmpty()) {
            signaller.send(signal, ids);
        }
        return !ids.isEmpty();
    }

    /** One that waits for the answer of sysfs is not waiting for time to pass. */
    private static Task task(long id, Path directory, String status, boolean isThread, boolean isClient) {
        List<String> ids = field(status, "NSpid");
        boolean isBusy = status.isEmpty()
                || List.of("R", "D").contains(field(status, "State").get(0))
                || read(directory.resolve("wchan")).equals("request_wait_answer");
        long switches = Stream.of("voluntary_ctxt_switches", "nonvoluntary_ctxt_switches")
                .flatMap(name -> field(status, name).stream())
                .mapToLong(Long::parseLong)
                .sum();
        return new Task(
                id, ids.isEmpty() ? id : Long.parseLong(ids.get(ids.size() - 1)), isThread, isBusy, switches, isClient);
    }

    private static List<String> field(String status, String name) {
        int start = status.indexOf("\n" + name + ":");
        return start < 0
                ? List.of()
                : Tokens.split(status.substring(start + name.length() + 2, status.indexOf('\n', start + 1)), " \t");
    }

    private static String read(Path file) {
        try (var in = new FileInputStream(file.toFile())) {
            var bytes = new byte[8192];
            return new String(bytes, 0, Math.max(0, in.read(bytes)), ISO_8859_1);
        } catch (IOException ended) {
            return "";
        }
    }

    private static String linkOf(Path link) {
        try {
            return Files.readSymbolicLink(link).toString();
        } catch (IOException ended) {
            return "";
        }
    }
}
