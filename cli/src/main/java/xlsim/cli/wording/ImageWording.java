package xlsim.cli.wording;

import xlsim.cfg.catalogue.lines.Causes;
import xlsim.cfg.catalogue.lines.MemoryLine;
import xlsim.cfg.catalogue.lines.SaveCauses;
import xlsim.cfg.catalogue.lines.SaveLine;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.util.schema.Choice;

/** The words for a save image that cannot be used. */
final class ImageWording {
    private static final Wordings<ImageFailure, Message> IMAGE_FAILURES = new Wordings<ImageFailure, Message>()
            .on(ImageFailure.Damaged.class, damaged -> defect(damaged.name(), damaged.defect()))
            .on(ImageFailure.FromLaterXen.class, later -> contextRefused(22, Errno.EINVAL)
                    .hint("Xen " + later.here() + " cannot take an HVM or PVH guest from " + later.origin()
                            + "; shut the guest down, and create it here")
                    .because(SaveCauses.LATER_XEN))
            .on(ImageFailure.CpuPolicyRefused.class, CpuWording::of)
            .on(ImageFailure.CpuStateRefused.class, CpuWording::of)
            .on(ImageFailure.MachineChecksRefused.class, CpuWording::of)
            .on(ImageFailure.UnknownFlags.class, flags -> Message.of(SaveLine.UNKNOWN_FLAGS, flags.flags())
                    .hint(flags.name() + " is damaged, or newer than this xlsim"))
            .on(
                    ImageFailure.Newer.class,
                    newer -> restoreFailed(newer.name() + " has format version " + newer.version()
                            + ", which is newer than this xlsim's, " + newer.supported()))
            .on(
                    ImageFailure.MalformedRecord.class,
                    malformed -> restoreFailed(malformed.name() + " is damaged: " + malformed.detail()))
            .on(
                    ImageFailure.MalformedConfig.class,
                    config -> restoreFailed("the config in the image is damaged: " + config.detail()))
            .on(ImageFailure.OtherType.class, type -> otherType(type)
                    .because(SaveCauses.OTHER_CONFIG)
                    .hint("the image is of a guest of type " + Choice.label(type.saved())
                            + ", and the config is for one of type " + Choice.label(type.wanted())))
            .on(ImageFailure.TooManyPages.class, pages -> tooManyPages(pages))
            .on(ImageFailure.TooManyVcpus.class, vcpus -> tooManyVcpus(vcpus)
                    .because(SaveCauses.OTHER_CONFIG)
                    .hint("the image has the state of " + vcpus.needed() + " vCPUs, and the config allows "
                            + vcpus.given() + "; use a config with maxvcpus=" + vcpus.needed()))
            .on(
                    ImageFailure.DeviceLacking.class,
                    device -> spawnFailed(device.domid())
                            .because(SaveCauses.OTHER_CONFIG)
                            .hint(
                                    "the image has the state of QEMU's " + device.driver() + " at " + device.address()
                                            + (device.hotPlugged()
                                                    ? ", which libxl plugs in only after QEMU has loaded that state; detach emulated USB controllers before a save or a migration"
                                                    : ", which this config does not put there; use the emulated devices that the guest was created with")));

    private ImageWording() {}

    static Message of(ImageFailure failure) {
        return IMAGE_FAILURES.of(failure);
    }

    /** To libxc a PVH guest is an HVM guest. Xen then misses the emulated chipset, or QEMU its state. */
    private static Message otherType(ImageFailure.OtherType type) {
        if (type.wanted() == DomainType.PV) {
            return Message.of(SaveLine.OTHER_TYPE, "HVM", "x86_pv");
        }
        return switch (type.saved()) {
            case PV -> Message.of(SaveLine.OTHER_TYPE, "PV", "x86 HVM");
            case HVM -> contextRefused(19, Errno.ENODEV);
            case PVH -> spawnFailed(type.domid());
        };
    }

    private static Message tooManyPages(ImageFailure.TooManyPages pages) {
        long savedMib = Pages.toMib(pages.savedPages());
        Message message = Message.of(MemoryLine.NO_PHYSMAP, 16, "Device or resource busy")
                .hint("the image holds " + savedMib + " MiB, and the config gives the guest "
                        + Pages.toMib(pages.targetPages()) + " MiB; use a config with memory=" + savedMib)
                .because(Causes.IMAGE_TOO_LARGE);
        return pages.notBallooned()
                ? message.hint(
                        "a guest is saved with all the memory that it has not given back, so with all of maxmem= until its balloon driver has run")
                : message;
    }

    private static Message tooManyVcpus(ImageFailure.TooManyVcpus vcpus) {
        return vcpus.type() == DomainType.PV
                ? Message.of(SaveLine.TOO_MANY_VCPUS, vcpus.firstLacking(), vcpus.given() - 1)
                : contextRefused(22, Errno.EINVAL);
    }

    static Message contextRefused(int number, Errno errno) {
        return Message.of(SaveLine.CONTEXT_REFUSED, number, errno);
    }

    private static Message spawnFailed(int domid) {
        return QemuWording.of(new QemuFailure.SpawnFailed(domid));
    }

    private static Message defect(String name, ImageFailure.Defect defect) {
        return switch (defect) {
            case WRONG_MAGIC -> Message.of(SaveLine.WRONG_MAGIC).hint(name + " is not a file that `xl save` wrote");
            case WRONG_BYTE_ORDER ->
                Message.of(SaveLine.FILE_HAS_WRONG_BYTE_ORDER).hint(name + " is damaged, or from a big-endian host");
            case HEADER_TRUNCATED -> truncated("header", name);
            case OPTIONAL_DATA_TRUNCATED -> truncated("optdata", name);
            case OPTIONAL_DATA_TOO_LARGE ->
                restoreFailed(name + " is damaged: its header claims a config of more than 16 MiB");
            case CONFIG_PAST_END ->
                Message.of(SaveLine.SAVEFILE_TRUNCATED)
                        .hint(name + " is damaged: its config is longer than its header says");
            case NO_MEMORY_STREAM -> restoreFailed(name + " is damaged: no memory stream follows its config");
            case FOREIGN_RECORD -> restoreFailed(name + " is damaged: what follows its config is not xlsim's record");
            case MEMORY_ALTERED -> restoreFailed(name + " is damaged: the zeros that stand for its memory are altered");
            case WRONG_CHECKSUM -> restoreFailed(name + " is damaged: its checksum is wrong");
        };
    }

    private static Message truncated(String part, String name) {
        return Message.of(SaveLine.TRUNCATED, part, name).hint(name + " is truncated");
    }

    private static Message restoreFailed(String hint) {
        return Message.of(SaveLine.DAMAGED).hint(hint);
    }
}
