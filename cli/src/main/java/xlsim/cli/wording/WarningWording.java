package xlsim.cli.wording;

import java.util.StringJoiner;
import xlsim.cfg.catalogue.lines.ProgressLine;
import xlsim.cfg.catalogue.lines.SettingLine;
import xlsim.cfg.catalogue.lines.WarningLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Altp2mSupport;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.failure.QemuRefusal;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.placement.Candidate;
import xlsim.libxl.api.placement.Demand;
import xlsim.libxl.api.placement.Placement;

/** The words for what an operation met and went on after. */
public final class WarningWording {
    private static final Wordings<Warning, Message> WARNINGS = new Wordings<Warning, Message>()
            .and(DeviceWarningWording.WARNINGS)
            .and(Dom0WarningWording.WARNINGS)
            .and(MigrationWording.WARNINGS)
            .on(Warning.OfBoard.class, BoardWording::of)
            .on(Warning.OverGuestsOwn.class, BoardWording::of)
            .on(Warning.NoToolstackState.class, BoardWording::of)
            .on(
                    Warning.VcpusKept.class,
                    kept -> Message.onlyHint(
                            "xl never takes a vCPU from an HVM guest, so it keeps its " + kept.count()))
            .on(Warning.StepFailed.class, step -> FailureWording.of(step.failure()))
            .on(Warning.RestartFailed.class, restart -> {
                Message cause = FailureWording.of(restart.failure());
                return Message.onlyHint(restart.name() + " could not be restarted: " + cause.summary())
                        .then(cause.withoutLines());
            })
            .on(
                    Warning.LabelIgnored.class,
                    ignored -> Message.of(WarningLine.XSM_DISABLED_NOT_SUPPORTED, key(ignored.label())))
            .on(Warning.FirstChannelLost.class, lost -> Message.about(
                            lost.domid(), SettingLine.PRIMARY_CONSOLE_HAS_INVALID_CONFIGURATION)
                    .hint("before Xen " + Change.FIRST_CHANNEL.release()
                            + ", a defect in xl loses a guest's first channel; put a spare one before it"))
            .on(
                    Warning.MonitorEnded.class,
                    monitor -> Message.onlyHint("before Xen " + Change.MONITOR_SURVIVES_SUSPEND.release()
                            + ", xl stops watching a guest once it has been suspended, so " + monitor.name()
                            + " will stay down at its next reboot or crash"))
            .on(
                    Warning.RestartsSkipped.class,
                    skipped -> Message.onlyHint(
                            skipped.name() + " was due to restart " + skipped.count()
                                    + " more times since the last command; those were left out, so its id is lower than it would be"))
            .on(
                    Warning.FromLaterXen.class,
                    later -> Message.onlyHint(
                            "the guest comes from Xen " + later.origin() + " to " + later.here()
                                    + ", which Xen does not support; a real host refuses it if it has CPU features or QEMU state that are new"))
            .on(Warning.PvOnArm.class, any -> Message.of(WarningLine.CONVERTING_PV_GUEST_TO_PVH)
                    .then(Message.of(WarningLine.ARM_GUEST_ARE_NOW_PVH))
                    .then(Message.of(WarningLine.PLEASE_FIX_YOUR_CONFIGURATION_FILE_TOOLSTACK))
                    .hint("write type=\"pvh\", or leave type= out"))
            .on(
                    Warning.SmallPagingPool.class,
                    pool -> Message.onlyHint(
                            "shadow_memory is " + pool.kib() / 1024 + " MiB, and the default for this guest is "
                                    + (pool.defaultKib() + 1023) / 1024 + " MiB; remove the line"))
            .on(
                    Warning.VcpusExceedCpus.class,
                    crowd -> Message.onlyHint(crowd.vcpus() + " vCPUs have only " + Text.count(crowd.cpus(), "CPU")
                            + " to run on, so they will wait for one another"))
            .on(
                    Warning.Altp2mInactive.class,
                    altp2m -> Message.onlyHint("the guest starts, but altp2m does not work "
                            + (altp2m.support() == Altp2mSupport.NOT_INTEL
                                    ? "without Intel's CPUs"
                                    : "until Xen is booted with altp2m on its command line")))
            .on(
                    Warning.OnDemandWithoutBalloon.class,
                    guest -> Message.onlyHint("the guest sees " + guest.maxKib() / 1024
                            + " MiB and has no balloon driver, so on a real host it crashes once it has used "
                            + guest.kib() / 1024 + " MiB; make maxmem equal to memory"))
            .on(
                    Warning.QuotasNotModelled.class,
                    any -> Message.onlyHint(
                            "xenstore quotas are not modelled; the guest starts only on a host where `xl xenstore-quota-get -g` lists some"))
            .on(Warning.VideoRamIgnored.class, any -> Message.of(WarningLine.VIDEORAM_IGNORED))
            .on(
                    Warning.UsbRedirectionIgnored.class,
                    any -> Message.of(WarningLine.SPICE_DISABLED_DISABLING_USBREDIRECTION))
            .on(
                    Warning.StillPaused.class,
                    paused ->
                            Message.onlyHint("pauses add up: the domain needs " + paused.pauses() + " more unpause(s)"))
            .on(
                    Warning.DomainLingers.class,
                    domain -> Message.onlyHint("domain " + domain.domid() + " lingers as (null): its backend "
                            + domain.backend() + " is not running, and still maps its rings"))
            .on(
                    Warning.PageStillReferenced.class,
                    page -> Message.onlyHint("domain " + page.domid()
                            + " lingers as (null) until `xl page-put` drops the references on frame 0x"
                            + Long.toHexString(page.mfn())))
            .on(
                    Warning.TargetDeferred.class,
                    any -> Message.onlyHint(
                            "the target is set, but the guest is not running and will follow it only when it does"))
            .on(Warning.MemoryRanOut.class, memory -> MemoryWording.shortage(memory.shortage()))
            .on(Warning.NotPlaced.class, failed -> Message.of(WarningLine.NUMA_PLACEMENT_FAILED_PERFORMANCE_MIGHT)
                    .hint(
                            failed.boundless()
                                    ? "without memory=, libxl takes the guest to be of boundless size, and finds no node for it"
                                    : "no set of nodes fits the guest: " + unmet(failed.placement())))
            .on(Warning.TooManyNodesToPlace.class, many -> Message.of(WarningLine.TOO_MANY_NODES, many.nodes()))
            .on(
                    Warning.MemoryAwayFromCpus.class,
                    away -> Message.onlyHint("placement ignores cpus=: the memory is on " + Text.nodes(away.memory())
                            + ", and the guest runs on " + Text.nodes(away.cpus()) + "; cpus_soft = \"" + away.hard()
                            + "\" keeps them together"))
            .on(
                    Warning.Spilled.class,
                    spilled -> Message.onlyHint(Text.size(spilled.remotePages()) + " of the guest's "
                            + Text.size(spilled.totalPages()) + " is outside " + Text.nodes(spilled.placed())
                            + (spilled.lowMemoryAvoided()
                                    ? ": Xen uses other nodes before the memory below its DMA width"
                                    : ", which had too little free, or too little in one piece")))
            .on(
                    Warning.SoftAffinityUnreachable.class,
                    soft -> Message.about(soft.domid(), WarningLine.SOFT_AFFINITY_UNREACHABLE, soft.vcpu()))
            .on(
                    Warning.AffinityNotSet.class,
                    unset -> Message.about(unset.domid(), WarningLine.FAILED_TO_SET_AFFINITY, unset.vcpu()))
            .and(VnumaWording.WARNINGS)
            .on(
                    Warning.PoolWithoutMemory.class,
                    pool -> Message.onlyHint("the pool's CPUs are on node " + pool.nodes()
                            + ", which has no memory: all its guests' will be remote"))
            .on(
                    Warning.AlreadyAssignable.class,
                    function -> Message.of(WarningLine.ALREADY_ASSIGNED_TO_PCIBACK, function.bdf()))
            .on(
                    Warning.NoDriverToUnbind.class,
                    function -> function.earlierPath() == null
                            ? Message.of(WarningLine.WILL_NOT_BE_REBOUND, function.bdf())
                            : Message.of(ProgressLine.WILL_BE_REBOUND, function.bdf(), function.earlierPath()))
            .on(Warning.NoDriverToRebind.class, any -> Message.of(WarningLine.NO_ORIGINAL_DRIVER))
            .on(Warning.Rebinding.class, driver -> Message.of(ProgressLine.REBINDING_TO_DRIVER, driver.driverPath()))
            .and(PassthroughWording.WARNINGS)
            .on(
                    Warning.NoSuchUsbPort.class,
                    port -> Message.onlyHint("the controller has ports 1 to " + port.ports()
                            + ", so the guest never sees a device on port " + port.port()))
            .on(
                    Warning.UsbControllerNotPlugged.class,
                    any -> Message.onlyHint(
                            "the guest has no free USB port, and xl does not plug the controller that it adds into QEMU; run usbctrl-attach first, and name that controller"))
            .on(
                    Warning.CapabilityHidden.class,
                    capability -> Message.onlyHint("the capability at 0x" + Integer.toHexString(capability.offset())
                            + " of " + capability.bdf() + " failed to initialise, and is hidden from the guest"))
            .on(
                    Warning.OwnerForgotten.class,
                    function -> Message.onlyHint("as on a real host, `xl pci-assignable-list` now wrongly lists "
                            + function.bdf() + "; `xl host-show` is right"))
            .on(Warning.RdmIgnored.class, rdm -> Message.of(
                            WarningLine.IGNORING_RDM_CONFLICT, rdm.region().address())
                    .hint(PciWording.conflict(rdm.region(), rdm.ram())))
            .on(
                    Warning.UsbControllerAdded.class,
                    controller -> Message.onlyHint(
                            "a controller was added for the device; the real xl fails here with \"Bus 'xenusb-"
                                    + controller.devid()
                                    + ".0' not found\", so on a real host run usbctrl-attach first"));

