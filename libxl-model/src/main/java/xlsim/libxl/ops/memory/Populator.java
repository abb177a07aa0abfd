package xlsim.libxl.ops.memory;

import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.value.Claim;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.MemFlags;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.layout.GuestLayout;

/** Backs a guest's layout with memory as Xen's domain builder does: with the largest extents that can be had. */
@Counterpart({"meminit_hvm", "meminit_pv", "populate_pfns"})
public final class Populator {
    private static final int[] ORDERS = {Pages.ORDER_1G, Pages.ORDER_2M, 0};

    private final Memory memory;
    private final MemoryAccount account;
    private final GuestLayout layout;
    private final int firstOrder;
    private int failedNode = MemFlags.NO_NODE;

    /**
     * A populator of a guest.
     *
     * @param streamed whether the memory comes from a migration stream, whose receiver allocates single pages
     */
    public Populator(Xen xen, Domain domain, GuestLayout layout, boolean streamed) {
        this.layout = layout;
        memory = xen.memory();
        account = domain.memory();
        int largest = domain.type() == DomainType.PV ? 1 : 0;
        firstOrder = streamed ? ORDERS.length - 1 : largest;
    }

    /** The pages that the guest still lacks. */
    public long missingPages() {
        return Math.max(0, layout.pages() - account.pages());
    }

    /**
     * Populates up to a number of the missing pages, from the bottom up.
     *
     * @param node the only node to take them from, or {@link MemFlags#NO_NODE} for the builder's own choice: a vnode's
     *     physical node, then the nodes that the guest has claims on, then its node affinity
     * @return false if the memory ran out; what was allocated until then stays
     */
    public boolean populate(long pages, int node) {
        long left = Math.min(pages, missingPages());
        if (layout.onDemandPages() > 0) {
            return fillCache(left, node);
        }
        FrameSet present = account.physmap().guestFrames();
        for (GuestLayout.Range range : layout.ram()) {
            FrameSet gaps = FrameSet.of(List.of(range.frames()));
            gaps.removeAll(present.within(range.frames()));
            for (FrameRange gap : gaps.ranges()) {
                long next = gap.start();
                while (left > 0 && next < gap.end()) {
                    MemFlags flags = source(node, range.vnode());
                    long count = atMostClaimed(Math.min(left, gap.end() - next), flags, node, range.vnode());
                    if (!fill(next, next + count, firstOrder, flags)) {
                        failedNode =
                                flags.virtualNode() ? account.vnodeToPnode().get(flags.node()) : flags.node();
                        return false;
                    }
                    next += count;
                    left -= count;
                }
            }
        }
        return true;
    }

    /** How many of the missing pages, at least some and at least one, lie below the next 1 GiB boundary after them. */
    public long pagesUpToBoundary(long atLeast) {
        long done = account.pages();
        long wanted = done + Math.max(1, atLeast);
        long passed = 0;
        for (GuestLayout.Range range : layout.ram()) {
            FrameRange frames = range.frames();
            if (wanted <= passed + frames.pages()) {
                return passed
                        + Math.min(frames.end(), Pages.alignUp(frames.start() + wanted - passed, Pages.ORDER_1G))
                        - frames.start()
                        - done;
            }
            passed += frames.pages();
        }
        return missingPages();
    }

    /** The one node that had to give the memory which ran out, or {@link MemFlags#NO_NODE}. */
    public int failedNode() {
        return failedNode;
    }

    /** Adds the pages that the builder itself needs in an HVM or PVH guest. */
    public boolean addSpecialPages(FrameRange frames) {
        return fill(frames.start(), frames.end(), ORDERS.length - 1, MemFlags.NONE);
    }

    private MemFlags source(int node, int vnode) {
        if (node != MemFlags.NO_NODE) {
            return MemFlags.exactly(node);
        }
        if (vnode != MemFlags.NO_NODE) {
            return MemFlags.exactly(vnode).asVirtualNode();
        }
        for (Claim claim : account.claims().entries()) {
            if (!claim.isGlobal()) {
                return MemFlags.exactly(claim.target());
            }
        }
        return MemFlags.NONE;
    }

    private long atMostClaimed(long pages, MemFlags flags, int node, int vnode) {
        boolean byClaim = node == MemFlags.NO_NODE && vnode == MemFlags.NO_NODE && flags.exactNode();
        return byClaim ? Math.min(pages, account.claims().on(flags.node())) : pages;
    }

    private boolean fill(long start, long end, int level, MemFlags flags) {
        int order = ORDERS[level];
        if (order == 0) {
            return memory.populatePhysmap(account, start, end - start, 0, flags) == end - start;
        }
        long first = Pages.alignUp(start, order);
        long last = Pages.alignDown(end, order);
        if (first >= last) {
            return fill(start, end, level + 1, flags);
        }
        if (!fill(start, first, level + 1, flags)) {
            return false;
        }
        long done = memory.populatePhysmap(account, first, (last - first) >> order, order, flags);
        return fill(first + (done << order), end, level + 1, flags);
    }

    private boolean fillCache(long pages, int node) {
        for (GuestLayout.Range range : layout.ram()) {
            memory.populatePhysmap(
                    account, range.frames().start(), range.frames().pages(), 0, MemFlags.ON_DEMAND);
        }
        long left = pages;
        while (left > 0) {
            MemFlags flags = source(node, MemFlags.NO_NODE);
            long count = atMostClaimed(left, flags, node, MemFlags.NO_NODE);
            if (memory.growOnDemandCache(account, count, flags) < count) {
                return false;
            }
            left -= count;
        }
        return true;
    }
}
