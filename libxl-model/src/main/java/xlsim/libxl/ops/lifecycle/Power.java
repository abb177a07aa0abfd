package xlsim.libxl.ops.lifecycle;

import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Trigger;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.qmp.Qmp;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.TimeLimit;

/** Asks guests to shut down, suspend and resume, and sends them keys and triggers. */
public final class Power {
    private Power() {}

    /** Writes a request such as poweroff. One that a guest has not taken stays, for when it runs. */
    @Counterpart("libxl__domain_pvcontrol")
    public static void request(Libxl libxl, int domid, String request) {
        Domain domain = libxl.xen().find(domid);
        if (domain == null) {
            throw new LibxlException(
                    ErrorCode.FAIL, new DomainFailure.NotFound(domid, DomainFailure.Lookup.DOMAIN_TYPE));
        }
        if (domid == 0) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.IsDom0(DomainFailure.Operation.SHUT_DOWN));
        }
        DomainState.requireBuilt(libxl, domain);
        if (DomainState.warnIfWithoutState(libxl, domain) || !hasPvDrivers(domain)) {
            throw new LibxlException(
                    ErrorCode.NOPARAVIRT, new PowerFailure.NoPvDrivers(domid, DomainState.noResponseCause(domain)));
        }
        libxl.awaitBoot(domain, TimeLimit.GUEST);
        // A hung guest's kernel still takes the request. It is its programs that never end.
        boolean acknowledges = domain.isRunnable() && domain.hasDrivers() && domain.phase() != GuestPhase.ASLEEP;
        libxl.xenstore().write(XenStore.controlPath(domid, "shutdown"), request);
        libxl.guests().run(domain);
        if (!acknowledges) {
            libxl.waitOut(TimeLimit.GUEST);
            throw new LibxlException(
                    ErrorCode.TIMEDOUT, new PowerFailure.RequestUnanswered(DomainState.noResponseCause(domain)));
        }
    }

    public static void sysrq(Libxl libxl, Domain domain, String key) {
        libxl.xenstore().write(XenStore.controlPath(domain.id(), "sysrq"), key);
        libxl.guests().run(domain);
    }

    public static void trigger(Libxl libxl, int domid, Trigger trigger, int vcpu) {
        if (!Arch.of(libxl.xen().platform()).hasTriggers()) {
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new PowerFailure.TriggerRefused(domid, trigger, HypercallCheck.TRIGGER_UNIMPLEMENTED));
        }
        if (trigger == Trigger.S3RESUME) {
            wake(libxl, libxl.domain(domid, DomainFailure.Lookup.DOMAIN_TYPE));
            return;
        }
        try {
            libxl.guests().trigger(libxl.xen().domain(domid), trigger, vcpu);
        } catch (HypercallException e) {
            throw new LibxlException(ErrorCode.FAIL, new PowerFailure.TriggerRefused(domid, trigger, e.check()));
        }
    }

    /** Refuses a guest that could not be suspended. An HVM guest without PV drivers is stopped by Xen, unasked. */
    @Counterpart("libxl__domain_suspend")
    static void requireSuspendable(Libxl libxl, Domain domain) {
        if (domain.id() == 0) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.IsDom0(DomainFailure.Operation.SUSPEND));
        }
        DomainState.requireBuilt(libxl, domain);
        if (hasPvDrivers(domain)) {
            libxl.awaitBoot(domain, TimeLimit.GUEST);
        }
        if (domain.shutdownReason() != null || (hasPvDrivers(domain) && !domain.answersXenstore())) {
            libxl.waitOut(TimeLimit.GUEST);
            throw new LibxlException(
                    ErrorCode.GUEST_TIMEDOUT,
                    new PowerFailure.SuspendUnanswered(domain.id(), DomainState.noResponseCause(domain)));
        }
    }

    public static void suspend(Libxl libxl, Domain domain) {
        requireSuspendable(libxl, domain);
        libxl.guests().shutDown(domain, ShutdownReason.SUSPEND);
    }

    @Counterpart("libxl__domain_resume")
    public static void resume(Libxl libxl, Domain domain) {
        if (domain.shutdownReason() != ShutdownReason.SUSPEND) {
            throw new LibxlException(
                    ErrorCode.FAIL, new PowerFailure.NotSuspended(domain.id(), domain.shutdownReason()));
        }
        libxl.guests().resume(domain);
    }

    private static void wake(Libxl libxl, Domain domain) {
        if (domain.type() != DomainType.HVM) {
            throw new LibxlException(ErrorCode.INVAL, new PowerFailure.WakeNeedsHvm(domain.id()));
        }
        try (var qmp = new Qmp(libxl, domain, QemuFailure.Operation.WAKE)) {
            qmp.call("system_wakeup");
        }
    }

    /** libxl can tell only of an HVM guest, and takes any other to have them. */
    @Counterpart("libxl__domain_pvcontrol_available")
    private static boolean hasPvDrivers(Domain domain) {
        return domain.type() != DomainType.HVM || domain.hasDrivers();
    }
}
