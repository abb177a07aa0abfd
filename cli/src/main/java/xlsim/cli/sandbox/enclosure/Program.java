package xlsim.cli.sandbox.enclosure;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.jline.utils.Signals;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.files.Trees;

/** A program that runs in a view. */
public final class Program implements Closeable {
    /** How often a view is brought up to date. */
    public static final long LOOK_MILLIS = 50;

    private static final List<String> SIGNALS = List.of("INT", "TERM", "HUP", "USR1");

    private final Enclosure enclosure;
    private final Process process;
    private final ProcessTree processes;

    Program(Enclosure enclosure, Process process) {
        this.enclosure = enclosure;
        this.process = process;
        processes = enclosure.processes(process);
    }

    public Process process() {
        return process;
    }

    public ProcessTree processes() {
        return processes;
    }

    /** Runs a view's program to its end with this process's streams, and passes on the signals that come meanwhile. */
    public static int runInForeground(View view) throws IOException {
        // The handlers come first: once the program runs, its caller may send a signal.
        var started = new CompletableFuture<Program>();
        var earlier = new LinkedHashMap<String, Object>();
        UnaryOperator<ProcessBuilder> streams = builder -> {
            SIGNALS.forEach(name -> earlier.put(
                    name, Signals.register(name, () -> started.join().pass(name))));
            return builder.inheritIO();
        };
        try (Program program = view.start(streams)) {
            started.complete(program);
            while (!program.process.waitFor(LOOK_MILLIS, TimeUnit.MILLISECONDS)) {
                program.keepUp();
                view.refresh();
            }
            return program.process.exitValue();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } finally {
            earlier.forEach(Signals::unregister);
        }
    }

    /** Does what must be done every {@link #LOOK_MILLIS}. */
    public void keepUp() throws IOException {
        enclosure.keepUp(processes);
    }

    /** Ends it and all that it has started. */
    @Override
    public void close() throws IOException {
        enclosure.end(process, processes);
    }

    /** The program may not have begun yet, and is then sent the signal as soon as it has. */
    private void pass(String signal) {
        try {
            // A terminal has sent Ctrl-C to the program itself.
            while (!(signal.equals("INT") && ownsTerminal())
                    && process.isAlive()
                    && !enclosure.signal(process, processes, signal)) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LOOK_MILLIS));
            }
        } catch (IOException cannotPass) {
            process.destroyForcibly();
        }
    }

    /** Whether the group of this process is the one in its terminal's foreground. */
    private static boolean ownsTerminal() throws IOException {
        String stat = Trees.read(Path.of("/proc/self/stat"));
        List<String> fields = Tokens.split(stat.substring(stat.lastIndexOf(')') + 1), " ");
        return fields.size() > 5 && fields.get(2).equals(fields.get(5));
    }
}
