package xlsim.libxl;

import java.util.Map;
import xlsim.hypervisor.topology.IdSet;
import xlsim.hypervisor.topology.NodeSet;
import xlsim.libxl.placement.Placement;

/** Why something failed or came out badly, with the figures. The command line puts it into words. */
public sealed interface Reason {
    /** A reason that has no figures to carry: what is wrong, and what to do. */
    record Advice(String text) implements Reason {}

    /**
     * The host, or one node, cannot give a guest its memory.
     *
     * @param node the node that had to give it, or -1
     * @param claims the pages that other domains have claimed, by their names
     * @param dom0SparePages what dom0 could give back
     */
    record NotEnoughMemory(long neededPages, long freePages, int node, Map<String, Long> claims, long dom0SparePages)
            implements Reason {
        /** How much more would have to be free and unclaimed. */
        public long missingPages() {
            return Math.max(
                    0,
                    neededPages
                            - freePages
                            + claims.values().stream()
                                    .mapToLong(Long::longValue)
                                    .sum());
        }
    }

    /** No set of nodes meets a guest's needs. */
    record NotPlaced(Placement.Failed placement) implements Reason {}

    /** A guest's memory is on nodes on which it may not run. */
    record MemoryAwayFromCpus(NodeSet memory, NodeSet cpus, IdSet hard) implements Reason {}

    /** Some of a guest's memory is outside the nodes that it was placed on. */
    record Spilled(NodeSet placed, long remotePages, long totalPages, boolean lowMemoryAvoided) implements Reason {}

    /** A hard affinity has no CPU of the domain's pool. */
    record AffinityOutsidePool(IdSet wanted, String pool, IdSet poolCpus) implements Reason {}
}
