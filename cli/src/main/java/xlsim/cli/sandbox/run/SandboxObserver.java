package xlsim.cli.sandbox.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.CallLog;
import xlsim.cli.command.CallObserver;
import xlsim.cli.command.Dispatcher;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GlobalFlags;
import xlsim.cli.command.HostAccess;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Output;
import xlsim.cli.sandbox.dom0.GuestLogs;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.tools.Dom0Tools;
import xlsim.cli.sandbox.tools.call.Tool;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.wording.HostWording;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DomainEnd;

/** The sandbox's part in a call: its session, if it is under {@code xl run}, and the logs of a dom0 that a run has made. */
public final class SandboxObserver implements CallObserver {
    private final Invocation invocation;
    private final @Nullable SessionCall call;

    public SandboxObserver(Invocation invocation) {
        this.invocation = invocation;
        call = invocation.variable(Session.VARIABLE) == null
                ? null
                : new SessionCall(Session.of(invocation).orElseThrow(), invocation);
    }

    @Override
    public boolean runsAsTool(Dispatcher dispatcher, List<String> arguments, Output output) {
        String name = invocation.variable(Session.TOOL_VARIABLE);
        if (name == null || arguments.isEmpty() || !name.equals(arguments.get(0)) || CallStart.isXens(name)) {
            return false;
        }
        var host =
                new HostAccess(dispatcher, invocation, output, new GlobalFlags(0, false, false, null, List.of()), this);
        var tool = new ToolCall(arguments, dispatcher, invocation, output, host);
        try {
            Dom0Tools.plumbing(name)
                    .ifPresentOrElse(
                            action -> action.accept(tool),
                            () -> run(
                                    tool,
                                    Dom0Tools.tool(name)
                                            .orElseThrow(() -> Exit.unusable("xlsim has no tool " + name))));
        } catch (StoreException e) {
            throw Exit.because(2, HostWording.of(e.failure(), host.hasCommitted()));
        }
        return true;
    }

    @Override
    public void ended(CallLog.Entry entry) {
        if (call != null) {
            call.ended(entry);
        }
    }

    @Override
    public void around(Call command, Runnable action) {
        if (call == null) {
            action.run();
        } else {
            call.around(command, action);
        }
    }

    @Override
    public void beforeUsing(Call command, HostDirectory other) {
        if (call != null) {
            call.beforeUsing(command.host(), command.out(), other);
        }
    }

    @Override
    public boolean failsAt(Step step) {
        return call != null && call.failsAt(step);
    }

    @Override
    public @Nullable SweepClock clock() {
        return call == null ? null : call.clock();
    }

    @Override
    public @Nullable LocalDom0 machineOf(Path host) {
        return call == null ? null : call.machineOf(host);
    }

    @Override
    public Optional<String> domainsEnded(Path host, List<DomainEnd> ends) {
        if (call != null) {
            call.domainsEnded(ends);
        }
        return hasDom0Files(host) ? new GuestLogs(host).ended(ends) : Optional.empty();
    }

    @Override
    public boolean hasSideEffects(Path host) {
        return call != null || hasDom0Files(host);
    }

    @Override
    public boolean followsConsoles() {
        return call != null;
    }

    @Override
    public List<String> consoleAfter(Path host, int domid, long shown) {
        return call == null ? List.of() : new GuestLogs(host).consoleAfter(domid, shown);
    }

    @Override
    public boolean runsPrograms() {
        return invocation.variable(Session.VIEW_VARIABLE) != null;
    }

    private void run(ToolCall command, Tool tool) {
        if (call == null) {
            tool.action().accept(command);
        } else {
            call.around(command, tool);
        }
    }

    private static boolean hasDom0Files(Path host) {
        return host.resolve("dom0").toFile().exists();
    }
}
