package xlsim.cli.sandbox.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.Difference;
import xlsim.cli.sandbox.facts.State;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.fault.Step;

/**
 * The things that can go wrong with a first run, and those of them that are to be tried. A short program gets them all. Of a
 * loop, the first and the last pass are tried, and those that are unlike the others.
 *
 * @param leftOut how many of each kind are not to be tried
 */
record Sample(List<Anomaly> anomalies, Map<Anomaly.Kind, Integer> leftOut) {
    private static final int FEW = 40;
    private static final int MAX_UNLIKE = 6;

    /**
     * One thing that can go wrong.
     *
     * @param site what it has in common with the same in other passes
     * @param detail what it has in common with those that differ only in their guest
     */
    private record Candidate(Anomaly anomaly, String site, String detail) {}

    Sample {
        anomalies = List.copyOf(anomalies);
        leftOut = Collections.unmodifiableMap(new TreeMap<>(leftOut));
    }

    static Sample of(Run first, Set<Anomaly.Kind> kinds, boolean all) {
        List<Candidate> candidates = Stream.of(ofCalls(first), ofOutage(first), ofGuests(first), ofSignals(first))
                .flatMap(List::stream)
                .filter(candidate -> kinds.contains(candidate.anomaly().kind()))
                .toList();
        var chosen = new HashSet<Anomaly>();
        for (List<Candidate> site : candidates.stream()
                .collect(Collectors.groupingBy(Candidate::site))
                .values()) {
            var seen = new HashSet<String>();
            site.stream()
                    .filter(candidate -> all
                            || candidates.size() <= FEW
                            || (seen.size() < MAX_UNLIKE && seen.add(candidate.detail())))
                    .forEach(candidate -> chosen.add(candidate.anomaly()));
            // The last call fails outright, which stands for each of its steps.
            Anomaly last = site.get(site.size() - 1).anomaly();
            if (last.kind() != Anomaly.Kind.STEPS || !kinds.contains(Anomaly.Kind.XL)) {
                chosen.add(last);
            }
        }
        List<Anomaly> anomalies =
                candidates.stream().map(Candidate::anomaly).distinct().toList();
        return new Sample(
                anomalies.stream().filter(chosen::contains).toList(),
                anomalies.stream()
                        .filter(anomaly -> !chosen.contains(anomaly))
                        .collect(Collectors.toMap(Anomaly::kind, any -> 1, Integer::sum)));
    }

    /** A call that failed in the first run is not made to. The call before it tells two lines of one shape apart. */
    private static List<Candidate> ofCalls(Run first) {
        List<String> guests = first.guests().keySet().stream()
                .sorted(Comparator.comparing(String::length).reversed())
                .toList();
        var candidates = new ArrayList<Candidate>();
        String previous = "";
        for (CallRecord call : first.calls()) {
            String site = previous + "\n" + call.shape();
            String detail = detailOf(call, guests);
            var reached = new EnumMap<Step, Integer>(Step.class);
            for (Anomaly.FailingStep step : call.steps()) {
                candidates.add(new Candidate(
                        step, site + "\n" + step.step() + reached.merge(step.step(), 1, Integer::sum), ""));
            }
            if (call.hasSucceeded()
                    && call.pass() > 0
                    && (CallStart.isXens(call.start().tool()) || call.has(CallEnd.Mark.CHANGE))) {
                candidates.add(
                        new Candidate(new Anomaly.FailingCall(call.start().tool(), call.pass()), site, detail));
            }
            previous = call.shape();
        }
        return candidates;
    }

    /** A program that asks again gets over one failure, and may still take a lasting one for an answer. */
    private static List<Candidate> ofOutage(Run first) {
        return first.calls().stream().anyMatch(call -> call.meets(new Anomaly.FailingCall(CallStart.XL, 2)))
                ? List.of(new Candidate(new Anomaly.Outage(CallStart.XL, 1), "outage", ""))
                : List.of();
    }

