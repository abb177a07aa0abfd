package xlsim.cli.xl.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cfg.catalogue.lines.WarningLine;
import xlsim.cli.command.Arguments;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Times;
import xlsim.cli.command.Trait;
import xlsim.cli.wording.Message;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ReleaseFields;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** The commands that list domains. */
public final class ListCommands {
    private static final String HEADER = "Name                                        ID   Mem VCPUs\tState\tTime(s)";
    private static final Option<Boolean> LONG = Option.flag("-l --long", "Print each domain's config as JSON");
    private static final Option<Boolean> VERBOSE =
            Option.flag("-v --verbose", "Add the UUID, the shutdown reason and the security label");
    private static final Option<Boolean> CONTEXT = Option.flag("-Z --context", "Add the security label");
    private static final Option<Boolean> POOL = Option.flag("-c --cpupool", "Add the CPU pool");
    private static final Option<Boolean> NUMA = Option.flag("-n --numa", "Add the nodes that the memory comes from");
    private static final Option<Boolean> SHORT = Option.flag("-s", "Print short lines, as uptime(1) does");

    private ListCommands() {}

    public static Command list() {
        Syntax syntax = Syntax.of("List domains", Operands.DOMAIN.optional())
                .is(Trait.HOST_ONLY)
                .describe(
                        "The states are r (running), b (blocked), p (paused), s (shut down), c (crashed) and d (dying). A guest that has booted shows as blocked, since it executes nothing.")
                .options(LONG, VERBOSE, CONTEXT, POOL, NUMA)
                .example("-n");
        return new Command(syntax, ListCommands::list);
    }

    private static void list(Call call) {
        boolean readDom0 = call.host().read(host -> {
            List<DomainInfo> domains = chosen(call, host);
            if (call.args().has(LONG)) {
                printConfigs(call, host, domains);
            } else {
                printTable(call, host, domains);
            }
            return call.args().has(LONG)
                    && !call.args().operands().isEmpty()
                    && domains.get(0).id() == 0;
        });
        // The real xl does so when it lists all domains too, but that listing is to write nothing here.
        if (readDom0) {
            call.host().update(host -> host.memory().recordDom0());
        }
    }

    public static Command claims() {
        return new Command(
                Syntax.of("List domains with the memory that they have claimed")
                        .describe(
                                "A claim is memory that is reserved for a guest while it is being built. The Mem column includes it.")
                        .example(""),
                ListCommands::printClaims);
    }

    public static Command sharing() {
        return Command.reading(
                Syntax.of("List domains with the memory that they share", Operands.DOMAIN.optional())
                        .describe("Nothing is shared on a modelled host.")
                        .example(""),
                (call, host) -> {
                    List<DomainInfo> domains = chosen(call, host);
                    call.out().line("Name                                        ID   Mem Shared");
                    for (DomainInfo domain : domains) {
                        call.out().line(nameIdAndMemory(domain) + "  " + Text.right(0, 5));
                    }
                });
    }

    public static Command vmList() {
        return Command.reading(Syntax.of("List domains with their UUIDs").example(""), (call, host) -> {
            call.out().line("UUID                                  ID    name");
            for (DomainInfo domain : host.domains().list()) {
                if (!host.domains().isStub(domain.id())) {
                    call.out().line(domain.uuid() + "  " + domain.id() + "    " + Text.left(domain.displayName(), 30));
                }
            }
        });
    }

    public static Command uptime() {
        return Command.reading(
                Syntax.of(
                                "Show how long domains have been up",
                                Operands.DOMAIN.optional().repeated())
                        .options(SHORT)
                        .example(""),
                (call, host) -> {
                    var domids = new ArrayList<Integer>();
                    for (String operand : call.args().operands()) {
                        domids.add(DomainOperand.domid(call, host, operand));
                    }
                    for (DomainInfo domain :
                            call.args().operands().isEmpty() ? host.domains().list() : List.<DomainInfo>of()) {
                        domids.add(domain.id());
                    }
                    if (!call.args().has(SHORT)) {
                        call.out().line(Text.left("Name", 33) + "   ID Uptime");
                    }
                    for (int domid : domids) {
                        printUptime(call, host, domid);
                    }
                });
    }

    public static void printClaims(Call call) {
        if (!call.host().conf().claimMode()) {
            call.out().printError(WarningLine.CLAIM_MODE_OFF.with());
        }
        call.out().line(HEADER + "  Claimed");
        for (DomainInfo domain : call.host().read(host -> host.domains().list())) {
            call.out().line(row(domain) + " " + Text.right(Pages.toMib(domain.claimedPages()), 5));
        }
    }

