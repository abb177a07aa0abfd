package xlsim.libxl.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.time.Timers;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.ExpectedException;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.hostspec.Preset;
import xlsim.libxl.api.view.DomainEnd;
import xlsim.libxl.ops.hostbuild.HostBuilder;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.lifecycle.RestartLoops;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.NotYetException;
import xlsim.libxl.ops.state.Observer;
import xlsim.libxl.store.HostStore;

/**
 * One piece of work on a stored host: lock, load, bring the host up to the present, run, handle the events that this
 * raised, commit, unlock. Only then is the caller given the result, or the refusal that ended the work.
 */
final class Transaction<T> implements Observer {

    /** What is long overdue is done in several commits, so that it can be interrupted and takes little memory. */
    private static final int EVENTS_PER_COMMIT = 500;

    /** The most overdue restarts that a command catches up with, which takes a second or two. */
    static final int MAX_OVERDUE_RESTARTS = 1000;

    /** What the work does to the host. */
    enum Kind {
        READ,
        CHANGE,
        /** It changes only the clock, which has no effect on the numbers that later transactions draw. */
        CLOCK
    }

    /** How one try at the work ended. */
    private enum Outcome {
        DONE,
        EVENTS_ARE_DUE,
        GUEST_IS_LEAVING
    }

    private final Caller caller;
    private final Kind kind;
    private final Function<Libxl, T> work;
    private Optional<T> result = Optional.empty();
    private @Nullable ExpectedException refusal;
    private final List<DomainEnd> ends = new ArrayList<>();
    private boolean clockStopped;
    private HostSettings settings = HostSettings.DEFAULT;
    private long delayMillis;
    private long hostMillis;

    /**
     * The real time at which the lock was first got. It stays the same while due events are handled, so that they come
     * to an end.
     */
    private long realMillis = -1;

    Transaction(Caller caller, Kind kind, Function<Libxl, T> work) {
        this.caller = caller;
        this.kind = kind;
        this.work = work;
    }

    /** The context of some work on a copy. */
    static Libxl context(Host host, HostSettings settings, Caller caller) {
        return new Libxl(
                        host,
                        settings,
                        host.xen().clock().read(caller.clock().millis()),
                        random(caller, host.generation()),
                        Observer.NONE)
                .withNoticesTo(caller::report);
    }

    /** Moves the clock on to an instant, if it is stopped. */
    static Xen skipTo(Xen xen, long millis) {
        if (xen.clock().stopped() && xen.clock().millis() < millis) {
            xen.setClock(xen.clock().plus(millis - xen.clock().millis()));
        }
        return xen;
    }

    @Override
    public boolean failsAt(Step step) {
        return caller.failsAt(step);
    }

    @Override
    public void faultFired(Step step) {
        caller.faultFired(step);
    }

    @Override
    public void domainEnded(DomainEnd end) {
        ends.add(end);
    }

    /** Runs the work, even while a guest is leaving the host. */
    T run(HostStore store) {
        return tryRun(store, false).orElseThrow();
    }

    /** Runs the work; but if it is to wait for a migration, and one has begun, it does nothing and returns nothing. */
    Optional<T> tryRun(HostStore store, boolean waitsForMigration) {
        settings = caller.settingsOf(store.directory());
        if (!store.exists()) {
            store.initialise(caller::isCancelled, () -> HostBuilder.boot(Preset.SERVER.size(), caller.clock()));
        }
        while (true) {
            Runnable retract = caller.checkpoint();
            try {
                if (attempt(store, waitsForMigration) != Outcome.EVENTS_ARE_DUE) {
                    break;
                }
                commit(store, false, this::handleDueEvents);
            } catch (NotYetException e) {
                retract.run();
                waitUntil(store, e.dueMillis());
            }
        }
        caller.sleep(clockStopped ? 0 : delayMillis);
        if (refusal != null) {
            throw refusal;
        }
        return result;
    }

