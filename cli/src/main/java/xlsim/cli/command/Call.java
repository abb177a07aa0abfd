package xlsim.cli.command;

import java.util.List;
import java.util.function.Supplier;
import xlsim.cfg.catalogue.Line;
import xlsim.libxl.api.failure.LibxlException;

/** One run of one command: what it was given, and where it answers. */
public final class Call {
    private final Dispatcher dispatcher;
    private final Invocation invocation;
    private final Output output;
    private final CommandName name;
    private final GlobalFlags flags;
    private final Arguments arguments;

    private final HostAccess host;

    public Call(
            Dispatcher dispatcher,
            Invocation invocation,
            Output output,
            CommandName name,
            GlobalFlags flags,
            Arguments arguments,
            HostAccess host) {
        this.dispatcher = dispatcher;
        this.invocation = invocation;
        this.output = output;
        this.name = name;
        this.flags = flags;
        this.arguments = arguments;
        this.host = host;
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    public Invocation invocation() {
        return invocation;
    }

    /** The same call on the host of a name beside its own, which must exist. */
    public Call on(String hostName) {
        return on(hostName, false);
    }

    /**
     * The same call on the host of a name beside its own.
     *
     * @param mayBeNew whether the call makes that host
     */
    public Call on(String hostName, boolean mayBeNew) {
        Invocation other = HostNames.on(invocation, dispatcher.hosts(), hostName, mayBeNew);
        return new Call(
                dispatcher,
                other,
                output,
                name,
                flags,
                arguments,
                new HostAccess(dispatcher, other, output, flags, host.observer()));
    }

    public CommandName name() {
        return name;
    }

    /** The command's name and its arguments, as they were given. */
    public List<String> typedArguments() {
        return flags.rest();
    }

    public Syntax syntax() {
        return dispatcher.syntaxOf(name);
    }

    public Arguments args() {
        return arguments;
    }

    public Output out() {
        return output;
    }

    public ToolstackLog log() {
        return host.log();
    }

    public UserFiles files() {
        return host.files();
    }

    public HostAccess host() {
        return host;
    }

    public boolean isDryRun() {
        return flags.dryRun() || arguments.isDryRun();
    }

    public boolean wantsJson() {
        return arguments.wantsJson();
    }

    /** Prints a line of the real xl's, and returns the exception that ends the command with status 1. */
    public Exit fail(Line line) {
        return fail(1, line);
    }

    public Exit fail(int status, Line... lines) {
        for (Line line : lines) {
            output.printError(line);
        }
        return Exit.with(status);
    }

    /** Prints the command's help, and returns the exception that ends it. */
    public Exit usage(int status) {
        output.print(Help.of(name, syntax()));
        return Exit.with(status);
    }

    /** Runs a step. If the toolstack fails in it, the command ends with libxl's lines, one of xl's, and status 1. */
    public void attempt(Runnable step, Line line) {
        attempt(step, 1, line);
    }

    public void attempt(Runnable step, int status, Line line) {
        try {
            step.run();
        } catch (LibxlException e) {
            log().report(e);
            throw fail(status, line);
        }
    }

    /**
     * Gets a value. If the toolstack fails to give it, the command ends with libxl's lines, one of xl's, and status 1.
     */
    public <T> T require(Supplier<T> step, Line line) {
        try {
            return step.get();
        } catch (LibxlException e) {
            log().report(e);
            throw fail(line);
        }
    }

    /** Runs a step whose result xl does not look at. libxl's lines for a failure are printed all the same. */
    public void ignoreFailure(Runnable step) {
        try {
            step.run();
        } catch (LibxlException e) {
            log().report(e);
        }
    }
}
