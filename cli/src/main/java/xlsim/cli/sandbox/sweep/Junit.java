package xlsim.cli.sandbox.sweep;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import xlsim.cli.command.OutputFile;
import xlsim.cli.sandbox.enclosure.Isolation;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Utf8;

/** A sweep's results as JUnit's XML: a case for each run, and one for what kept it from a verdict. */
public final class Junit {
    private static final String START = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- xlsim sweep -->\n";

    /** The kind of file that holds one. */
    public static final OutputFile.Kind KIND = new OutputFile.Kind(
            "--junit", "a sweep", start -> Utf8.decode(start).startsWith(START));

    /**
     * One case.
     *
     * @param element failure, error or skipped; empty if it has passed
     */
    private record Case(
            String name, long millis, String element, String type, String message, String text, String output) {
        static Case ofError(String reason) {
            return new Case("sweep", 0, "error", "no-verdict", reason, "", "");
        }
    }

    private Junit() {}

    public static String ofError(String reason) {
        return write(List.of("sweep"), Map.of(), List.of(Case.ofError(reason)));
    }

    public static String of(SweepReport report) {
        SweepResult result = report.result();
        var cases = new ArrayList<Case>();
        for (SweepReport.Entry entry :
                report.entries().stream().filter(each -> each.runs().isEmpty()).toList()) {
            cases.add(new Case(
                    "first-run:" + Choice.hyphenated(entry.harm()),
                    result.first().millis(),
                    "failure",
                    Choice.hyphenated(entry.harm()),
                    entry.headline(),
                    textOf(entry),
                    result.first().output()));
        }
        for (Verdict verdict : result.verdicts()) {
            SweepReport.Entry entry = report.entryOf(verdict);
            String untested = verdict.outcome() == Verdict.Outcome.NOT_REACHED ? "skipped" : "";
            boolean isSuspect = verdict.outcome().isSuspect();
            cases.add(new Case(
                    verdict.anomaly().text(),
                    verdict.run().millis(),
                    isSuspect ? "failure" : untested,
                    Choice.hyphenated(verdict.outcome()),
                    entry.headline(),
                    isSuspect ? textOf(entry) : "",
                    isSuspect ? verdict.run().output() : ""));
        }
        result.doubt()
                .filter(any -> !result.hasFindings())
                .or(() -> Optional.of("the sweep was stopped before its end").filter(any -> result.isStopped()))
                .ifPresent(reason -> cases.add(Case.ofError(reason)));
        Isolation isolation = result.contents().isolation();
        return write(
                result.contents().program(),
                new TreeMap<>(Map.of(
                        "isolated",
                        Boolean.toString(isolation instanceof Isolation.Namespaces),
                        "isolation",
                        isolation.label())),
                cases);
    }

    private static String textOf(SweepReport.Entry entry) {
        return Stream.concat(entry.details().stream(), Stream.of("  repeat   " + entry.repeat()))
                .collect(Collectors.joining("\n"));
    }

    /** Jenkins takes all after the last dot for the class, so a script's name loses its own. */
    private static String write(List<String> program, Map<String, String> properties, List<Case> cases) {
        String className = "sweep." + program.get(0).replaceFirst("(?s).*/", "").replace('.', '_');
        Function<String, Long> count = element ->
                cases.stream().filter(each -> each.element().equals(element)).count();
        var text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            start(
                    xml,
                    "testsuite",
                    "name",
                    Text.shellWords(program),
                    "tests",
                    cases.size(),
                    "failures",
                    count.apply("failure"),
                    "errors",
                    count.apply("error"),
                    "skipped",
                    count.apply("skipped"));
            xml.writeCharacters("\n");
            start(xml, "properties");
            for (Map.Entry<String, String> property : properties.entrySet()) {
                start(xml, "property", "name", property.getKey(), "value", property.getValue());
                end(xml, "");
            }
            end(xml, "");
            for (Case each : cases) {
                write(xml, className, each);
            }
            end(xml, "\n");
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("writing to a string failed", e);
        }
        return START + text + "\n";
    }

    private static void write(XMLStreamWriter xml, String className, Case each) throws XMLStreamException {
        xml.writeCharacters("\n");
        start(xml, "testcase", "classname", className, "name", each.name(), "time", each.millis() / 1000.0);
        if (!each.element().isEmpty()) {
            start(xml, each.element(), "type", each.type(), "message", each.message());
            end(xml, each.text());
        }
        if (!each.output().isEmpty()) {
            start(xml, "system-out");
            end(xml, each.output());
        }
        end(xml, "");
    }

    /** Begins an element. Names and values of its attributes take turns. */
    private static void start(XMLStreamWriter xml, String name, Object... attributes) throws XMLStreamException {
        xml.writeStartElement(name);
        for (int i = 0; i < attributes.length; i += 2) {
            xml.writeAttribute(attributes[i].toString(), allowed(attributes[i + 1].toString()));
        }
    }

    private static void end(XMLStreamWriter xml, String text) throws XMLStreamException {
        xml.writeCharacters(allowed(text));
        xml.writeEndElement();
    }

    /** XML has no way to write most control characters, nor these two. */
    private static String allowed(String text) {
        return Text.escapeControls(text, true).replaceAll("[\\x{fffe}\\x{ffff}]", "?");
    }
}
