package xlsim.cli.sandbox.sweep;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.Difference;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;

/**
 * One call of a run.
 *
 * @param pass which call of its tool it is, from 1; 0 for a command that only xlsim has
 * @param end null if it was still under way when the run ended
 * @param isSilenced whether its errors did not go to the program's own output
 * @param effect in the first run, what changed while it ran
 */
record CallRecord(
        CallStart start,
        long pass,
        List<Anomaly.FailingStep> steps,
        @Nullable CallEnd end,
        boolean isSilenced,
        Map<Thing, Difference> effect) {
    CallRecord {
        steps = List.copyOf(steps);
    }

    boolean hasSucceeded() {
        return end != null && end.status() == 0;
    }

    boolean has(CallEnd.Mark mark) {
        return end != null && end.has(mark);
    }

    /** The tool, with the command of one that has several. */
    String verb() {
        boolean hasCommands = List.of(CallStart.XL, "lvm", "brctl", "systemctl", "qemu-img", "ovs-vsctl")
                .contains(start.tool());
        return start.tool()
                + (hasCommands && !operands().isEmpty() ? " " + operands().get(0) : "");
    }

    /** Its words that are no options. */
    List<String> operands() {
        return start.arguments().stream().filter(word -> !word.startsWith("-")).toList();
    }

    /** What all the passes of one line of a script have in common. */
    String shape() {
        return verb()
                + start.arguments().stream()
                        .map(word -> word.startsWith("-") ? " " + word.replaceAll("=.*|\\d.*", "") : " _")
                        .collect(Collectors.joining());
    }

    /** The same call in another run has the same. */
    String identity() {
        return start.host().getFileName() + " "
                + Thing.withoutTimes(start.typed()).replaceAll("tmp\\.\\w{6,}", "*");
    }

    /** Whether an anomaly is in this call. */
    boolean meets(Anomaly anomaly) {
        return steps.contains(anomaly)
                || (anomaly instanceof Anomaly.Outage outage && outage.hits(start.tool(), pass))
                || anomaly.equals(new Anomaly.FailingCall(start.tool(), pass))
                || anomaly.equals(new Anomaly.Signal(start.tool(), pass));
    }

    /** Whether it names a guest, or has changed it. */
    boolean concerns(String guest) {
        return operands().stream()
                        .anyMatch(word -> word.equals(guest)
                                || (CallStart.isXens(start.tool()) && Comparison.mentions(word, guest)))
                || (end != null && end.endedGuests().containsKey(guest))
                || effect.keySet().stream()
                        .anyMatch(thing -> (thing.kind() == Thing.Kind.GUEST || thing.isPartOfGuest())
                                && thing.name().equals(guest));
    }
}
