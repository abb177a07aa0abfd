package xlsim.libxl.life;

import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.domain.GuestEvent;
import xlsim.hypervisor.domain.ShutdownReason;
import xlsim.hypervisor.guest.Control;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.Log;
import xlsim.libxl.domain.Domains;
import xlsim.libxl.schema.Choice;

/** Asks guests to shut down, suspend and resume, and sends them keys and triggers. */
public final class Power {
    private Power() {}

    /** Writes a request such as poweroff. One that a guest has not taken stays, for when it runs. */
    public static void request(Libxl libxl, int domid, String request) {
        Domain domain = libxl.domain(domid, "unable to get dominfo");
        if (domid == 0) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    0,
                    "shutting down the host is not modelled",
                    "`xl host-init --force` gives a fresh host");
        }
        Domains.requireBuilt(libxl, domain);
        if (!hasPvDrivers(domain)) {
            libxl.advise("the guest has not booted, so it has no PV drivers; `xl unpause` boots it");
            throw new LibxlException(ErrorCode.NOPARAVIRT);
        }
        boolean acknowledges = domain.isRunnable() && domain.phase() != Domain.Phase.ASLEEP;
        libxl.store().write(Control.shutdownPath(domid), request);
        libxl.xen().guests().run(domain);
        if (!acknowledges) {
            throw libxl.fail(
                    ErrorCode.TIMEDOUT,
                    Libxl.NO_DOMAIN,
                    "guest didn't acknowledge control request: -9",
                    whySilent(domain));
        }
    }

    public static void sysrq(Libxl libxl, Domain domain, String key) {
        libxl.store().write(Control.sysrqPath(domain.id()), key);
        libxl.xen().guests().run(domain);
    }

    public static void trigger(Libxl libxl, int domid, Control.Trigger trigger, int vcpu) {
        if (trigger == Control.Trigger.S3RESUME) {
            wake(libxl, libxl.domain(domid, "unable to get dominfo"));
            return;
        }
        try {
            Control.trigger(libxl.xen().domain(domid), trigger, vcpu);
        } catch (HypercallException e) {
            throw libxl.fail(domid, "Send trigger '" + Choice.label(trigger) + "' failed", e);
        }
    }

    /** Refuses a guest that could not be suspended. An HVM guest without PV drivers is stopped by Xen, unasked. */
    public static void requireSuspendable(Libxl libxl, Domain domain) {
        if (domain.id() == 0) {
            throw libxl.fail(ErrorCode.FAIL, 0, "dom0 cannot be suspended");
        }
        Domains.requireBuilt(libxl, domain);
        if (domain.shutdownReason() != null || (hasPvDrivers(domain) && !domain.isResponsive())) {
            throw libxl.fail(
                    ErrorCode.GUEST_TIMEDOUT,
                    domain.id(),
                    "guest didn't acknowledge suspend, cancelling request",
                    whySilent(domain));
        }
    }

    public static void suspend(Libxl libxl, Domain domain) {
        requireSuspendable(libxl, domain);
        Control.shutDown(domain, ShutdownReason.SUSPEND);
    }

    public static void resume(Libxl libxl, Domain domain) {
        ShutdownReason reason = domain.shutdownReason();
        if (reason != ShutdownReason.SUSPEND) {
            libxl.log()
                    .line(
                            "xc",
                            Log.Level.ERROR,
                            "Dom " + domain.id() + " not suspended: (shutdown "
                                    + (reason == null ? "0, reason 255" : "1, reason " + reason.code())
                                    + "): Internal error");
            throw libxl.fail(domain.id(), "xc_domain_resume failed", new HypercallException(Errno.EINVAL));
        }
        domain.setShutdownReason(null);
        domain.note(GuestEvent.Kind.RESUMED, "");
        libxl.xen().guests().run(domain);
    }

    private static void wake(Libxl libxl, Domain domain) {
        if (domain.type() != DomainType.HVM) {
            throw libxl.fail(ErrorCode.INVAL, domain.id(), "Send trigger 's3resume' failed, rc=-6");
        }
        if (domain.phase() != Domain.Phase.ASLEEP) {
            throw libxl.fail(
                    ErrorCode.QMP_GENERIC_ERROR, domain.id(), "Unable to wake up: guest is not in suspended state");
        }
        domain.setPhase(Domain.Phase.RUNNING);
        domain.note(GuestEvent.Kind.WOKE, "");
        libxl.xen().guests().run(domain);
    }

    private static boolean hasPvDrivers(Domain domain) {
        return domain.type() != DomainType.HVM || domain.phase() != Domain.Phase.UNBOOTED;
    }

    /** Why a guest does not answer, which a real xl takes a minute to find out. */
    public static String whySilent(Domain domain) {
        String state = domain.shutdownReason() != null
                ? "has shut down"
                : domain.isPaused() ? "is paused" : domain.phase() == Domain.Phase.ASLEEP ? "is asleep" : "hangs";
        return "the guest " + state + ", so it does not answer; the real xl waits for it before it fails";
    }
}
