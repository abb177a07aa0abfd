package xlsim.cli.xl.tools;

import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Syntax;
import xlsim.libxl.api.result.Introduction;
import xlsim.libxl.api.view.DomainInfo;

/** {@code init-dom0less}. */
public final class Dom0lessCommand {
    private Dom0lessCommand() {}

    public static Command init() {
        Syntax syntax = Syntax.of("Introduce the guests that Xen has started from the device tree")
                .describe(
                        "Each whose node has xen,enhanced is named dom0less-ID. As the real one does, it fails at a guest with several vCPUs.")
                .example("")
                .foreign();
        return Command.changing(syntax, (call, host) -> {
            for (DomainInfo guest : host.domains().list().stream()
                    .filter(domain -> domain.id() != 0)
                    .toList()) {
                call.out().line("Checking domid: " + guest.id());
                if (guest.name() != null) {
                    call.out().line("Domain " + guest.id() + " has already been initialized");
                    continue;
                }
                call.out().line("Init dom0less domain: " + guest.id());
                if (host.board().introduce(guest.id()) == Introduction.FAILED) {
                    call.out().printToStderr("init-dom0less: writing to xenstore: Success");
                    call.out().hint("a defect stops the real program at a guest with more than one vCPU");
                    throw Exit.with(1);
                }
            }
        });
    }
}
