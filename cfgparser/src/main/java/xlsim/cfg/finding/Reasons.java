package xlsim.cfg.finding;

import java.util.ArrayList;
import java.util.Map;
import java.util.StringJoiner;
import xlsim.hypervisor.memory.Pages;
import xlsim.libxl.Reason;
import xlsim.libxl.placement.Candidate;
import xlsim.libxl.placement.Demand;
import xlsim.libxl.placement.Placement;

/** Puts the toolstack's reasons into words. */
public final class Reasons {
    private static final int CLAIMANTS_NAMED = 5;

    private Reasons() {}

    public static String describe(Reason reason) {
        if (reason instanceof Reason.NotEnoughMemory shortage) {
            return shortage(shortage);
        }
        if (reason instanceof Reason.NotPlaced notPlaced) {
            return "no set of nodes fits the guest: " + unmet(notPlaced.placement());
        }
        if (reason instanceof Reason.MemoryAwayFromCpus away) {
            return "placement ignores cpus=: the memory is on " + Text.nodes(away.memory()) + ", and the guest runs on "
                    + Text.nodes(away.cpus()) + "; cpus_soft = \"" + away.hard() + "\" keeps them together";
        }
        if (reason instanceof Reason.Spilled spilled) {
            return Text.size(spilled.remotePages()) + " of the guest's " + Text.size(spilled.totalPages())
                    + " is outside "
                    + Text.nodes(spilled.placed())
                    + (spilled.lowMemoryAvoided()
                            ? ": Xen uses other nodes before the memory below its DMA width"
                            : ", which had too little free, or too little in one piece");
        }
        if (reason instanceof Reason.AffinityOutsidePool outside) {
            return "the hard affinity is " + (outside.wanted().isEmpty() ? "empty" : "CPUs " + outside.wanted())
                    + ", and pool " + outside.pool() + " has CPUs " + outside.poolCpus();
        }
        return ((Reason.Advice) reason).text();
    }

    /** Which of a guest's needs not even all nodes together meet, and by how much. */
    public static String unmet(Placement.Failed failed) {
        Demand demand = failed.demand();
        Candidate all = failed.everything();
        var needs = new StringJoiner(", and ");
        if (all.freeKib() < demand.memoryKib()) {
            needs.add("it needs " + Text.size(Pages.ofKib(demand.memoryKib())) + " with overhead, which is "
                    + Text.size(Pages.ofKib(demand.memoryKib() - all.freeKib())) + " more than is free on "
                    + Text.nodes(all.nodes()));
        }
        if (all.cpus() < demand.vcpus()) {
            needs.add("it has " + demand.vcpus() + " vCPUs for " + all.cpus() + " CPUs");
        }
        return needs.toString();
    }

    private static String shortage(Reason.NotEnoughMemory shortage) {
        long claimed = 0;
        var claimants = new ArrayList<String>();
        for (Map.Entry<String, Long> claim : shortage.claims().entrySet()) {
            claimed += claim.getValue();
            if (claimants.size() < CLAIMANTS_NAMED) {
                claimants.add(claim.getKey() + " " + Text.size(claim.getValue()));
            }
        }
        String more = shortage.claims().size() > claimants.size() ? ", and others" : "";
        long lacking = shortage.missingPages();
        return Text.size(shortage.neededPages()) + " is needed"
                + (shortage.node() < 0 ? "" : " on node " + shortage.node()) + ", and "
                + Text.size(shortage.freePages()) + " is free"
                + (claimed == 0
                        ? ""
                        : ", of which " + Text.size(claimed) + " is claimed (" + String.join(", ", claimants) + more
                                + ")")
                + (lacking > 0 ? ": " + Text.size(lacking) + " short" : "")
                + (shortage.dom0SparePages() == 0
                        ? ""
                        : "; dom0 could give back up to " + Text.size(shortage.dom0SparePages()));
    }
}
