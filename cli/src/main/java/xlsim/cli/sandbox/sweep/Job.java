package xlsim.cli.sandbox.sweep;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.enclosure.HostInView;
import xlsim.cli.sandbox.enclosure.Mount;
import xlsim.cli.sandbox.enclosure.Program;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.facts.Snapshot;
import xlsim.cli.sandbox.facts.Snapshots;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.Timekeeper;
import xlsim.libxl.util.tree.Utf8;

/**
 * A view with its own copies of the hosts, in which the program is run again and again. One thread uses it, from start
 * to end.
 */
final class Job implements Closeable {
    private static final int OUTPUT_BYTES = 4096;
    private static final long LAST_CALL_MILLIS = 500;

    private final StartingPoint origin;
    private final Path output;
    private final View view;
    private final Timekeeper timekeeper;
    private final Snapshots snapshots;
    private final Recorder recorder;

    Job(Call call, Path directory, StartingPoint origin) throws IOException {
        this.origin = origin;
        output = directory.resolve("output");
        var copies = new ArrayList<Mount>();
        for (Mount host : origin.contents().hosts()) {
            Path copy = directory.resolve("hosts").resolve(host.target().getFileName());
            Trees.mirror(host.source(), copy);
            copies.add(new Mount(copy, host.target()));
        }
        // The timekeeper has its socket in the view, which is made with this.
        var clock = new AtomicReference<Supplier<Clock>>(origin::clock);
        InternalCaller caller = InternalCaller.outside(
                call.invocation(), () -> requireNonNull(clock.get()).get(), problem -> {});
        view = new View(call, caller, directory, origin.contents().withHosts(copies));
        timekeeper = new Timekeeper(view.session(), origin.clock().millis());
        clock.set(timekeeper::clock);
        snapshots = new Snapshots(view, site -> origin.pristine(site.name()), origin.assumed(), caller);
        recorder = new Recorder(view, timekeeper, snapshots);
        view.serve(recorder);
    }

    /**
     * Runs the program from the hosts as they were.
     *
     * @param first the first run, or null for that itself
     * @param shown whether its output goes to this process's
     */
    Run run(
            @Nullable Anomaly anomaly,
            @Nullable Run first,
            Pacer.Limits limits,
            boolean shown,
            BooleanSupplier cancelled)
            throws IOException {
        reset(first);
        recorder.prepare(anomaly, first, output);
        long start = System.nanoTime();
        Pacer.Ending ending;
        OptionalInt status;
        List<CallRecord> calls;
        long waited;
        try (Program program = view.start(builder -> withStreams(builder, shown))) {
            recorder.started(program);
            var pacer = new Pacer(view, program, timekeeper, recorder, limits);
            ending = pacer.await(cancelled);
            status = ending == Pacer.Ending.EXITED
                    ? OptionalInt.of(program.process().exitValue())
                    : OptionalInt.empty();
            calls = recorder.calls();
            waited = pacer.waitedMillis();
        }
        // A call whose client has been killed takes a moment to notice.
        for (long end = System.nanoTime(); recorder.hasOpenCalls() && millisSince(end) < LAST_CALL_MILLIS; ) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        view.sync();
        timekeeper.passUntil(waited + Snapshots.SETTLING_MILLIS);
        Snapshot snapshot = snapshots.take(recorder.usedHosts());
        return new Run(
                anomaly,
                ending,
                status,
                millisSince(start),
                waited,
                recorder.hasFired(),
                calls,
                snapshot,
                tail(),
                first == null ? UnknownCommands.in(output, view) : List.of());
    }

    @Override
    public void close() throws IOException {
        try (timekeeper) {
            view.close();
        }
    }

    private void reset(@Nullable Run first) throws IOException {
        List<HostInView> touched = view.sites().stream()
                .filter(site -> view.openSites().contains(site)
                        || recorder.usedHosts().contains(site.inside())
                        || (first != null && first.snapshot().found().containsKey(site.name())))
                .toList();
        view.reset();
        timekeeper.reset();
        snapshots.reset();
        for (HostInView site : touched) {
            Trees.mirror(
                    origin.pristine(site.name()).directories().host(),
                    site.mirror().host().path());
        }
        Trees.delete(output);
        Trees.write(output, "");
    }

    /** A shell is to say in English that it cannot find a command. */
    private ProcessBuilder withStreams(ProcessBuilder builder, boolean shown) {
        builder.environment().putIfAbsent("XL_SEED", "1");
        builder.environment().put("LANGUAGE", "C");
        builder.redirectInput(new File("/dev/null"));
        return shown
                ? builder.redirectOutput(ProcessBuilder.Redirect.INHERIT).redirectError(ProcessBuilder.Redirect.INHERIT)
                : builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()));
    }

    private String tail() throws IOException {
        try (InputStream in = Files.newInputStream(output)) {
            in.skipNBytes(Math.max(0, Files.size(output) - OUTPUT_BYTES));
            return Utf8.decode(in.readNBytes(OUTPUT_BYTES));
        }
    }

    private static long millisSince(long nanos) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos);
    }
}
