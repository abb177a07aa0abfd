package xlsim.libxl.api;

import java.util.Collection;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.RunState;
import xlsim.hypervisor.time.Timers;
import xlsim.hypervisor.value.HostClock;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.ops.lifecycle.RestartLoops;
import xlsim.libxl.ops.state.Libxl;

/** Stops, starts and moves a stored host's clock, and waits on it. What becomes due is done by the next transaction. */
public final class ClockControl {
    /** Where the clock of a seeded host without a past stops: the start of 2026. */
    private static final long REPEATABLE_START = 1_767_225_600_000L;

    /** The most restarts that one move of the clock brings, which take a minute or two. */
    private static final long MAX_RESTARTS = 100_000;

    /** So few that the next command does them at once, if the move is cut short. */
    private static final long RESTARTS_PER_STEP = Transaction.MAX_OVERDUE_RESTARTS / 5;

    private final Caller caller;
    private final HostDirectory host;

    ClockControl(Caller caller, HostDirectory host) {
        this.caller = caller;
        this.host = host;
    }

    /**
     * Stops the clock. With a seed, a host that has not had a guest yet boots anew at a fixed time, so that nothing of
     * the real time shows in it.
     */
    public void stop() {
        host.transact(caller, Transaction.Kind.CLOCK, libxl -> {
            Xen xen = libxl.xen();
            if (caller.seed() != null
                    && xen.lastDomid() == 0
                    && xen.domains().size() == 1
                    && libxl.host().recentDomids().bySecond().isEmpty()
                    && !xen.clock().stopped()
                    && xen.clock().millis() == 0) {
                return bootAt(xen, REPEATABLE_START);
            }
            xen.setClock(new HostClock(true, libxl.now()));
            return xen;
        });
    }

    public void run() {
        host.transact(caller, Transaction.Kind.CLOCK, libxl -> {
            libxl.xen().setClock(libxl.xen().clock().run(caller.clock().millis()));
            return libxl;
        });
    }

    /**
     * Moves the clock on. It never gets far ahead of the guests, so if this is cut short, the clock stays where the work
     * stopped.
     */
    public void advance(long millis) {
        long left = millis;
        do {
            long wanted = left;
            left -= host.transact(caller, Transaction.Kind.CLOCK, libxl -> step(libxl, wanted));
        } while (left > 0);
    }

    /** Lets some time pass: by sleeping, or by moving a clock that is stopped. */
    public void sleep(long millis) {
        if (!skip(millis)) {
            caller.sleep(millis);
        }
    }

    /** Moves the clock on if it is stopped, and returns whether it is. */
    public boolean skip(long millis) {
        boolean skips = host.transact(
                caller, Transaction.Kind.READ, libxl -> libxl.xen().clock().stopped());
        if (skips) {
            advance(millis);
        }
        return skips;
    }

    /** Waits a moment for some domains. If the clock is stopped and one of them has something to do, it moves there. */
    public void awaitEventOf(Collection<Integer> domids) {
        Outlook outlook = host.transact(
                caller,
                Transaction.Kind.READ,
                libxl -> new Outlook(libxl.xen().clock().stopped(), libxl.now(), nextEventOf(libxl.xen(), domids)));
        if (outlook.due() == Long.MAX_VALUE) {
            caller.awaitChange(Long.MAX_VALUE);
        } else if (outlook.stopped()) {
            host.transact(caller, Transaction.Kind.CLOCK, libxl -> Transaction.skipTo(libxl.xen(), outlook.due()));
        } else {
            caller.awaitChange(Math.max(1, outlook.due() - outlook.now()));
        }
    }

    private record Outlook(boolean stopped, long now, long due) {}

    /** Moves the clock on by up to some time, and returns by how much. */
    private static long step(Libxl libxl, long wanted) {
        if (wanted > HostClock.LATEST - libxl.now()) {
            throw new LibxlException(ErrorCode.INVAL, new HostFailure.ClockOverflow());
        }
        var loops = new RestartLoops(libxl);
        long restarts = loops.restartsUntil(libxl.now() + wanted);
        if (restarts > MAX_RESTARTS) {
            throw new LibxlException(
                    ErrorCode.INVAL, new HostFailure.TooManyRestarts(restarts, MAX_RESTARTS, loops.busiest()));
        }
        long step = wanted;
        while (step > 1 && loops.restartsUntil(libxl.now() + step) > RESTARTS_PER_STEP) {
            step /= 2;
        }
        libxl.xen().setClock(libxl.xen().clock().plus(step));
        return step;
    }

    private static long nextEventOf(Xen xen, Collection<Integer> domids) {
        long due = Long.MAX_VALUE;
        for (int domid : domids) {
            Timers.Timer timer = xen.timers().of(domid);
            due = timer == null ? due : Math.min(due, timer.dueMillis());
        }
        return due;
    }

    private static Xen bootAt(Xen xen, long millis) {
        Domain dom0 = xen.domain(0);
        xen.setClock(new HostClock(true, millis));
        xen.setBootSeconds(millis / 1000);
        dom0.setRunState(
                new RunState(dom0.runState().activity(), dom0.runState().vcpus(), millis, 0));
        return xen;
    }
}
