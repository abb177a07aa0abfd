package xlsim.libxl.ops.lifecycle;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.ReleaseFields;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.PciFailure;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.GuestCpus;
import xlsim.libxl.ops.create.Installed;
import xlsim.libxl.ops.create.Profiles;
import xlsim.libxl.ops.create.SavedConfigs;
import xlsim.libxl.ops.create.SavedMachines;
import xlsim.libxl.ops.state.Libxl;

/** The two ends of a stream, which saving and migration share: taking a guest's image, and making a guest of one. */
public final class SaveRestore {
    private SaveRestore() {}

    /**
     * The image of a guest as it is now.
     *
     * @param override a config to use in place of the guest's own
     * @param keepDomid whether the guest is to be restored with the id that it has
     */
    public static SavedGuest snapshot(Libxl libxl, Domain domain, @Nullable DomainConfig override, boolean keepDomid) {
        DomainConfig config = override != null
                ? override
                : SavedConfigs.current(libxl, domain).with(CreateInfo.DOMID, keepDomid ? domain.id() : 0);
        var state = new SaveImage.GuestState(
                domain.phase() != GuestPhase.UNBOOTED,
                domain.events(),
                domain.traits(),
                domain.tasks(),
                domain.runState().uptimeAt(libxl.now()),
                SavedMachines.of(libxl, domain),
                SaveImage.Extent.WHOLE);
        return new SavedGuest(
                domain.id(),
                domain.uuid(),
                domain.type(),
                SaveImage.of(
                        ReleaseFields.limit(config, libxl.release()),
                        state,
                        libxl.xen().platform().info().reportedRelease(),
                        GuestCpus.of(libxl, domain)));
    }

    /** Goes through the suspending of a guest and the sending of its memory. It leaves the guest as it is. */
    @Counterpart({"libxl__domain_save", "xc_domain_save"})
    public static void send(Libxl libxl, Domain domain, boolean migrating) {
        Arch.of(libxl.xen().platform()).requireSaving();
        Installed.requireSaveHelper(libxl, domain);
        if (!domain.memory().vnodeToPnode().isEmpty()) {
            throw new LibxlException(ErrorCode.FAIL, new PowerFailure.SaveWithVnuma(domain.id(), migrating));
        }
        if (domain.type() == DomainType.PV && domain.phase() == GuestPhase.UNBOOTED) {
            throw new LibxlException(ErrorCode.FAIL, new PowerFailure.SaveOfUnbootedPv(domain.id()));
        }
        List<Bdf> functions = libxl.xen().iommu().ownedBy(domain.id());
        if (migrating && !functions.isEmpty()) {
            throw new LibxlException(ErrorCode.GUEST_TIMEDOUT, new PciFailure.PinsGuest(domain.id(), functions));
        }
        if (migrating
                && domain.type() == DomainType.PV
                && !libxl.xen().platform().has(HostCapability.SHADOW)) {
            throw new LibxlException(ErrorCode.GUEST_TIMEDOUT, new PowerFailure.LiveWithoutShadow(domain.id()));
        }
        QemuState.logDirtyPages(libxl, domain);
        Power.requireSuspendable(libxl, domain);
        QemuState.save(libxl, domain, migrating);
        if (libxl.faultAt(migrating ? Step.MIGRATE : Step.SAVE, domain.id())) {
            // A save suspends the guest before it writes a page, and a migration only before the last ones.
            if (!migrating) {
                DomainMonitor.seeSuspension(libxl, domain);
            }
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new PowerFailure.StreamBroken(
                            migrating ? PowerFailure.Stream.MIGRATION : PowerFailure.Stream.SAVE));
        }
    }

    /**
     * Creates the guest of an image, paused.
     *
     * @param afterMemory is run once all of the guest's memory has come, and before it gets its devices
     */
    @Counterpart("domcreate_stream_done")
    public static Domain restore(
            Libxl libxl, SaveImage image, DomainConfig config, CreateOptions options, Runnable afterMemory) {
        // An image that does not say has come from a Xen that had these on. The pool here decides the scheduler.

        DomainConfig lenient = config.withDefault(BuildInfo.MSR_RELAXED, true).without(BuildInfo.SCHEDULER);
        lenient = config.type() == DomainType.HVM ? lenient.withDefault(HvmInfo.PIRQ, true) : lenient;
        Creation creation = Creation.begin(
                libxl,
                ReleaseFields.limit(lenient, libxl.release()),
                options.withPaused(true),
                new BuildSource.Stream(image, options.claimSets()));
        creation.populateOrDestroy(Long.MAX_VALUE);
        afterMemory.run();
        creation.finish();
        Domain domain = creation.domain();
        SaveImage.GuestState guest = image.guest();
        if (guest != null) {
            domain.setEvents(guest.events(), guest.events().size());
            Profiles.setTraits(libxl, domain, config, guest.traits());
        }
        if (guest != null && guest.booted()) {
            domain.setTasks(guest.tasks().stream()
                    .map(task -> task.plus(-guest.uptimeMillis()))
                    .toList());
        }
        if (image.hasBooted()) {
            libxl.guests().restore(domain);
        }
        return domain;
    }
}
