package xlsim.cli.own.host;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.capture.Capture;
import xlsim.cfg.capture.CaptureException;
import xlsim.cfg.capture.Dump;
import xlsim.cfg.capture.dom0.CaptureStream;
import xlsim.cfg.capture.dom0.Dom0Dump;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.cfg.syntax.Encodings;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.FindingPrinter;
import xlsim.cli.command.Suggestions;
import xlsim.cli.command.XlConfFile;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.libxl.api.HostApi;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.failure.StoreFailure;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.tree.Utf8;

/** The files of a capture, or those that {@code xl host-import} is given, sorted into dumps, an export, an xl.conf and the rest. */
public final class ImportFiles {

    private static final String GUESTS = "xl-list-l.json";

    private final Call call;
    private final Capture capture = new Capture();
    private final List<String> skipped = new ArrayList<>();
    private @Nullable String conf;
    private ScratchHost.@Nullable Export export;
    private XlConf parsedConf = new XlConf();
    private @Nullable Findings confFindings;
    private boolean hasDumps;

    private ImportFiles(Call call) {
        this.call = call;
    }

    /** Reads the operands. One that is of no use is skipped, unless all are. */
    public static ImportFiles read(Call call) {
        return read(call, call.args().operands());
    }

    public static ImportFiles read(Call call, List<String> operands) {
        var files = new ImportFiles(call);
        for (String operand : operands) {
            try {
                files.read(operand);
            } catch (IOException e) {
                throw Exit.unusable("cannot read " + operand + ": " + Strerror.of(e));
            }
        }
        return files.checked();
    }

    /** The files of a capture that has just been taken. */
    public static ImportFiles of(Call call, Map<String, String> texts) {
        var files = new ImportFiles(call);
        files.addAll(texts);
        return files.checked();
    }

    /** The files of a capture that is in one text, or none if it is no capture. */
    static Map<String, String> split(String name, String text) {
        try {
            return CaptureStream.split(text);
        } catch (IllegalArgumentException e) {
            throw new CaptureException("cannot use " + name + ": " + e.getMessage());
        }
    }

    /** A broken xl.conf is refused, unless it is why xl does not work on the captured host. */
    private ImportFiles checked() {
        if (!hasDumps
                && conf == null
                && export == null
                && capture.boardDumps().tree().isEmpty()) {
            capture.boardDumps().wrongTree().ifPresent(reason -> {
                throw new CaptureException(reason);
            });
            List<String> reasons = skipped();
            throw new CaptureException(
                    reasons.isEmpty() ? "the directory is empty, or has only empty files" : String.join("; ", reasons));
        }
        if (confFindings != null
                && confFindings.status() != 0
                && capture.inventory().survey().installation().xlFault() == null) {
            FindingPrinter.report(call.out(), confFindings);
        }
        return this;
    }

    /** The xl.conf among the files, or the defaults. */
    public XlConf parsedConf() {
        return parsedConf;
    }

    /** The text of the xl.conf that the host is to have. */
    public String confText() {
        return export != null ? export.conf() : requireNonNullElse(conf, "");
    }

    /** Makes the host of files that have a whole one. */
    public ScratchHost host(Consumer<Assumption> assumptions) {
        if (export != null) {
            return export.host();
        }
        HostCapture captured = capture.host(call.host().clock().millis() / 1000);
        HostSettings settings = settings();
        ScratchHost scratch = ScratchHost.adopt(call.host(), captured, settings, assumptions);
        HostApi host = scratch.toolstack().host();
        if (capture.isBare()) {
            host.importGuests(capture.guests(host.topology(), host.platform()), settings.createOptions(host.platform()))
                    .forEach(assumptions);
        }
        host.importInventory(capture.inventory());
        if (host.platform().architecture().isArm()) {
            scratch.toolstack().board().set(capture.board());
        } else if (capture.boardDumps().tree().isPresent()) {
            skipped.add("the device tree, as the host is no Arm one");
        }
        return scratch;
    }

    /** Whether the files make a host by themselves. */
    public boolean hasHost() {
        return export != null || capture.hasTopology();
    }

    public Capture capture() {
        return capture;
    }

    boolean hasDumps() {
        return hasDumps;
    }

    /** The text of the xl.conf among them. */
    @Nullable
    String conf() {
        return conf;
    }

    ScratchHost.@Nullable Export export() {
        return export;
    }

    /** The files, and the parts of files, that were not used so far. */
    public List<String> skipped() {
        return Stream.concat(skipped.stream(), capture.skipped().stream()).toList();
    }

    /** The settings that the host is to have: those of the xl.conf among the files, or else its own. */
    HostSettings settings() {
        HostSettings own = call.host().settingsOf(call.host().directory().path());
        return conf != null ? parsedConf.settings().withMachine(own.machine()) : own;
    }

