package xlsim.cli.sandbox.sweep;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.enclosure.Isolation;
import xlsim.cli.sandbox.enclosure.StandIns;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.wording.text.Text;

/** Runs a program as it is, and then once for each thing that can go wrong. */
public final class Sweep {
    private static final long FIRST_REAL_MILLIS = TimeUnit.MINUTES.toMillis(10);
    private static final long FIRST_HOST_MILLIS = TimeUnit.DAYS.toMillis(1);
    private static final long LEAST_UNSKIPPED_MILLIS = 10_000;
    private static final int UNSKIPPED_IN_FIRST_RUNS = 5;

    /** A wait that is exactly as long as the limit is to end within it, though each of its sleeps may be a little late. */
    private static final long SLACK_MILLIS = TimeUnit.MINUTES.toMillis(2);

    private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(15);

    /**
     * How to sweep.
     *
     * @param all whether to try each pass of a loop
     * @param waitMillis how much longer than the first a run may wait, in the host's time
     * @param realMillis how long a run may really take, or null
     * @param repeats whether only one run is to be shown, with the program's output
     * @param only the anomaly of that; null for the first run
     */
    public record Plan(
            Set<Anomaly.Kind> kinds,
            boolean all,
            int jobs,
            long waitMillis,
            @Nullable Long realMillis,
            boolean repeats,
            @Nullable Anomaly only) {
        public Plan {
            kinds = Set.copyOf(kinds);
        }
    }

    private final Call call;
    private final Plan plan;
    private final StartingPoint origin;
    private final AtomicBoolean cancelled = new AtomicBoolean();
    private final AtomicInteger next = new AtomicInteger();
    private final Map<Integer, Verdict> verdicts = new TreeMap<>();
    private long lastProgress = System.nanoTime();

    public Sweep(Call call, View.Contents contents, Plan plan) throws IOException {
        this.call = call;
        this.plan = plan;
        origin = new StartingPoint(call, contents);
    }

    public SweepResult run() throws IOException {
        var earlier = new LinkedHashMap<String, Object>();
        List.of("INT", "TERM", "HUP")
                .forEach(name -> earlier.put(name, Signals.register(name, () -> cancelled.set(true))));
        ExecutorService threads = Executors.newCachedThreadPool();
        try (var job = new Job(call, origin.contents().scratch().resolve("1"), origin)) {
            return sweep(job, threads);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } finally {
            cancelled.set(true);
            awaitEnd(threads);
            call.out().progress("");
            earlier.forEach(Signals::unregister);
        }
    }

    private SweepResult sweep(Job job, ExecutorService threads)
            throws IOException, ExecutionException, InterruptedException {
        call.out().progress("first run, with nothing going wrong");
        long real = requireNonNullElse(plan.realMillis(), FIRST_REAL_MILLIS);
        Run first = requireSuccess(
                job.run(
                        null,
                        null,
                        new Pacer.Limits(Math.max(FIRST_HOST_MILLIS, plan.waitMillis()), real, real, seesAllWaits()),
                        false,
                        cancelled::get),
                "even when nothing goes wrong");
        if (first.calls().isEmpty() && first.unknownCommands().isEmpty()) {
            first.output().lines().forEach(call.out()::printToStderr);
            throw Exit.unusable("the program ends without a call of xl, so there is nothing to sweep");
        }
        if (plan.repeats() && plan.only() == null) {
            job.run(null, first, limits(first), true, cancelled::get);
            return new SweepResult(
                    origin.contents(),
                    first,
                    FirstRunChecks.of(first),
                    List.of(),
                    new Sample(List.of(), Map.of()),
                    false,
                    Optional.of("nothing was made to go wrong"));
        }
        Sample sample = plan.only() == null
                ? Sample.of(first, plan.kinds(), plan.all())
                : new Sample(List.of(requireKnownGuest(plan.only(), first)), Map.of());
        origin.learnFrom(first);
        Run second = requireSuccess(runAsItIs(job, first), "the second time, although nothing goes wrong");
        Predicate<Comparison.Row> isUnsteady = unsteady(first, second);
        var others = new ArrayList<Future<Job>>();
        for (int number = 2; number <= Math.min(plan.jobs(), sample.anomalies().size()); number++) {
            Path directory = origin.contents().scratch().resolve(Integer.toString(number));
            others.add(threads.submit(() -> {
                try (var other = new Job(call, directory, origin)) {
                    work(other, sample.anomalies(), first, isUnsteady);
                    return other;
                }
            }));
        }
        work(job, sample.anomalies(), first, isUnsteady);
        for (Future<Job> other : others) {
            other.get();
        }
        List<Verdict> all = List.copyOf(verdicts.values());
        Optional<String> doubt = cancelled.get() ? Optional.empty() : doubt(job, first, all, isUnsteady);
        return new SweepResult(
                origin.contents(),
                first,
                plan.only() == null ? FirstRunChecks.of(first) : List.of(),
                all,
                sample,
                all.size() < sample.anomalies().size(),
                doubt);
    }

