package xlsim.cli.xl.lifecycle;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.ProgressLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Trigger;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.api.view.ShutdownRecord;

/** {@code xl shutdown} and {@code xl reboot}. */
public final class ShutdownCommands {
    private static final Option<Boolean> ALL = Option.flag("-a --all", "Every guest");
    private static final Option<Boolean> WAIT =
            Option.flag("-w --wait", "Wait until it has shut down; given twice, until it is gone");
    private static final Option<Boolean> POWER_BUTTON =
            Option.flag("-F", "Press the power button of a guest without PV drivers");
    private static final Option<Boolean> RESET_BUTTON =
            Option.flag("-F", "Press the reset button of a guest without PV drivers");

    private final Call call;
    private final boolean reboots;
    private final SortedSet<Integer> awaited = new TreeSet<>();
    private final Set<Integer> seenDown = new HashSet<>();
    private long since;

    private ShutdownCommands(Call call, boolean reboots) {
        this.call = call;
        this.reboots = reboots;
    }

    public static Command shutdown() {
        return new Command(
                syntax("Ask a guest to shut down", POWER_BUTTON)
                        .describe(
                                "A running guest obeys at once, unless `xl guest` has made it slow; then its on_poweroff action is taken. A guest that `xl guest` has hung does not obey, and -w goes on waiting for it.")
                        .example("-w web"),
                call -> new ShutdownCommands(call, false).run());
    }

    public static Command reboot() {
        return new Command(
                syntax("Ask a guest to reboot", RESET_BUTTON)
                        .describe(
                                "The guest's on_reboot action is taken. By default it comes back with a new id and the devices that it has now.")
                        .example("web"),
                call -> new ShutdownCommands(call, true).run());
    }

    private static Syntax syntax(String summary, Option<Boolean> button) {
        return Syntax.of(summary, Operands.GUEST.optional()).is(Trait.HOST_ONLY).options(ALL, WAIT, button);
    }

    private void run() {
        if (call.args().operands().isEmpty() && !call.args().has(ALL)) {
            throw call.fail(UsageLine.NO_DOMAIN_TO_STOP.with());
        }
        call.host().update(this::askAll);
        if (call.args().has(WAIT) && !awaited.isEmpty() && !call.host().read(this::allEnded)) {
            if (call.host().read(host -> host.clock().upcoming().stream()
                    .noneMatch(event -> awaited.contains(event.domid())))) {
                call.out()
                        .hint(
                                "the wait is for a guest that does not answer; `xl guest DOMAIN resume` or `xl destroy` ends it");
            }
            call.host().poll(this::allEnded, () -> awaited);
        }
    }

    private void askAll(Toolstack host) {
        since = host.power().nextSerial();
        awaited.clear();
        awaited.addAll(
                call.args().has(ALL)
                        ? host.domains().list().stream()
                                .filter(domain -> domain.id() != 0 && !domain.dying())
                                .map(DomainInfo::id)
                                .toList()
                        : List.of(DomainOperand.domid(call, host)));
        awaited.forEach(domid -> ask(host, domid));
        if (call.args().has(WAIT)) {
            call.out().printError(ProgressLine.WAITING_FOR_DOMAINS.with(awaited.size()));
            if (!allEnded(host)) {
                awaited.stream().filter(domid -> !seenDown.contains(domid)).forEach(domid -> host.power()
                        .await(domid, false));
            }
        }
    }

    private void ask(Toolstack host, int domid) {
        call.out().printError(ProgressLine.SHUTTING_DOWN.with(reboots ? "Rebooting" : "Shutting down", domid));
        try {
            if (reboots) {
                host.power().reboot(domid);
            } else {
                host.power().shutDown(domid);
            }
        } catch (LibxlException e) {
            if (!(e.failure() instanceof PowerFailure.NoPvDrivers)) {
                throw failed(e);
            }
            pressButton(host, domid, e);
        }
    }

    private void pressButton(Toolstack host, int domid, LibxlException noDrivers) {
        String button = reboots ? "reset" : "power";
        if (!call.args().has(reboots ? RESET_BUTTON : POWER_BUTTON)) {
            call.out().printError(DomainLine.NO_PV_CONTROL.with(verb(), button));
            throw failed(noDrivers);
        }
        call.log().report(noDrivers);
        call.out().printError(ProgressLine.SENDING_ACPI_EVENT.with(button));
        try {
            host.power().trigger(domid, reboots ? Trigger.RESET : Trigger.POWER, 0);
        } catch (LibxlException e) {
            throw failed(e);
        }
    }

    private Exit failed(LibxlException e) {
        call.log().report(e);
        return call.fail(DomainLine.REQUEST_FAILED.with(verb(), e.code().value()));
    }

    private String verb() {
        return reboots ? "reboot" : "shutdown";
    }

    /** Reports the awaited guests that have shut down or gone, and returns whether none is left. */
    private boolean allEnded(Toolstack host) {
        boolean untilGone = call.args().all(WAIT).size() > 1;
        for (int domid : List.copyOf(awaited)) {
            DomainInfo domain = host.domains().find(domid).orElse(null);
            Optional<ShutdownRecord> handled = host.power().shutdownOf(domid, since);
            handled.map(ShutdownRecord::action)
                    .or(() -> host.power().promptAction(domid))
                    .ifPresent(action -> hintAtRace(action, untilGone));
            ShutdownReason reason =
                    handled.map(ShutdownRecord::reason).orElse(domain == null ? null : domain.shutdownReason());
            if (reason != null && seenDown.add(domid)) {
                call.out().printError(ProgressLine.HAS_BEEN_SHUT_DOWN.with(domid, reason.code()));
                if (untilGone) {
                    call.out().printError(ProgressLine.DOMAIN_CONTINUE_WAITING_FOR_DEATH.with(domid));
                }
            }
            if (reason != null && !untilGone) {
                awaited.remove(domid);
            } else if (domain == null || domain.dying()) {
                call.out().printError(ProgressLine.HAS_BEEN_DESTROYED.with(domid));
                awaited.remove(domid);
            }
        }
        return awaited.isEmpty();
    }

    /** When the wait ends the monitor has acted, where on a real host it is only beginning to. */
    private void hintAtRace(DomainConfig.Action action, boolean untilGone) {
        if (action.restarts() && action != DomainConfig.Action.SOFT_RESET) {
            call.out()
                    .hint(
                            "on a real host the guest is not back yet when -w returns; wait until `xl domid` gives a new id");
        } else if (action.destroys() && !untilGone) {
            call.out()
                    .hint(
                            "on a real host the domain may still hold its name and disks when -w returns; -ww waits until it is gone");
        }
    }
}
