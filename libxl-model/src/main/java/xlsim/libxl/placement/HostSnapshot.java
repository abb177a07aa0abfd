package xlsim.libxl.placement;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.Vcpu;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.topology.IdSet;
import xlsim.hypervisor.topology.NodeSet;
import xlsim.hypervisor.topology.Topology;

/** What placement knows of a host, as seen from one CPU pool. */
public record HostSnapshot(List<Node> nodes) {
    /**
     * One node.
     *
     * @param freeKib its free memory, claimed or not
     * @param reachableKib the part of that which nobody has claimed and which lies above the DMA width
     * @param cpus its CPUs that are in the pool
     * @param vcpus how many vCPUs may run on those, among the domains whose memory may come from here
     */
    public record Node(long freeKib, long reachableKib, IdSet cpus, int vcpus, List<Integer> distances) {}

    public HostSnapshot {
        nodes = List.copyOf(nodes);
    }

    /** The host as it is for a domain that is being built. */
    public static HostSnapshot of(Xen xen, Domain building, boolean countVcpus) {
        Topology topology = xen.topology();
        IdSet pool = xen.scheduling().poolOf(building).cpus();
        IdSet[] cpus = topology.cpusByNode();
        for (int node = 0; node < cpus.length; node++) {
            cpus[node] = cpus[node].and(pool);
        }
        int[] vcpus = countVcpus ? countVcpus(xen, building, cpus) : new int[cpus.length];
        var nodes = new ArrayList<Node>();
        Heap heap = xen.memory().heap();
        for (int node = 0; node < cpus.length; node++) {
            long reachable = Math.min(xen.memory().claims().usable(null, node), heap.freePagesAboveDma(node));
            nodes.add(new Node(
                    Pages.toKib(heap.freePages(node)),
                    Pages.toKib(reachable),
                    cpus[node],
                    vcpus[node],
                    topology.nodes().get(node).distances()));
        }
        return new HostSnapshot(nodes);
    }

    /** The nodes on which the pool has a CPU. */
    public NodeSet poolNodes() {
        long mask = 0;
        for (int node = 0; node < nodes.size(); node++) {
            mask |= nodes.get(node).cpus().isEmpty() ? 0 : 1L << node;
        }
        return new NodeSet(mask);
    }

    /** The sums over some nodes. */
    public Candidate candidate(NodeSet set) {
        long freeKib = 0;
        int cpus = 0;
        int vcpus = 0;
        for (long rest = set.mask(); rest != 0; rest &= rest - 1) {
            Node node = nodes.get(Long.numberOfTrailingZeros(rest));
            freeKib += node.freeKib();
            cpus += node.cpus().size();
            vcpus += node.vcpus();
        }
        return new Candidate(set, freeKib, cpus, vcpus);
    }

    private static int[] countVcpus(Xen xen, Domain building, IdSet[] cpus) {
        int[] counts = new int[cpus.length];
        for (Domain domain : xen.domains()) {
            if (domain.poolId() != building.poolId() || domain.id() == building.id()) {
                continue;
            }
            for (long rest = domain.memory().nodeAffinity().mask(); rest != 0; rest &= rest - 1) {
                int node = Long.numberOfTrailingZeros(rest);
                for (Vcpu vcpu : domain.vcpus()) {
                    counts[node] += vcpu.hard().intersects(cpus[node]) ? 1 : 0;
                }
            }
        }
        return counts;
    }
}
