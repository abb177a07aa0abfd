package xlsim.cli.wording;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.ProgressLine;
import xlsim.cfg.domain.ActionWords;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.view.DomainInfo;

/** What a guest's console and its monitor say of its life. */
public final class LifeWording {
    private LifeWording() {}

    /**
     * The console's lines for the events after some that have been shown. The oldest may be gone. A guest that has printed
     * something of its own has the last word, so its end is an empty line, which is not to be shown.
     */
    public static List<String> console(DomainInfo domain, long shown) {
        List<GuestEvent> events = domain.events();
        boolean hasPrinted = events.stream().anyMatch(event -> event.kind() == GuestEvent.Kind.PRINTED);
        return events.stream()
                .skip(Math.max(0, events.size() - Math.max(0, domain.eventCount() - shown)))
                .map(event -> hasPrinted && event.kind() == GuestEvent.Kind.SHUT_DOWN
                        ? ""
                        : Text.escapeControls(describe(event), false))
                .toList();
    }

    public static Line waiting(String name, int domid, long pid) {
        return ProgressLine.MONITOR_WAITING.with(name, domid, pid);
    }

    public static Line destroyed(int domid) {
        return ProgressLine.MONITOR_DESTROYED.with(domid);
    }

    public static List<Line> shutDown(String name, int domid, ShutdownReason reason, DomainConfig.Action action) {
        var lines = new ArrayList<>(List.of(
                hasShutDown(domid, reason), ProgressLine.MONITOR_ACTION.with(reason.code(), ActionWords.of(action))));
        if (action.dumpsCore()) {
            lines.add(ProgressLine.DUMPING_CORE.with(name));
        }
        if (action.destroys()) {
            lines.add(ProgressLine.MONITOR_CLEANS_UP.with(domid));
        }
        lines.add((action.restarts() ? ProgressLine.DONE_REBOOTING_NOW : ProgressLine.DONE_EXITING_NOW).with());
        return List.copyOf(lines);
    }

    /** The last lines of a monitor that does not outlive a suspension. */
    public static List<Line> suspended(int domid) {
        return List.of(
                hasShutDown(domid, ShutdownReason.SUSPEND),
                ProgressLine.DOMAIN_HAS_SUSPENDED.with(),
                ProgressLine.DONE_EXITING_NOW.with());
    }

    private static Line hasShutDown(int domid, ShutdownReason reason) {
        boolean crashed = reason == ShutdownReason.CRASH || reason == ShutdownReason.WATCHDOG;
        return (crashed ? DomainLine.CRASHED : ProgressLine.MONITOR_SHUT_DOWN)
                .with(domid, reason.code(), reason.code());
    }

    private static String describe(GuestEvent event) {
        String detail = event.detail();
        return switch (event.kind()) {
            case PRINTED -> detail;
            case BOOTED -> "Booted";
            case RESUMED -> "Resumed";
            case CONNECTED -> "Connected " + detail;
            case BALLOONED -> "Ballooned to " + detail + " MiB";
            case SYSRQ -> "SysRq " + detail;
            case NMI -> "NMI on vCPU " + detail;
            case SLEPT -> "Went to sleep";
            case WOKE -> "Woke up";
            case HUNG -> "Hung";
            case RECOVERED -> "Running again";
            case SHUT_DOWN -> "Shut down: " + detail.toLowerCase(Locale.ROOT).replace('_', '-');
        };
    }
}
