package xlsim.libxl.ops.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Bar;
import xlsim.hypervisor.hardware.GuestBar;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.Vnode;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.api.placement.Placement;
import xlsim.libxl.api.placement.Policy;
import xlsim.libxl.api.result.Capacity;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.api.result.PolicyComparison;
import xlsim.libxl.api.result.StartedGuest;
import xlsim.libxl.api.view.DeviceInfo;
import xlsim.libxl.api.view.Footprint;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.memory.MemoryUsage;
import xlsim.libxl.ops.pci.PciKind;
import xlsim.libxl.ops.pci.PciReview;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.Observer;
import xlsim.libxl.ops.state.Rollback;
import xlsim.libxl.ops.usb.UsbDeviceKind;
import xlsim.libxl.store.HostCodec;

/** Creates guests on a scratch host, and says what came of each. */
public final class Planner {
    private Planner() {}

    /** A context on a copy of a host. The copy has no faults, which are for commands that act. */
    public static Libxl copy(Libxl of) {
        return copy(of, of.random());
    }

    static Libxl copy(Libxl of, RandomGenerator random) {
        Host copy = HostCodec.copyOf(of.host());
        copy.faults().clear();
        return new Libxl(copy, of.settings(), of.now(), random, Observer.NONE);
    }

    public static CreateResult create(Libxl on, DomainConfig config, CreateOptions options) {
        var notices = new ArrayList<Notice>();
        Libxl libxl = on.withNoticesTo(notices::add);
        Placement placement = Placement.Skipped.TURNED_OFF;
        List<ReservedMemory.Region> regions = List.of();
        try {
            Creation creation = Creation.begin(libxl, config, options, BuildSource.BOOT);
            placement = creation.placement();
            regions = creation.reservedMemory().regions();
            creation.complete();
            requireMonitor(libxl, creation.domain(), config);
            return new CreateResult(
                    config.name(), placement, regions, notices, describe(libxl, creation), null, OptionalInt.empty());
        } catch (LibxlException e) {
            return new CreateResult(config.name(), placement, regions, notices, null, e.failure(), OptionalInt.empty());
        }
    }

    /** A guest whose monitor cannot start counts as one that does not, since its create fails. */
    public static void requireMonitor(Libxl libxl, Domain domain, DomainConfig config) {
        try (var undo = new Rollback()) {
            undo.onFailure(() -> DomainControl.destroy(libxl.silenced(), domain));
            DomainMonitor.createLog(libxl, config.name());
            undo.dismiss();
        }
    }

    /** Creates a guest, and tries the other policy and virtual NUMA on it too. */
    public static PolicyComparison compare(Libxl libxl, DomainConfig config, CreateOptions options) {
        boolean local = options.policy() == Policy.LOCALITY;
        Libxl before = VnumaPlanner.applies(libxl.xen().topology(), config) ? copy(libxl) : null;
        CreateResult other = create(copy(libxl), config, options.withPolicy(local ? Policy.LIBXL : Policy.LOCALITY));
        CreateResult own = create(libxl, config, options);
        PolicyComparison.Improvement improvement = improvement(libxl, config, local ? other : own, local ? own : other);
        StartedGuest best = improvement == null ? own.started() : improvement.better();
        return new PolicyComparison(
                own,
                improvement,
                before == null || best == null ? null : VnumaPlanner.propose(before, config, options, best));
    }

    /**
     * Creates numbered copies of some guests, a round of all at a time, until one is refused.
     *
     * @param beforeEach is told how many guests have started, and may throw to stop the count
     */
    public static Capacity fill(
            Libxl libxl, List<DomainConfig> configs, CreateOptions options, IntConsumer beforeEach) {
        int started = 0;
        var firstRound = new ArrayList<CreateResult>();
        for (int rounds = 0; ; rounds++) {
            for (DomainConfig config : configs) {
                beforeEach.accept(started++);
                long number = rounds + 1L;
                while (libxl.names().find(config.name() + "-" + number) != null) {
                    number++;
                }
                CreateResult result = create(libxl.forCopies(), numbered(config, number), options);
                if (result.failure() != null) {
                    long displays = rounds
                            * configs.stream().filter(DeviceModel::servesVnc).count();
                    return new Capacity(rounds, firstRound, result, displays > DeviceModel.SEARCHED_VNC_DISPLAYS);
                }
                if (rounds == 0) {
                    firstRound.add(result);
                }
            }
        }
    }

