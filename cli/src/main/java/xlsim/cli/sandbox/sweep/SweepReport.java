package xlsim.cli.sandbox.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.cli.command.Output;
import xlsim.cli.sandbox.enclosure.Isolation;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** What a sweep found, as text and as JSON. */
public final class SweepReport {
    private static final int MAX_FINDINGS = 10;
    private static final int MAX_LINES = 3;

    /**
     * A finding as it is shown.
     *
     * @param runs those that show it; none for one of the first run
     */
    record Entry(Harm harm, String headline, List<String> details, String repeat, List<Verdict> runs) {}

    private final SweepResult result;
    private final List<String> command;

    /**
     * A report of a result.
     *
     * @param command the words that begin a command which repeats a run
     */
    public SweepReport(SweepResult result, List<String> command) {
        this.result = result;
        this.command = List.copyOf(command);
    }

    /** Prints the findings, or the only run, and then the total. */
    public void print(Output out) {
        List<Entry> entries = entries();
        boolean isSingle = entries.isEmpty() && result.verdicts().size() == 1;
        for (Entry entry : isSingle
                ? List.of(entryOf(result.verdicts().get(0)))
                : entries.subList(0, Math.min(entries.size(), MAX_FINDINGS))) {
            out.styled(isSingle ? "1" : "1;31", Text.escapeControls(entry.headline(), false));
            out.line("");
            entry.details().forEach(line -> out.line(Text.escapeControls(line, false)));
            out.line("  repeat   " + entry.repeat());
            out.line("");
        }
        if (entries.size() > MAX_FINDINGS) {
            out.line("And " + Text.count(entries.size() - MAX_FINDINGS, "less harmful finding")
                    + ", which --json lists");
        }
        notes().forEach(note -> out.line(Text.escapeControls(note, false)));
        out.line(total(entries.size()));
    }

    public Dict toJson() {
        var leftOut = new Dict();
        result.sample().leftOut().forEach((kind, count) -> leftOut.put(Choice.hyphenated(kind), count));
        return new Dict()
                .put("program", Value.ofTexts(result.contents().program()))
                .put("isolated", result.contents().isolation() instanceof Isolation.Namespaces)
                .put("isolation", result.contents().isolation().label())
                .put("clean_ms", result.first().millis())
                .put("suspect", result.suspects())
                .put("complete", !result.isStopped())
                .put("error", result.hasFindings() ? null : result.doubt().orElse(null))
                .put(
                        "findings",
                        entries().stream()
                                .map(entry -> new Dict()
                                        .put("harm", Choice.hyphenated(entry.harm()))
                                        .put("summary", entry.headline())
                                        .put(
                                                "details",
                                                Value.ofTexts(entry.details().stream()
                                                        .map(String::strip)
                                                        .toList()))
                                        .put("repeat", entry.repeat())
                                        .put(
                                                "runs",
                                                Value.ofTexts(entry.runs().stream()
                                                        .map(verdict -> verdict.anomaly()
                                                                .text())
                                                        .toList())))
                                .toList())
                .put("left_out", leftOut)
                .put("runs", result.verdicts().stream().map(this::toJson).toList());
    }

    SweepResult result() {
        return result;
    }

    /** The findings, the most harmful first. */
    List<Entry> entries() {
        return Stream.concat(
                        result.faults().stream().map(this::entryOf),
                        SweepFinding.of(result.verdicts()).stream().map(this::entryOf))
                .sorted(Comparator.comparing(Entry::harm))
                .toList();
    }

    Entry entryOf(Verdict verdict) {
        var details = new ArrayList<String>();
        if (verdict.call() != null) {
            details.add("  during   " + verdict.call().start().typed());
        }
        details.addAll(labelled(
                "problem", verdict.problems().stream().map(Problem::text).toList()));
        return new Entry(
                verdict.harm(),
                SweepWording.headline(verdict),
                details,
                repeat(List.of("--inject", verdict.anomaly().text())),
                List.of(verdict));
    }

    private Entry entryOf(SweepFinding finding) {
        Entry example = entryOf(finding.example());
        return new Entry(
                finding.harm(),
                example.headline(),
                Stream.concat(
                                example.details().stream(),
                                labelled(
                                        "also if",
                                        finding.elsewhere().stream()
                                                .map(SweepWording::occasion)
                                                .toList())
                                        .stream())
                        .toList(),
                example.repeat(),
                finding.verdicts());
    }

    private Entry entryOf(FirstRunChecks.Fault fault) {
        return new Entry(
                fault.harm(),
                SweepWording.headline(fault),
                labelled(fault.harm() == Harm.COMMAND_NOT_FOUND ? "it says" : "during", fault.lines()),
                repeat(List.of("--inject", Anomaly.NOTHING)),
                List.of());
    }

    private List<String> notes() {
        var notes = new ArrayList<String>();
        List<String> missed = result.verdicts().stream()
                .filter(verdict -> verdict.outcome() == Verdict.Outcome.NOT_REACHED)
                .map(verdict -> verdict.anomaly().text())
                .toList();
        if (!missed.isEmpty() && result.verdicts().size() > 1) {
            notes.add("Not tested, as the program took another way: " + Text.some(missed));
        }
        if (!result.sample().leftOut().isEmpty()) {
            notes.add(SweepWording.leftOut(result.sample().leftOut()));
        }
        if (result.isStopped()) {
            notes.add("The sweep was stopped after " + result.verdicts().size() + " of its "
                    + Text.count(result.sample().anomalies().size(), "run"));
        }
        return notes;
    }

    private String total(int findings) {
        long suspects = result.suspectVerdicts();
        String runs = Text.count(result.verdicts().size(), "run") + " with one thing going wrong: ";
        if (findings == 0) {
            return runs + (result.doubt().isPresent() || result.isStopped() ? "no verdict" : "none suspect");
        }
        return runs + suspects + " suspect" + (result.faults().isEmpty() ? "" : ", and the first run too") + "; "
                + Text.count(findings, "finding");
    }

    private Dict toJson(Verdict verdict) {
        Run run = verdict.run();
        return new Dict()
                .put("inject", verdict.anomaly().text())
                .put("kind", Choice.hyphenated(verdict.anomaly().kind()))
                .put("suspect", verdict.outcome().isSuspect())
                .put("outcome", Choice.hyphenated(verdict.outcome()))
                .put(
                        "status",
                        run.status().isEmpty()
                                ? new Value.Null()
                                : Value.of(run.status().getAsInt()))
                .put(
                        "call",
                        verdict.call() == null ? null : verdict.call().start().typed())
                .put(
                        "left",
                        Value.ofTexts(
                                verdict.problems().stream().map(Problem::text).toList()))
                .put("repeat", repeat(List.of("--inject", verdict.anomaly().text())))
                .put("ms", run.millis())
                .put("output", verdict.outcome().isSuspect() ? run.output() : null);
    }

    private static List<String> labelled(String label, List<String> lines) {
        var shown = new ArrayList<>(lines.subList(0, Math.min(lines.size(), MAX_LINES)));
        if (lines.size() > MAX_LINES) {
            shown.add("and " + (lines.size() - MAX_LINES) + " more");
        }
        return IntStream.range(0, shown.size())
                .mapToObj(i ->
                        "  " + (i == 0 ? label : "") + " ".repeat(9 - (i == 0 ? label.length() : 0)) + shown.get(i))
                .toList();
    }

    private String repeat(List<String> options) {
        return Text.shellWords(
                Stream.of(command, options, List.of("--"), result.contents().program())
                        .flatMap(List::stream)
                        .toList());
    }
}
