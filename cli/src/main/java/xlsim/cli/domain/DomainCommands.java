package xlsim.cli.domain;

import xlsim.cfg.syntax.CNumber;
import xlsim.cli.Command;
import xlsim.cli.Syntax;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.LibxlException;
import xlsim.libxl.domain.Creation;
import xlsim.libxl.domain.Domains;

/** The commands that do one simple thing to a domain. */
public final class DomainCommands {
    private DomainCommands() {}

    public static Command destroy() {
        Syntax syntax = Syntax.of("DOMAIN", 1)
                .describe("The guest is not asked, and its on_poweroff is not consulted.")
                .flag("-f", "Try it even on dom0")
                .example("web");
        return new Command(syntax, call -> {
            int domid = call.domid(call.args().operand(0));
            if (domid == 0 && !call.args().has("-f")) {
                throw call.fail(
                        "Not destroying domain 0; use -f to force.\nThis can only be done when using a disaggregated hardware domain and toolstack.\n");
            }
            try {
                Domains.destroy(call.libxl(), call.libxl().domain(domid));
            } catch (LibxlException e) {
                throw call.fail("destroy failed (rc=" + e.code().value() + ")");
            }
        });
    }

    public static Command pause() {
        Syntax syntax = Syntax.of("DOMAIN", 1)
                .describe("Pauses add up: each needs its own unpause. As in xl, the status is 0 even if libxl fails.")
                .example("web");
        return new Command(
                syntax,
                call -> ignoringFailure(
                        () -> Domains.pause(call.libxl(), call.domid(call.args().operand(0)))));
    }

    public static Command unpause() {
        Syntax syntax = Syntax.of("DOMAIN", 1)
                .describe("A guest boots when it is first unpaused. As in xl, the status is 0 even if libxl fails.")
                .example("web");
        return new Command(syntax, call -> {
            int domid = call.domid(call.args().operand(0));
            Domain domain = call.xen().find(domid);
            // No real host has such a guest, so there is no reason to hide the failure.
            if (domain != null && Creation.isUnfinished(call.libxl(), domain)) {
                Domains.requireBuilt(call.libxl(), domain);
            }
            ignoringFailure(() -> Domains.unpause(call.libxl(), domid));
        });
    }

    public static Command rename() {
        return new Command(Syntax.of("DOMAIN NAME", 2).example("web web-old"), call -> {
            int domid = call.domid(call.args().operand(0));
            call.attempt(
                    () -> Domains.rename(call.libxl(), domid, call.args().operand(1)),
                    "Can't rename domain '" + call.args().operand(0) + "'.");
        });
    }

    public static Command domid() {
        return new Command(Syntax.of("DOMAIN", 1).example("web"), call -> {
            String name = call.args().operand(0);
            Domain domain = call.libxl().names().find(name);
            if (domain == null) {
                throw call.fail("Can't get domid of domain name '" + name + "', maybe this domain does not exist.");
            }
            call.out().line(Integer.toString(domain.id()));
        });
    }

    public static Command domname() {
        return new Command(Syntax.of("ID", 1).example("1"), call -> {
            CNumber number = CNumber.strtol(call.args().operand(0), 0, 10);
            if (number.end() == 0) {
                throw call.fail("Invalid domain id.\n");
            }
            String name = number.value() == (int) number.value()
                    ? call.libxl().names().of((int) number.value())
                    : null;
            if (name == null) {
                throw call.fail("Can't get domain name of domain id '"
                        + (number.value() < 0 ? number.value() & 0xffffffffL : number.value())
                        + "', maybe this domain does not exist.");
            }
            call.out().line(name);
        });
    }

    /** Runs a step whose result xl does not look at. libxl has logged any failure. */
    public static void ignoringFailure(Runnable step) {
        try {
            step.run();
        } catch (LibxlException logged) {
            return;
        }
    }
}
