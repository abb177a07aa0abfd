package xlsim.hypervisor.guest;

import static java.util.Objects.requireNonNullElse;

import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.domain.GuestEvent;
import xlsim.hypervisor.domain.ShutdownReason;
import xlsim.hypervisor.xenstore.XenStore;

/** What a guest's kernel does about the requests in its control directory, and about buttons. */
public final class Control {
    /** What {@code XEN_DOMCTL_sendtrigger} and QEMU's wake-up can send. */
    public enum Trigger {
        UNKNOWN,
        POWER,
        SLEEP,
        NMI,
        INIT,
        RESET,
        S3RESUME
    }

    private Control() {}

    public static String shutdownPath(int domid) {
        return XenStore.domainPath(domid) + "/control/shutdown";
    }

    public static String sysrqPath(int domid) {
        return XenStore.domainPath(domid) + "/control/sysrq";
    }

    /** The guest stops of its own accord. */
    public static void shutDown(Domain domain, ShutdownReason reason) {
        domain.note(GuestEvent.Kind.SHUT_DOWN, reason.name());
        domain.setShutdownReason(reason);
    }

    /** Sends a trigger. A guest that does not answer loses it. */
    public static void trigger(Domain domain, Trigger trigger, int vcpu) {
        if (vcpu < 0 || vcpu >= domain.vcpus().size()) {
            throw new HypercallException(Errno.ESRCH);
        }
        boolean button = trigger == Trigger.POWER || trigger == Trigger.SLEEP;
        if (trigger == Trigger.INIT || trigger == Trigger.RESET) {
            throw new HypercallException(Errno.ENOSYS);
        }
        if (button ? domain.type() == DomainType.PV : trigger != Trigger.NMI) {
            throw new HypercallException(Errno.EINVAL);
        }
        if (!domain.isResponsive() || domain.id() == 0) {
            return;
        }
        if (trigger == Trigger.POWER) {
            shutDown(domain, ShutdownReason.POWEROFF);
        } else if (trigger == Trigger.NMI) {
            domain.note(GuestEvent.Kind.NMI, Integer.toString(vcpu));
        } else if (domain.type() == DomainType.HVM) {
            domain.note(GuestEvent.Kind.SLEPT, "");
            domain.setPhase(Domain.Phase.ASLEEP);
        }
    }

    /** Takes the requests that wait, which acknowledges them. */
    static void obey(XenStore store, Domain domain) {
        String key = take(store, sysrqPath(domain.id()));
        if (!key.isEmpty()) {
            domain.note(GuestEvent.Kind.SYSRQ, key);
        }
        ShutdownReason reason =
                switch (key) {
                    case "c" -> ShutdownReason.CRASH;
                    case "b" -> ShutdownReason.REBOOT;
                    case "o" -> ShutdownReason.POWEROFF;
                    default ->
                        switch (take(store, shutdownPath(domain.id()))) {
                            case "poweroff", "halt" -> ShutdownReason.POWEROFF;
                            case "reboot" -> ShutdownReason.REBOOT;
                            case "suspend" -> ShutdownReason.SUSPEND;
                            default -> null;
                        };
                };
        if (reason != null) {
            shutDown(domain, reason);
        }
    }

    private static String take(XenStore store, String path) {
        String request = requireNonNullElse(store.read(path), "");
        if (!request.isEmpty()) {
            store.write(path, "");
        }
        return request;
    }
}