    /** A numbered copy of a guest, without what only one guest can have and may leave to chance. */
    static DomainConfig numbered(DomainConfig config, long number) {
        DomainConfig copy =
                config.with(CreateInfo.NAME, config.name() + "-" + number).without(CreateInfo.UUID);
        return copy.with(
                DomainConfig.NICS,
                config.get(DomainConfig.NICS).stream()
                        .map(nic -> nic.without(Nic.MAC))
                        .toList());
    }

    static StartedGuest describe(Libxl libxl, Creation creation) {
        Xen xen = libxl.xen();
        Domain domain = creation.domain();
        IdSet pool = xen.scheduling().poolOf(domain).cpus();
        List<IdSet> cpus = Locality.preferredCpus(xen, domain);
        IdSet preferred = cpus.stream().reduce(IdSet.EMPTY, IdSet::or);
        NodeSet home = xen.topology().nodesOf(preferred);
        Footprint footprint = MemoryUsage.footprint(xen, domain);
        DomainConfig config = libxl.host().config(domain);
        List<Vnode> vnodes = domain.memory().vnodeToPnode().isEmpty() ? List.of() : config.get(BuildInfo.VNUMA_NODES);
        long localPages = Locality.localPages(
                footprint, cpus.stream().map(xen.topology()::nodesOf).toList(), vnodes);
        // No nodes were meant for the memory of a guest that was never placed.
        boolean runsAnywhere = !(creation.placement() instanceof Placement.Chosen) && preferred.equals(pool);
        List<StartedGuest.PassedFunction> pci = PciKind.INSTANCE.list(libxl, domain).stream()
                .map(DeviceInfo::config)
                .map(device -> new StartedGuest.PassedFunction(
                        PciReview.facts(libxl, device.bdf(), domain.id()),
                        device.getInt(PciDevice.VDEVFN),
                        domain.bars().stream()
                                .filter(bar -> device.bdf().equals(bar.function()))
                                .map(GuestBar::bar)
                                .sorted(Comparator.comparingInt(Bar::offset))
                                .toList()))
                .toList();
        return new StartedGuest(
                domain.id(),
                domain.memory().nodeAffinity(),
                home,
                footprint,
                localPages,
                runsAnywhere || !vnodes.isEmpty() ? localPages : footprint.pagesOn(home),
                !vnodes.isEmpty(),
                config.get(BuildInfo.AVAIL_VCPUS).size(),
                xen.topology().countCores(preferred),
                pci,
                UsbDeviceKind.INSTANCE.saved(libxl, domain));
    }

    private static PolicyComparison.@Nullable Improvement improvement(
            Libxl libxl, DomainConfig config, CreateResult underLibxl, CreateResult underLocality) {
        StartedGuest before = underLibxl.started();
        StartedGuest after = underLocality.started();
        if (before == null || after == null || !(underLocality.placement() instanceof Placement.Chosen chosen)) {
            return null;
        }
        if (after.nodes().equals(before.nodes())) {
            return null;
        }
        Topology topology = libxl.xen().topology();
        NodeSet nodes = chosen.winner().nodes();
        long moreLocal = after.localPages() - before.localPages();
        long tolerance = before.footprint().pages() / 100;
        if (moreLocal < -tolerance) {
            return null;
        }
        PolicyComparison.Gain gain = moreLocal > tolerance && after.homePages() - before.homePages() > tolerance
                ? PolicyComparison.Gain.LOCAL_MEMORY
                : gainOfNodes(topology, before.home(), nodes, PciKind.nodes(libxl, config));
        return gain == null ? null : new PolicyComparison.Improvement(before, after, topology.cpusOf(nodes), gain);
    }

    private static PolicyComparison.@Nullable Gain gainOfNodes(
            Topology topology, NodeSet before, NodeSet after, NodeSet devices) {
        if (after.size() != before.size()) {
            return after.size() < before.size() ? PolicyComparison.Gain.FEWER_NODES : null;
        }
        if (distance(topology, after, devices) < distance(topology, before, devices)) {
            return PolicyComparison.Gain.NEARER_DEVICES;
        }
        return spread(topology, after) < spread(topology, before) ? PolicyComparison.Gain.NEARER_NODES : null;
    }

    private static int distance(Topology topology, NodeSet from, NodeSet devices) {
        return Arrays.stream(devices.toArray())
                .map(device -> Arrays.stream(from.toArray())
                        .map(node -> topology.distance(node, device))
                        .min()
                        .orElse(0))
                .sum();
    }

    private static int spread(Topology topology, NodeSet nodes) {
        return Arrays.stream(nodes.toArray())
                .flatMap(from -> Arrays.stream(nodes.toArray()).map(to -> topology.distance(from, to)))
                .sum();
    }
}
