package xlsim.libxl.api;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DomainEnd;

/** Whoever runs transactions: their time, their randomness, and where the toolstack reports to them. */
public interface Caller {
    /** How long it takes to notice what another process has done to a host. */
    long POLL_MILLIS = 50;
    /** The real time, which a host's clock follows unless it is stopped. */
    Clock clock();

    /** What makes the same transactions on the same host draw the same numbers, or null for new ones each time. */
    @Nullable
    String seed();

    /** The settings of the host in a directory. It is asked before that host is locked. */
    HostSettings settingsOf(Path directory);

    void report(Notice notice);

    /** Whether the caller has gone. What waits or works for it then ends with a {@link CancellationException}. */
    boolean isCancelled();

    /** Work begins that may be given up and begun again. The result takes back what it has said until then. */
    default Runnable checkpoint() {
        return () -> {};
    }

    /** A step that can fail has been reached. The result is whether it is to, although the host has no fault for it. */
    default boolean failsAt(Step step) {
        return false;
    }

    /** A step fails because it was asked to. */
    default void faultFired(Step step) {}

    /** Waits until the host may have changed, but no longer than some time. Only by looking again does it learn of a change. */
    default void awaitChange(long atMostMillis) {
        sleep(Math.min(atMostMillis, POLL_MILLIS));
    }

    /** A transaction in which some guests ended is now stored, and the host in a directory is still locked. */
    default void domainsEnded(Path directory, List<DomainEnd> ends) {}

    /** A transaction that changed a host is now stored. */
    default void committed() {}

    default void stopIfCancelled() {
        if (isCancelled()) {
            throw new CancellationException();
        }
    }

    /** Waits for some real time, unless the caller goes. */
    default void sleep(long millis) {
        long step = 50;
        for (long left = millis; left > 0; left -= step) {
            try {
                Thread.sleep(Math.min(left, step));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
            stopIfCancelled();
        }
    }
}
