package xlsim.cli.sandbox.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.Difference;
import xlsim.cli.sandbox.facts.HostFacts;
import xlsim.cli.sandbox.facts.State;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;

/**
 * What a program that reports its failure is blamed for. Each guest is judged with what belongs to it. It is in order if it is
 * as it was found or as the first run left it, apart from what only the calls that failed could have done.
 */
final class Blame {
    /**
     * What a call that has failed did to a thing in the first run.
     *
     * @param undoes whether that put it back as it had been earlier
     */
    private record Effect(Difference change, boolean undoes) {}

    private final Map<Thing, List<Effect>> lacking = new HashMap<>();

    /** For a run, whose failed calls are looked up in the first. */
    Blame(Run first, Run run) {
        Set<String> failed = run.calls().stream()
                .filter(call -> !call.hasSucceeded())
                .map(CallRecord::identity)
                .collect(Collectors.toSet());
        var earlier = new HashMap<Thing, List<Optional<State>>>();
        for (CallRecord call : first.calls()) {
            boolean hasFailed = failed.contains(call.identity())
                    || (run.anomaly() != null
                            && run.anomaly().kind() != Anomaly.Kind.SIGNAL
                            && call.meets(run.anomaly()));
            call.effect().forEach((thing, change) -> {
                List<Optional<State>> states =
                        earlier.computeIfAbsent(thing, any -> new ArrayList<>(List.of(foundIn(first, thing))));
                if (hasFailed) {
                    lacking.computeIfAbsent(thing, any -> new ArrayList<>())
                            .add(new Effect(
                                    change,
                                    states.stream()
                                            .anyMatch(state -> State.areSame(state.orElse(null), change.now()))));
                }
                states.add(Optional.ofNullable(change.before()));
            });
        }
    }

    /** The things of a unit that are held against the program; none if it is in order. */
    List<Comparison.Row> of(Comparison.Unit unit) {
        List<Comparison.Row> rows =
                unit.rows().stream().filter(row -> !row.isOnlyResult()).toList();
        if (isAsWantedButForTheFailure(unit, rows)) {
            return List.of();
        }
        // What a guest holds cannot be taken away while that cannot be ended.
        if (rows.stream()
                .anyMatch(row -> row.thing().kind() == Thing.Kind.GUEST
                        && row.found() == null
                        && row.now() != null
                        && isUndoneByFailed(row))) {
            return List.of();
        }
        return withoutPartsOfAbsent(rows, Comparison.Row::found).stream()
                .filter(row -> !row.isAsFound()
                        && !isUndoneByFailed(row)
                        && !isMeantToGo(unit, row)
                        && !isWorthKeeping(unit, row))
                .toList();
    }

    /** Of a guest that is there on one side only, only that is said. */
    static List<Comparison.Row> withoutPartsOfAbsent(
            List<Comparison.Row> rows, Function<Comparison.Row, @Nullable State> standard) {
        Set<Thing> absent = rows.stream()
                .filter(row ->
                        row.thing().kind() == Thing.Kind.GUEST && (row.now() == null || standard.apply(row) == null))
                .map(Comparison.Row::thing)
                .collect(Collectors.toSet());
        boolean isLeftOver = rows.stream().anyMatch(row -> absent.contains(row.thing()) && row.now() != null);
        return rows.stream()
                .filter(row -> !(row.thing().isPartOfGuest()
                                && absent.contains(row.thing().guest()))
                        && !(isLeftOver && row.thing().kind() == Thing.Kind.HOST_DEVICE))
                .toList();
    }

    private boolean isAsWantedButForTheFailure(Comparison.Unit unit, List<Comparison.Row> rows) {
        List<Comparison.Row> differing = withoutPartsOfAbsent(rows, Comparison.Row::wanted).stream()
                .filter(row -> !row.isAsWanted() && !isWorthKeeping(unit, row))
                .toList();
        return differing.stream().allMatch(row -> !effectsOn(row).isEmpty()) && !leavesOrphans(unit, rows, differing);
    }

    /** What was made for a guest or a device that then could not be had is of no use, and could have been removed. */
    private static boolean leavesOrphans(
            Comparison.Unit unit, List<Comparison.Row> rows, List<Comparison.Row> differing) {
        Predicate<Thing.Kind> lacksNew = kind -> differing.stream()
                .anyMatch(row -> row.thing().kind() == kind && row.found() == null && row.now() == null);
        boolean hasUnused = rows.stream()
                .anyMatch(row -> !row.isAsFound()
                        && (row.thing().kind() == Thing.Kind.HOST_DEVICE
                                || (row.found() == null
                                        && (row.isDisk()
                                                || row.has(State.Role.VOLUME)
                                                || row.has(State.Role.AUTOSTART)))));
        return lacksNew.test(Thing.Kind.GUEST)
                ? unit.runs() == 0 || hasUnused
                : lacksNew.test(Thing.Kind.GUEST_DEVICE) && hasUnused && unit.ran() > 0;
    }

    /** What the failed calls would have done to a thing that is still as they found it. */
    private List<Effect> effectsOn(Comparison.Row row) {
        return lacking.getOrDefault(row.thing(), List.of()).stream()
                .filter(effect -> State.areSame(effect.change().before(), row.now()))
                .toList();
    }

    private boolean isUndoneByFailed(Comparison.Row row) {
        return effectsOn(row).stream().anyMatch(Effect::undoes);
    }

    /** What was to be removed cannot be brought back. But a guest that is to run must, and needs its image until it does. */
    private static boolean isMeantToGo(Comparison.Unit unit, Comparison.Row row) {
        boolean isNeeded = (row.thing().kind() == Thing.Kind.GUEST || row.has(State.Role.IMAGE))
                && unit.shouldRun() > 0
                && unit.runs() == 0;
        return row.now() == null && row.wanted() == null && !isNeeded;
    }

    /** A whole image is all that there is of a guest that does not run. One that was to be made is no harm either. */
    private static boolean isWorthKeeping(Comparison.Unit unit, Comparison.Row row) {
        return State.is(row.now(), State.Role.IMAGE) && (unit.runs() == 0 || row.isAsWanted());
    }

    private static Optional<State> foundIn(Run first, Thing thing) {
        HostFacts host = first.snapshot().found().get(thing.host());
        return Optional.ofNullable(first.snapshot().changes().get(thing))
                .map(Difference::before)
                .or(() ->
                        Optional.ofNullable(host == null ? null : host.states().get(thing)));
    }
}
