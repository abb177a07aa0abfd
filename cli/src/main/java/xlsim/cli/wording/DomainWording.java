package xlsim.cli.wording;

import xlsim.cfg.catalogue.Cause;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.lines.Causes;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.InstallationLine;
import xlsim.cfg.catalogue.lines.QemuCauses;
import xlsim.cfg.catalogue.lines.SchedLine;
import xlsim.hypervisor.board.ArmSettings;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.hardware.Altp2mSupport;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.util.schema.Choice;

/** The words for a domain that cannot be found, made, named or paused. */
final class DomainWording {
    static final String NO_HVM =
            "this host runs only PV guests: HVM and PVH need Intel VT-x or AMD-V, which its CPU lacks or its firmware has turned off";

    private static final Wordings<DomainFailure, Message> DOMAIN_FAILURES = new Wordings<DomainFailure, Message>()
            .on(DomainFailure.NotFound.class, missing -> Message.about(
                            missing.domid(), lookup(missing.lookup()), Errno.ESRCH)
                    .before(Change.DOMAIN_LOOKUP_LINES, oldLookup(missing.domid(), missing.lookup())))
            .on(DomainFailure.CreateRefused.class, refused -> {
                Message line =
                        Message.of(DomainLine.CREATION_FAILED, refused.check().errno());
                // The old libxl makes the domain first, and then moves it to its pool.
                return (refused.check() == HypercallCheck.CREATE_IN_EMPTY_POOL
                                ? line.before(
                                        Change.CREATE_IN_POOL,
                                        Message.about(refused.domid(), DomainLine.MOVE_FAILED, Errno.ENOENT))
                                : line)
                        .hint(cause(refused))
                        .because(kindOf(refused));
            })
            .on(DomainFailure.NameTaken.class, taken -> Message.about(
                            taken.domid(), DomainLine.NAME_TAKEN, taken.name())
                    .hint("domain " + taken.holder() + " has that name; destroy or rename it, or choose another"))
            .on(DomainFailure.NoLogFile.class, LogWording::of)
            .on(DomainFailure.TooFewEventChannels.class, ports -> eventChannels(ports))
            .on(DomainFailure.RecentDomid.class, recent -> Message.about(
                            recent.domid(), DomainLine.DOMAIN_ID_RECENTLY_USED, Errno.EOPNOTSUPP)
                    .hint("id " + recent.domid() + " may be used again in " + recent.secondsLeft()
                            + " s, and each try for it starts that wait anew; `xl host-clock +" + recent.secondsLeft()
                            + "s` skips it"))
            .on(DomainFailure.DomidInUse.class, taken -> Message.about(
                            taken.domid(), DomainLine.CREATION_FAILED, Errno.EEXIST)
                    .hint("the guest was saved or sent with -D, and a domain has its id")
                    .because(Causes.DOMID_IN_USE))
            .on(DomainFailure.Dying.class, dying -> Message.about(dying.domid(), DomainLine.DOMAIN_IS_DYING)
                    .hint("it goes when its backends let go of its pages"))
            .on(DomainFailure.NotBuilt.class, unbuilt -> Message.about(
                            unbuilt.domid(), DomainLine.DOMAIN_IS_NOT_BUILT_YET)
                    .hint("`xl populate` finishes the build"))
            .on(DomainFailure.IsDom0.class, dom0 -> switch (dom0.operation()) {
                case DESTROY ->
                    Message.of(DomainLine.XC_DOMAIN_PAUSE_FAILED)
                            .hint("the domain that runs the toolstack cannot be destroyed");
                case SHUT_DOWN ->
                    Message.of(DomainLine.SHUTTING_DOWN_HOST_IS_NOT_MODELLED)
                            .hint("`xl host-init --force` gives a fresh host");
                case SUSPEND -> Message.of(DomainLine.DOM0_CANNOT_BE_SUSPENDED);
            })
            .on(DomainFailure.PauseRefused.class, pause -> {
                Message message = Message.about(
                        pause.domid(), DomainLine.PAUSING_DOMAIN, pause.check().errno());
                return pause.check() == HypercallCheck.TOO_MANY_PAUSES
                        ? message.hint("pauses add up, and Xen counts at most " + XenLimits.MAX_PAUSES)
                        : message;
            })
            .on(DomainFailure.UnpauseRefused.class, unpause -> Message.about(
                            unpause.domid(),
                            DomainLine.UNPAUSING_DOMAIN,
                            unpause.check().errno())
                    .hint("the domain is not paused"));

    private DomainWording() {}

    static Message of(DomainFailure failure) {
        return DOMAIN_FAILURES.of(failure);
    }

    private static Message eventChannels(DomainFailure.TooFewEventChannels ports) {
        boolean hvm = ports.type() == DomainType.HVM;
        Message first = ports.noConsole() ? Message.of(DomainLine.NO_EVENT_CHANNEL) : Message.NONE;
        return first.then(
                        hvm
                                ? QemuWording.of(new QemuFailure.SpawnFailed(ports.domid()))
                                : Message.of(InstallationLine.NO_CONSOLE, ports.domid()))
                .hint("max_event_channels=" + ports.limit() + " is too few: "
                        + (hvm ? "xenstore, the console and QEMU" : "xenstore and the console") + " need "
                        + ports.needed() + ", and the guest's kernel several more for each vCPU and device")
                .because(QemuCauses.CHANNELS);
    }

