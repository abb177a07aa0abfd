package xlsim.libxl.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.HostUsbDevice;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Value;

/**
 * Finds how a host differs from its stored form. It compares the host with what it last saw of it, and keeps xenstore's
 * writes with a watch, so no operation has to report what it changed. Of the domains it compares those that were looked up: comparing all makes 10,000 creates take four times as long.
 */
final class ChangeTracker implements XenStore.Watch {
    /** What is compared. Each value is immutable. */
    private record Baseline(
            Dict smallParts,
            PciTree pci,
            List<HostUsbDevice> usb,
            String hide,
            boolean pcibackLoaded,
            Dom0Inventory inventory,
            Board board,
            String console) {}

    private final Host host;
    private final List<XenStoreCodec.Change> writes = new ArrayList<>();
    private final Map<Integer, DomainFingerprint> domains = new HashMap<>();
    private Baseline stored;
    private List<List<FrameRange>> storedFree;

    /** Begins to track a host that is as it is stored. */
    ChangeTracker(Host host) {
        this.host = host;
        stored = look();
        storedFree = freeFrames();
        for (Domain domain : host.xen().domains()) {
            domains.put(domain.id(), new DomainFingerprint(host, domain));
        }
        host.xen().forgetLookups();
        host.xen().xenstore().watch(this);
    }

    Host host() {
        return host;
    }

    @Override
    public void fired(String path, @Nullable String value) {
        writes.add(
                value == null
                        ? new XenStoreCodec.Change(XenStoreCodec.Kind.REMOVE, path, "")
                        : new XenStoreCodec.Change(XenStoreCodec.Kind.WRITE, path, value));
    }

    @Override
    public void permissionsSet(String path, String permissions) {
        writes.add(new XenStoreCodec.Change(XenStoreCodec.Kind.SET_PERMISSIONS, path, permissions));
    }

    /** Runs work that must change nothing. Several readers may do so at once. */
    <T> T read(Function<Host, T> work) {
        T result = work.apply(host);
        if (!changedParts(look(), changedDomains()).asMap().isEmpty()) {
            throw new IllegalStateException("work that only reads has changed the host");
        }
        return result;
    }

    /**
     * The record of the free frames that have changed since the last one, or null if none have. They change only along
     * with something else, so one such record can follow the changes of many transactions in their commit.
     */
    byte @Nullable [] takeFreeFrames() {
        List<List<FrameRange>> free = freeFrames();
        var parts = new Dict();
        for (int node = 0; node < free.size(); node++) {
            if (isReplaced(free.get(node), storedFree.get(node))) {
                parts.put(HostCodec.FREE + node, Ranges.encode(free.get(node)));
            }
        }
        storedFree = free;
        return parts.asMap().isEmpty() ? null : Packer.pack(parts);
    }

    /** The record of what has changed since the last one, but for the free frames; or null if nothing has. */
    byte @Nullable [] takeChanges(boolean newGeneration) {
        Baseline now = look();
        List<Integer> changed = changedDomains();
        Dict parts = changedParts(now, changed);
        for (int domid : changed) {
            Domain domain = host.xen().find(domid);
            if (domain == null) {
                domains.remove(domid);
            } else {
                domains.put(domid, new DomainFingerprint(host, domain));
            }
        }
        host.xen().forgetLookups();
        if (parts.asMap().isEmpty()) {
            return null;
        }
        stored = now;
        writes.clear();
        host.setGeneration(host.generation() + (newGeneration ? 1 : 0));
        return Packer.pack(parts.put("generation", host.generation()));
    }

    private List<List<FrameRange>> freeFrames() {
        Heap heap = host.xen().memory().heap();
        var free = new ArrayList<List<FrameRange>>();
        for (int node = 0; node < heap.nodeCount(); node++) {
            free.add(heap.freeRanges(node));
        }
        return free;
    }

    private Baseline look() {
        Xen xen = host.xen();
        return new Baseline(
                HostCodec.smallParts(host),
                xen.pci(),
                xen.dom0().usb(),
                xen.dom0().hide(),
                xen.dom0().isPcibackLoaded(),
                xen.dom0().inventory(),
                xen.board(),
                xen.console().text());
    }

    private Dict changedParts(Baseline now, List<Integer> changedDomains) {
        var parts = new Dict();
        for (Map.Entry<String, Value> part : now.smallParts().asMap().entrySet()) {
            if (!Arrays.equals(
                    part.getValue().asBytes(),
                    stored.smallParts().get(part.getKey()).asBytes())) {
                parts.put(part.getKey(), part.getValue());
            }
        }
        if (!now.pci().equals(stored.pci())
                || !now.usb().equals(stored.usb())
                || !now.hide().equals(stored.hide())
                || now.pcibackLoaded() != stored.pcibackLoaded()) {
            parts.put("devices", HardwareCodec.encodeDevices(host.xen()));
        }
        if (isReplaced(now.inventory(), stored.inventory())) {
            parts.putAll(InventoryCodec.encodeParts(now.inventory()));
        }
        if (!now.board().equals(stored.board())) {
            parts.put(BoardCodec.PART, BoardCodec.encode(now.board()));
        }
        if (!now.console().equals(stored.console())) {
            parts.put("console", now.console());
        }

        for (int domid : changedDomains) {
            Domain domain = host.xen().find(domid);
            parts.put(
                    HostCodec.DOMAIN + domid,
                    domain == null ? new Value.Null() : new Value.Blob(DomainCodec.encode(host, domain)));
        }
        return writes.isEmpty() ? parts : parts.put("writes", XenStoreCodec.encodeChanges(writes));
    }

    private List<Integer> changedDomains() {
        var changed = new ArrayList<Integer>();
        for (int domid : host.xen().lookedUp().toArray()) {
            if (hasChanged(domid)) {
                changed.add(domid);
            }
        }
        assert domains.keySet().stream().allMatch(domid -> changed.contains(domid) || !hasChanged(domid))
                : "a domain was changed through a reference from an earlier transaction";
        return changed;
    }

    private boolean hasChanged(int domid) {
        Domain domain = host.xen().find(domid);
        DomainFingerprint before = domains.get(domid);
        if (domain == null || before == null) {
            return domain != null || before != null;
        }
        return !before.matches(new DomainFingerprint(host, domain));
    }

    /** A record's generated {@code equals} would cost a one-shot command most of a bare JVM's start. */
    private static boolean isReplaced(Object now, Object before) {
        return now != before;
    }
}
