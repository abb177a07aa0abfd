package xlsim.cli.command;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DomainEnd;

/** What stands around one call and may steer it. This is all that commands know of {@code xl run}, whose sandbox implements it. */
public interface CallObserver {
    /** Runs the call if it is one of dom0's other tools, and returns whether it is. */
    boolean runsAsTool(Dispatcher dispatcher, List<String> arguments, Output output);

    void ended(CallLog.Entry entry);

    /** Runs the call's action, with whatever must be done before and after it. */
    void around(Call call, Runnable action);

    /** The call is about to use a host beside its own. */
    void beforeUsing(Call call, HostDirectory other);

    /** A step that can fail has been reached. The result is whether it is to. */
    boolean failsAt(Step step);

    /** The clock that the hosts follow in place of the real one, if there is such a one. */
    @Nullable
    SweepClock clock();

    /** The machine that xlsim runs on, as a host is to see it; null for the usual way. */
    @Nullable
    LocalDom0 machineOf(Path host);

    /** Some guests of a host have ended. The result is what could not be noted of that. */
    Optional<String> domainsEnded(Path host, List<DomainEnd> ends);

    /** Whether a change to a host also changes other files. */
    boolean hasSideEffects(Path host);

    /** Whether a console is shown until its guest is gone, also where there is no terminal. */
    boolean followsConsoles();

    /** What a guest that is gone has put out after some lines. */
    List<String> consoleAfter(Path host, int domid, long shown);

    /** Whether a program that the caller names, such as a migration's transport, may be run. */
    boolean runsPrograms();

    /** A time that passes only while all of a program's processes wait. */
    interface SweepClock {
        Clock now();

        /**
         * Waits for some of that time.
         *
         * @param untilChange whether to stop when a host may have changed
         */
        void await(long millis, boolean untilChange);
    }
}
