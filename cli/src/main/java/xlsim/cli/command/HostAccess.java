package xlsim.cli.command;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.domain.XlConf;
import xlsim.cli.wording.TraceWording;
import xlsim.cli.wording.WarningWording;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.Caller;
import xlsim.libxl.api.ClockControl;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.failure.Trace;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DomainEnd;

/** A call's way to its host: the transactions, and the xl.conf. */
public final class HostAccess implements Caller {

    private final Dispatcher dispatcher;
    private final Invocation invocation;
    private final Output output;
    private final CallObserver observer;
    private final ToolstackLog log;
    private final UserFiles files;
    private @Nullable HostDirectory directory;
    private final Map<Path, XlConfFile> confs = new HashMap<>();
    private final Set<Path> reportedConfs = new HashSet<>();
    private @Nullable XlBuild build;
    private boolean committed;
    private boolean isXl;
    private final List<String> faults = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final List<HostDirectory> others = new ArrayList<>();

    public HostAccess(
            Dispatcher dispatcher, Invocation invocation, Output output, GlobalFlags flags, CallObserver observer) {
        this.dispatcher = dispatcher;
        this.observer = observer;
        this.invocation = invocation;
        this.output = output;
        log = new ToolstackLog(output, flags, dispatcher.clock(), invocation);
        files = new UserFiles(invocation);
    }

    ToolstackLog log() {
        return log;
    }

    UserFiles files() {
        return files;
    }

    public HostDirectory directory() {
        if (directory == null) {
            directory = dispatcher.hosts().at(invocation.stateDirectory());
        }
        return directory;
    }

    public CallObserver observer() {
        return observer;
    }

    /** The host's xl.conf. As in xl, one that cannot be parsed ends the command. */
    public XlConf conf() {
        return confOf(directory());
    }

    /** What it says, as far as it can be read. */
    public XlConf quietConf() {
        return quietConfOf(directory());
    }

    /** Why the xl of any host would stop at its xl.conf, if it would. */
    public Optional<String> confProblem(HostDirectory host) {
        return confFile(host.path()).problem();
    }

    /** What the xl.conf of any host says, as far as it can be read. */
    public XlConf quietConfOf(HostDirectory host) {
        return confFile(host.path()).conf();
    }

    /** The xl.conf of any host. One that cannot be parsed ends the command. */
    public XlConf confOf(HostDirectory host) {
        XlConfFile file = confFile(host.path());
        if (reportedConfs.add(host.path())) {
            file.report(output);
        }
        return file.conf();
    }

    @Override
    public HostSettings settingsOf(Path host) {
        LocalDom0 machine = observer.machineOf(host);
        return machine == null
                ? confFile(host).settings()
                : confFile(host).settings().withMachine(machine);
    }

    private XlConfFile confFile(Path host) {
        XlConfFile file = confs.get(host);
        if (file == null) {
            file = XlConfFile.read(invocation, host);
            confs.put(host, file);
        }
        return file;
    }

    /** The host's xl; or the usual one if no host is stored yet, or if it cannot be read, which the command will go on to say. */
    public XlBuild build() {
        if (build == null && directory().exists()) {
            try {
                inspect(host -> {});
            } catch (StoreException unreadable) {
                return XlBuild.DEFAULT;
            }
        }
        return requireNonNullElse(build, XlBuild.DEFAULT);
    }

    /** The release whose xl the call answers as. */
    public Release release() {
        return build().release();
    }

    /** Gets a value in a transaction that only reads. */
    public <T> T read(Function<Toolstack, T> work) {
        return transact(false, work);
    }

    /**
     * Gets a value in a transaction that may change the host. If the work ends the command, what it has changed is
     * committed first.
     */
    public <T> T change(Function<Toolstack, T> work) {
        return transact(true, work);
    }

    public void inspect(Consumer<Toolstack> work) {
        run(false, work);
    }

    public void update(Consumer<Toolstack> work) {
        run(true, work);
    }

