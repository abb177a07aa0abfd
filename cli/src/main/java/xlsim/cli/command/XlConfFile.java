package xlsim.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.cfg.syntax.CNumber;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.util.io.Strerror;

/** A host's xl.conf as it was read once. Reading prints nothing, as only xl's own commands stop at a broken one. */
public final class XlConfFile {
    public static final String NAME = "xl.conf";

    private final XlConf conf;
    private final @Nullable Findings findings;
    private final @Nullable Line readError;
    private final HostSettings settings;

    private XlConfFile(Invocation invocation, @Nullable Findings findings, @Nullable Line readError) {
        this.findings = findings;
        this.readError = readError;
        conf = findings == null ? new XlConf() : XlConf.parse(findings);
        // As in libxl, the environment can set another time.
        String seconds = invocation.variable("LIBXL_DOMID_REUSE_TIMEOUT");
        settings = (seconds == null ? conf.settings() : conf.settings().withDomidReuseSeconds(asCInt(seconds)))
                .withMachine(new ThisMachine(invocation));
    }

    private static int asCInt(String text) {
        return (int) CNumber.strtol(text, 0, CNumber.ANY_BASE).value();
    }

    /** The xl.conf of a host's directory, unless XL_CONF names another. */
    public static Path pathOf(Invocation invocation, Path host) {
        String named = invocation.variable("XL_CONF");
        return named != null ? invocation.resolve(named) : host.resolve(NAME);
    }

    public static XlConfFile read(Invocation invocation, Path host) {
        Path path = pathOf(invocation, host);
        if (invocation.variable("XL_CONF") == null && !path.toFile().exists()) {
            return new XlConfFile(invocation, null, null);
        }
        try {
            return new XlConfFile(
                    invocation,
                    new Findings(Source.of(path.toString(), new UserFiles(invocation).readText(path))),
                    null);
        } catch (IOException e) {
            return new XlConfFile(invocation, null, UsageLine.FAILED_TO_READ_CONFIG_FILE.with(path, e));
        }
    }

    /** What it says, as far as it could be read. */
    XlConf conf() {
        return conf;
    }

    public HostSettings settings() {
        return settings;
    }

    /** Why xl stops at it, if it does. */
    Optional<String> problem() {
        return Optional.ofNullable(findings).flatMap(Findings::refusal).map(Finding::message);
    }

    /** Prints what xl says of it, and ends the command if xl does. */
    void report(Output output) {
        if (readError != null) {
            output.printError(readError);
        }
        if (findings != null) {
            FindingPrinter.report(output, findings);
        }
    }

    /** The text of the xl.conf of a call's host; empty if it has none. */
    public static String textOf(Call call) {
        Path path = pathOf(call.invocation(), call.host().directory().path());
        try {
            return Files.exists(path) ? call.files().readText(path) : "";
        } catch (IOException e) {
            throw Exit.unusable("cannot read " + path + ": " + Strerror.of(e));
        }
    }
}
