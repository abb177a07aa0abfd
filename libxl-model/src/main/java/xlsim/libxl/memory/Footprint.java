package xlsim.libxl.memory;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.memory.Physmap;
import xlsim.hypervisor.topology.NodeSet;

/** Where a domain's pages are: on which nodes, and in extents of which size. */
public record Footprint(List<OnNode> nodes) {
    /** A domain's pages on one node. Those that are not mapped count as single pages. */
    public record OnNode(int node, long pages, long in1G, long in2M) {
        public long in4K() {
            return pages - in1G - in2M;
        }
    }

    public static Footprint of(Xen xen, Domain domain) {
        Heap heap = xen.memory().heap();
        long[] in1G = new long[heap.nodeCount()];
        long[] inLarge = new long[heap.nodeCount()];
        for (Physmap.Run run : domain.memory().physmap().runs()) {
            if (!run.isOnDemand()) {
                int node = heap.nodeOf(run.mfn());
                in1G[node] += run.pagesInExtentsOf(Pages.ORDER_1G);
                inLarge[node] += run.pagesInExtentsOf(Pages.ORDER_2M);
            }
        }
        var nodes = new ArrayList<OnNode>();
        for (int node = 0; node < heap.nodeCount(); node++) {
            long pages = heap.pagesOn(node, domain.memory().owned());
            if (pages > 0) {
                nodes.add(new OnNode(node, pages, in1G[node], inLarge[node] - in1G[node]));
            }
        }
        return new Footprint(nodes);
    }

    public long pagesOn(NodeSet set) {
        return nodes.stream()
                .filter(node -> set.contains(node.node()))
                .mapToLong(OnNode::pages)
                .sum();
    }

    public long pages() {
        return nodes.stream().mapToLong(OnNode::pages).sum();
    }

    public long in1G() {
        return nodes.stream().mapToLong(OnNode::in1G).sum();
    }
}
