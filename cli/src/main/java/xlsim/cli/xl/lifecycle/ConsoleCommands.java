package xlsim.cli.xl.lifecycle;

import java.util.List;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.InstallationLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.command.Call;
import xlsim.cli.command.CallObserver;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.wording.LifeWording;
import xlsim.cli.wording.Message;
import xlsim.hypervisor.hardware.Change;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.view.DomainInfo;

/** {@code xl console}, which shows what a guest has done, and {@code xl vncviewer}. */
public final class ConsoleCommands {
    private static final Option<String> TYPE = Option.text("-t", "TYPE", "The kind of console: pv, serial or vuart");
    private static final Option<Integer> NUMBER = Option.atoi("-n", "N", "Which console of that kind");
    private static final Option<String> ESCAPE = Option.text(
                    "-e", "CHARACTER", "The character that leaves a real console")
            .since(Change.CONSOLE_ESCAPE);
    private static final Option<Boolean> AUTOPASS =
            Option.flag("-a --autopass --vncviewer-autopass", "Give the viewer the password");

    private final Call call;
    private final int domid;
    private long shown;

    private ConsoleCommands(Call call, int domid) {
        this.call = call;
        this.domid = domid;
    }

    public static Command console() {
        Syntax syntax = Syntax.of("Show a guest's console", Operands.DOMAIN)
                .describe(
                        Syntax.Fidelity.PARTLY,
                        "Guests do not execute, so this shows the events of the guest's life. On a terminal and in `xl run` it goes on until the guest is gone, or until Ctrl-C.")
                .options(TYPE, NUMBER, ESCAPE)
                .example("web");
        return new Command(syntax, call -> {
            if (!List.of("pv", "serial", "vuart").containsAll(call.args().all(TYPE))) {
                throw call.fail(UsageLine.CONSOLE_TYPES.with());
            }
            attach(call, call.host().read(host -> call.require(
                            () -> host.domains().get(DomainOperand.domid(call, host), DomainFailure.Lookup.DOMAIN_TYPE),
                            DomainLine.UNABLE_TO_ATTACH_CONSOLE.with())
                    .id()));
        });
    }

    public static Command viewer() {
        Syntax syntax = Syntax.of("Open a viewer on a guest's display", Operands.DOMAIN)
                .describe(
                        Syntax.Fidelity.NO,
                        "The modelled host has no viewer, so this fails as on a real host that lacks one.")
                .options(AUTOPASS)
                .example("db");
        return Command.reading(syntax, (call, host) -> {
            throw Exit.with(viewerFailure(call, host, DomainOperand.domid(call, host)));
        });
    }

    /** Says why no viewer opens, and returns xl's status for that. */
    static int viewerFailure(Call call, Toolstack host, int domid) {
        boolean exists = host.domains().find(domid).isPresent();
        if (exists && host.domains().hasVncServer(domid)) {
            call.out().printError(InstallationLine.CANNOT_EXECUTE.with("vncviewer", "No such file or directory"));
            return 255;
        }
        call.log().print(Message.about(exists ? domid : Failure.NO_DOMAIN, DomainLine.CANNOT_GET_VNC_PORT));
        return 1;
    }

    static void attach(Call call, int domid) {
        var console = new ConsoleCommands(call, domid);
        CallObserver observer = call.host().observer();
        boolean follows = observer.followsConsoles()
                || (call.invocation().isTerminal(0) && call.invocation().isTerminal(1));
        call.host()
                .poll(host -> !console.showNew(host) || !follows || call.out().isClosed(), () -> List.of(domid));
        observer.consoleAfter(call.host().directory().path(), domid, console.shown)
                .forEach(console::show);
    }

    /** Shows the events since the last look, and returns whether the guest is still there. */
    private boolean showNew(Toolstack host) {
        DomainInfo domain = host.domains().find(domid).orElse(null);
        if (domain != null) {
            LifeWording.console(domain, shown).forEach(this::show);
            shown = domain.eventCount();
        }
        return domain != null && !domain.dying();
    }

    private void show(String line) {
        if (!line.isEmpty()) {
            call.out().line(line);
        }
    }
}
