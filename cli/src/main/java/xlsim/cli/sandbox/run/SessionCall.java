package xlsim.cli.sandbox.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.lines.InstallationLine;
import xlsim.cli.command.Call;
import xlsim.cli.command.CallLog;
import xlsim.cli.command.Exit;
import xlsim.cli.command.HostAccess;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Output;
import xlsim.cli.command.Subject;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.GuestLogs;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.dom0.ProgramsMachine;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.cli.sandbox.session.SupervisionClient;
import xlsim.cli.sandbox.session.TimekeeperClient;
import xlsim.cli.sandbox.tools.Dom0Tools;
import xlsim.cli.sandbox.tools.call.Tool;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DomainEnd;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.io.Strerror;

/** One call under {@code xl run}: it tells the supervisor of itself, and keeps dom0's files up to date around itself. */
final class SessionCall {
    /** The commands of xl's that only look. */
    private static final Pattern QUERY = Pattern.compile(
            ".*list|domid|domname|uptime|info|dmesg|top|claims|sharing|console|vncviewer|getenforce|psr-.*(show|info)|xenstore(-read|-ls|-exists|-watch|-quota-get)?|xentop|xen-detect");

    /** Those that undo something, which a script may call just in case. */
    private static final Pattern UNDOING =
            Pattern.compile("destroy|shutdown|unpause|resume|.*-(detach|destroy|remove|rm|eject)");

    /** Those after which a guest may have a new disk or monitor. */
    private static final List<String> STARTING = List.of("create", "restore", "block-attach");

    private static final int INTERRUPTED = 130;

    private final Session session;
    private final Invocation invocation;
    private final Supervision supervision;
    private final @Nullable TimekeeperClient clock;
    private final Map<Path, ProgramsMachine> machines = new HashMap<>();
    private final List<DomainInfo> endedGuests = new ArrayList<>();
    private Supervision.@Nullable Ticket ticket;
    private @Nullable Call command;

    SessionCall(Session session, Invocation invocation) {
        this.session = session;
        this.invocation = invocation;
        supervision = new SupervisionClient(session);
        clock = session.skipped().toFile().exists() ? new TimekeeperClient(session, invocation) : null;
    }

    @Nullable
    TimekeeperClient clock() {
        return clock;
    }

    ProgramsMachine machineOf(Path host) {
        return machines.computeIfAbsent(host, path -> ProgramsMachine.of(session, invocation, path));
    }

    void domainsEnded(List<DomainEnd> ends) {
        ends.forEach(end -> endedGuests.add(end.domain()));
    }

    boolean failsAt(Step step) {
        Supervision.Ticket own = ticket;
        return clock != null && own != null && keepUp(() -> supervision.failsAt(own.number(), step));
    }

    /** Runs one of xl's commands, or of xlsim's own. Its status is known only when it has {@link #ended}. */
    void around(Call call, Runnable action) {
        command = call;
        boolean isTool = call.name().subject() == Subject.TOOLS;
        List<String> words = call.typedArguments();
        if (begin(new CallStart(
                isTool ? call.name().label() : CallStart.XL,
                isTool ? words.subList(1, words.size()) : words,
                call.host().directory().path(),
                invocation.pid(),
                call.name().isOwn()))) {
            call.out().hint("this call failed because the sweep made it");
            throw call.fail(
                    1,
                    InstallationLine.CANNOT_CONNECT_TO_XENSTORE.with(Errno.EBUSY),
                    InstallationLine.CANNOT_INIT_CONTEXT.with());
        }
        boolean replaces = call.syntax().has(Trait.MAKES_HOST);
        if (!replaces) {
            beforeUsing(call.host(), call.out(), call.host().directory());
        }
        try {
            action.run();
        } finally {
            keepUp(() -> after(call, replaces));
        }
    }

    /** Runs one of dom0's other tools. */
    void around(ToolCall call, Tool tool) {
        int status = INTERRUPTED;
        HostDirectory host = call.host().directory();
        try {
            if (begin(new CallStart(call.name(), call.arguments(), host.path(), invocation.pid(), false))) {
                throw Dom0Tools.injectedFailure(call, tool.failureStatus());
            }
            beforeUsing(call.host(), call.out(), host);
            tool.action().accept(call);
            status = 0;
        } catch (Exit exit) {
            status = exit.status();
            throw exit;
        } finally {
            keepUp(() -> hostOf(call.host(), call.out(), host).afterCall(false, true));
            end(new CallEnd(status, call.marks()));
        }
    }