    private void work(Job job, List<Anomaly> anomalies, Run first, Predicate<Comparison.Row> isUnsteady)
            throws IOException {
        for (int index = next.getAndIncrement();
                index < anomalies.size() && !cancelled.get();
                index = next.getAndIncrement()) {
            Anomaly anomaly = anomalies.get(index);
            showProgress(index, anomalies);
            Run run = job.run(anomaly, first, limits(first), plan.only() != null, cancelled::get);
            if (!isCutShort(run)) {
                Verdict verdict = Verdict.of(anomaly, run, first, isUnsteady);
                synchronized (verdicts) {
                    verdicts.put(index, verdict);
                }
            }
        }
    }

    /** Ctrl-C reaches the program too, and may do so a moment before this process knows. */
    private boolean isCutShort(Run run) {
        if (run.status().orElse(0) == 130) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        }
        return cancelled.get();
    }

    /** On a terminal that is one line. A log gets a line now and then. */
    private void showProgress(int index, List<Anomaly> anomalies) {
        synchronized (verdicts) {
            String text = plan.only() != null
                    ? ""
                    : "run " + (index + 1) + " of " + anomalies.size() + ", "
                            + verdicts.values().stream()
                                    .filter(verdict -> verdict.outcome().isSuspect())
                                    .count() + " suspect: "
                            + Text.escapeControls(anomalies.get(index).text(), false);
            call.out().progress(text);
            if (!call.invocation().isTerminal(2)
                    && !text.isEmpty()
                    && System.nanoTime() - lastProgress > PROGRESS_NANOS) {
                lastProgress = System.nanoTime();
                call.out().hint(text);
                call.out().flushWithHints();
            }
        }
    }

    private Run runAsItIs(Job job, Run first) throws IOException {
        return job.run(null, first, limits(first), false, cancelled::get);
    }

    /** A thing with a name that is drawn by chance makes each new one of its role unfit to compare. */
    private static Predicate<Comparison.Row> unsteady(Run first, Run second) {
        List<Comparison.Row> differing = new Comparison(first.snapshot(), second.snapshot())
                .units(row -> row.isAsWanted() || row.thing().kind() == Thing.Kind.GUEST_LIFE).stream()
                        .flatMap(unit -> unit.rows().stream())
                        .toList();
        Set<Thing> things = differing.stream().map(Comparison.Row::thing).collect(Collectors.toSet());
        Set<List<Object>> newKinds = differing.stream()
                .filter(row -> row.wanted() == null)
                .map(Sweep::kindOf)
                .collect(Collectors.toSet());
        return row -> things.contains(row.thing())
                || (row.found() == null && row.wanted() == null && newKinds.contains(kindOf(row)));
    }

    private static List<Object> kindOf(Comparison.Row row) {
        return List.of(row.thing().kind(), row.any().role());
    }

    /** Why the runs do not show that the program is sound, even if none is suspect. */
    private Optional<String> doubt(Job job, Run first, List<Verdict> all, Predicate<Comparison.Row> isUnsteady)
            throws IOException {
        List<Verdict> tested = all.stream()
                .filter(verdict -> verdict.outcome() != Verdict.Outcome.NOT_REACHED)
                .toList();
        if (tested.isEmpty()) {
            return Optional.of(
                    plan.only() == null
                            ? "nothing that the program does could be made to go wrong, so it was not tested"
                            : plan.only().text() + " never came about, so the program was not tested against it");
        }
        if (first.snapshot().changes().entrySet().stream()
                .anyMatch(change -> change.getKey().kind() == Thing.Kind.GUEST
                        && isUnsteady.test(new Comparison.Row(
                                change.getKey(),
                                change.getValue().before(),
                                change.getValue().now(),
                                change.getValue().now(),
                                false)))) {
            return Optional.of(
                    "two runs in which nothing goes wrong leave different guests, so those could not be judged; give the program fixed names");
        }
        if (origin.contents().isolation() instanceof Isolation.PathOnly
                && (tested.size() < all.size() || !runAsItIs(job, first).hasSucceeded())) {
            return Optional.of(
                    "the runs did not all start from the same state, as without namespaces what one leaves on this machine stays");
        }
        if (plan.only() == null
                && first.calls().stream().noneMatch(each -> each.hasSucceeded() && each.has(CallEnd.Mark.CHANGE))
                && first.snapshot().changes().isEmpty()
                && tested.stream().allMatch(verdict -> verdict.run().hasSucceeded())) {
            return Optional.of(
                    "the program changes nothing, and exits with 0 whatever goes wrong, so there was nothing to judge");
        }
        return Optional.empty();
    }

    private Pacer.Limits limits(Run first) {
        long unskipped = requireNonNullElse(
                plan.realMillis(), Math.max(LEAST_UNSKIPPED_MILLIS, UNSKIPPED_IN_FIRST_RUNS * first.millis()));
        return new Pacer.Limits(
                first.waitedMillis() + plan.waitMillis() + Math.min(SLACK_MILLIS, plan.waitMillis() / 10),
                requireNonNullElse(plan.realMillis(), Long.MAX_VALUE),
                unskipped,
                seesAllWaits());
    }

    private boolean seesAllWaits() {
        return StandIns.canKeepTime(call.invocation());
    }

    private static Anomaly requireKnownGuest(Anomaly anomaly, Run first) {
        String guest = Verdict.guestOf(anomaly);
        Set<String> known = Stream.concat(
                        first.guests().keySet().stream(),
                        first.snapshot().found().values().stream().flatMap(host -> host.guests().keySet().stream()))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!guest.isEmpty() && !known.contains(guest)) {
            throw Exit.unusable("the program meets no guest " + guest + ", so it cannot be tested against "
                    + anomaly.text() + (known.isEmpty() ? "" : "; its guests are " + Text.some(List.copyOf(known))));
        }
        return anomaly;
    }

    private Run requireSuccess(Run run, String when) {
        if (isCutShort(run)) {
            throw Exit.because(130, "the sweep was stopped before it had tried anything");
        }
        if (!run.hasSucceeded()) {
            run.output().lines().forEach(call.out()::printToStderr);
            if (run.status().isPresent()) {
                throw Exit.unusable("the program exits with " + run.status().getAsInt() + " " + when
                        + ", so there is nothing to compare with");
            }
            throw Exit.unusable("the program does not end " + when
                    + (run.ending() == Pacer.Ending.TIMED_OUT ? "; --timeout gives it longer" : ""));
        }
        return run;
    }

    private static void awaitEnd(ExecutorService threads) {
        threads.shutdown();
        try {
            threads.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
