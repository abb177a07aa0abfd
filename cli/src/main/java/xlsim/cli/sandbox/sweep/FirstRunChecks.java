package xlsim.cli.sandbox.sweep;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;

/** What is wrong with a run in which nothing was made to go wrong. */
final class FirstRunChecks {
    /** The commands of which one may stand in for another that has failed. */
    private static final Pattern LIFECYCLE =
            Pattern.compile("xl (create|restore|shutdown|reboot|destroy|save|migrate|trigger|button-press)");

    /** The status of a call that the program has given up itself. */
    private static final int GIVEN_UP = 128;

    /**
     * One kind of fault.
     *
     * @param lines the calls that show it, or what was said of it
     */
    record Fault(Harm harm, List<String> lines) {
        Fault {
            lines = List.copyOf(lines);
        }
    }

    private FirstRunChecks() {}

    static List<Fault> of(Run first) {
        List<CallRecord> calls = first.calls();
        Function<Predicate<CallRecord>, List<String>> typed = which -> calls.stream()
                .filter(which)
                .map(call -> call.start().typed())
                .distinct()
                .toList();
        return Stream.of(
                        new Fault(Harm.HOST_SHUTDOWN, typed.apply(call -> call.has(CallEnd.Mark.HOST_SHUTDOWN))),
                        new Fault(Harm.COMMAND_NOT_FOUND, first.unknownCommands()),
                        new Fault(Harm.FAILURE_IGNORED, typed.apply(call -> isIgnoredFailure(calls, call))),
                        new Fault(Harm.NOT_MODELLED, typed.apply(call -> call.has(CallEnd.Mark.NOT_MODELLED))))
                .filter(fault -> !fault.lines().isEmpty())
                .toList();
    }

    /**
     * A failure is not ignored if the program then gets there another way. Nor is one that may only mean that there was nothing
     * to do, if the program has kept it quiet, or has done something to the same thing.
     */
    private static boolean isIgnoredFailure(List<CallRecord> calls, CallRecord failed) {
        CallEnd end = failed.end();
        if (end == null
                || end.status() == 0
                || (end.status() > GIVEN_UP && CallStart.isXens(failed.start().tool()))
                || !end.has(CallEnd.Mark.CHANGE)
                || end.has(CallEnd.Mark.HOST_SHUTDOWN)
                || end.has(CallEnd.Mark.NOT_MODELLED)) {
            return false;
        }
        Predicate<CallRecord> isRelated =
                other -> other.hasSucceeded() && other.has(CallEnd.Mark.CHANGE) && shareSubject(failed, other);
        if (end.has(CallEnd.Mark.NEEDLESS)
                && (failed.isSilenced() || calls.stream().anyMatch(isRelated))) {
            return false;
        }
        return calls.stream()
                .skip(calls.indexOf(failed) + 1L)
                .filter(isRelated)
                .noneMatch(later -> later.verb().equals(failed.verb())
                        || (LIFECYCLE.matcher(failed.verb()).matches()
                                && LIFECYCLE.matcher(later.verb()).matches()));
    }

    private static boolean shareSubject(CallRecord failed, CallRecord other) {
        List<String> operands = failed.operands().stream()
                .filter(word -> !failed.verb().endsWith(" " + word)
                        && !word.matches("link|addr(ess)?|add|del(ete)?|set|dev|name|type|bridge"))
                .toList();
        return operands.stream()
                .anyMatch(word -> other.operands().contains(word)
                        || other.effect().keySet().stream()
                                .anyMatch(
                                        thing -> word.matches("(.*/)?" + Pattern.quote(thing.name()) + "(\\.\\w+)?")));
    }
}
