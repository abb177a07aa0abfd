package xlsim.cli.own.fleet;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import xlsim.cli.command.Output;
import xlsim.cli.command.Table;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.fleet.Loss;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.view.Occupancy;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** Says for each host whether the fleet survives its loss. */
final class SurvivalReport {
    private static final int REASONS_SHOWN = 5;

    private final List<Loss> losses;

    SurvivalReport(List<Loss> losses) {
        this.losses = losses;
    }

    boolean isYes() {
        return losses.stream().allMatch(loss -> loss.plan().isComplete());
    }

    void print(Output out, Remarks remarks) {
        List<Loss> fatal =
                losses.stream().filter(loss -> !loss.plan().isComplete()).toList();
        line(
                out,
                "The fleet survives the loss of " + (losses.size() - fatal.size()) + " of its "
                        + Text.count(losses.size(), "host")
                        + (fatal.isEmpty()
                                ? ""
                                : ", and not that of "
                                        + Text.some(fatal.stream()
                                                .map(loss -> loss.host().name())
                                                .toList())));
        var table = new Table("Host", ">Guests", ">Memory", "Survived", "Its guests start on");
        for (Loss loss : losses) {
            table.row(
                    loss.host().name(),
                    loss.host().guests().size(),
                    Text.size(loss.host().heldPages()),
                    survived(loss.plan()),
                    Text.some(loss.plan().steps().stream()
                            .map(Plan.Step::host)
                            .distinct()
                            .sorted()
                            .toList()));
        }
        table.print(out, "");
        for (Loss loss : fatal) {
            List<Plan.Stranded> stranded = loss.plan().stranded();
            out.line("");
            line(
                    out,
                    "Without " + loss.host().name() + ", " + stranded.size() + " of its "
                            + Text.count(loss.host().guests().size(), "guest") + " cannot start, with "
                            + Text.size(strandedPages(loss)) + ". " + PlanPrinter.verdict(loss.plan()) + ".");
            List<String> reasons = Reasons.lines(stranded);
            reasons.stream().limit(REASONS_SHOWN).forEach(reason -> line(out, "  " + reason));
            if (reasons.size() > REASONS_SHOWN) {
                out.line("  and " + (reasons.size() - REASONS_SHOWN) + " more, which --json lists");
            }
        }
        List<String> said = remarks.lines();
        out.print(said.isEmpty() ? "" : "\n");
        said.forEach(remark -> line(out, remark));
    }

    /** There is nothing to do until a host is lost, so there are no steps but those of each host. */
    Dict toJson() {
        return new Dict()
                .put("survived", isYes())
                .put("steps", List.<Value>of())
                .put(
                        "hosts",
                        losses.stream()
                                .map(loss -> new Dict()
                                        .put("name", loss.host().name())
                                        .put("survived", loss.plan().isComplete())
                                        .put("plan", PlanPrinter.key(loss.plan().verdict()))
                                        .put("guests", loss.host().guests().size())
                                        .put("stranded_mib", Pages.toMib(strandedPages(loss)))
                                        .put(
                                                "starts",
                                                loss.plan().steps().stream()
                                                        .map(step -> new Dict()
                                                                .put("name", ((Plan.Create) step).guest())
                                                                .put("on", step.host()))
                                                        .toList())
                                        .put(
                                                "stranded",
                                                Reasons.toJson(loss.plan().stranded())))
                                .toList())
                .put(
                        "stranded",
                        Reasons.toJson(losses.stream()
                                .flatMap(loss -> loss.plan().stranded().stream())
                                .toList()));
    }

    private static String survived(Plan plan) {
        return switch (plan.verdict()) {
            case POSSIBLE -> "yes";
            case IMPOSSIBLE -> "no";
            case UNDECIDED -> "not shown";
        };
    }

    private static long strandedPages(Loss loss) {
        Set<String> names =
                loss.plan().stranded().stream().map(Plan.Stranded::name).collect(Collectors.toSet());
        return loss.host().guests().stream()
                .filter(guest -> names.contains(guest.name()))
                .mapToLong(Occupancy.Tenant::heldPages)
                .sum();
    }

    private static void line(Output out, String text) {
        out.line(Text.escapeControls(text, false));
    }
}
