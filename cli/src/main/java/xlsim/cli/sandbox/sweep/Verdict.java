package xlsim.cli.sandbox.sweep;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.State;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;

/**
 * What a run with an anomaly comes to.
 *
 * @param call the call that met the anomaly, or null if none did
 * @param problems the most harmful first
 */
record Verdict(
        Anomaly anomaly, Run run, Outcome outcome, @Nullable CallRecord call, List<Problem> problems) {
    enum Outcome {
        /** The hosts are as after the first run. */
        FINISHED,
        /** The program failed, and the hosts are as they began. */
        ROLLED_BACK,
        /** The program did a part of its work, and left nothing that it is blamed for. */
        PARTLY_DONE,
        /** The program took another way, and never came to the anomaly. */
        NOT_REACHED,
        SILENT_FAILURE,
        LEFT_BEHIND,
        DID_NOT_END;

        boolean isSuspect() {
            return this == SILENT_FAILURE || this == LEFT_BEHIND || this == DID_NOT_END;
        }
    }

    Verdict {
        problems = problems.stream().sorted(Comparator.comparing(Problem::harm)).toList();
    }

    /**
     * Judges a run.
     *
     * @param isUnsteady says which things differ even between two runs in which nothing goes wrong
     */
    static Verdict of(Anomaly anomaly, Run run, Run first, Predicate<Comparison.Row> isUnsteady) {
        if (!run.hasFired()) {
            return new Verdict(anomaly, run, Outcome.NOT_REACHED, null, List.of());
        }
        var comparison = new Comparison(first.snapshot(), run.snapshot());
        List<Comparison.Unit> units = comparison.units(isUnsteady);
        boolean isAccident = anomaly instanceof Anomaly.Signal || anomaly instanceof Anomaly.Crash;
        boolean claimsSuccess = run.hasSucceeded() && !isAccident;
        var blame = new Blame(first, run);
        List<Problem> problems = units.stream()
                .flatMap(unit -> (claimsSuccess ? undone(anomaly, unit) : blamed(anomaly, unit, blame))
                        .stream().map(row -> Problem.of(comparison, unit, row, claimsSuccess)))
                .toList();
        Outcome outcome;
        if (run.status().isEmpty() && !(anomaly instanceof Anomaly.Signal)) {
            outcome = Outcome.DID_NOT_END;
        } else if (!problems.isEmpty()) {
            outcome = claimsSuccess ? Outcome.SILENT_FAILURE : Outcome.LEFT_BEHIND;
        } else {
            outcome = claimsSuccess ? Outcome.FINISHED : progressOf(units);
        }
        return new Verdict(anomaly, run, outcome, metBy(anomaly, run, first), problems);
    }

    Harm harm() {
        return outcome == Outcome.DID_NOT_END || problems.isEmpty()
                ? Harm.NEVER_ENDS
                : problems.get(0).harm();
    }

    /** What a program that says it has succeeded has not done. A guest's trouble may rightly make it write other files. */
    private static List<Comparison.Row> undone(Anomaly anomaly, Comparison.Unit unit) {
        return Blame.withoutPartsOfAbsent(unit.rows(), Comparison.Row::wanted).stream()
                .filter(row -> {
                    if (row.thing().kind() == Thing.Kind.GUEST_LIFE) {
                        return row.found() != null && row.isAsFound() && !row.isAsWanted();
                    }
                    if (row.isOnlyResult()) {
                        return anomaly.kind() != Anomaly.Kind.GUESTS
                                && row.wanted() != null
                                && row.wanted().bytes() > 0
                                && !State.areSame(row.found(), row.wanted())
                                && (row.isAsFound()
                                        || row.now() == null
                                        || (anomaly.kind() == Anomaly.Kind.TOOLS
                                                && 2 * row.now().bytes()
                                                        < row.wanted().bytes()));
                    }
                    return !row.isAsWanted();
                })
                .toList();
    }

    /** A signal must only not leave a guest down, and a crash must only not harm another guest. In an outage nothing can be put right. */
    private static List<Comparison.Row> blamed(Anomaly anomaly, Comparison.Unit unit, Blame blame) {
        if (anomaly instanceof Anomaly.Signal) {
            return unit.isDown() ? downGuestOf(unit) : List.of();
        }
        if (anomaly instanceof Anomaly.Outage) {
            return List.of();
        }
        // A slow guest makes no call fail of itself, so a guest that is down for it is the program's doing.
        if (anomaly instanceof Anomaly.TroubledGuest guest
                && guest.trouble() == Anomaly.Trouble.SLOW
                && unit.isDown()) {
            return downGuestOf(unit);
        }
        return anomaly instanceof Anomaly.Crash crash
                        && (unit.guest().isEmpty() || unit.guest().equals(crash.name()))
                ? List.of()
                : blame.of(unit);
    }

    private static List<Comparison.Row> downGuestOf(Comparison.Unit unit) {
        return unit.rows().stream()
                .filter(row -> row.thing().kind() == Thing.Kind.GUEST && !row.isAsFound())
                .toList();
    }

    private static Outcome progressOf(List<Comparison.Unit> units) {
        List<Comparison.Row> rows = units.stream()
                .flatMap(unit -> unit.rows().stream())
                .filter(row -> !row.isOnlyResult())
                .toList();
        if (rows.stream().allMatch(Comparison.Row::isAsFound)) {
            return Outcome.ROLLED_BACK;
        }
        return rows.stream().allMatch(Comparison.Row::isAsWanted) ? Outcome.FINISHED : Outcome.PARTLY_DONE;
    }

    /**
     * For a guest's trouble, that is the call that the program was stuck in, or else the first that went otherwise than in the
     * first run, or else the last that named the guest.
     */
    private static @Nullable CallRecord metBy(Anomaly anomaly, Run run, Run first) {
        List<CallRecord> calls = run.calls();
        String guest = guestOf(anomaly);
        if (guest.isEmpty()) {
            return calls.stream()
                    .filter(call -> call.meets(anomaly))
                    .findFirst()
                    .orElse(null);
        }
        Stream<CallRecord> stuck =
                calls.stream().filter(call -> call.end() == null).reduce((outer, inner) -> inner).stream();
        Stream<CallRecord> otherwise = IntStream.range(
                        0, Math.min(calls.size(), first.calls().size()))
                .filter(i -> calls.get(i).hasSucceeded() != first.calls().get(i).hasSucceeded())
                .mapToObj(calls::get);
        return Stream.of(
                        stuck,
                        otherwise,
                        calls.stream().filter(call -> call.concerns(guest)).reduce((earlier, later) -> later).stream())
                .flatMap(each -> each)
                .findFirst()
                .orElse(null);
    }

    /** The guest that an anomaly befalls, or the empty string. */
    static String guestOf(Anomaly anomaly) {
        if (anomaly instanceof Anomaly.Crash crash) {
            return crash.name();
        }
        return anomaly instanceof Anomaly.TroubledGuest guest ? guest.name() : "";
    }
}
