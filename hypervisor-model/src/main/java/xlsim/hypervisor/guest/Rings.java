package xlsim.hypervisor.guest;

import java.util.HashSet;
import java.util.List;
import java.util.TreeSet;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.PageHold;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.PageUse;
import xlsim.hypervisor.xenstore.XenStore;

/** The shared rings of split devices: a frontend offers pages, and its backend references them while connected. */
final class Rings {
    private static final String INITIALISING = "1";
    private static final String CONNECTED = "4";

    private static final long FIRST_FRAME = 0x100;
    private static final int FIRST_GRANT = 8;

    private final Xen xen;
    private final XenStore store;

    Rings(Xen xen) {
        this.xen = xen;
        store = xen.xenstore();
    }

    /** Updates the guests for which a driver domain has a backend or holds a page. */
    void updateServedBy(Domain server) {
        var served = new TreeSet<Integer>();
        String backends = XenStore.domainPath(server.id()) + "/backend";
        if (!store.exists(backends)) {
            return;
        }
        for (Domain guest : xen.domains()) {
            for (PageHold hold : guest.holds()) {
                if (hold.holder() == server.id()) {
                    served.add(guest.id());
                }
            }
        }
        for (String kind : store.list(backends)) {
            for (Domain guest : xen.domains()) {
                if (store.exists(backends + "/" + kind + "/" + guest.id())) {
                    served.add(guest.id());
                }
            }
        }
        for (int domid : served) {
            update(xen.domain(domid));
        }
    }

    /** Drops the references of devices that are gone, and connects the devices whose two ends both run. */
    void update(Domain guest) {
        for (PageHold hold : guest.holds()) {
            Domain holder = xen.find(hold.holder());
            boolean closed = !hold.path().isEmpty() && !store.exists(hold.path());
            if (holder == null || holder.isDying() || (closed && holder.answersXenstore())) {
                guest.removeHold(hold);
                xen.memory().frames().unreference(guest.memory(), hold.mfn(), hold.type(), hold.count());
            }
        }
        xen.reap(guest);
        String devices = XenStore.domainPath(guest.id()) + "/device";
        for (String kind : guest.answersXenstore() ? store.list(devices) : List.<String>of()) {
            for (String id : store.list(devices + "/" + kind)) {
                connect(guest, kind, devices + "/" + kind + "/" + id);
            }
        }
    }

    /** References the guest's first unused kernel page, and returns its number among them, or -1 if it has none. */
    int hold(Domain guest, Domain holder, PageUse.Type type, String path) {
        var used = new HashSet<Long>();
        for (PageHold hold : guest.holds()) {
            used.add(hold.gfn());
        }
        long first = Balloon.kernelFrame(xen, guest) + FIRST_FRAME;
        long gfn = first;
        while (used.contains(gfn)) {
            gfn++;
        }
        try {
            long mfn = xen.memory().touch(guest.memory(), gfn);
            xen.memory().frames().reference(guest.memory(), mfn, type, 1);
            guest.addHold(new PageHold(holder.id(), gfn, mfn, type, path, 1));
            return (int) (gfn - first);
        } catch (HypercallException noSuchPage) {
            return -1;
        }
    }

    private void connect(Domain guest, String kind, String frontend) {
        String backend = store.read(frontend + "/backend");
        Domain server = xen.find((int) store.readNumber(frontend + "/backend-id", -1));
        if (backend == null
                || server == null
                || !server.answersXenstore()
                || !store.exists(backend)
                || !INITIALISING.equals(store.read(frontend + "/state"))) {
            return;
        }
        boolean network = kind.equals("vif");
        boolean isPlugged =
                !(network || kind.equals("vbd")) || "connected".equals(store.read(backend + "/hotplug-status"));
        // netfront connects as soon as its backend waits for it, whatever has become of the script.
        if (!isPlugged && !(network && "2".equals(store.read(backend + "/state")))) {
            return;
        }
        int ring = 0;
        for (String name : network ? List.of("tx-ring-ref", "rx-ring-ref") : List.of("ring-ref")) {
            ring = hold(guest, server, PageUse.Type.WRITABLE, backend);
            if (ring < 0) {
                return;
            }
            store.write(frontend + "/" + name, FIRST_GRANT + (long) ring);
        }
        // Linux's netfront has an event channel for each direction, and so writes none called event-channel.
        store.write(frontend + (network ? "/event-channel-rx" : "/event-channel"), FIRST_GRANT + (long) ring);
        store.write(frontend + "/state", CONNECTED);
        if (isPlugged) {
            store.write(backend + "/state", CONNECTED);
        }
        guest.addEvent(GuestEvent.Kind.CONNECTED, kind + " " + frontend.substring(frontend.lastIndexOf('/') + 1));
    }
}
