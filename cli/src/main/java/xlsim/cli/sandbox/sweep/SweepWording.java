package xlsim.cli.sandbox.sweep;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.wording.text.Durations;
import xlsim.cli.wording.text.Text;

/** The sentences of a sweep's report. */
final class SweepWording {
    private SweepWording() {}

    static String headline(Verdict verdict) {
        return cause(verdict.anomaly()) + ", and the program " + effect(verdict);
    }

    static String headline(FirstRunChecks.Fault fault) {
        return "Even when nothing goes wrong, the program "
                + Map.of(
                                Harm.HOST_SHUTDOWN,
                                "shuts down Domain-0, which takes a real host down with its guests",
                                Harm.COMMAND_NOT_FOUND,
                                "calls a command that is not there, and exits with 0",
                                Harm.FAILURE_IGNORED,
                                "makes a change that fails, and exits with 0",
                                Harm.NOT_MODELLED,
                                "makes a call that is not modelled, so what follows from it is not tested")
                        .get(fault.harm());
    }

    /** What went wrong in a run, in few words. */
    static String occasion(Verdict verdict) {
        Anomaly anomaly = verdict.anomaly();
        if (verdict.call() == null
                || !Verdict.guestOf(anomaly).isEmpty()
                || anomaly instanceof Anomaly.Signal
                || anomaly instanceof Anomaly.Outage) {
            String cause = cause(anomaly);
            return cause.substring(0, 1).toLowerCase(Locale.ROOT) + cause.substring(1);
        }
        return verdict.call().start().typed() + " fails";
    }

    static String leftOut(Map<Anomaly.Kind, Integer> counts) {
        return "Loops were sampled. Left out: "
                + counts.entrySet().stream()
                        .map(count -> Text.count(
                                count.getValue(),
                                switch (count.getKey()) {
                                    case STEPS -> "failing step";
                                    case XL -> "failing xl call";
                                    case TOOLS -> "failing tool call";
                                    case GUESTS -> "guest trouble";
                                    case CRASH -> "crashing guest";
                                    case SIGNAL -> "signal";
                                }))
                        .collect(Collectors.joining(", "))
                + "; --all tries them too";
    }

    static String ordinal(long number) {
        boolean isTeen = number % 100 / 10 == 1;
        return number
                + switch (isTeen ? 0 : (int) (number % 10)) {
                    case 1 -> "st";
                    case 2 -> "nd";
                    case 3 -> "rd";
                    default -> "th";
                };
    }

    private static String cause(Anomaly anomaly) {
        if (anomaly instanceof Anomaly.FailingStep step) {
            return "Step " + step.step().label() + " fails the " + ordinal(step.pass()) + " time it is reached";
        }
        if (anomaly instanceof Anomaly.FailingCall call) {
            return "The " + ordinal(call.pass()) + " call of " + call.tool() + " fails";
        }
        if (anomaly instanceof Anomaly.Outage outage) {
            return "Every call of " + outage.tool() + " fails"
                    + (outage.pass() == 1 ? "" : " from the " + ordinal(outage.pass()) + " on");
        }
        if (anomaly instanceof Anomaly.Signal signal) {
            return "A SIGTERM comes after the " + ordinal(signal.pass()) + " call of " + signal.tool();
        }
        if (anomaly instanceof Anomaly.Crash crash) {
            return "Guest " + crash.name() + " crashes" + (crash.life() == 1 ? "" : " once it has been started again");
        }
        var guest = (Anomaly.TroubledGuest) anomaly;
        return "Guest " + guest.name()
                + switch (guest.trouble()) {
                    case SLOW -> " takes " + Durations.format(Anomaly.SLOW_MILLIS) + " to boot and to shut down";
                    case HUNG -> " hangs";
                    case NO_DRIVERS -> " has no PV drivers";
                };
    }

    private static String effect(Verdict verdict) {
        Run run = verdict.run();
        String exits = run.status().isEmpty()
                ? "goes on"
                : "exits with " + run.status().getAsInt();
        return switch (verdict.outcome()) {
            case FINISHED -> exits + " with its work done";
            case ROLLED_BACK -> exits + " and leaves the host as it found it";
            case PARTLY_DONE -> exits + " and leaves no guest half done";
            case NOT_REACHED -> "never gets that far, so this was not tested";
            case SILENT_FAILURE -> exits + " but leaves the host in the wrong state";
            case LEFT_BEHIND -> exits + " and leaves its work half done";
            case DID_NOT_END ->
                "does not end"
                        + switch (run.ending()) {
                            case WAITED_TOO_LONG ->
                                ": it still waits after "
                                        + Durations.format(
                                                run.waitedMillis() / 60_000 == 0
                                                        ? run.waitedMillis()
                                                        : run.waitedMillis() / 60_000 * 60_000)
                                        + " of the host's time";
                            case TIMED_OUT ->
                                " within " + Durations.format(run.millis() / 1000 * 1000) + " of real time";
                            case STUCK, EXITED, CANCELLED -> ": it waits without a limit";
                        };
        };
    }
}