    private void read(String operand) throws IOException {
        Path path = call.invocation().resolve(operand);
        if (!operand.equals("-") && Files.isDirectory(path)) {
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.sorted().toList()) {
                    readEntry(file);
                }
            }
        } else if (operand.equals("-") || !skipsAsTooLarge(operand, path)) {
            add(
                    operand.equals("-") ? "standard input" : operand,
                    call.files().readOperand(operand, Dom0Dump.MAX_BYTES));
        }
    }

    /** A capture has an empty file for each command that had nothing to list. */
    private void readEntry(Path file) {
        String name = file.getFileName().toString();
        try {
            if (!Files.isRegularFile(file)) {
                skipped.add(name + " is not a regular file");
            } else if (!skipsAsTooLarge(name, file)) {
                byte[] bytes = call.files().readBytes(file, Dom0Dump.MAX_BYTES);
                if (bytes.length == 0 && name.equals(Dom0Dump.NAME)) {
                    throw new CaptureException(
                            Dom0Dump.NAME + " is empty, so the capture was cut short; capture the host again");
                }
                if (bytes.length > 0 || name.equals(XlConfFile.NAME)) {
                    add(name, bytes);
                }
            }
        } catch (IOException e) {
            throw Exit.unusable("cannot read " + file + ": " + Strerror.of(e));
        }
    }

    private boolean skipsAsTooLarge(String name, Path path) throws IOException {
        boolean tooLarge = Files.isRegularFile(path) && Files.size(path) > Dom0Dump.MAX_BYTES;
        if (tooLarge && (path.endsWith(Dom0Dump.NAME) || path.endsWith(GUESTS))) {
            throw new CaptureException(
                    name + " is larger than any host's, which has up to " + Text.bytes(Dom0Dump.MAX_BYTES));
        }
        if (tooLarge) {
            skipped.add(tooLarge(name));
        }
        return tooLarge;
    }

    private void add(String name, byte[] bytes) {
        if (ScratchHost.isExport(bytes)) {
            addExport(name, bytes);
        } else if (Fdt.recognises(bytes)) {
            addTree(name, bytes);
        } else if (("/" + name).endsWith("/" + XlConfFile.NAME)) {
            addConf(name, Encodings.decode(bytes));
        } else {
            addText(name, bytes);
        }
    }

    private void addText(String name, byte[] bytes) {
        String text = Encodings.decode(bytes);
        Map<String, String> parts = split(name, text);
        if (!parts.isEmpty()) {
            addAll(parts);
        } else if (Dom0Dump.recognises(text) || name.equals(Dom0Dump.NAME)) {
            capture.addDom0(name, text);
            hasDumps = true;
        } else if (bytes.length > Dump.MAX_BYTES) {
            skipped.add(tooLarge(name));
        } else if (TreeFile.recognises(bytes)) {
            addTree(name, bytes);
        } else {
            addDump(name, bytes);
        }
    }

    private void addTree(String name, byte[] bytes) {
        capture.boardDumps().addTree(name, bytes);
        hasDumps |= capture.add(Dump.of(name, Utf8.encode(TreeFile.preamble(bytes))));
    }

    private void addAll(Map<String, String> texts) {
        texts.forEach((name, text) -> {
            if (!text.isEmpty() || name.equals(XlConfFile.NAME) || name.equals(Dom0Dump.NAME)) {
                add(name, Utf8.encode(text));
            }
        });
    }

    private static String tooLarge(String name) {
        return name + " is larger than any dump, which has up to " + Text.bytes(Dump.MAX_BYTES);
    }

    private void addExport(String name, byte[] bytes) {
        if (export != null) {
            throw new CaptureException("an export is a whole host; import one at a time");
        }
        try {
            export = ScratchHost.readExport(call.host(), Path.of(name), bytes);
        } catch (StoreException e) {
            throw e.failure() instanceof StoreFailure.Unusable unusable
                    ? new CaptureException("cannot use " + name + ": " + HostWording.of(unusable.defect()))
                    : e;
        }
    }

    private void addConf(String name, String text) {
        var findings = new Findings(Source.of(name, text));
        parsedConf = XlConf.parse(findings);
        confFindings = findings;
        conf = text;
    }

    private void addDump(String name, byte[] bytes) {
        Dump dump;
        try {
            dump = Dump.of(name, bytes);
        } catch (CaptureException notText) {
            skipped.add(String.valueOf(notText.getMessage()));
            return;
        }
        if (capture.add(dump)) {
            hasDumps = true;
        } else if (dump.lines().stream().allMatch(String::isBlank)) {
            skipped.add(name + " is empty");
        } else {
            skipped.add(name + " is none of the dumps that `xl help host-import` lists"
                    + Suggestions.forErrorText(name, String.join("\n", dump.lines()))
                            .map(advice -> "; " + advice)
                            .orElse(""));
        }
    }
}
