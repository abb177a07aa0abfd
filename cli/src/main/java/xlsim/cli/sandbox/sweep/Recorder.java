package xlsim.cli.sandbox.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.enclosure.Program;
import xlsim.cli.sandbox.enclosure.Supervisor;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.facts.Difference;
import xlsim.cli.sandbox.facts.Snapshot;
import xlsim.cli.sandbox.facts.Snapshots;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Timekeeper;
import xlsim.libxl.api.fault.Step;

/** Supervises the runs of a sweep in one view: it notes each call, and brings the run's anomaly about. */
final class Recorder extends Supervisor {
    /** A run may make so many calls more than the first before they count as a wait. */
    private static final int SPARE_CALLS = 500;

    private static final long SURPLUS_CALL_MILLIS = 1000;

    /** A call as far as it has got. */
    private static final class Entry {
        private final CallStart start;
        private final long pass;
        private final List<Anomaly.FailingStep> steps = new ArrayList<>();
        private @Nullable Snapshot before;
        private Map<Thing, Difference> effect = Map.of();
        private @Nullable CallEnd end;
        private boolean isSilenced;

        Entry(CallStart start, long pass) {
            this.start = start;
            this.pass = pass;
        }

        CallRecord toRecord() {
            return new CallRecord(start, pass, steps, end, isSilenced, effect);
        }
    }

    private final Timekeeper timekeeper;
    private final Snapshots snapshots;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<Object, Long> passes = new HashMap<>();
    private final Set<String> lives = new HashSet<>();
    private final AtomicLong activity = new AtomicLong();
    private CompletableFuture<Program> program = new CompletableFuture<>();
    private @Nullable Anomaly anomaly;
    private @Nullable Path output;
    private long usualCalls;
    private long lastSurplusCall;
    private boolean hasFired;

    /** The numbers of earlier runs' calls are below this, so that one which ends late is not taken for another. */
    private long firstNumber;

    Recorder(View view, Timekeeper timekeeper, Snapshots snapshots) {
        super(view);
        this.timekeeper = timekeeper;
        this.snapshots = snapshots;
    }

    /**
     * Makes ready for a run.
     *
     * @param first the first run, or null for that itself
     * @param output the file that takes what the first run prints
     */
    synchronized void prepare(@Nullable Anomaly next, @Nullable Run first, Path output) {
        forgetHosts();
        firstNumber += entries.size();
        entries.clear();
        passes.clear();
        lives.clear();
        program = new CompletableFuture<>();
        anomaly = next;
        this.output = first == null ? output : null;
        usualCalls = first == null ? Long.MAX_VALUE : first.calls().size() + (long) SPARE_CALLS;
        lastSurplusCall = 0;
        hasFired = next instanceof Anomaly.TroubledGuest;
    }

    synchronized void started(Program running) {
        program.complete(running);
    }

    synchronized List<CallRecord> calls() {
        return entries.stream().map(Entry::toRecord).toList();
    }

    synchronized boolean hasFired() {
        return hasFired;
    }

    /** A number that grows with each call that begins or ends. */
    long activity() {
        return activity.get();
    }

    /** Whether a call of a client is under way, as one may be for a moment after that has been killed. */
    synchronized boolean hasOpenCalls() {
        return entries.stream().anyMatch(entry -> entry.end == null && CallStart.isXens(entry.start.tool()));
    }

    @Override
    public Ticket begin(CallStart call) throws IOException {
        super.begin(call);
        activity.incrementAndGet();
        Snapshot before = isFirstRun() ? snapshots.take(usedHosts()) : null;
        synchronized (this) {
            var entry = new Entry(call, call.isOwn() ? 0 : passes.merge(call.tool(), 1L, Long::sum));
            entry.before = before;
            entries.add(entry);
            // A loop that polls without a pause, or with a very short one, must also come to the limit.
            if (entries.size() > usualCalls) {
                timekeeper.passUntil(lastSurplusCall + SURPLUS_CALL_MILLIS);
            }
            lastSurplusCall = timekeeper.elapsed();
            boolean fails = anomaly instanceof Anomaly.Outage outage
                    ? outage.hits(call.tool(), entry.pass) && fires(outage)
                    : fires(new Anomaly.FailingCall(call.tool(), entry.pass));
            return new Ticket(firstNumber + entries.size() - 1, fails, anomaly);
        }
    }

    @Override
    public synchronized boolean failsAt(long call, Step step) {
        Entry entry = entry(call);
        if (entry == null) {
            return false;
        }
        var pass = new Anomaly.FailingStep(step, passes.merge(step, 1L, Long::sum));
        entry.steps.add(pass);
        return fires(pass);
    }

    @Override
    public synchronized boolean crashes(Path host, int domid) {
        return anomaly instanceof Anomaly.Crash crash
                && lives.add(host + " " + domid)
                && fires(new Anomaly.Crash(crash.name(), lives.size()));
    }

    @Override
    public void end(long call, CallEnd end) throws IOException {
        super.end(call, end);
        Entry entry = entry(call);
        if (entry == null) {
            return;
        }
        Snapshot before = entry.before;
        Map<Thing, Difference> effect = before != null && end.has(CallEnd.Mark.CHANGE)
                ? snapshots.take(usedHosts()).since(before)
                : Map.of();
        boolean isSilenced = before != null
                && end.status() != 0
                && !running().processes().streamOf(entry.start.pid(), 2).equals(String.valueOf(output));
        synchronized (this) {
            entry.before = null;
            entry.effect = effect;
            entry.isSilenced = isSilenced;
            entry.end = end;
        }
        if (fires(new Anomaly.Signal(entry.start.tool(), entry.pass))) {
            running().processes().signalAll("TERM");
        }
        activity.incrementAndGet();
    }

    private synchronized boolean isFirstRun() {
        return output != null;
    }

    private Program running() {
        CompletableFuture<Program> started;
        synchronized (this) {
            started = program;
        }
        return started.join();
    }

    private synchronized boolean fires(Anomaly chance) {
        hasFired |= chance.equals(anomaly);
        return chance.equals(anomaly);
    }

    private synchronized @Nullable Entry entry(long number) {
        return number >= firstNumber && number < firstNumber + entries.size()
                ? entries.get((int) (number - firstNumber))
                : null;
    }
}