    /** The six letters of a domain's state. */
    private static String state(DomainInfo domain) {
        ShutdownReason reason = domain.shutdownReason();
        boolean blocked = domain.isRunnable() && !domain.isRunning();
        return (domain.isRunning() ? "r" : "-")
                + (blocked ? 'b' : '-')
                + (domain.isPaused() ? 'p' : '-')
                + (reason == null ? "--" : "s" + reason.letter())
                + (domain.dying() ? 'd' : '-');
    }

    private static String labelColumns(Arguments args) {
        if (args.has(VERBOSE)) {
            return "   UUID                            Reason-Code\tSecurity Label";
        }
        return args.has(CONTEXT) ? "   Security Label" : "";
    }

    private static List<DomainInfo> chosen(Call call, Toolstack host) {
        List<String> operands = call.args().operands();
        if (operands.isEmpty()) {
            return host.domains().list();
        }
        if (operands.size() > 1) {
            throw call.usage(1);
        }
        int domid = DomainOperand.domid(call, host, operands.get(0));
        return List.of(
                call.require(() -> host.domains().get(domid), UsageLine.NO_DOMAIN_TO_LIST.with(operands.get(0))));
    }

    private static void printTable(Call call, Toolstack host, List<DomainInfo> domains) {
        Arguments args = call.args();
        boolean verbose = args.has(VERBOSE);
        call.out()
                .line(HEADER
                        + labelColumns(args)
                        + (args.has(POOL) ? "         Cpupool" : "")
                        + (args.has(NUMA) ? " NODE Affinity" : ""));
        for (DomainInfo domain : domains) {
            var line = new StringBuilder(row(domain));
            if (verbose) {
                ShutdownReason reason = domain.shutdownReason();
                line.append(' ')
                        .append(domain.uuid())
                        .append(' ')
                        .append(Text.right(reason == null ? "-" : Integer.toString(reason.code()), 8));
            }
            if (verbose || args.has(CONTEXT)) {
                line.append(' ').append(Text.right("-", 16));
            }
            if (args.has(POOL)) {
                line.append(Text.right(host.pools().nameOf(domain.poolId()), 16));
            }
            if (args.has(NUMA)) {
                line.append(' ')
                        .append(Text.ids(
                                domain.nodeAffinity().ids(),
                                host.host().topology().nodes().size()));
            }
            call.out().line(line.toString());
        }
    }

    private static String row(DomainInfo domain) {
        return nameIdAndMemory(domain) + " " + Text.right(domain.onlineVcpus(), 5) + "     " + state(domain) + "  "
                + Text.right(Text.thousandths(domain.timeMillis()), 8);
    }

    private static String nameIdAndMemory(DomainInfo domain) {
        long mib = Pages.toMib(domain.pages() + domain.claimedPages());
        return Text.left(domain.displayName(), 40) + " " + Text.right(domain.id(), 5) + " " + Text.right(mib, 5);
    }

    private static void printConfigs(Call call, Toolstack host, List<DomainInfo> domains) {
        var entries = new ArrayList<Value>();
        for (DomainInfo domain : domains) {
            if (domain.dying()) {
                continue;
            }
            if (!host.domains().hasConfig(domain.id())) {
                call.log().print(Message.about(domain.id(), DomainLine.FAIL_TO_GET_DOMAIN_CONFIGURATION));
                continue;
            }
            DomainConfig config = host.domains().config(domain.id());
            if (call.host().conf().sxp()) {
                call.out().print(ConfigText.of(call, config, domain.id()));
            }
            entries.add(new Dict()
                    .put("domid", domain.id())
                    .put("config", ReleaseFields.toTree(config, call.host().release())));
        }
        if (!call.host().conf().sxp()) {
            call.out()
                    .line(ReleaseFields.toJson(
                            new Value.Seq(entries), call.host().release()));
        }
    }

    private static void printUptime(Call call, Toolstack host, int domid) {
        OptionalLong start = host.domains().startSeconds(domid);
        if (start.isEmpty()) {
            call.log().print(Message.about(domid, DomainLine.CANNOT_GET_START_TIME_OF_DOMAIN));
            return;
        }
        long now = host.clock().millis() / 1000;
        long seconds = Math.max(0, now - start.getAsLong());
        long days = seconds / 86_400;
        String time = (days == 0 ? "" : Text.count(days, "day") + ", ") + Text.right(seconds / 3600 % 24, 2) + ":"
                + Text.zeroPadded(seconds / 60 % 60, 2);
        String name = host.domains().nameOf(domid).orElse(DomainInfo.NO_NAME);
        if (call.args().has(SHORT)) {
            call.out().line(" " + Times.ofDay(call, now) + " up " + time + ", " + name + " (" + domid + ")");
        } else {
            call.out()
                    .line(Text.left(name, 33) + " " + Text.right(domid, 4) + " " + time + ":"
                            + Text.zeroPadded(seconds % 60, 2));
        }
    }
}
