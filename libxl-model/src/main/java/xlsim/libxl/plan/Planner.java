package xlsim.libxl.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.pci.PciFunction;
import xlsim.hypervisor.pci.PciTree;
import xlsim.hypervisor.topology.IdSet;
import xlsim.hypervisor.topology.NodeSet;
import xlsim.hypervisor.topology.Topology;
import xlsim.libxl.Libxl;
import xlsim.libxl.Log;
import xlsim.libxl.config.CreateInfo;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.Nic;
import xlsim.libxl.domain.CreateOptions;
import xlsim.libxl.domain.Domains;
import xlsim.libxl.memory.Footprint;
import xlsim.libxl.pci.PciKind;
import xlsim.libxl.placement.Placement;
import xlsim.libxl.placement.Policy;
import xlsim.libxl.state.StoredHost;

/** Creates guests on a copy of a host, and compares the two placement policies on each. */
public final class Planner {
    /**
     * The nodes that the locality policy gives a guest, where they beat libxl's.
     *
     * @param cpus the soft affinity that makes a real host use them
     */
    public record Improvement(Outcome.Built libxls, Outcome.Built better, IdSet cpus, Gain gain) {}

    /** In what the nodes are better. */
    public enum Gain {
        LOCAL_MEMORY,
        FEWER_NODES,
        NEARER_DEVICES,
        NEARER_NODES
    }

    public record Entry(Outcome outcome, @Nullable Improvement improvement) {}

    private final Libxl libxl;
    private final CreateOptions options;

    public Planner(Libxl real, CreateOptions options) {
        this.options = options;
        libxl = copy(real);
    }

    /** A toolstack on a copy of a host. The copy has no faults, which are for commands that act. */
    public static Libxl copy(Libxl of) {
        var copy = new Libxl(StoredHost.copyOf(of.host()), new Log.Recording(), of.clock(), of.random());
        copy.host().faults().clear(null);
        return copy;
    }

    /** The host as it would be. */
    public Libxl libxl() {
        return libxl;
    }

    /** Takes nodes away with their memory, CPUs and devices, and returns the names of the guests that go with them. */
    public List<String> lose(NodeSet nodes) {
        Xen xen = libxl.xen();
        IdSet cpus = xen.topology().cpusOf(nodes);
        List<PciFunction> staying = xen.pci().functions().stream()
                .filter(function -> function.node() < 0 || !nodes.contains(function.node()))
                .toList();
        var lost = new ArrayList<String>();
        for (Domain domain : List.copyOf(xen.domains())) {
            boolean stranded = domain.vcpus().stream().anyMatch(vcpu -> !vcpu.hard()
                    .intersects(xen.scheduling().poolOf(domain).cpus().minus(cpus)));
            boolean bereft = xen.iommu().ownedBy(domain.id()).stream()
                    .anyMatch(bdf -> !staying.contains(xen.pci().function(bdf)));
            if (domain.id() != 0
                    && (stranded || bereft || Footprint.of(xen, domain).pagesOn(nodes) > 0)) {
                lost.add(libxl.names().shown(domain.id()));
                Domains.destroy(libxl, domain);
            }
        }
        xen.scheduling().pools().forEach(pool -> xen.scheduling()
                .put(pool.withCpus(pool.cpus().minus(cpus))));
        Arrays.stream(nodes.toArray()).forEach(xen.memory().frames()::takeNodeOffline);
        xen.setPci(new PciTree(staying, xen.pci().rmrrs()));
        xen.iommu().assignments().keySet().removeIf(bdf -> xen.pci().find(bdf) == null);
        return lost;
    }

    public Outcome create(DomainConfig config) {
        return Outcome.of(libxl, config, options);
    }

    /** Creates a guest, and tries the other policy on it too. */
    public Entry compare(DomainConfig config) {
        boolean local = options.policy() == Policy.LOCALITY;
        Outcome other = Outcome.of(copy(libxl), config, options.withPolicy(local ? Policy.LIBXL : Policy.LOCALITY));
        Outcome own = create(config);
        return new Entry(own, improvement(config, local ? other : own, local ? own : other));
    }

    /** A numbered copy of a guest, without what only one guest can have and may leave to chance. */
    public static DomainConfig numbered(DomainConfig config, long number) {
        DomainConfig copy =
                config.with(CreateInfo.NAME, config.name() + "-" + number).without(CreateInfo.UUID);
        return copy.with(
                DomainConfig.NICS,
                config.get(DomainConfig.NICS).stream()
                        .map(nic -> nic.without(Nic.MAC))
                        .toList());
    }

    private @Nullable Improvement improvement(DomainConfig config, Outcome libxls, Outcome locality) {
        Outcome.Built before = libxls.built();
        Outcome.Built after = locality.built();
        if (before == null || after == null || !(locality.placement() instanceof Placement.Chosen chosen)) {
            return null;
        }
        Topology topology = libxl.xen().topology();
        NodeSet devices = PciKind.nodes(libxl, config);
        NodeSet old = before.home();
        NodeSet now = chosen.winner().nodes();
        long moreLocal = after.localPages() - before.localPages();
        long tolerance = before.footprint().pages() / 100;
        Gain gain = moreLocal > tolerance
                ? Gain.LOCAL_MEMORY
                : moreLocal < -tolerance || now.size() > old.size()
                        ? null
                        : now.size() < old.size()
                                ? Gain.FEWER_NODES
                                : distance(topology, now, devices) < distance(topology, old, devices)
                                        ? Gain.NEARER_DEVICES
                                        : spread(topology, now) < spread(topology, old) ? Gain.NEARER_NODES : null;
        return gain == null ? null : new Improvement(before, after, topology.cpusOf(now), gain);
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
