package xlsim.cli;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.command.Arguments;
import xlsim.cli.command.Call;
import xlsim.cli.command.CallLog;
import xlsim.cli.command.Command;
import xlsim.cli.command.CommandLines;
import xlsim.cli.command.CommandName;
import xlsim.cli.command.Dispatcher;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GlobalFlags;
import xlsim.cli.command.Help;
import xlsim.cli.command.HostAccess;
import xlsim.cli.command.HostNames;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Output;
import xlsim.cli.command.ResidentControl;
import xlsim.cli.command.Suggestions;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.command.Window;
import xlsim.cli.command.XlBuild;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.Message;
import xlsim.hypervisor.hardware.Change;
import xlsim.libxl.api.Hosts;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.failure.StoreFailure;
import xlsim.libxl.util.tree.Dict;

/** Runs commands. It keeps the hosts that it has loaded, so that many commands in one process load each only once. */
public final class Runner implements Dispatcher {
    private static final int INTERRUPTED = 130;

    private final Hosts hosts;
    private final Clock clock;
    private final @Nullable ResidentControl resident;

    public Runner() {
        this(Clock.systemUTC());
    }

    public Runner(Clock clock) {
        this(clock, new Hosts(), null);
    }

    public Runner(Clock clock, Hosts hosts, @Nullable ResidentControl resident) {
        this.hosts = hosts;
        this.clock = clock;
        this.resident = resident;
    }

    @Override
    public Optional<ResidentControl> resident() {
        return Optional.ofNullable(resident);
    }

    /** Runs one command line, and returns its exit status. Nothing that goes wrong escapes as an exception. */
    @Override
    public int run(List<String> arguments, Invocation invocation) {
        return run(arguments, invocation, new CallRecorder(arguments, Commands.observerOf(invocation), null), null);
    }

    @Override
    public int run(List<String> arguments, Invocation invocation, List<CallLog.Entry> calls) {
        return run(arguments, invocation, new CallRecorder(arguments, Commands.observerOf(invocation), calls), null);
    }

    @Override
    public int rehearse(List<String> arguments, Invocation invocation, Consumer<Message> listener) {
        return run(
                arguments,
                invocation,
                new CallRecorder(arguments, Commands.observerOf(invocation), new ArrayList<>()),
                listener);
    }

    private int run(
            List<String> arguments,
            Invocation invocation,
            CallRecorder recorder,
            @Nullable Consumer<Message> listener) {
        var output = new Output(invocation, listener);
        int status = 0;
        var attempt = new Attempt(recorder, invocation);
        try {
            attempt.isRecorded = false;
            if (!recorder.observer().runsAsTool(this, arguments, output)) {
                attempt.isRecorded = true;
                dispatch(arguments, output, attempt);
            }
        } catch (Exit exit) {
            status = exit.status();
            output.exitReason(exit.getMessage());
        } catch (CancellationException e) {
            status = INTERRUPTED;
        } catch (UncheckedIOException e) {
            output.exitReason("cannot use a file of xlsim's own: "
                    + requireNonNull(e.getCause()).getMessage());
            status = 2;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            output.discard();
            output.exitReason(
                    e instanceof OutOfMemoryError
                            ? "out of memory; XL_JAVA_OPTS=-Xmx2g gives xlsim more"
                            : "internal error, please report it: " + e + " in "
                                    + (e.getStackTrace().length == 0 ? "?" : e.getStackTrace()[0]));
            status = 2;
        }
        if (attempt.isRecorded) {
            attempt.recorder.end(
                    attempt.invocation,
                    status,
                    attempt.call == null ? List.of() : attempt.call.host().faults());
        }
        return output.finish() || status != 0 ? status : 1;
    }

    @Override
    public Hosts hosts() {
        return hosts;
    }

    @Override
    public Syntax syntaxOf(CommandName command) {
        return Commands.build(command).syntax();
    }

    @Override
    public List<CommandName> names() {
        return Commands.names();
    }

    @Override
    public @Nullable CommandName find(String word) {
        return Commands.find(word, null);
    }

    @Override
    public Clock clock() {
        return clock;
    }

    /** How far a command line has got. */
    private static final class Attempt {
        private final CallRecorder recorder;
        private Invocation invocation;
        private boolean isRecorded = true;
        private @Nullable Call call;

        private Attempt(CallRecorder recorder, Invocation invocation) {
            this.invocation = invocation;
            this.recorder = recorder;
        }
    }

