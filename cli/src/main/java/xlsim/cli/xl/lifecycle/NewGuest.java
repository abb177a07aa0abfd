package xlsim.cli.xl.lifecycle;

import java.util.List;
import java.util.Optional;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Neighbours;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.wording.LifeWording;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.view.ShutdownRecord;
import xlsim.libxl.api.view.WrittenDisk;

/** What {@code create} and {@code restore} do with a guest once it exists: monitor it, show it, or stay with it. */
public final class NewGuest {
    private static final Option<Boolean> CONSOLE = Option.flag("-c", "Show the guest's console");
    private static final Option<Boolean> UNMONITORED =
            Option.flag("-e", "Do not watch the guest, so that no on_* action is taken");
    private static final Option<Boolean> FOREGROUND =
            Option.flag("-F", "Stay in the foreground until the guest is gone");
    private static final Option<Boolean> VIEWER = Option.flag("-V --vncviewer", "Open a VNC viewer");
    private static final Option<Boolean> VIEWER_AUTOPASS =
            Option.flag("-A --vncviewer-autopass", "Open a VNC viewer and give it the password");

    private final Call call;
    private final String name;
    private final List<WrittenDisk> exposedDisks;

    /** The domain that the guest runs in now, or -1 once it has ended. */
    private int domid;

    /** The serial number from which shutdowns of that domain have not been reported. */
    private long since;

    private NewGuest(Call call, String name, int domid, long since, List<WrittenDisk> exposedDisks) {
        this.exposedDisks = exposedDisks;
        this.call = call;
        this.name = name;
        this.domid = domid;
        this.since = since;
    }

    /** Adds the options that this class reads. */
    public static Syntax withOptions(Syntax syntax) {
        return syntax.options(CONSOLE, UNMONITORED, FOREGROUND, VIEWER, VIEWER_AUTOPASS);
    }

    /** Gives a guest its monitor and its viewer, within the transaction that made it. */
    public static NewGuest monitor(Call call, Toolstack host, int domid, CreateOptions options) {
        if (staysInForeground(call)) {
            host.power().monitorInForeground(domid, options);
            host.power().await(domid, true);
        } else if (!call.args().has(UNMONITORED)) {
            host.power().startMonitor(domid, options);
        }
        if (call.args().has(VIEWER) || call.args().has(VIEWER_AUTOPASS)) {
            ConsoleCommands.viewerFailure(call, host, domid);
        }
        return new NewGuest(
                call,
                host.domains().get(domid).displayName(),
                domid,
                host.power().nextSerial(),
                Neighbours.exposedDisks(host, domid));
    }

    /**
     * Shows the console, and stays with the guest through its restarts, as far as the options ask for that. It holds no
     * lock meanwhile.
     */
    public void follow() {
        Neighbours.warnOfOtherWriters(call, exposedDisks);
        if (call.args().has(CONSOLE)) {
            ConsoleCommands.attach(call, domid);
        }
        if (staysInForeground(call)) {
            announce();
            call.host().poll(this::hasEnded, () -> List.of(domid));
        }
    }

    private static boolean staysInForeground(Call call) {
        return call.args().has(FOREGROUND) && !call.args().has(UNMONITORED);
    }

    private void announce() {
        call.out().printError(LifeWording.waiting(name, domid, call.invocation().pid()));
    }

    private boolean hasEnded(Toolstack host) {
        for (Optional<ShutdownRecord> next = host.power().shutdownOf(domid, since);
                next.isPresent();
                next = host.power().shutdownOf(domid, since)) {
            report(next.get());
        }
        if (domid >= 0
                && host.domains().find(domid).filter(domain -> !domain.dying()).isEmpty()) {
            call.out().printError(LifeWording.destroyed(domid));
            domid = -1;
        }
        if (domid >= 0 && !host.power().isMonitored(domid)) {
            LifeWording.suspended(domid).forEach(call.out()::printError);
            domid = -1;
        }
        return domid < 0;
    }

    private void report(ShutdownRecord shutdown) {
        DomainConfig.Action action = shutdown.action();
        LifeWording.shutDown(name, domid, shutdown.reason(), action).forEach(call.out()::printError);
        domid = shutdown.successor();
        since = shutdown.serial() + 1;
        if (action.restarts() && domid < 0) {
            throw Exit.because(3, name + " could not be restarted");
        }
        if (action.restarts()) {
            announce();
        }
    }
}
