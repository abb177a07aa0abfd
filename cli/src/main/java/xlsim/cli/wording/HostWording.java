package xlsim.cli.wording;

import java.util.List;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.FileDefect;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.StoreFailure;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.schema.Choice;

/** The words for the host as a whole: changes that are refused, what an import assumed, and its stored file. */
public final class HostWording {
    private static final Wordings<Assumption, String> ASSUMPTIONS = new Wordings<Assumption, String>()
            .on(
                    Assumption.BoardGrants.class,
                    any ->
                            "irqs, iomem and dtdev are assumed to be free, as the board's device tree is not known; `xl host-import` takes its .dtb")
            .on(
                    Assumption.PartialTreeSuits.class,
                    tree -> tree.path()
                            + " is assumed to be a sound partial tree; to have it checked, put a copy at that path here")
            .on(
                    Assumption.BoardHas.class,
                    has -> "the board is assumed to suit "
                            + (has.key().equals("tee") ? "tee=" : "the guest's GIC and its number of vCPUs")
                            + "; `xl host-import` takes the host's `xl dmesg` with its `xl info`")
            .on(
                    Assumption.PathExists.class,
                    path -> path.path() + " is assumed to exist in dom0; `xl host-dom0` shows what is known")
            .on(
                    Assumption.CpuSuits.class,
                    any -> "the CPU is assumed to suit the guest, as the hw_caps of one of the two hosts is not known")
            .on(Assumption.DiskShared.class, disk -> disk.path() + " is assumed to be shared, and not local storage")
            .on(
                    Assumption.NeedsOnlyMemory.class,
                    bare -> bare.guest() + " is assumed to need only memory, as it was imported without its config")
            .on(Assumption.UserExists.class, user -> "dom0 is assumed to have the account " + user.name())
            .on(
                    Assumption.BootloaderSucceeds.class,
                    loader -> "the boot loader is assumed to find a kernel on " + loader.disk())
            .on(
                    Assumption.KernelSuits.class,
                    kernel -> kernel.path()
                            + " is assumed to suit this type of guest and its memory, as dom0 had no tool to unpack "
                            + Choice.label(kernel.packing()))
            .on(
                    Assumption.MemorySpreadEvenly.class,
                    any -> "xl does not say where a guest's memory is, so it is spread evenly over the guest's nodes")
            .on(
                    Assumption.DevicesLeftOut.class,
                    devices -> "guest " + devices.guest() + " lacks its devices: "
                            + FailureWording.of(devices.failure()).summary())
            .on(
                    Assumption.ConfigLeftOut.class,
                    config -> "guest " + config.guest() + " lacks its config: "
                            + FailureWording.of(config.failure()).summary())
            .on(
                    Assumption.GuestLeftOut.class,
                    guest -> "guest " + guest.guest() + " is left out: "
                            + FailureWording.of(guest.failure()).summary())
            .on(
                    Assumption.GuestKept.class,
                    kept -> "the host has a guest " + kept.guest() + " already, which stays as it is")
            .on(
                    Assumption.GuestRenumbered.class,
                    guest -> "another domain has the id " + guest.listedDomid() + ", so guest " + guest.guest()
                            + " has " + guest.domid())
            .on(
                    Assumption.GuestsTakeFreeMemory.class,
                    any ->
                            "the guests' memory comes out of what was free; if the host's `xl info` was taken while they ran, import the two together")
            .on(
                    Assumption.PciReplaced.class,
                    replaced -> "the dump's devices replace the host's " + some(replaced.functions()))
            .on(
                    Assumption.PciMissing.class,
                    missing -> "the dumps name " + some(missing.functions())
                            + ", which the host lacks until its lspci dump is imported")
            .on(
                    Assumption.PciMoved.class,
                    moved -> "the device that was " + moved.from() + " is now " + moved.to()
                            + ", so configs and xen-pciback.hide= need the new address")
            .on(
                    Assumption.VirtualFunctionsMadeUp.class,
                    virtual -> "each virtual function of " + virtual.physical() + " (" + some(virtual.functions())
                            + ") is known only from it, so its MSI-X table"
                            + (virtual.barSizesKnown() ? " is" : " and the sizes of its BARs are")
                            + " assumed; its own lspci dump has them")
            .on(
                    Assumption.VirtualFunctionsIncomplete.class,
                    virtual -> "the virtual function " + some(virtual.functions())
                            + " lacks its id or its BARs; lspci -nn -vv prints them, and so does -xxxx of its physical function")
            .on(
                    Assumption.UsbBusReplaced.class,
                    usb -> "the dump's devices replace the host's on USB bus " + usb.bus());

    private static final Wordings<FileDefect, String> FILE_DEFECTS = new Wordings<FileDefect, String>()
            .on(FileDefect.NotAHost.class, any -> "it is not a host that xlsim stored")
            .on(FileDefect.HeaderTruncated.class, any -> "it is truncated: it ends within its header")
            .on(
                    FileDefect.Truncated.class,
                    cut -> "it is truncated: it has " + cut.bytes() + " of its " + cut.expected() + " bytes")
            .on(
                    FileDefect.Newer.class,
                    newer -> "it has format version " + newer.version() + ", which is newer than this xlsim's, "
                            + newer.supported())
            .on(FileDefect.HeaderChecksum.class, any -> "it is damaged: the checksum of its header is wrong")
            .on(
                    FileDefect.RecordChecksum.class,
                    checksum -> "it is damaged: the checksum of the record at byte " + checksum.offset() + " is wrong")
            .on(
                    FileDefect.ForeignRecords.class,
                    any -> "it is damaged: its records are not the ones that its header has checksums of")
            .on(
                    FileDefect.Malformed.class,
                    malformed -> "it is damaged: it describes no possible host (" + malformed.detail() + ")");

