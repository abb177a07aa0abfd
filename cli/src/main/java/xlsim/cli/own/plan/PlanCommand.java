package xlsim.cli.own.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.FindingPrinter;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.OutputFile;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Progress;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.own.host.HostShowCommand;
import xlsim.cli.wording.Assumptions;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.result.Capacity;
import xlsim.libxl.api.result.PolicyComparison;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** {@code xl plan}. */
public final class PlanCommand {
    private static final Option<Boolean> COUNT = Option.flag(
            "--count", "Find out how many copies of the guests fit, and what runs out first. It takes no number");
    private static final Option<Long> WITHOUT_NODE = Option.number(
            "--without-node",
            "N",
            0,
            NodeSet.MAX_NODES - 1,
            "Plan as if NUMA node N had failed, with its memory, CPUs, devices and guests. It may be given more than once");

    private final Call call;
    private final Optional<OutputFile> page;
    private final ScratchHost copy;
    private final Toolstack host;
    private final CreateOptions options;
    private final Dict json = new Dict();
    private final List<String> remarks = new ArrayList<>();
    private final Assumptions assumptions = new Assumptions();

    /** The ids of the domains that are there without the plan. */
    private final Set<Integer> existing = new HashSet<>();

    private PlanCommand(Call call) {
        this.call = call;
        refuseNumberForCount(call);
        page = PlanInputs.report(call);
        copy = call.host().copy();
        host = copy.toolstack();
        options = GuestConfigs.optionsWithPolicy(call, host);
    }

    public static Command plan() {
        Syntax syntax = PlanInputs.withOptions(Syntax.of(
                                "Say whether guests would start, on which NUMA nodes, and why",
                                PlanInputs.FILES,
                                Operands.SETTINGS)
                        .requires(1)
                        .is(Trait.FEATURED)
                        .describe(
                                "Each FILE is a guest's config, each DIR is searched for configs, and each KEY=VALUE is added to all of them. The guests are created one after another on a copy of the host, so nothing changes. A guest that is running is taken off the copy first, so the answer is about its next start; --count leaves it running. plan says how many guests start, why the others do not and which NUMA nodes each gets, and then it draws the host as it would be. "
                                        + PlanAnswer.LOCAL
                                        + " The exit status is 1 if a guest would not start or, with --count, if none fits.")
                        .options(COUNT, WITHOUT_NODE))
                .example("web.cfg db.cfg")
                .example("/etc/xen/auto")
                .example("--count --without-node 1 web.cfg")
                .example("--report plan.html web.cfg memory=8192");
        return new Command(syntax, call -> new PlanCommand(call).run());
    }

    /** The option of that name in {@code storm} does take one. */
    private static void refuseNumberForCount(Call call) {
        for (String operand : call.args().operands()) {
            if (call.args().has(COUNT) && operand.matches("\\d+") && !PlanInputs.exists(call, operand)) {
                throw Exit.unusable(
                        "plan's --count takes no number, as it finds out how many guests fit; leave out the " + operand
                                + ", or try exactly that many with `xl storm --count " + operand + "`");
            }
        }
    }

    private void run() {
        var sources = new ConfigSources(call);
        json.put("policy", Choice.label(options.policy()));
        NodeSet lost = loseNodes();
        if (page.isPresent()) {
            existing.addAll(HostPicture.domainIds(host));
        }
        sources.skipping().ifPresent(remarks::add);
        PlanAnswer answer = call.args().has(COUNT) ? count(sources.bindAll(host)) : each(sources.all());
        page.ifPresent(file -> file.write(toHtml(answer, lost)));
        if (call.wantsJson()) {
            call.out()
                    .json(assumptions
                            .addTo(json)
                            .put("skipped", sources.skippedAsJson())
                            .put("host", HostShowCommand.toJson(host)));
        } else if (page.filter(OutputFile::isStandardOutput).isEmpty()) {
            answer.print(call.out(), () -> HostShowCommand.drawMemory(call.out(), host, lost));
        }
        throw Exit.with(answer.isYes() ? 0 : 1);
    }

    private byte[] toHtml(PlanAnswer answer, NodeSet lost) {
        var report = new HtmlReport(call, "Plan for " + host.host().platform().hostName());
        answer.addTo(report, new HostPicture("The host as it would be", host, existing, lost));
        return report.toBytes();
    }

