package xlsim.cli.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Source;
import xlsim.cfg.finding.Span;
import xlsim.cli.Version;
import xlsim.libxl.schema.Choice;
import xlsim.libxl.tree.Fields;

/** Findings in SARIF 2.1.0, which code-scanning services read. */
final class Sarif {
    private Sarif() {}

    static Fields log(List<Fields> results) {
        List<Fields> rules = Stream.of(Rule.values())
                .map(rule -> new Fields()
                        .put("id", rule.code())
                        .put("shortDescription", text(rule.summary()))
                        .put("fullDescription", text(rule.explanation()))
                        .put("defaultConfiguration", new Fields().put("level", Choice.label(rule.severity()))))
                .toList();
        Fields run = new Fields()
                .put(
                        "tool",
                        new Fields()
                                .put(
                                        "driver",
                                        new Fields()
                                                .put("name", "xlsim")
                                                .put("version", Version.get())
                                                .put("rules", rules)))
                .put("columnKind", "unicodeCodePoints")
                .put("results", results);
        return new Fields()
                .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
                .put("version", "2.1.0")
                .put("runs", List.of(run));
    }

    static Fields result(Source source, Finding finding) {
        Span span = finding.span().isNowhere() ? new Span(0, 0) : finding.span();
        Fields region = new Fields()
                .put("startLine", source.line(span.start()))
                .put("startColumn", source.column(span.start()))
                .put("endLine", source.line(span.end()))
                .put("endColumn", source.column(span.end()));
        Fields location = new Fields()
                .put(
                        "physicalLocation",
                        new Fields()
                                .put("artifactLocation", new Fields().put("uri", uri(source.name())))
                                .put("region", region));
        return new Fields()
                .put("ruleId", finding.rule().code())
                .put("level", finding.isError() ? "error" : "warning")
                .put("message", text(finding.message() + (finding.advice().isEmpty() ? "" : "; " + finding.advice())))
                .put("locations", List.of(location));
    }

    private static Fields text(String text) {
        return new Fields().put("text", text);
    }

    private static String uri(String path) {
        return (path.startsWith("/") ? "file://" : "")
                + URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    }
}
