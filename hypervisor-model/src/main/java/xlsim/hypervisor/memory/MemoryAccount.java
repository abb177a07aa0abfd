package xlsim.hypervisor.memory;

import java.util.List;
import java.util.Set;
import xlsim.hypervisor.topology.NodeSet;

/** What one domain holds, may hold and has been promised. Only this package and the loading of a host change it. */
public final class MemoryAccount {
    private final int domid;
    private final FrameSet owned = new FrameSet();
    private final FrameSet onDemandCache = new FrameSet();
    private final FrameSet overhead = new FrameSet();
    private final Physmap physmap = new Physmap();
    private final ClaimBook claims = new ClaimBook();
    private final Set<Integer> changedDomains;
    private long maxPages;
    private NodeSet nodeAffinity;
    private int lastNode;
    private List<Integer> vnodeToPnode = List.of();

    MemoryAccount(int domid, NodeSet nodeAffinity, Set<Integer> changedDomains) {
        this.changedDomains = changedDomains;
        this.domid = domid;
        this.nodeAffinity = nodeAffinity;
    }

    public int domid() {
        return domid;
    }

    /** Notes that the domain differs from its stored form. Whatever changes a domain calls this. */
    public void markChanged() {
        changedDomains.add(domid);
    }

    /** The pages that count against the domain's maximum. */
    public long pages() {
        return owned.pages();
    }

    /** The domain's own frames, mapped or not. */
    public FrameSet owned() {
        return owned;
    }

    /** Those of its own frames that wait to back a populate-on-demand entry. */
    public FrameSet onDemandCache() {
        return onDemandCache;
    }

    /** The frames that Xen spends on the domain, such as its paging pool. They are not the domain's own. */
    public FrameSet overhead() {
        return overhead;
    }

    public Physmap physmap() {
        return physmap;
    }

    public ClaimBook claims() {
        return claims;
    }

    public long maxPages() {
        return maxPages;
    }

    void setMaxPages(long pages) {
        maxPages = pages;
        markChanged();
    }

    public NodeSet nodeAffinity() {
        return nodeAffinity;
    }

    public void setNodeAffinity(NodeSet nodes) {
        nodeAffinity = nodes;
        markChanged();
    }

    /** The node of the latest allocation; the next one starts at the node after it. */
    public int lastNode() {
        return lastNode;
    }

    public void setLastNode(int node) {
        lastNode = node;
        markChanged();
    }

    /** The physical node of each of the guest's vnodes; empty without vNUMA. */
    public List<Integer> vnodeToPnode() {
        return vnodeToPnode;
    }

    public void setVnodeToPnode(List<Integer> pnodes) {
        vnodeToPnode = List.copyOf(pnodes);
        markChanged();
    }
}