    /** Prepares a host that a call is about to use. */
    void beforeUsing(HostAccess access, Output output, HostDirectory host) {
        keepUp(() -> hostOf(access, output, host).beforeCall());
    }

    /** A call that could not be parsed has not begun, and is taken to have meant a change. */
    void ended(CallLog.Entry entry) {
        Call call = command;
        try {
            if (call == null) {
                begin(new CallStart(
                        CallStart.XL, entry.arguments(), invocation.stateDirectory(), invocation.pid(), true));
                end(new CallEnd(
                        entry.status(),
                        entry.status() == 0 || entry.arguments().isEmpty() ? Set.of() : Set.of(CallEnd.Mark.CHANGE)));
                return;
            }
            for (Failure failure : call.out().failures()) {
                new GuestLogs(call.host().directory().path()).failed(failure, endedGuests);
            }
            end(new CallEnd(
                    entry.status(),
                    entry.faults(),
                    marksOf(call),
                    endedGuests.stream()
                            .collect(
                                    Collectors.toMap(DomainInfo::displayName, DomainInfo::type, (one, other) -> one))));
        } catch (IOException | Exit runIsOver) {
            // Nobody is left to tell.
        }
    }

    private Call after(Call call, boolean replaces) throws IOException {
        SessionHost own = hostOf(call.host(), call.out(), call.host().directory());
        boolean hasChanged = call.host().hasCommitted();
        if (hasChanged
                && STARTING.contains(call.name().label())
                && call.out().failures().isEmpty()) {
            own.afterStart(
                    machineOf(call.host().directory().path()),
                    !call.name().label().equals("block-attach"),
                    invocation.pid());
        }
        own.afterCall(replaces, hasChanged);
        for (HostDirectory other : call.host().siblings()) {
            hostOf(call.host(), call.out(), other).afterCall(false, hasChanged);
        }
        return call;
    }

    private static Set<CallEnd.Mark> marksOf(Call call) {
        var marks = EnumSet.noneOf(CallEnd.Mark.class);
        List<Failure> causes =
                call.out().failures().stream().map(Failure::rootCause).toList();
        if (!call.name().isOwn() && !QUERY.matcher(call.name().label()).matches()) {
            marks.add(CallEnd.Mark.CHANGE);
        }
        if (UNDOING.matcher(call.name().label()).matches()
                || causes.stream().anyMatch(DomainFailure.NameTaken.class::isInstance)) {
            marks.add(CallEnd.Mark.NEEDLESS);
        }
        if (call.syntax().fidelity() == Syntax.Fidelity.NO) {
            marks.add(CallEnd.Mark.NOT_MODELLED);
        }
        if (causes.contains(new DomainFailure.IsDom0(DomainFailure.Operation.SHUT_DOWN))) {
            marks.add(CallEnd.Mark.HOST_SHUTDOWN);
        }
        return marks;
    }

    /** Returns whether the call is to fail. The calls that one of the tools makes are a part of its own. */
    private boolean begin(CallStart start) {
        if (invocation.variable(Session.INNER_VARIABLE) != null) {
            return false;
        }
        Supervision.Ticket given = keepUp(() -> supervision.begin(start));
        ticket = given;
        return given.fails();
    }

    private void end(CallEnd end) {
        Supervision.Ticket own = ticket;
        if (own != null) {
            keepUp(() -> {
                supervision.end(own.number(), end);
                return end;
            });
        }
    }

    SessionHost hostOf(HostAccess access, Output output, HostDirectory host) {
        var caller = new InternalCaller(access::clock, access.seed(), access::settingsOf, output::hint);
        return new SessionHost(
                session,
                supervision,
                new Dom0Mirror(host, session.filesOf(host.path()), caller),
                clock != null,
                ticket == null ? null : ticket.anomaly());
    }

    private <T> T keepUp(FileLocks.Work<T> chore) {
        try {
            return chore.run();
        } catch (IOException e) {
            throw Exit.unusable("cannot keep the files of `xl run` in " + session.directory() + ": " + Strerror.of(e));
        }
    }
}