    private Outcome attempt(HostStore store, boolean waitsForMigration) {

        delayMillis = 0;
        Function<Host, Outcome> locked = host ->
                waitsForMigration && host.history().departure() != null ? Outcome.GUEST_IS_LEAVING : runLocked(host);
        return kind == Kind.READ ? store.read(caller::isCancelled, locked) : commit(store, kind == Kind.CHANGE, locked);
    }

    private <R> R commit(HostStore store, boolean newGeneration, Function<Host, R> change) {
        ends.clear();
        return store.change(caller::isCancelled, newGeneration, change, () -> {
            caller.committed();
            if (!ends.isEmpty()) {
                caller.domainsEnded(store.directory(), List.copyOf(ends));
            }
        });
    }

    private Outcome runLocked(Host host) {
        Xen xen = host.xen();
        realMillis = realMillis < 0 ? caller.clock().millis() : realMillis;
        clockStopped = xen.clock().stopped();
        long now = xen.clock().read(realMillis);
        hostMillis = now;
        if (dueTimer(xen, now) != null) {
            return Outcome.EVENTS_ARE_DUE;
        }
        if (kind != Kind.READ) { // A caller that was killed while it waited for the lock must not change the host after
            // others have seen it.
            caller.stopIfCancelled();
            HostBuilder.startCountingTime(xen, now);
        }
        Libxl libxl = context(host, now, host.generation());
        try {
            result = Optional.of(work.apply(libxl));
        } catch (ExpectedException e) {
            refusal = e;
        }
        if (kind != Kind.READ) {
            DomainMonitor.handleEvents(libxl);
            xen.endInstant(now);
            delayMillis = libxl.delays().faultMillis();
            xen.setClock(xen.clock().plus(libxl.delays().timeoutMillis() + (clockStopped ? delayMillis : 0)));
        }
        return Outcome.DONE;
    }

    /**
     * Each event happens at its own instant, and draws its numbers from that, so it does not matter when it is found.
     */
    private Host handleDueEvents(Host host) {
        Xen xen = host.xen();
        long now = xen.clock().read(realMillis);
        caller.stopIfCancelled();
        var loops = new RestartLoops(context(host, now, host.generation()));
        if (loops.restartsUntil(now) > MAX_OVERDUE_RESTARTS) {
            loops.skipUntil(now);
        }
        Timers.Timer timer = dueTimer(xen, now);
        for (int handled = 0; timer != null && handled < EVENTS_PER_COMMIT; handled++) {
            Libxl libxl = context(
                    host, timer.dueMillis(), timer.dueMillis() * XenLimits.FIRST_RESERVED_DOMID + timer.domid());
            libxl.guests().runNextTask(xen.domain(timer.domid()));
            DomainMonitor.handleEvents(libxl);
            xen.endInstant(timer.dueMillis());
            timer = dueTimer(xen, now);
        }
        return host;
    }

    private void waitUntil(HostStore store, long dueMillis) {
        if (clockStopped) {
            commit(store, false, host -> skipTo(host.xen(), dueMillis));
        } else {
            caller.awaitChange(Math.max(1, dueMillis - hostMillis));
        }
        realMillis = -1;
    }

    private static Timers.@Nullable Timer dueTimer(Xen xen, long now) {
        Timers.Timer first = xen.timers().first();
        return first != null && first.dueMillis() <= now ? first : null;
    }

    private Libxl context(Host host, long now, long occasion) {
        return new Libxl(host, settings, now, random(caller, occasion), this).withNoticesTo(caller::report);
    }

    /** Each occasion, such as a generation of a host, draws other numbers from the same seed. */
    private static RandomGenerator random(Caller caller, long occasion) {
        String seed = caller.seed();
        return seed == null
                ? new SplittableRandom()
                : new SplittableRandom(new SplittableRandom(seed.hashCode()).nextLong() + occasion);
    }
}