    private static final Wordings<HostFailure, Message> HOST_FAILURES = new Wordings<HostFailure, Message>()
            .on(HostFailure.UnknownParameter.class, parameter -> Message.of(UsageLine.SETTING_PARAMETERS, Errno.ENOENT)
                    .hint("the parameters that Xen can change while it runs are " + Text.joined(parameter.known())))
            .on(HostFailure.XenstoreWriteRefused.class, write -> Message.of(
                            UsageLine.XENSTORE_PATH, "xenstore-write", "could not write", write.path())
                    .hint("a path has letters, digits and -_@/ in at most " + write.mostLevels()
                            + " levels, and with its value is less than " + write.mostBytes() + " bytes"))
            .on(
                    HostFailure.TooManyProfiles.class,
                    profiles -> Message.onlyHint("the host has " + profiles.most() + " profiles already"))
            .on(
                    HostFailure.TooManyRestarts.class,
                    restarts -> Message.onlyHint("the clock stays where it is: guests would restart about "
                            + restarts.count()
                            + " times meanwhile, " + restarts.busiest() + " most often, and one step takes at most "
                            + restarts.most() + "; use a shorter time, or `xl guest --clear`"))
            .on(
                    HostFailure.ClockOverflow.class,
                    any -> Message.onlyHint("the clock cannot be moved past the year 7999"))
            .on(
                    HostFailure.TooManyFaults.class,
                    faults -> Message.onlyHint("the host has " + faults.most() + " faults already"))
            .on(
                    HostFailure.HasGuests.class,
                    host -> Message.onlyHint("the host in " + host.directory() + " has "
                            + Text.count(host.guests(), "guest") + "; --force replaces it all the same"))
            .on(
                    HostFailure.Dom0WouldHaveNoCpu.class,
                    loss -> Message.onlyHint("without " + Text.nodes(loss.lost()) + " dom0 has no CPU"))
            .on(
                    HostFailure.CapturedPoolsInvalid.class,
                    any -> Message.onlyHint("xl cpupool-list gives a CPU to two pools, or none to the first"))
            .on(
                    HostFailure.CaptureReplacesPci.class,
                    pci -> Message.onlyHint(
                            "the dump would replace " + pci.bdf() + ", which guest " + pci.guest() + " has"))
            .on(
                    HostFailure.CaptureReplacesUsb.class,
                    usb -> Message.onlyHint("the dump would replace USB bus " + usb.bus() + ", where guest "
                            + usb.guest() + " has a device"))
            .on(
                    HostFailure.CapturedGuestsTooLarge.class,
                    guests -> Message.onlyHint("the listed guests have " + guests.neededMib()
                            + " MiB, and the host has " + guests.freeMib()
                            + " free; import them together with the `xl info` of their own host"))
            .on(HostFailure.BadParameter.class, parameter -> Message.of(UsageLine.SETTING_PARAMETERS, Errno.EINVAL)
                    .hint("Xen does not take \"" + parameter.value() + "\" for " + parameter.name()))
            .on(
                    HostFailure.CaptureImpossible.class,
                    capture -> Message.onlyHint("the dumps describe no possible host: " + capture.detail()));

    private HostWording() {}

    /** Says that some running guests were taken off a copy of the host before their configs were tried. */
    public static String nextStart(List<String> guests) {
        return "Running now, and judged as if shut down and started again: " + Text.some(guests);
    }

    public static String of(Assumption assumption) {
        return ASSUMPTIONS.of(assumption);
    }

    /**
     * Why a stored host cannot be used, and what became of it.
     *
     * @param afterCommit whether the command had already stored a change
     */
    public static String of(StoreFailure failure, boolean afterCommit) {
        return new Wordings<StoreFailure, String>()
                .on(
                        StoreFailure.NotAccessible.class,
                        denied -> "cannot " + Choice.label(denied.access()) + " the host in " + denied.directory()
                                + ": " + Strerror.of(denied.cause())
                                + (afterCommit
                                        ? ". What the command did before this step is stored"
                                        : ". Nothing was changed"))
                .on(
                        StoreFailure.NotDurable.class,
                        unsynced -> "the host in " + unsynced.directory()
                                + " is changed, but the disk has not confirmed it, so a crash may undo the change: "
                                + Strerror.of(unsynced.cause()))
                .on(
                        StoreFailure.Unusable.class,
                        unusable -> "cannot use " + unusable.file() + ": " + of(unusable.defect())
                                + ". It is left untouched; `xl host-init --force` replaces it")
                .of(failure);
    }

    public static String of(FileDefect defect) {
        return FILE_DEFECTS.of(defect);
    }

    static Message of(HostFailure failure) {
        return HOST_FAILURES.of(failure);
    }

    private static String some(List<Bdf> all) {
        return all.get(0) + (all.size() == 1 ? "" : " and " + (all.size() - 1) + " more");
    }
}
