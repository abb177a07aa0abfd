package xlsim.libxl.ops.create;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.MemFlags;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedMachine;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.api.placement.Placement;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.device.ChannelKind;
import xlsim.libxl.ops.device.DeviceKind;
import xlsim.libxl.ops.device.DiskKind;
import xlsim.libxl.ops.device.NicKind;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.memory.Populator;
import xlsim.libxl.ops.memory.Vnuma;
import xlsim.libxl.ops.memory.VnumaReview;
import xlsim.libxl.ops.pci.PciKind;
import xlsim.libxl.ops.sched.SchedParams;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.LogFiles;
import xlsim.libxl.ops.state.Rollback;
import xlsim.libxl.ops.state.UserData;

/**
 * The making of one guest, in two halves: up to the claim, and from the populating on. Whichever step fails, the domain
 * is destroyed, and with it all that the earlier steps gave it.
 */
public final class Creation {

    private final Libxl libxl;
    private final Domain domain;
    private final DomainConfig given;
    private final DomainConfig config;
    private final CreateOptions options;
    private final BuildSource source;
    private final Arch arch;
    private Placement placement = Placement.Skipped.TURNED_OFF;

    private Creation(
            Libxl libxl,
            Domain domain,
            DomainConfig given,
            DomainConfig config,
            CreateOptions options,
            BuildSource source) {
        this.libxl = libxl;
        this.source = source;
        arch = Arch.of(libxl.xen().platform());
        this.domain = domain;
        this.given = given;
        this.config = config;
        this.options = options;
    }

    /** Creates a guest. */
    public static Creation create(Libxl libxl, DomainConfig given, CreateOptions options, BuildSource source) {
        Creation creation = begin(libxl, given, options, source);
        creation.complete();
        return creation;
    }

    /** Makes the domain, places it and claims its memory. */
    @Counterpart("initiate_domain_create")
    public static Creation begin(Libxl libxl, DomainConfig wanted, CreateOptions options, BuildSource source) {
        if (source instanceof BuildSource.Stream) {
            Arch.of(libxl.xen().platform()).requireSaving();
        }
        Installed.requireXl(libxl);
        DomainConfig given = SavedConfigs.withoutColoRestore(wanted);
        DomainConfig config =
                options.autoballoon() ? MemorySetup.makeRoom(libxl, given) : Defaults.complete(libxl, given);
        var creation = new Creation(
                libxl,
                NewDomain.make(libxl, config, options),
                given.with(CreateInfo.TYPE, config.type()),
                config,
                options,
                source);
        creation.destroyOnFailure(creation::prepare);
        return creation;
    }

    /** The creation of a domain whose build was {@link #postpone postponed}, or null if the domain is built. */
    public static @Nullable Creation resume(Libxl libxl, Domain domain) {
        UserData.PendingBuild pending = libxl.host().userData(domain).pendingBuild();
        return pending == null
                ? null
                : new Creation(
                        libxl, domain, pending.given(), pending.withDefaults(), pending.options(), BuildSource.BOOT);
    }

    public Domain domain() {
        return domain;
    }

    public Placement placement() {
        return placement;
    }

    /** Keeps what a later command needs to go on. */
    public void postpone() {
        libxl.host()
                .setUserData(
                        domain,
                        libxl.host()
                                .userData(domain)
                                .withPendingBuild(new UserData.PendingBuild(given, config, options)));
    }

    public long missingPages() {
        return populator().missingPages();
    }

    /**
     * Allocates up to some of the missing pages, from one node or any. The guest keeps what it gets.
     *
     * @return the failure if it did not get them all
     */
    public Optional<MemoryFailure.OutOfMemory> populate(long pages, int node) {
        return MemorySetup.populate(libxl, domain, populator(), pages, node);
    }

    /** Allocates all that is missing, and finishes. */
    public void complete() {
        populateOrDestroy(Long.MAX_VALUE);
        finish();
    }

