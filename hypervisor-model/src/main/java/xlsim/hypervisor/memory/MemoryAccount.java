package xlsim.hypervisor.memory;

import java.util.List;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.NodeSet;

/** What one domain holds, may hold and has been promised. Only this package changes its frames and its claims. */
public final class MemoryAccount {
    /** The frames of an account at one moment. */
    public record Holdings(
            List<FrameRange> owned,
            List<FrameRange> onDemandCache,
            List<FrameRange> overhead,
            List<Physmap.Run> physmap) {}

    private final int domid;
    private final FrameSet owned;
    private final FrameSet onDemandCache;
    private final FrameSet overhead;
    private final Physmap physmap;
    private final ClaimBook claims = new ClaimBook();

    private long maxPages;
    private NodeSet nodeAffinity;
    private int lastNode;
    private List<Integer> vnodeToPnode = List.of();

    MemoryAccount(int domid, NodeSet nodeAffinity) {
        this.domid = domid;
        this.nodeAffinity = nodeAffinity;
        owned = new FrameSet();
        onDemandCache = new FrameSet();
        overhead = new FrameSet();
        physmap = new Physmap();
    }

    /** A copy, but for the claims. */
    MemoryAccount(MemoryAccount original) {
        domid = original.domid;
        owned = original.owned.copy();
        onDemandCache = original.onDemandCache.copy();
        overhead = original.overhead.copy();
        physmap = original.physmap.copy();
        maxPages = original.maxPages;
        nodeAffinity = original.nodeAffinity;
        lastNode = original.lastNode;
        vnodeToPnode = original.vnodeToPnode;
    }

    public int domid() {
        return domid;
    }

    /** The frames as they are now. Each list is the same one for as long as it stays as it is. */
    public Holdings holdings() {
        return new Holdings(owned.ranges(), onDemandCache.ranges(), overhead.ranges(), physmap.runs());
    }

    public long onDemandCachePages() {
        return onDemandCache.pages();
    }

    /** Its own pages, and those that Xen spends on it. */
    public long heldPages() {
        return pages() + overhead.pages();
    }

    /** The pages that count against the domain's maximum. */
    public long pages() {
        return owned.pages();
    }

    /** The domain's own frames, mapped or not. */
    FrameSet owned() {
        return owned;
    }

    /** Those of its own frames that wait to back a populate-on-demand entry. */
    FrameSet onDemandCache() {
        return onDemandCache;
    }

    /** The frames that Xen spends on the domain, such as its paging pool. They are not the domain's own. */
    FrameSet overhead() {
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
    }

    public NodeSet nodeAffinity() {
        return nodeAffinity;
    }

    public void setNodeAffinity(NodeSet nodes) {
        nodeAffinity = nodes;
    }

    /** The node of the latest allocation; the next one starts at the node after it. */
    public int lastNode() {
        return lastNode;
    }

    public void setLastNode(int node) {
        lastNode = node;
    }

    /** The physical node of each of the guest's vnodes; empty without vNUMA. */
    public List<Integer> vnodeToPnode() {
        return vnodeToPnode;
    }

    public void setVnodeToPnode(List<Integer> pnodes) {
        vnodeToPnode = List.copyOf(pnodes);
    }
}