    private static Entry lookup(DomainFailure.Lookup lookup) {
        return switch (lookup) {
            case DOMAIN_INFO, VCPU_SET, USER_DATA, DESTROY -> DomainLine.GETTING_INFO;
            case DOMAIN_TYPE -> DomainLine.UNABLE_TO_GET_DOMINFO;
            case VCPU_LIST -> DomainLine.GETTING_DOMINFO;
            case VCPU_AFFINITY -> SchedLine.SETTING_VCPU_AFFINITY;
            case SCHEDULER -> DomainLine.GET_DOMAININFO_FAILED;
        };
    }

    /** The old libxl lists the domains from an id on, so an id that is not there is no error of Xen's. */
    private static Message oldLookup(int domid, DomainFailure.Lookup lookup) {
        return switch (lookup) {
            case DOMAIN_INFO -> Message.NONE;
            case SCHEDULER -> Message.of(DomainLine.GETINFOLIST_FAILED_0, Errno.ENOENT);
            case USER_DATA -> Message.of(DomainLine.UNABLE_TO_FIND_DOMAIN_INFO, domid);
            case DESTROY -> Message.about(domid, DomainLine.NON_EXISTENT);
            case DOMAIN_TYPE -> Message.of(DomainLine.UNABLE_TO_GET_DOMAIN_TYPE, domid);
            case VCPU_LIST -> Message.about(domid, DomainLine.GETTING_INFOLIST, Errno.ENOENT);
            case VCPU_SET -> Message.about(domid, DomainLine.GETTING_INFO_LIST, Errno.ENOENT);
            case VCPU_AFFINITY -> Message.about(domid, lookup(lookup), Errno.ESRCH);
        };
    }

    private static Cause kindOf(DomainFailure.CreateRefused refused) {
        return switch (refused.check()) {
            case DOMID_IN_USE -> Causes.DOMID_IN_USE;
            case NO_MEMORY -> Causes.NO_MEMORY;
            case CREATE_IN_EMPTY_POOL, NO_SUCH_POOL -> Causes.EMPTY_POOL;
            case GUEST_TYPE_UNSUPPORTED -> refused.type() == DomainType.PV ? Causes.UNSUPPORTED : Causes.NO_HVM;
            default -> Causes.UNSUPPORTED;
        };
    }

    private static String cause(DomainFailure.CreateRefused refused) {
        return switch (refused.check()) {
            case DOMID_IN_USE -> "the guest is to keep its id, and another domain has that";
            case NO_FREE_DOMID -> "every domain id is in use";
            case NO_MEMORY -> "Xen has no memory left for its own record of the domain";
            case NO_VCPUS -> "a guest needs at least one vCPU";
            case TOO_MANY_VCPUS ->
                "Xen gives a guest of type " + Choice.label(refused.type()) + " at most "
                        + XenLimits.maxVcpus(refused.type()) + " vCPUs";
            case GUEST_TYPE_UNSUPPORTED ->
                refused.type() == DomainType.PV
                        ? "this host cannot run guests of type pv; see virt_caps in `xl info`"
                        : NO_HVM;
            case NO_GRANT_FRAMES -> "max_grant_frames must be at least 1";
            case BAD_GRANT_VERSION -> "max_grant_version must be 1 or 2";
            case NESTING_WITHOUT_HAP -> "nestedhvm=1 needs hap=1";
            case NESTING_UNSUPPORTED -> "this host's CPUs do not support nestedhvm=1";
            case ALTP2M_NOT_BOOTED -> "altp2m= needs altp2m on Xen's command line";
            case ALTP2M_UNSUPPORTED -> "altp2m= needs Intel's CPUs";
            case ALTP2M_WITHOUT_HAP -> "altp2m= needs an HVM or PVH guest with hap=1";
            case BAD_ALTP2M_COUNT ->
                "altp2m= needs an altp2m_count from 1 to " + Altp2mSupport.MAX_VIEWS
                        + ", and only an HVM guest has one by default";
            case ALTP2M_COUNT_WITHOUT_MODE -> "altp2m_count needs altp2m=";
            case VMTRACE_UNSUPPORTED -> "this host's CPUs do not support vmtrace_buf_kb=";
            case SHADOW_UNSUPPORTED -> "hap=0 needs shadow paging, which this Xen was built without";
            case X86_FEATURE_ON_ARM -> "an Arm host has no hap=0, nestedhvm=, altp2m= or vmtrace_buf_kb=; drop it";
            case GRANT_VERSION_UNSUPPORTED ->
                "Xen on Arm has only version 1 of the grant tables; drop max_grant_version=";
            case VCPUS_BEYOND_GIC -> "a guest with a GICv2 has at most " + Gic.maxVcpus(2) + " vCPUs; give it fewer";
            case GIC_UNSUPPORTED ->
                "this board's GIC cannot give a guest that version; drop gic_version= to get the board's own";
            case TOO_MANY_SPIS ->
                "a guest has at most " + ArmSettings.MAX_SPIS
                        + " shared interrupts; lower nr_spis=, and keep irqs= below "
                        + (ArmSettings.MAX_SPIS + Gic.FIRST_SPI);
            case TEE_UNSUPPORTED -> "this Xen has not found that TEE, or was built without it; drop tee=";
            case CREATE_IN_EMPTY_POOL -> "the guest's pool has no CPU";
            case NO_SUCH_POOL -> "this host has no pool of the guest's poolid";
            default -> "Xen's check " + Choice.hyphenated(refused.check()) + " failed";
        };
    }
}
