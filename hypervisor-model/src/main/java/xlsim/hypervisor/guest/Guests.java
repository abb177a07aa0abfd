package xlsim.hypervisor.guest;

import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.domain.GuestEvent;
import xlsim.hypervisor.domain.Vcpu;
import xlsim.hypervisor.memory.PageUse;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.qemu.Qemu;
import xlsim.hypervisor.xenstore.XenStore;

/** Lets guests react to what the toolstack has written to xenstore. */
public final class Guests {
    private final Xen xen;

    public Guests(Xen xen) {
        this.xen = xen;
    }

    /** Lets a domain run until it has nothing left to do. One that is paused, stopped or hung does nothing. */
    public void run(Domain domain) {
        if (domain.isRunnable() && domain.phase() == Domain.Phase.UNBOOTED) {
            boot(domain, GuestEvent.Kind.BOOTED);
        }
        if (domain.isResponsive() && domain.id() != 0) {
            Control.obey(xen.store(), domain);
        }
        if (!domain.isResponsive()) {
            return;
        }
        followAvailability(domain);
        new Qemu(domain).releaseAbandoned();
        long pages = domain.memory().physmap().guestFrames().pages();
        Balloon.adjust(xen, domain);
        long ballooned = domain.memory().physmap().guestFrames().pages();
        if (Math.abs(ballooned - pages) >= Pages.PER_MIB) {
            domain.note(GuestEvent.Kind.BALLOONED, Long.toString(Pages.toMib(ballooned)));
        }
        var rings = new Rings(xen);
        rings.update(domain);
        // Dom0 is never held up, so only a driver domain can have frontends that waited for it.
        if (domain.id() != 0) {
            rings.updateServedBy(domain);
        }
    }

    /** A guest's devices have changed: its backends and, if it can, the guest catch up. */
    public void devicesChanged(Domain domain) {
        new Rings(xen).update(domain);
    }

    /** A domain was destroyed: what it held goes, and so does what running backends held of it. */
    public void died(Domain domain) {
        var rings = new Rings(xen);
        rings.update(domain);
        rings.updateServedBy(domain);
    }

    /** Makes a new domain one whose software booted in another, and goes on when it is unpaused. */
    public void resumeElsewhere(Domain domain) {
        boot(domain, GuestEvent.Kind.RESUMED);
        followAvailability(domain);
    }

    private void boot(Domain domain, GuestEvent.Kind how) {
        domain.note(how, "");
        domain.setPhase(Domain.Phase.RUNNING);
        for (String feature : List.of("poweroff", "reboot", "suspend")) {
            xen.store().write(XenStore.domainPath(domain.id()) + "/control/feature-" + feature, "1");
        }
        if (domain.type() == DomainType.PV) {
            new Rings(xen).hold(domain, domain, PageUse.Type.PAGE_TABLE, "");
        }
    }

    private void followAvailability(Domain domain) {
        List<Vcpu> vcpus = domain.vcpus();
        // A kernel keeps the CPU that it booted on.
        for (int id = 1; id < vcpus.size(); id++) {
            String wish = xen.store().read(XenStore.domainPath(domain.id()) + "/cpu/" + id + "/availability");
            if (wish != null) {
                domain.setVcpu(id, vcpus.get(id).withOnline(wish.equals("online")));
            }
        }
    }
}
