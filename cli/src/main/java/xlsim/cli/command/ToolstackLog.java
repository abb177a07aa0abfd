package xlsim.cli.command;

import java.time.Clock;
import java.time.Instant;
import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Level;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.Speaker;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.Message;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.failure.LibxlException;

/**
 * Prints the toolstack's failures and warnings: libxl's log as xl does, but for the source positions, and our hints.
 */
public final class ToolstackLog {
    private final Output output;
    private final GlobalFlags flags;
    private final Clock clock;
    private final Invocation invocation;
    private Release release = Release.DEFAULT;

    ToolstackLog(Output output, GlobalFlags flags, Clock clock, Invocation invocation) {
        this.output = output;
        this.flags = flags;
        this.clock = clock;
        this.invocation = invocation;
    }

    void setRelease(Release release) {
        this.release = release;
    }

    public void report(LibxlException e) {
        output.note(e.failure());
        print(FailureWording.of(e.failure()));
    }

    public void print(Message message) {
        for (Line line : message.on(release).lines()) {
            Definition definition = line.entry().definition();
            if (flags.verbosity() >= verbosityFor(definition.level())) {
                output.printToStderr((definition.speaker() == Speaker.XL ? "" : stamp()) + line.printed());
            }
        }
        for (String hint : message.hints()) {
            output.hint(hint);
        }
        output.report(message);
    }

    private String stamp() {
        if (!flags.timestamps()) {
            return "";
        }
        String time = Instant.ofEpochSecond(clock.millis() / 1000).toString();
        return time.replace('T', ' ').replace("Z", " UTC [") + invocation.pid() + "] ";
    }

    /** How many times -v must be given for a line to be shown. */
    private static int verbosityFor(Level level) {
        return switch (level) {
            case DEBUG -> 3;
            case DETAIL -> 1;
            case INFO, NOTICE, WARNING, ERROR -> 0;
        };
    }
}
