package xlsim.cli.command;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.wording.Assumptions;
import xlsim.cli.wording.Message;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.Utf8;
import xlsim.libxl.util.tree.Value;

/** What a command prints. It is held back until the command's changes are committed. */
public final class Output {
    private static final int MAX_HINTS = 40;

    private final Invocation invocation;
    private final @Nullable Consumer<Message> listener;
    private final StringBuilder out = new StringBuilder();
    private final StringBuilder err = new StringBuilder();
    private final Set<String> hints = new LinkedHashSet<>();
    private final Assumptions assumptions = new Assumptions();
    private final List<Failure> failures = new ArrayList<>();
    private String progress = "";
    private boolean jsonErrors;
    private boolean healthy = true;
    private boolean pipeClosed;

    public Output(Invocation invocation) {
        this(invocation, null);
    }

    /** An output that also tells a listener what it says of each failure and warning. */
    public Output(Invocation invocation, @Nullable Consumer<Message> listener) {
        this.invocation = invocation;
        this.listener = listener;
    }

    /** Prints to stdout. On a terminal, control characters in it are shown rather than obeyed. */
    public void print(String text) {
        out.append(invocation.isTerminal(1) ? Text.escapeControls(text, true) : text);
    }

    public void line(String text) {
        print(text + "\n");
    }

    /** Prints in an ANSI style, such as "1;31", where stdout takes colour. */
    public void styled(String style, String text) {
        boolean colour = invocation.isTerminal(1)
                && invocation.variable("NO_COLOR") == null
                && !"dumb".equals(invocation.variable("TERM"));
        out.append(colour ? "\u001b[" + style + "m" : "");
        print(text);
        out.append(colour ? "\u001b[0m" : "");
    }

    public void json(Value value) {
        print(Json.indented(value));
    }

    /** Prints a line of the real xl's to stderr. */
    public void printError(Line line) {
        printToStderr(line.printed());
    }

    /** Prints a text that is ready for stderr, with a line end. */
    public void printToStderr(String line) {
        err.append(invocation.isTerminal(2) ? Text.escapeControls(line, true) : line)
                .append('\n');
    }

    /** Prints a question to stderr at once, with no line end. */
    public void ask(String question) {
        err.append(Text.escapeControls(question, false));
        flush();
    }

    /** Prints an error of xlsim's own. Unlike a hint, it cannot be silenced. */
    public void printOwnError(String text) {
        err.append("xl: ").append(Text.escapeControls(text, false)).append('\n');
    }

    /** Adds what the real xl would not say. Hints come last, each once. */
    public void hint(String... lines) {
        if (hints.size() < MAX_HINTS) {
            hints.add(asHint(lines));
        }
    }

    /** Tells the listener of a message that has been printed. */
    void report(Message message) {
        if (listener != null) {
            listener.accept(message);
        }
    }

    void note(Failure failure) {
        failures.add(failure);
    }

    /** The toolstack's failures that have been reported. */
    public List<Failure> failures() {
        return List.copyOf(failures);
    }

    /** Notes what was taken for granted. One hint says it all after the others, so that a failure's cause comes first. */
    void assumption(Assumption assumption) {
        assumptions.add(assumption);
    }

    /** Shows how far a long command has come, in one line of a terminal. An empty text clears the line. */
    public void progress(String text) {
        if (invocation.isTerminal(2) && !text.equals(progress)) {
            progress = text;
            write(invocation.err(), new StringBuilder("\r" + text + "\u001b[K"));
        }
    }

    /** Has a reason for failing printed as JSON too. */
    public void expectJson() {
        jsonErrors = true;
    }

    /** Prints why xlsim itself ends the command, if it says why. */
    public void exitReason(@Nullable String reason) {
        if (reason != null) {
            printOwnError(reason);
            if (jsonErrors && out.isEmpty()) {
                json(new Dict().put("error", reason));
            }
        }
    }

    /** Returns what takes back all that is printed from now on, unless it has been written by then. */
    Runnable checkpoint() {
        return new Checkpoint();
    }

    /** Forgets what was printed about changes that did not last. */
    public void discard() {
        out.setLength(0);
        err.setLength(0);
        hints.clear();
        assumptions.truncate(0);
    }

    /** Writes what has been printed so far. Stderr goes first, as it does when xl's stdout is buffered. */
    public void flush() {
        write(invocation.err(), err);
        write(invocation.out(), out);
    }

    /** Whether nobody reads stdout any more. */
    public boolean isClosed() {
        return pipeClosed || !healthy;
    }

    /** Writes all that is left, and returns whether stdout took it. */
    public boolean finish() {
        flushWithHints();
        return healthy;
    }

    /** Writes what has been printed so far, and then the hints. */
    public void flushWithHints() {
        flush();
        err.append(String.join("", hints));
        Optional<String> assumed = assumptions.statement();
        if (assumed.isPresent()) {
            err.append(asHint(assumed.get()));
        }
        hints.clear();
        assumptions.truncate(0);
        flush();
    }

    /** The text of a hint, which is empty if hints are silenced. */
    private String asHint(String... lines) {
        var text = new StringBuilder();
        if (!"0".equals(invocation.variable("XL_HINTS"))) {
            for (String line : lines) {
                text.append("xl: ").append(Text.escapeControls(line, false)).append('\n');
            }
        }
        return text.toString();
    }

    private void write(OutputStream stream, StringBuilder text) {
        if (text.isEmpty()) {
            return;
        }
        byte[] bytes = Utf8.encode(text.toString());
        text.setLength(0);
        try {
            stream.write(bytes);
            stream.flush();
        } catch (IOException e) {
            // A reader that has had enough, as head has, is no failure.
            boolean stdout = stream == invocation.out();
            pipeClosed |= stdout && Strerror.isBrokenPipe(e);
            if (stdout && !pipeClosed && healthy) {
                healthy = false;
                printError(UsageLine.STDOUT.with(e));
            }
        }
    }

    private final class Checkpoint implements Runnable {
        private final int outLength = out.length();
        private final int errLength = err.length();
        private final List<String> earlierHints = List.copyOf(hints);
        private final int earlierAssumptions = assumptions.size();

        @Override
        public void run() {
            out.setLength(Math.min(outLength, out.length()));
            err.setLength(Math.min(errLength, err.length()));
            hints.retainAll(earlierHints);
            assumptions.truncate(earlierAssumptions);
        }
    }
}
