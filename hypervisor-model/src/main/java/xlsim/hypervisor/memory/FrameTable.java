package xlsim.hypervisor.memory;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;

/** The state of single pages: references and offlining. A page that is plainly free or plainly owned has no entry. */
public final class FrameTable {
    /** Where a page stands between being in service and being out of it. */
    public enum Status {
        ONLINE,
        /** In use, and to go offline when it is freed. */
        OFFLINING,
        OFFLINE
    }

    private final Heap heap;
    private final Collection<MemoryAccount> accounts;
    private final TreeMap<Long, PageUse> uses = new TreeMap<>();
    private final FrameSet offlining = new FrameSet();
    private final FrameSet offline = new FrameSet();

    FrameTable(Heap heap, Collection<MemoryAccount> accounts) {
        this.heap = heap;
        this.accounts = accounts;
    }

    /** The pages that have references, by frame. */
    public SortedMap<Long, PageUse> uses() {
        return uses;
    }

    public FrameSet offlining() {
        return offlining;
    }

    public FrameSet offline() {
        return offline;
    }

    public PageUse use(long mfn) {
        return uses.getOrDefault(mfn, PageUse.UNUSED);
    }

    public Status status(long mfn) {
        if (offline.contains(mfn)) {
            return Status.OFFLINE;
        }
        return offlining.contains(mfn) ? Status.OFFLINING : Status.ONLINE;
    }

    public @Nullable MemoryAccount ownerOf(long mfn) {
        for (MemoryAccount account : accounts) {
            if (account.owned().contains(mfn)) {
                return account;
            }
        }
        return null;
    }

    /** Takes a reference on a domain's page, which keeps the page from being freed. */
    public void reference(MemoryAccount owner, long mfn, PageUse.Type type) {
        if (!owner.owned().contains(mfn) || use(mfn).released()) {
            throw new HypercallException(Errno.EINVAL);
        }
        uses.put(mfn, use(mfn).acquire(type));
        owner.markChanged();
    }

    /** Drops a reference, and with the last one frees a page that its owner has given up. */
    public void unreference(MemoryAccount owner, long mfn, PageUse.Type type) {
        if (!owner.owned().contains(mfn)) {
            throw new HypercallException(Errno.EINVAL);
        }
        PageUse after = use(mfn).drop(type);
        owner.markChanged();
        if (after.references() > 0) {
            uses.put(mfn, after);
        } else {
            uses.remove(mfn);
            if (after.released()) {
                release(owner, FrameRange.of(mfn, 1));
            }
        }
    }

    /** Takes a page out of service: at once if it is free, and otherwise when it is freed. */
    public Status takeOffline(long mfn) {
        int node = ramNode(mfn);
        var page = FrameRange.of(mfn, 1);
        if (heap.isFree(mfn)) {
            heap.node(node).takeExactly(page);
            offline.add(page);
            heap.claims().recall(node, accounts);
        } else if (!offline.contains(mfn)) {
            if (!canGoOffline(mfn)) {
                throw new HypercallException(Errno.EPERM);
            }
            offlining.add(page);
        }
        return status(mfn);
    }

    /** Takes all the free pages of a node out of service. */
    public void takeNodeOffline(int node) {
        for (FrameRange range : heap.freeRanges(node)) {
            heap.node(node).takeExactly(range);
            offline.add(range);
        }
        heap.claims().recall(node, accounts);
    }

    /** Puts a page back into service, and returns the status that it had. */
    public Status bringOnline(long mfn) {
        int node = ramNode(mfn);
        Status before = status(mfn);
        var page = FrameRange.of(mfn, 1);
        offlining.remove(page);
        offline.remove(page);
        if (before == Status.OFFLINE) {
            heap.node(node).free(page);
        }
        return before;
    }

    /** A domain gives frames up. Those that are still referenced stay its own until the references go. */
    public void release(MemoryAccount owner, FrameRange range) {
        FrameSet unreferenced = FrameSet.of(List.of(range));
        for (Map.Entry<Long, PageUse> entry :
                uses.subMap(range.start(), range.end()).entrySet()) {
            PageUse use = entry.getValue();
            entry.setValue(new PageUse(use.references(), use.type(), use.typeCount(), true));
            unreferenced.remove(FrameRange.of(entry.getKey(), 1));
        }
        for (FrameRange part : unreferenced.ranges()) {
            owner.owned().remove(part);
            free(part);
        }
    }

    /** Returns frames to the heap, but for those that were waiting to go offline. */
    void free(FrameRange range) {
        List<FrameRange> leaving = offlining.within(range);
        offlining.removeAll(leaving);
        offline.addAll(leaving);
        FrameSet staying = FrameSet.of(List.of(range));
        staying.removeAll(leaving);
        for (FrameRange part : staying.ranges()) {
            heap.free(part);
        }
    }

    private int ramNode(long mfn) {
        int node = heap.nodeOf(mfn);
        if (node < 0) {
            throw new HypercallException(Errno.EINVAL);
        }
        return node;
    }

    /** What Xen took for itself at boot is never freed, so it can never go offline. */
    public boolean canGoOffline(long mfn) {
        for (MemoryAccount account : accounts) {
            if (account.owned().contains(mfn) || account.overhead().contains(mfn)) {
                return true;
            }
        }
        return heap.isFree(mfn) || offline.contains(mfn);
    }
}
