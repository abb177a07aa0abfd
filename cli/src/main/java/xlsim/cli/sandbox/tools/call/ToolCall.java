package xlsim.cli.sandbox.tools.call;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import xlsim.cli.command.Dispatcher;
import xlsim.cli.command.Exit;
import xlsim.cli.command.HostAccess;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Output;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.sandbox.dom0.DeviceNodes;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.libxl.util.io.Strerror;

/** One run of one of dom0's modelled tools. */
public final class ToolCall {
    private final String name;
    private final List<String> arguments;
    private final Dispatcher dispatcher;
    private final Invocation invocation;
    private final Output output;
    private final HostAccess host;
    private final Set<CallEnd.Mark> marks;

    public ToolCall(List<String> words, Dispatcher dispatcher, Invocation invocation, Output output, HostAccess host) {
        this(words, dispatcher, invocation, output, host, EnumSet.noneOf(CallEnd.Mark.class));
    }

    private ToolCall(
            List<String> words,
            Dispatcher dispatcher,
            Invocation invocation,
            Output output,
            HostAccess host,
            Set<CallEnd.Mark> marks) {
        name = words.get(0);
        arguments = List.copyOf(words.subList(1, words.size()));
        this.dispatcher = dispatcher;
        this.invocation = invocation;
        this.output = output;
        this.host = host;
        this.marks = marks;
    }

    /** The same call as one of another tool, with its name first. */
    public ToolCall as(List<String> words) {
        return new ToolCall(words, dispatcher, invocation, output, host, marks);
    }

    public String name() {
        return name;
    }

    public List<String> arguments() {
        return arguments;
    }

    public ToolOptions options(String table) {
        return new ToolOptions(this, table);
    }

    public Invocation invocation() {
        return invocation;
    }

    public Output out() {
        return output;
    }

    public HostAccess host() {
        return host;
    }

    public Optional<Session> session() {
        return Session.of(invocation);
    }

    /** Where the files are that last only for this run. Without a session there are none. */
    public Path files() {
        Path directory = host.directory().path();
        return session().map(session -> session.filesOf(directory)).orElse(directory.resolve("no-session"));
    }

    public DeviceNodes nodes() {
        return new DeviceNodes(files().resolve("dev"));
    }

    /** Whether the program has namespaces of its own, without which nothing may really be mounted. */
    public boolean isConfined() {
        return invocation.variable(Session.VIEW_VARIABLE) != null;
    }

    /** A path that it was given, made absolute and plain. */
    public String path(String given) {
        return Dom0Files.normalise(invocation.resolve(given).toString());
    }

    public void mark(CallEnd.Mark mark) {
        marks.add(mark);
    }

    public Set<CallEnd.Mark> marks() {
        return Set.copyOf(marks);
    }

    /** Runs a command of xl's as a part of this call, and returns its status. */
    public int xl(String... words) {
        output.flush();
        return dispatcher.run(
                List.of(words),
                invocation.withVariable(Session.INNER_VARIABLE, "1").withVariable(Session.TOOL_VARIABLE, CallStart.XL));
    }

    /** Prints the real tool's lines, and returns the exception that ends it. */
    public Exit fail(int status, String... lines) {
        Stream.of(lines).forEach(output::printToStderr);
        return Exit.with(status);
    }

    /** The end of a call that asks for what the real tool can do, and this cannot. */
    public Exit notModelled(String what, int status) {
        mark(CallEnd.Mark.NOT_MODELLED);
        return fail(status, name + ": " + Text.escapeControls(what, false) + " is not modelled in xl run");
    }

    /** Asks a question as LVM does. No answer is a no. */
    public boolean confirms(String question) {
        output.ask(question + " [y/n]: ");
        var answer = new StringBuilder();
        try {
            for (int next = invocation.in().read();
                    next >= 0 && next != '\n';
                    next = invocation.in().read()) {
                answer.append((char) next);
            }
        } catch (IOException e) {
            answer.setLength(0);
        }
        if (answer.isEmpty()) {
            output.printToStderr("[n]");
        }
        return answer.toString().strip().matches("(?i)y(es?)?");
    }

    /** Does work on files. A failure of that ends the call. */
    public <T> T onFiles(FileLocks.Work<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw fail(
                    1,
                    name + ": " + (e instanceof FileSystemException failure ? failure.getFile() + ": " : "")
                            + Strerror.of(e));
        }
    }
}
