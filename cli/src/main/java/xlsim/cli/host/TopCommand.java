package xlsim.cli.host;

import java.util.Comparator;
import xlsim.cfg.finding.Text;
import xlsim.cli.Call;
import xlsim.cli.Command;
import xlsim.cli.OwnArguments;
import xlsim.cli.Syntax;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.ShutdownReason;
import xlsim.hypervisor.memory.Pages;
import xlsim.libxl.device.Xenbus;

/** {@code xl top}: the table of {@code xentop -b}. */
public final class TopCommand {
    private static final String HEADER =
            "      NAME  STATE   CPU(sec) CPU(%)     MEM(k) MEM(%)  MAXMEM(k) MAXMEM(%) VCPUS NETS NETTX(k) NETRX(k) VBDS   VBD_OO   VBD_RD   VBD_WR  VBD_RSECT  VBD_WSECT SSID";

    private TopCommand() {}

    public static Command top() {
        Syntax syntax = Syntax.of("", 0)
                .describe(
                        Syntax.Fidelity.PARTLY,
                        "The options are xentop's. Guests do not execute, so their counters stay at 0. The table is printed once unless -i says otherwise.")
                .flag("-b --batch", "Print plain lines, which is all that is modelled")
                .flag("-i --iterations N", "Print the table this many times")
                .flag("-d --delay SECONDS", "The time between two tables; 3 if not given")
                .flag("-f --full-name", "Do not cut names short")
                .example("-b");
        return new Command(syntax, call -> {
            long delay = OwnArguments.number(call, "-d", 3, 0, 86_400);
            for (long left = OwnArguments.number(call, "-i", 1, 1, Integer.MAX_VALUE);
                    left > 0 && !call.out().isClosed();
                    left--) {
                call.transaction(false, TopCommand::print);
                call.out().flush();
                call.sleep(left > 1 ? 1000 * delay : 0);
            }
        });
    }

    private static void print(Call call) {
        call.out().line(HEADER);
        long total = call.xen().platform().totalPages();
        for (Domain domain : call.xen().domains().stream()
                .sorted(Comparator.comparing(call::nameOf, String.CASE_INSENSITIVE_ORDER))
                .toList()) {
            String name = call.nameOf(domain);
            long max = domain.memory().maxPages();
            boolean limited = max < 0xffffffffL;
            call.out()
                    .line(Text.right(call.args().has("-f") || name.length() <= 10 ? name : name.substring(0, 10), 10)
                            + " " + state(domain) + Text.right(domain.timeMillis() / 1000, 11) + "    0.0"
                            + Text.right(Pages.toKib(domain.memory().pages()), 11)
                            + Text.right(percent(domain.memory().pages(), total), 7)
                            + Text.right(limited ? Pages.toKib(max) : "no limit", 11)
                            + Text.right(limited ? percent(max, total) : "n/a", 10)
                            + Text.right(domain.vcpus().size(), 6)
                            + Text.right(
                                    Xenbus.list(call.xen().store(), domain.id(), "vif")
                                            .size(),
                                    5) + "        0        0"
                            + Text.right(
                                    Xenbus.list(call.xen().store(), domain.id(), "vbd")
                                            .size(),
                                    5) + "        0        0        0          0          0    0");
        }
    }

    private static String state(Domain domain) {
        boolean crashed = domain.shutdownReason() == ShutdownReason.CRASH;
        return (domain.isDying() ? "d" : "-")
                + (domain.shutdownReason() != null && !crashed ? "s" : "-")
                + (domain.isRunnable() && domain.id() != 0 ? "b" : "-")
                + (crashed ? "c" : "-")
                + (domain.isPaused() ? "p" : "-")
                + (domain.id() == 0 ? "r" : "-");
    }

    private static String percent(long part, long whole) {
        return Text.seconds(Math.round(100_000.0 * part / whole));
    }
}