    /** Allocates up to some of the missing pages. If it does not get them all, the guest is destroyed. */
    public void populateOrDestroy(long pages) {
        destroyOnFailure(() -> {
            Optional<MemoryFailure.OutOfMemory> failure = populate(pages, MemFlags.NO_NODE);
            if (failure.isPresent()) {
                throw new LibxlException(
                        ErrorCode.FAIL,
                        isBoot()
                                ? failure.get()
                                : new MemoryFailure.StreamOutOfMemory(
                                        failure.get().shortage()));
            }
        });
    }

    /** How many pages to populate next, at least some, so as to stop where no large extent is cut in two. */
    public long pagesUpToBoundary(long atLeast) {
        return populator().pagesUpToBoundary(atLeast);
    }

    /** Gives a fully populated guest its devices, and starts it unless it is to stay paused. */
    public void finish() {
        destroyOnFailure(this::finishBuild);
        domain.setVcpu(0, domain.vcpus().get(0).withOnline(true));
        if (!options.paused()) {
            libxl.guests().unpause(domain);
        }
    }

    /** Once the domain exists, libxl reports every failure with the same code. */
    @Counterpart("domcreate_complete")
    private void destroyOnFailure(Runnable steps) {
        try (var undo = new Rollback()) {
            undo.onFailure(() -> DomainControl.destroy(libxl.silenced(), domain));
            steps.run();
            undo.dismiss();
        } catch (LibxlException e) {
            throw new LibxlException(ErrorCode.FAIL, e.failure());
        }
    }

    @Counterpart({"libxl__build_post", "domcreate_rebuild_done", "domcreate_launch_dm"})
    private void finishBuild() {
        libxl.host().setUserData(domain, libxl.host().userData(domain).withPendingBuild(null));
        // Xen's own claim ends here. A claim set also covers what the builder and QEMU add.
        if (!options.claimSets()) {
            libxl.xen().memory().claims().release(domain.memory());
        }
        MemorySetup.finish(libxl, domain, config, populator());
        SaveImage image = image();
        if (isBoot()) {
            NewDomain.checkAcpiTables(libxl, config);
        } else if (image != null) {
            StreamReader.readCpus(libxl, domain, image);
            GuestCpus.checkRegisters(libxl, config, image);
        }
        Vnuma.setAffinity(libxl, domain, config);
        SchedParams.apply(libxl, domain, config);
        NewDomain.describe(libxl, domain, config);
        ChannelKind.addFirstConsole(libxl, domain);
        if (arch.hasDeviceTree() && config.get(ArmInfo.VUART) == ArmInfo.Vuart.SBSA_UART) {
            ChannelKind.addUart(libxl, domain);
        }
        if (SavedConfigs.losesFirstChannel(given, config)) {
            libxl.warn(new Warning.FirstChannelLost(domain.id()));
        }
        DeviceTable.attachAll(libxl, domain, DeviceKind.Stage.BEFORE_QEMU, config);
        if (!libxl.isImporting()) {
            arch.grantHardware(libxl, domain.id(), config);
        }
        if (libxl.isImporting()) {
            StubDomain.recognise(libxl, domain, config);
        } else if (config.type() == DomainType.HVM && config.get(BuildInfo.DEVICE_MODEL_STUBDOMAIN)) {
            StubDomain.start(libxl, domain, config, options);
        }
        if (config.type() == DomainType.HVM || DeviceTable.needQemu(libxl, domain, config)) {
            startQemu();
        }
        EventChannels.checkConsole(libxl, domain, config);
        libxl.xen().memory().claims().release(domain.memory());
        DeviceTable.attachAll(libxl, domain, DeviceKind.Stage.AFTER_QEMU, config);
        if (!libxl.isImporting()) {
            arch.assignNodes(libxl, domain.id(), config);
        }
        PciKind.finishCreation(libxl, domain);
        Installed.awaitConsole(libxl, domain);
    }

