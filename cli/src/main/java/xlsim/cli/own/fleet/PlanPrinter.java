package xlsim.cli.own.fleet;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import xlsim.cli.command.Output;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.packing.Verdict;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** Prints a plan as a script for the real hosts, in which all else is a comment; or makes JSON of it. */
final class PlanPrinter {
    /** The arguments of xl that start each new guest, by its name. */
    private final Map<String, List<String>> creations;

    PlanPrinter(Map<String, List<String>> creations) {
        this.creations = creations;
    }

    /** What a plan that is not whole says of a better one. */
    static String verdict(Plan plan) {
        return plan.verdict() == Verdict.IMPOSSIBLE ? "No plan exists" : "None was found in time";
    }

    static String key(Verdict verdict) {
        return switch (verdict) {
            case POSSIBLE -> "found";
            case IMPOSSIBLE -> "none-exists";
            case UNDECIDED -> "none-found";
        };
    }

    /** The remarks come before the commands, as they are to be read first. */
    void print(Output out, String headline, Plan plan, Remarks remarks) {
        comment(out, headline);
        Reasons.lines(plan.stranded()).forEach(line -> comment(out, "Stranded: " + line));
        remarks.lines().forEach(line -> comment(out, line));
        for (Plan.Step step : plan.steps()) {
            if (step instanceof Plan.Down) {
                comment(out, "Stop here: take " + step.host() + " down, and go on when it is back");
            } else {
                // ssh hands its words to a second shell. Without -n it would eat the lines that are pasted after it.
                out.line(Text.shellWords(Stream.concat(
                                Stream.of("ssh", "-n", "root@" + step.host(), "xl"),
                                arguments(step).stream().map(word -> Text.shellWords(List.of(word))))
                        .toList()));
            }
        }
    }

    Dict toJson(Plan plan) {
        return new Dict()
                .put("plan", key(plan.verdict()))
                .put(
                        "steps",
                        plan.steps().stream()
                                .map(step -> step instanceof Plan.Down
                                        ? new Dict().put("down", step.host())
                                        : new Dict().put("on", step.host()).put("xl", Value.ofTexts(arguments(step))))
                                .toList())
                .put("stranded", Reasons.toJson(plan.stranded()));
    }

    private List<String> arguments(Plan.Step step) {
        if (step instanceof Plan.Migrate migration) {
            return migration.operand().startsWith("-")
                    ? List.of("migrate", "--", migration.operand(), migration.target())
                    : List.of("migrate", migration.operand(), migration.target());
        }
        return requireNonNull(creations.get(((Plan.Create) step).guest()));
    }

    private static void comment(Output out, String text) {
        out.line("# " + Text.escapeControls(text, false));
    }
}