    private void dispatch(List<String> arguments, Output output, Attempt attempt) {
        GlobalFlags flags = GlobalFlags.parse(arguments, attempt.invocation, output, this);
        chooseHost(flags, output, attempt);
        Invocation invocation = attempt.invocation;
        if (flags.rest().isEmpty()) {
            output.print(Help.overview(this, Window.of(invocation), false));
            throw Exit.with(1);
        }
        String word = flags.rest().get(0);
        List<String> rest = flags.rest().subList(1, flags.rest().size());
        if (word.equals("help")) {
            Help.printAbout(rest.isEmpty() ? word : rest.get(0), this, Window.of(invocation), output);
            return;
        }
        var host = new HostAccess(this, invocation, output, flags, attempt.recorder.observer());
        if (flags.timestamps() && !host.release().has(Change.TIMESTAMPS)) {
            throw GlobalFlags.unknown(output, 'T');
        }
        CommandName name = Commands.find(word, host::build);
        if (name == null) {
            output.printError(UsageLine.COMMAND_NOT_IMPLEMENTED.with());
            output.hint(Suggestions.forCommand(word, this));
            throw Exit.with(1);
        }
        Command command = Commands.build(name);
        attempt.isRecorded = !command.syntax().has(Trait.UNRECORDED);
        if (!XlBuild.has(host::build, name, command.syntax())) {
            output.printError(UsageLine.COMMAND_NOT_IMPLEMENTED.with());
            output.hint(Help.absence(name, command.syntax(), host.release()));
            throw Exit.with(1);
        }
        boolean asksForJson = asksForJson(rest);
        if (asksForJson && name.isOwn()) {
            output.expectJson();
        } else if (asksForJson && name.isXl()) {
            output.hint(Suggestions.forJson(name));
        }
        if (flags.dryRun() && !command.syntax().has(Trait.DRY_RUN)) {
            Line refusal = UsageLine.NO_DRY_RUN.with();
            output.printError(refusal);
            if (asksForJson && name.isOwn()) {
                output.json(new Dict().put("error", refusal.text()));
            }
            throw Exit.with(1);
        }
        Arguments parsed = CommandLines.parse(name, command.syntax(), rest, host, output, invocation);
        var call = new Call(this, invocation, output, name, flags, parsed, host);
        attempt.call = call;

        execute(call, parsed.subcommand().orElse(command), attempt.isRecorded);
    }

    /** A call that names no host of those that there are is in no host's list of calls. */
    private void chooseHost(GlobalFlags flags, Output output, Attempt attempt) {
        String host = flags.host();
        if (host == null) {
            return;
        }
        CommandName name = flags.rest().isEmpty() ? null : find(flags.rest().get(0));
        if (name != null && name.isOwn() && asksForJson(flags.rest())) {
            output.expectJson();
        }
        attempt.isRecorded = false;
        attempt.invocation = HostNames.on(
                attempt.invocation, hosts, host, name != null && syntaxOf(name).has(Trait.MAKES_HOST));
        attempt.isRecorded = true;
    }

    /** It is looked for before parsing, so that a command line that cannot be parsed gets its error as JSON too. */
    private static boolean asksForJson(List<String> given) {
        int json = given.indexOf("--json");
        int end = given.indexOf("--");
        return json >= 0 && (end < 0 || json < end);
    }

    private static void execute(Call call, Command command, boolean isRecorded) {
        if (call.wantsJson()) {
            call.out().expectJson();
        }
        try {
            if (call.name().isXl()) {
                call.host().actAsXl();
            }
            if (isRecorded) {
                call.host().observer().around(call, new Action(command, call));
            } else {
                command.action().accept(call);
            }
        } catch (LibxlException e) {
            call.log().report(e);
            if (call.wantsJson()) {
                call.out().json(new Dict().put("error", reason(FailureWording.of(e.failure()))));
            }
            throw Exit.with(1);
        } catch (StoreException e) {
            // What was printed is about a change that did not last, unless only the disk's word for it is missing.
            if (!(e.failure() instanceof StoreFailure.NotDurable)) {
                call.out().discard();
            }
            throw Exit.because(
                    call.name().isXl() ? 1 : 2,
                    HostWording.of(e.failure(), call.host().hasCommitted()));
        }
    }

    /** A lambda here would cost every command start-up time. */
    private record Action(Command command, Call call) implements Runnable {
        @Override
        public void run() {
            command.action().accept(call);
        }
    }

    /** Our own words for a failure, or libxl's where those say it all. */
    private static String reason(Message message) {
        return message.hints().isEmpty() ? message.lines().get(0).text() : message.advice();
    }
}
