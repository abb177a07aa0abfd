package xlsim.cli.sandbox.sweep;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import xlsim.cli.sandbox.enclosure.HostInView;
import xlsim.cli.sandbox.enclosure.ProcessTree;
import xlsim.cli.sandbox.enclosure.Program;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.facts.Snapshots;
import xlsim.cli.sandbox.session.Timekeeper;

/**
 * Sees one run to its end. Whenever all of the program's processes wait, it moves the time on to whatever is due next. So a wait
 * takes no real time, a watchdog fires only if its time really comes, and a run's length does not depend on the machine's load.
 */
final class Pacer {
    /** How a run ended. */
    enum Ending {
        EXITED,
        /** It went on waiting beyond the limit in the host's time. */
        WAITED_TOO_LONG,
        /** It waits for something that will not happen. */
        STUCK,
        /** It used up the real time that it had. */
        TIMED_OUT,
        CANCELLED
    }

    /**
     * How long a run may take.
     *
     * @param unskippedMillis the real time that it may spend on waits that cannot be skipped, and at work without a call
     * @param seesAllWaits whether a program without threads has no way to wait that the timekeeper does not hear of
     */
    record Limits(long hostMillis, long realMillis, long unskippedMillis, boolean seesAllWaits) {}

    /** How long all must be still, if nothing is due, before it is certain that they will stay so. */
    private static final long STILL_MILLIS = 1000;

    /** How much real time a thread, whose waits may not be known, is given before a longer wait is skipped. */
    private static final long THREAD_MILLIS = 100;

    /** The time passes on its own once a program has been at work for this long without a call. */
    private static final long BUSY_MILLIS = 2000;

    /** A wait may end late by this part of the time so far, up to a second, so that many short ones add up quickly. */
    private static final int LATENESS = 100;

    private static final long MAX_PATIENCE_MILLIS = 8;

    private final View view;
    private final Program program;
    private final Timekeeper timekeeper;
    private final Recorder recorder;
    private final Limits limits;
    private final long start = realMillis();
    private long lastLook = start;
    private long lastProgress = start;
    private long seenActivity;
    private long toldActivity;
    private long unskipped;
    private long exitedAt = -1;

    Pacer(View view, Program program, Timekeeper timekeeper, Recorder recorder, Limits limits) {
        this.view = view;
        this.program = program;
        this.timekeeper = timekeeper;
        this.recorder = recorder;
        this.limits = limits;
    }

    /** The host's time at which the program ended, or was given up. */
    long waitedMillis() {
        return exitedAt < 0 ? timekeeper.elapsed() : exitedAt;
    }

    /** What the program has left running in the background is given its time too. */
    @SuppressWarnings("FutureReturnValueIgnored")
    Ending await(BooleanSupplier cancelled) throws IOException {
        program.process().onExit().thenRun(timekeeper::interrupt);
        long patience = 1;
        while (!cancelled.getAsBoolean()) {
            boolean hasNews =
                    timekeeper.listen(timekeeper.hasWaits() || exitedAt >= 0 ? patience : Program.LOOK_MILLIS);
            patience = hasNews ? 1 : Math.min(MAX_PATIENCE_MILLIS, 2 * patience);
            if (exitedAt < 0 && !program.process().isAlive()) {
                exitedAt = timekeeper.elapsed();
                lastProgress = realMillis();
            }
            Optional<Ending> ending = look();
            if (ending.isPresent()) {
                return exitedAt >= 0 ? Ending.EXITED : ending.get();
            }
        }
        return Ending.CANCELLED;
    }

    private Optional<Ending> look() throws IOException {
        long now = realMillis();
        long passed = now - lastLook;
        if (now / Program.LOOK_MILLIS != lastLook / Program.LOOK_MILLIS) {
            program.keepUp();
        }
        lastLook = now;
        if (seenActivity != recorder.activity()) {
            seenActivity = recorder.activity();
            lastProgress = now;
        }
        if (timekeeper.elapsed() > (exitedAt < 0 ? limits.hostMillis() : exitedAt + Snapshots.SETTLING_MILLIS)) {
            return Optional.of(Ending.WAITED_TOO_LONG);
        }
        if (now - start > limits.realMillis() || unskipped > limits.unskippedMillis()) {
            return Optional.of(Ending.TIMED_OUT);
        }
        List<ProcessTree.Task> tasks = program.processes().tasks();
        if (exitedAt >= 0 && program.processes().areOver(tasks)) {
            return Optional.of(Ending.EXITED);
        }
        if (areIdle(tasks)) {
            return skip(tasks, now - lastProgress, passed);
        }
        if (now - lastProgress > BUSY_MILLIS) {
            timekeeper.passUntil(timekeeper.elapsed() + passed);
        }
        boolean isInCall = tasks.stream().anyMatch(task -> task.isClient() && !timekeeper.isWaiting(task.ownId()));
        return now - lastProgress > limits.unskippedMillis() * (isInCall ? 10 : 1)
                ? Optional.of(Ending.TIMED_OUT)
                : Optional.empty();
    }

    /** Two looks that find nothing running, and nothing that has run between them, show a moment at which all were waiting. */
    private boolean areIdle(List<ProcessTree.Task> tasks) throws IOException {
        return tasks.stream()
                        .noneMatch(task -> task.isBusy() || (task.isClient() && !timekeeper.isWaiting(task.ownId())))
                && tasks.equals(program.processes().tasks())
                && !timekeeper.listen(0)
                && seenActivity == recorder.activity();
    }

    private Optional<Ending> skip(List<ProcessTree.Task> tasks, long stillMillis, long passed) throws IOException {
        if (toldActivity != seenActivity) {
            toldActivity = seenActivity;
            if (timekeeper.tellOfChange()) {
                return Optional.empty();
            }
        }
        boolean seesAll = limits.seesAllWaits() && tasks.stream().noneMatch(ProcessTree.Task::isThread);
        long now = timekeeper.elapsed();
        long event = nextEvent();
        long due = Math.min(event, timekeeper.nextDue().orElse(Long.MAX_VALUE));
        if (due == Long.MAX_VALUE) {
            unskipped += seesAll ? 0 : passed;
            timekeeper.passUntil(now + (seesAll ? 0 : passed));
            return exitedAt >= 0 || (seesAll && stillMillis > STILL_MILLIS)
                    ? Optional.of(Ending.STUCK)
                    : Optional.empty();
        }
        if (tasks.stream().anyMatch(ProcessTree.Task::isThread) && stillMillis < Math.min(THREAD_MILLIS, due - now)) {
            return Optional.empty();
        }
        timekeeper.passUntil(Math.max(due, now + Math.min(1000, now / LATENESS)));
        lastProgress = realMillis();
        if (event <= timekeeper.elapsed()) {
            view.refresh();
        }
        timekeeper.tellOfChange();
        return Optional.empty();
    }

    /** When a guest next does something on a host that the program is on, in the run's milliseconds. */
    private long nextEvent() throws IOException {
        long next = Long.MAX_VALUE;
        for (HostInView site : view.openSites()) {
            if (site.mirror().host().exists()) {
                next = Math.min(next, site.mirror().read(host -> host.clock().upcoming().stream()
                        .filter(any -> !host.clock().isStopped())
                        .mapToLong(event -> timekeeper.elapsed()
                                + Math.max(1, event.dueMillis() - host.clock().millis()))
                        .min()
                        .orElse(Long.MAX_VALUE)));
            }
        }
        return next;
    }

    private static long realMillis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
