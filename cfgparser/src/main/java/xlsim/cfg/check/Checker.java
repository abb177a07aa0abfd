package xlsim.cfg.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.lines.ConfigLine;
import xlsim.cfg.domain.AnyHost;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Source;
import xlsim.cfg.finding.Span;
import xlsim.cfg.log.Logs;
import xlsim.cfg.syntax.ConfigParser;
import xlsim.cfg.syntax.Settings;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ExclusiveResource;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.config.device.Vnc;
import xlsim.libxl.api.placement.LibxlPolicy;
import xlsim.libxl.api.placement.Policy;

/** Checks configs one after another, and remembers what each has that no other may. */
public final class Checker {
    private static final Pattern POOL = Pattern.compile("(?m)^\\s*(sched|nodes)\\s*=");
    private static final Pattern GUEST =
            Pattern.compile("(?m)^\\s*(memory|kernel|disk|type|builder|bootloader|vcpus)\\s*=");

    private final Binder.Context context;
    private final Consumer<Binder.Result> hostChecks;
    private final Map<ExclusiveResource, String> firstUsers = new HashMap<>();

    /**
     * A checker that reads guests' configs against a host.
     *
     * @param hostChecks adds to the findings about each guest's config what only a host can show
     */
    public Checker(Binder.Context context, Consumer<Binder.Result> hostChecks) {
        this.context = context;
        this.hostChecks = hostChecks;
    }

    /**
     * The findings about a guest's config, a pool's or an xl.conf, in the order of the source.
     *
     * @param remembers whether this is the text that later configs are to be compared with
     */
    public List<Finding> check(Source source, boolean remembers) {
        List<Finding> found = read(source, remembers).findings();
        boolean isUnreadable = found.stream()
                .anyMatch(finding -> finding.rule() == Rule.SYNTAX || finding.rule() == Rule.NOT_A_CONFIG);
        if (isUnreadable && isErrorText(source)) {
            var findings = new Findings(source, context.release());
            findings.at(new Span(0, 0))
                    .draft(Rule.NOT_A_CONFIG, "the file has an error of Xen's in it, and is not an xl config")
                    .advice("give it to `xl explain`, which finds the cause")
                    .record(1);
            return findings.all();
        }
        return shown(
                source, RootCauses.of(source, found, other -> read(other, false).findings()));
    }

    /** All the findings about a source, and its config if it is a guest's. */
    record Reading(List<Finding> findings, Binder.@Nullable Result guest) {}

    Reading read(Source source, boolean remembers) {
        var findings = new Findings(source, context.release());
        if (isXlConf(source)) {
            XlConf.parse(findings);
        } else if (!isGuest(source)) {
            ConfigParser.parse(findings, ConfigLine.FAILED_TO_PARSE_CONFIG);
        } else {
            Binder.Result guest = checkGuest(source, remembers);
            return new Reading(guest.settings().findings().all(), guest);
        }
        return new Reading(findings.all(), null);
    }

    /** Those of some findings that no comment silences, in the order of the source. */
    public static List<Finding> shown(Source source, List<Finding> findings) {
        var suppressions = new Suppressions(source);
        return findings.stream()
                .filter(finding -> !suppressions.silences(finding))
                .sorted(Comparator.comparingInt(finding -> finding.span().start()))
                .toList();
    }

    /** Whether a config is a guest's, rather than a pool's or an xl.conf. */
    public static boolean isGuest(Source source) {
        return !isXlConf(source)
                && (!POOL.matcher(source.text()).find()
                        || GUEST.matcher(source.text()).find());
    }

    /** A config may quote an error in a comment. */
    private static boolean isErrorText(Source source) {
        return new Logs()
                .with("", source.text().replaceAll("(?m)^\\s*+#.*", ""))
                .hasKnownError();
    }

    private static boolean isXlConf(Source source) {
        return ("/" + source.name()).endsWith("/xl.conf");
    }

    public Release release() {
        return context.release();
    }

    private Binder.Result checkGuest(Source source, boolean remembers) {
        Binder.Result result = Binder.bind(source, context);
        warnOfPlacement(result);
        for (ExclusiveResource item : remembers ? resources(result) : List.<ExclusiveResource>of()) {
            String user = firstUsers.putIfAbsent(item, source.name());
            if (user != null && !user.equals(source.name())) {
                SharedResources.report(result.settings(), item, user);
            }
        }
        hostChecks.accept(result);
        return result;
    }

    private static List<ExclusiveResource> resources(Binder.Result result) {
        DomainConfig config = result.config();
        var items = new ArrayList<>(result.exclusiveResources());
        if (config.has(CreateInfo.NAME)) {
            items.add(new ExclusiveResource(ExclusiveResource.Kind.NAME, config.name()));
        }
        for (PciDevice device : config.get(DomainConfig.PCI_DEVICES)) {
            items.add(new ExclusiveResource(
                    ExclusiveResource.Kind.PCI,
                    device.has(PciDevice.NAME)
                            ? device.get(PciDevice.NAME)
                            : device.bdf().toString()));
        }
        for (Nic nic : config.get(DomainConfig.NICS)) {
            if (nic.has(Nic.IFNAME) && !nic.has(Nic.BACKEND_DOMNAME)) {
                items.add(new ExclusiveResource(ExclusiveResource.Kind.INTERFACE_NAME, nic.get(Nic.IFNAME)));
            }
        }
        Vnc vnc = config.get(HvmInfo.VNC);
        if (config.type() == DomainType.HVM && vnc.getOr(Vnc.ENABLE, true) && !vnc.getOr(Vnc.FINDUNUSED, true)) {
            String listen = vnc.getOr(Vnc.LISTEN, "127.0.0.1");
            items.add(new ExclusiveResource(
                    ExclusiveResource.Kind.VNC_DISPLAY,
                    listen.contains(":") ? listen : listen + ":" + vnc.get(Vnc.DISPLAY)));
        }
        return items;
    }

    private void warnOfPlacement(Binder.Result result) {
        DomainConfig config = result.config();
        List<IdSet> hard = config.get(BuildInfo.HARD_AFFINITY);
        Settings settings = result.settings();
        boolean placed = config.getOr(BuildInfo.NUMA_PLACEMENT, true)
                && !config.has(BuildInfo.SOFT_AFFINITY)
                && context.conf().placementPolicy() == Policy.LIBXL;
        Topology topology = context.topology();
        boolean confined = !hard.isEmpty()
                && topology.nodes().size() > 1
                && topology.nodes().size() <= (AnyHost.is(topology) ? NodeSet.MAX_NODES : LibxlPolicy.MAX_NODES)
                && !topology.nodesOf(hard.get(0)).equals(topology.nodesOf(topology.onlineCpus()));
        if (placed && confined && settings.has("cpus") && !settings.isList("cpus")) {
            settings.site("cpus")
                    .draft(
                            Rule.PLACEMENT_IGNORES_CPUS,
                            "on a NUMA host, placement ignores cpus=, so the memory can land on a node where the guest never runs")
                    .advice("add cpus_soft = \"" + settings.text("cpus") + "\"")
                    .report();
        }
    }
}