    private NodeSet loseNodes() {
        Topology topology = host.host().topology();
        NodeSet lost = NodeSet.of(call.args().all(WITHOUT_NODE).stream()
                .mapToInt(node -> OwnArguments.node("--without-node", node, topology))
                .toArray());
        if (lost.isEmpty()) {
            return lost;
        }
        List<DomainInfo> domains;
        try {
            domains = copy.loseNodes(lost);
        } catch (LibxlException e) {
            throw Exit.refused(e);
        }
        List<String> guests = domains.stream().map(DomainInfo::displayName).toList();
        json.put("lost_nodes", Value.ofNumbers(lost.toArray()))
                .put("lost_guests", Value.ofTexts(guests))
                .put(
                        "lost_domains",
                        domains.stream()
                                .map(domain -> new Dict()
                                        .put("name", domain.displayName())
                                        .put("domid", domain.id()))
                                .toList());
        remarks.add("Without " + Text.nodes(lost)
                + (guests.isEmpty() ? ", no guest is lost" : ", these guests are lost: " + String.join(", ", guests)));
        return lost;
    }

    private PlanAnswer each(List<Source> sources) {
        Binder.Context context = GuestConfigs.context(call, host, false);
        var entries = new ArrayList<PlanEntry>();
        var names = new HashSet<String>();
        var running = new ArrayList<String>();
        for (Source source : sources) {
            Binder.Result bound = Binder.bind(source, context);
            DomainConfig config = bound.config();
            // A second config of one name is a second guest, and clashes with the first.
            boolean isFirst = config.has(CreateInfo.NAME) && names.add(config.name());
            OptionalInt replaced = isFirst ? host.domains().makeWayFor(config) : OptionalInt.empty();
            PlanEntry entry = bound.settings().findings().status() == 0 ? create(bound) : PlanEntry.refused(bound);
            entry.json().put("file", source.name());
            if (replaced.isPresent()) {
                running.add(entry.name());
                existing.remove(replaced.getAsInt());
                entry.json().put("replaces_domid", replaced.getAsInt());
            }
            entries.add(entry);
        }
        if (!running.isEmpty()) {
            remarks.add(0, HostWording.nextStart(running));
        }
        List<String> failed = entries.stream()
                .filter(entry -> !entry.starts())
                .map(PlanEntry::name)
                .toList();
        int started = entries.size() - failed.size();
        json.put("started", started)
                .put("guests", entries.stream().map(PlanEntry::json).toList());
        String total = started + " of " + entries.size() + " guests start"
                + (failed.isEmpty() ? "" : "; failing: " + Text.some(failed));
        return new PlanAnswer(total, failed.isEmpty(), remarks, entries, assumptions);
    }

    private PlanEntry create(Binder.Result bound) {
        GuestConfigs.reportSharedAsCreate(host, bound);
        Findings findings = bound.settings().findings();
        return PlanEntry.of(report(
                bound.config(),
                copy.compare(bound.config(), options),
                findings.all().stream()
                        .map(finding -> FindingPrinter.describe(findings.source(), finding))
                        .toList()));
    }

    /** Words a trial, and notes what it assumed. */
    private GuestReport report(DomainConfig config, PolicyComparison trial, List<String> findings) {
        trial.result().assumptions().forEach(assumptions::add);
        return new GuestReport(config, trial, findings, host.host().platform().release());
    }

    /** Counts whole rounds of all the configs. */
    private PlanAnswer count(List<DomainConfig> configs) {
        Capacity capacity;
        try (var progress = new Progress(call.out())) {
            capacity = copy.fill(
                    configs,
                    options,
                    started -> progress.show(() -> "Counting: " + Text.count(started, "guest") + " so far"));
        }
        int rounds = capacity.rounds();
        var entries = new ArrayList<PlanEntry>();
        for (int i = 0; i < capacity.firstRound().size(); i++) {
            GuestReport first = report(
                    configs.get(i), PolicyComparison.alone(capacity.firstRound().get(i)), List.of());
            if (!first.notes().isEmpty()) {
                entries.add(PlanEntry.of(first));
            }
        }
        PlanEntry refusal = PlanEntry.of(report(configs.get(0), PolicyComparison.alone(capacity.refusal()), List.of()));
        entries.add(refusal);
        String limit =
                switch (capacity.limit()) {
                    case DOMAIN_IDS -> "domain ids";
                    case MEMORY -> "memory";
                    case PCI_DEVICES -> "PCI devices";
                    case USB_DEVICES -> "USB devices";
                    case CONFIG -> "config";
                };
        json.put("count", rounds)
                .put("limit", limit)
                .put("exceeds_vnc_displays", capacity.exceedsVncDisplays())
                .put("first_refused", refusal.json());
        String total = rounds + (configs.size() == 1 ? " more of " : " more each of ")
                + String.join(" and ", configs.stream().map(DomainConfig::name).toList())
                + (rounds == 1 ? " fits" : " fit") + "; "
                + (capacity.limit() == Capacity.Limit.CONFIG
                        ? "the next one is refused because of its config"
                        : "what runs out first: " + limit);
        if (capacity.exceedsVncDisplays()) {
            remarks.add(
                    "Only 100 guests find a VNC display by themselves; give the others vnc=0, or each its own vncdisplay= with vncunused=0");
        }
        return new PlanAnswer(total, rounds > 0, remarks, entries, assumptions);
    }
}