    /** Runs work that has no result in a transaction of either kind. */
    public void run(boolean changes, Consumer<Toolstack> work) {
        transact(changes, host -> {
            work.accept(host);
            return host;
        });
    }

    /**
     * Runs a transaction that only reads again and again, until it returns true. What it prints is shown as it comes.
     *
     * @param awaited the domains to whose next event a clock that is stopped is moved meanwhile
     */
    public void poll(Predicate<Toolstack> isDone, Supplier<Collection<Integer>> awaited) {
        while (!read(isDone::test)) {
            output.flushWithHints();
            clockControl().awaitEventOf(awaited.get());
            stopIfCancelled();
        }
    }

    public ClockControl clockControl() {
        return directory().clock(this);
    }

    /** The host of a name beside this one, which this call is going to use. */
    public HostDirectory sibling(String name) {
        HostDirectory other = directory().sibling(name);
        others.add(other);
        return other;
    }

    /** The hosts beside this one that this call has used. */
    public List<HostDirectory> siblings() {
        return List.copyOf(others);
    }

    /** What the toolstack has warned of in this call. */
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** The steps that have been made to fail in this call. */
    public List<String> faults() {
        return List.copyOf(faults);
    }

    /** A copy of the host to try things on, with no lock held. */
    public ScratchHost copy() {
        return directory().copy(this);
    }

    /** Whether this call has stored any change so far. */
    public boolean hasCommitted() {
        return committed;
    }

    @Override
    public void committed() {
        committed = true;
    }

    @Override
    public Clock clock() {
        CallObserver.SweepClock sweep = observer.clock();
        return sweep == null ? dispatcher.clock() : sweep.now();
    }

    @Override
    public @Nullable String seed() {
        return invocation.variable("XL_SEED");
    }

    @Override
    public void report(Notice notice) {
        if (notice instanceof Assumption assumption) {
            output.assumption(assumption);
        } else if (notice instanceof Trace trace) {
            log.print(TraceWording.of(trace));
        } else if (notice instanceof Warning warning) {
            warnings.add(warning);
            log.print(WarningWording.of(warning));
        }
    }

    @Override
    public void faultFired(Step step) {
        faults.add(step.label());
        log.print(TraceWording.faultFired(step));
    }

    @Override
    public boolean isCancelled() {
        return invocation.interrupted().getAsBoolean();
    }

    @Override
    public void sleep(long millis) {
        if (millis > 0) {
            await(millis, false);
        }
    }

    @Override
    public void awaitChange(long atMostMillis) {
        await(atMostMillis, true);
    }

    private void await(long millis, boolean untilChange) {
        directory().beforeWaiting();
        CallObserver.SweepClock sweep = observer.clock();
        if (sweep != null) {
            sweep.await(millis, untilChange);
        } else {
            Caller.super.sleep(untilChange ? Math.min(millis, POLL_MILLIS) : millis);
        }
    }

    private <T> T transact(boolean changes, Function<Toolstack, T> work) {
        files.setHostLocked(true);
        Function<Toolstack, T> noting = host -> {
            build = new XlBuild(
                    host.host().platform().release(),
                    host.host().canSaveGuests(),
                    !host.host().platform().architecture().isArm());
            log.setRelease(build.release());
            if (isXl) {
                host.host().requireWorkingXl();
            }
            return work.apply(host);
        };
        try {
            return changes ? directory().change(this, noting) : directory().read(this, noting);
        } finally {
            files.setHostLocked(false);
        }
    }

    @Override
    public Runnable checkpoint() {
        return output.checkpoint();
    }

    @Override
    public boolean failsAt(Step step) {
        return observer.failsAt(step);
    }

    @Override
    public void domainsEnded(Path host, List<DomainEnd> ends) {
        observer.domainsEnded(host, ends).ifPresent(output::hint);
    }

    /** Begins as the real xl does: reads xl.conf, and from then on fails where the host's own xl does not work. */
    public void actAsXl() {
        conf();
        isXl = true;
    }
}