    private WarningWording() {}

    public static Message of(Warning warning) {
        return WARNINGS.of(warning);
    }

    /** Which of a guest's needs not even all nodes together meet, and by how much. */
    private static String unmet(Placement.Failed failed) {
        Demand demand = failed.demand();
        Candidate all = failed.everything();
        var needs = new StringJoiner(", and ");
        if (all.freeKib() < demand.memoryKib()) {
            needs.add("it needs " + Text.size(Pages.ofKib(demand.memoryKib())) + " with overhead, which is "
                    + Text.size(Pages.ofKib(demand.memoryKib() - all.freeKib())) + " more than is free on "
                    + Text.nodes(all.nodes()));
        }
        if (all.cpus() < demand.vcpus()) {
            needs.add("it has " + demand.vcpus() + " vCPUs for " + all.cpus() + " CPUs");
        }
        return needs.toString();
    }

    private static String key(Warning.Label label) {
        return switch (label) {
            case INITIAL -> "init_seclabel";
            case RUNNING -> "seclabel";
            case STUB_DOMAIN -> "device_model_stubdomain_seclabel";
        };
    }

    /** Which setting QEMU refuses, and what to do. */
    public static String adviceOf(QemuRefusal refusal) {
        return QemuWording.advice(refusal);
    }
}