    private static String detailOf(CallRecord call, List<String> guests) {
        String typed = call.identity();
        return guests.stream()
                .filter(guest -> Comparison.mentions(typed, guest))
                .findFirst()
                .map(guest -> typed.replace(guest, ""))
                .orElse(typed)
                .replaceAll("\\d+", "");
    }

    /** Guests to which the same is done are alike. One of another type than HVM cannot run without its PV drivers. */
    private static List<Candidate> ofGuests(Run first) {
        var candidates = new ArrayList<Candidate>();
        first.guests().forEach((name, type) -> {
            List<CallRecord> calls =
                    first.calls().stream().filter(call -> call.concerns(name)).toList();
            String role = type + " "
                    + calls.stream().map(CallRecord::shape).distinct().toList();
            Stream.of(Anomaly.Trouble.values())
                    .filter(trouble -> trouble != Anomaly.Trouble.NO_DRIVERS || type == DomainType.HVM)
                    .forEach(trouble -> candidates.add(
                            new Candidate(new Anomaly.TroubledGuest(trouble, name), trouble + role, "")));
            boolean runs = first.snapshot().ran(name) > 0
                    || calls.stream()
                            .anyMatch(call -> guests(call, Difference::now).contains(name));
            long domains = calls.stream()
                    .flatMap(call -> call.effect().entrySet().stream())
                    .filter(change -> change.getKey().kind() == Thing.Kind.GUEST_LIFE
                            && change.getKey().name().equals(name)
                            && change.getValue().now() != null)
                    .count();
            // A guest crashes after a call, and so not at all if the first one ends it.
            long found = first.snapshot().ran(name) > 0
                            && first.calls().get(0).effect().entrySet().stream()
                                    .noneMatch(change -> change.getKey().kind() == Thing.Kind.GUEST_LIFE
                                            && change.getKey().name().equals(name))
                    ? 1
                    : 0;
            long lives = runs ? found + domains : 0;
            LongStream.rangeClosed(1, Math.min(2, lives))
                    .forEach(life -> candidates.add(new Candidate(new Anomaly.Crash(name, life), life + role, "")));
        });
        return candidates;
    }

    /**
     * A signal can do harm while a guest that is to run again is down. It comes one call later if the guest is still down then,
     * so that the program has had time to note what it must undo. With no such moment, the first change is tried.
     */
    private static List<Candidate> ofSignals(Run first) {
        List<CallRecord> calls = first.calls().stream()
                .filter(call -> call.pass() > 0 && call.end() != null)
                .toList();
        Predicate<String> mustRun =
                guest -> first.snapshot().ran(guest) > 0 && first.snapshot().runs(guest) > 0;
        var candidates = new ArrayList<Candidate>();
        for (int i = 0; i < calls.size(); i++) {
            CallRecord call = calls.get(i);
            CallRecord next = calls.get(Math.min(i + 1, calls.size() - 1));
            Set<String> down = guests(call, Difference::before).stream()
                    .filter(mustRun)
                    .filter(guest -> !guests(call, Difference::now).contains(guest))
                    .collect(Collectors.toSet());
            if (!down.isEmpty()) {
                candidates.add(signalAt(guests(next, Difference::now).containsAll(down) ? call : next, call.shape()));
            }
        }
        if (candidates.isEmpty() && first.guests().keySet().stream().anyMatch(mustRun)) {
            calls.stream()
                    .filter(call -> !call.effect().isEmpty())
                    .limit(1)
                    .forEach(call -> candidates.add(signalAt(call, "")));
        }
        return candidates;
    }

    /** The guests that a call changes, and that run on one side of it. */
    private static Set<String> guests(CallRecord call, Function<Difference, @Nullable State> side) {
        return call.effect().entrySet().stream()
                .filter(change -> State.is(side.apply(change.getValue()), State.Role.RUNNING))
                .map(change -> change.getKey().name())
                .collect(Collectors.toSet());
    }

    private static Candidate signalAt(CallRecord call, String site) {
        return new Candidate(new Anomaly.Signal(call.start().tool(), call.pass()), "signal " + site, "");
    }
}