    private void startQemu() {
        createQemuLogs();
        EventChannels.checkQemu(libxl, domain, config);
        SaveImage image = image();
        if (image != null && config.type() == DomainType.HVM) {
            StreamReader.startQemu(libxl, domain, config, image);
        } else {
            DeviceModel.start(libxl, domain, config);
        }
    }

    /** Of a guest with a stub domain, the QEMU in dom0 is the stub domain's. */
    @Counterpart("libxl__create_qemu_logfile")
    private void createQemuLogs() {
        boolean hasStub = config.type() == DomainType.HVM && config.get(BuildInfo.DEVICE_MODEL_STUBDOMAIN);
        String name = hasStub ? StubDomain.nameFor(config.name()) : config.name();
        boolean upstream =
                hasStub || config.get(BuildInfo.DEVICE_MODEL_VERSION) == BuildInfo.DeviceModelVersion.QEMU_XEN;
        try {
            if (upstream && libxl.release().has(Change.QEMU_PROBE)) {
                LogFiles.create(libxl, "qemu-probe-" + name);
            }
            LogFiles.create(libxl, "qemu-dm-" + name);
        } catch (LibxlException e) {
            throw e.failure() instanceof DomainFailure.NoLogFile log
                    ? new LibxlException(e.code(), new ChainedFailure.QemuLog(log))
                    : e;
        }
    }

    @Counterpart({"domcreate_bootloader_done", "libxl__build_pre"})
    private void prepare() {
        NewDomain.enter(libxl, domain, config);
        Installed.requireUserData(libxl, domain);
        Installed.requireOwnDomid(libxl, config);
        libxl.host().saveConfig(domain, SavedConfigs.initial(given, config, options));
        // libxl looks at disks and interfaces before it spends time on memory.
        DeviceTable.check(libxl, domain, DiskKind.INSTANCE, config);
        DeviceTable.check(libxl, domain, NicKind.INSTANCE, config);
        if (isBoot()) {
            BootFiles.checkBootloader(libxl, domain, config);
        } else {
            Installed.requireSaveHelper(libxl, domain);
        }
        placement = Affinities.place(libxl, domain, config, options.policy());
        NewDomain.checkPlatform(libxl, domain, config);
        MemorySetup.allocatePagingPool(libxl, domain, given, config);
        if (isBoot()) {
            BootFiles.check(libxl, config);
            if (!libxl.isImporting()) {
                arch.checkImages(libxl, config);
            }
            MemorySetup.checkReservedMemory(libxl, config, reservedMemory());
            Vnuma.install(libxl, domain, config);
            if (config.has(BuildInfo.VNUMA_NODES)) {
                VnumaReview.warn(libxl, config, PciKind.nodes(libxl, config));
            }
        }
        GuestLayout layout = layout();
        MemorySetup.setLimits(libxl, domain, config, layout);
        SaveImage image = image();
        if (image != null) {
            GuestCpus.adopt(libxl, domain, config, image);
            StreamReader.readMemory(domain, config, image);
        }
        if (source instanceof BuildSource.Stream stream
                ? stream.claims()
                : options.claimSets() || config.get(BuildInfo.CLAIM_MODE)) {
            MemorySetup.claim(libxl, domain, config, layout, options.claimSets());
        }
    }

    private @Nullable SaveImage image() {
        return source instanceof BuildSource.Stream stream ? stream.image() : null;
    }

    private boolean isBoot() {
        return source instanceof BuildSource.Boot;
    }

    /** libxl looks a device's name up only later, so nothing is reserved for a device that is given by name. */
    public ReservedMemory reservedMemory() {
        return ReservedMemory.of(libxl.xen().pci(), config);
    }

    private GuestLayout layout() {
        GuestLayout configured =
                arch.layout(isBoot() ? config : config.without(BuildInfo.VNUMA_NODES), reservedMemory());
        SaveImage image = image();
        SavedMachine machine = image == null ? null : image.machine();
        return machine == null ? configured : StreamReader.layout(configured, config, machine);
    }

    private Populator populator() {
        return new Populator(libxl.xen(), domain, layout(), !isBoot());
    }
}
