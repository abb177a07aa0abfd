package xlsim.cli.wording;

import java.util.List;
import xlsim.cfg.catalogue.lines.ArmLine;
import xlsim.cfg.catalogue.lines.DeviceLine;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.KernelLine;
import xlsim.cfg.catalogue.lines.MemoryLine;
import xlsim.cfg.catalogue.lines.PciLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.ArmLayout;

/** The words for what an Arm host refuses, and for what starts there and does not work. */
public final class BoardWording {
    private static final String MARK = BoardDevice.MARK;

    private static final Wordings<BoardFailure, Message> FAILURES = new Wordings<BoardFailure, Message>()
            .on(
                    BoardFailure.SveUnavailable.class,
                    sve -> sve.most() == 0
                            ? Message.of(ArmLine.NO_SVE).hint("`xl info` shows no arm_sve_vector_length; drop sve=")
                            : Message.of(ArmLine.SVE_TOO_LONG, sve.bits(), sve.most())
                                    .hint("this host's vectors have " + sve.most()
                                            + " bits; set sve= to that, or to \"hw\""))
            .on(BoardFailure.IrqOfVirtualDevice.class, clash -> Message.of(
                            clash.irq() == ArmLayout.UART_IRQ ? ArmLine.UART_IRQ_CONFLICT : ArmLine.VIRTIO_IRQ_CONFLICT,
                            clash.irq())
                    .then(Message.of(ArmLine.NO_DOMAIN_CONFIG, "Success"))
                    .hint("the guest's vuart takes interrupt 32, and its virtio devices take those from 33; if "
                            + clash.irq() + " is from the device tree, write " + (clash.irq() + Gic.FIRST_SPI)))
            .on(BoardFailure.TooManyVirtioDevices.class, many -> Message.of(
                            ArmLine.TOO_MANY_VIRTIO_DEVICES,
                            "IRQ",
                            ArmLayout.FIRST_VIRTIO_IRQ + ArmLayout.MAX_VIRTIO_DEVICES)
                    .hint("the guest has " + many.count() + " virtio devices with its disks; give it at most "
                            + ArmLayout.MAX_VIRTIO_DEVICES))
            .on(BoardFailure.VirtioType.class, virtio -> Message.of(ArmLine.VIRTIO_TYPE, virtio.type())
                    .hint("a type begins with virtio,device; write such as type=virtio,device22"))
            .on(
                    BoardFailure.NotAnImage.class,
                    kernel -> Message.of(KernelLine.NO_LOADER)
                            .then(Message.of(KernelLine.XC_DOM_PARSE_IMAGE_FAILED))
                            .hint(
                                    kernel.path()
                                            + " is no arm64 Image and no zImage; name one of those, which may be gzipped, and not an ELF file or a uImage"))
            .on(BoardFailure.AcpiOn32Bit.class, kernel -> Message.of(ArmLine.ACPI_ON_32_BIT, "xen-3.0-armv7l")
                    .hint(kernel.path() + " is, by its header or else by its name, a kernel of 32 bits; drop acpi=1"))
            .on(BoardFailure.NoRoomForImages.class, small -> noLowMemory(Errno.ENOENT)
                    .hint(
                            "the kernel, rounded up to 2 MiB, the ramdisk and the device tree do not fit; give the guest at least "
                                    + small.leastMib() + " MiB"))
            .on(BoardFailure.MaximumAboveTarget.class, memory -> (memory.lacksOnlyRings()
                            ? Message.of(KernelLine.XC_DOM_BUILD_IMAGE_FAILED, Errno.EBUSY)
                            : noLowMemory(Errno.ENOMEM))
                    .hint("an Arm guest cannot start with less memory than its maxmem, here " + memory.kib() / 1024
                            + " of " + memory.maxKib() / 1024
                            + " MiB, nor be rebooted after it has ballooned down; make the two equal"))
            .on(BoardFailure.BadPartialTree.class, BoardWording::partialTree)
            .on(BoardFailure.IrqRefused.class, irq -> Message.about(
                            irq.domid(),
                            PciLine.IRQ_REFUSED,
                            irq.irq(),
                            List.of(BoardFailure.Obstacle.NO_NODE, BoardFailure.Obstacle.XEN)
                                            .contains(irq.obstacle())
                                    ? Errno.EPERM
                                    : Errno.EBUSY)
                    .hint(advice(irq)))
            .on(BoardFailure.FramesRefused.class, frames -> Message.about(
                            frames.domid(),
                            PciLine.MEMORY_REFUSED,
                            Long.toHexString(frames.first()) + "-" + Long.toHexString(frames.last()),
                            frames.last() == frames.first() - 1 ? Errno.EINVAL : Errno.EPERM)
                    .hint(advice(frames)))
            .on(BoardFailure.NodeRefused.class, node -> Message.about(node.domid(), PciLine.NO_DEVICE_TREE_NODE, -1)
                    .then(Message.about(node.domid(), DeviceLine.DEVICES_NOT_ADDED, "none"))
                    .hint(advice(node)))
            .on(BoardFailure.NoIoPorts.class, ports -> Message.about(
                            ports.domid(),
                            PciLine.PORTS_REFUSED,
                            Long.toHexString(ports.first()) + "-" + Long.toHexString(ports.last()),
                            Errno.ENOSYS)
                    .hint("an Arm host has no I/O ports; drop ioports="))
            .on(
                    BoardFailure.AcpiUnset.class,
                    unset -> Message.onlyHint(
                            unset.domid() == 0
                                    ? "on Arm the real xl aborts when it changes dom0's memory, also to make room for a guest; give dom0 a smaller dom0_mem at boot"
                                    : "on Arm the real xl aborts when it changes the memory of a guest whose config does not set acpi; put acpi=0 in the config, and create the guest again"))
            .on(
                    BoardFailure.NoToolstackState.class,
                    guest -> (guest.isOfDevice()
                                    ? Message.of(DeviceLine.UNABLE_TO_ADD_DEVICE)
                                    : Message.of(DomainLine.UNABLE_TO_RETRIEVE_DOMAIN_CONFIGURATION, Errno.ENOENT))
                            .hint(
                                    "Xen has started domain " + guest.domid()
                                            + " from the device tree, so libxl knows nothing of it; give its node xen,enhanced, and run init-dom0less"));

    private BoardWording() {}

    static Message of(BoardFailure failure) {
        return FAILURES.of(failure);
    }

    static Message of(Warning.NoToolstackState guest) {
        return Message.of(DomainLine.XENSTORE_READ_FAILED, "/libxl/" + guest.domid() + "/type", Errno.ENOENT)
                .then(Message.of(DomainLine.ASSUMING_HVM, guest.domid()));
    }

    static Message of(Warning.OverGuestsOwn warning) {
        return Message.onlyHint("the pages at " + hex(warning.frame()) + " lie over the guest's own "
                + nameOf(warning.part()) + "; unless that is meant, give them another place with @, such as @"
                + hex(ArmLayout.UNUSED.start()));
    }

    static Message of(Warning.OfBoard warning) {
        String node = warning.node();
        String frame = hex(warning.number());
        return Message.onlyHint(
                switch (warning.risk()) {
                    case NOT_MARKED ->
                        "iomem has pages of " + node + ", which dom0 has too, as it is not marked " + MARK
                                + "; mark it in the host's tree, or correct the pages";
                    case FRAMES_OF_GUEST ->
                        "guest " + warning.other() + " has some of the pages from " + frame
                                + " too; give a device to one guest only";
                    case FRAMES_OF_NO_DEVICE ->
                        "page " + frame
                                + " of iomem is in no device that a guest can have; correct the first page or the count, which are both hexadecimal";
                    case MASTER_WITHOUT_DTDEV ->
                        node
                                + " is behind the IOMMU, so its DMA faults in a guest that lacks its node; add it to dtdev";
                    case IRQ_MISSING ->
                        "the guest gets " + node + " without its interrupt; add " + warning.number() + " to irqs";
                    case IRQ_WITHOUT_32 -> without32(warning.number(), node);
                    case IRQ_WITHOUT_FRAMES ->
                        "interrupt " + warning.number() + " is that of " + node
                                + ", whose pages the guest does not get; add them to iomem, or correct the number";
                    case TREE_FRAMES_NOT_MAPPED ->
                        "the partial tree puts " + node + " at page " + frame
                                + ", where iomem maps nothing; correct its reg, or iomem";
                    case TREE_IRQ_NOT_GIVEN ->
                        "the partial tree gives " + node + " interrupt " + warning.number() + ", which is its "
                                + (warning.number() - Gic.FIRST_SPI)
                                + " plus 32, and irqs lacks that; add it, or correct the tree";
                    case SILO_FORBIDS_BACKEND ->
                        "Xen's SILO policy forbids channels between two guests, so " + warning.other()
                                + " cannot serve this one; boot Xen with xsm=dummy or with a Flask policy";
                });
    }

    /** Some frames as an entry of {@code iomem=} has them. */
    public static String entry(FrameRange frames) {
        return hex(frames.start()) + "," + (frames.pages() < 10 ? Long.toString(frames.pages()) : hex(frames.pages()));
    }

    public static String hex(long number) {
        return "0x" + Long.toHexString(number);
    }

    public static String nameOf(ArmLayout.Part part) {
        return switch (part) {
            case RAM, GIC, UART -> part.name();
            case VIRTIO -> "virtio devices";
            case GRANT_TABLE -> "grant table";
            case RINGS -> "pages for the console and xenstore";
        };
    }

    private static Message noLowMemory(Errno errno) {
        return Message.of(MemoryLine.NO_LOW_MEMORY).then(Message.of(MemoryLine.XC_DOM_BOOT_MEM_INIT_FAILED, errno));
    }

    private static Message partialTree(BoardFailure.BadPartialTree tree) {
        return switch (tree.defect()) {
            case MISSING ->
                Message.of(ArmLine.NO_PARTIAL_TREE, tree.path(), Errno.ENOENT)
                        .hint("there is no " + tree.path() + "; give device_tree= the whole path of the .dtb file");
            case NOT_COMPILED ->
                Message.of(ArmLine.NOT_A_TREE)
                        .hint(tree.path() + " is no compiled tree; make one with `dtc -I dts -O dtb`, and name that");
            case DAMAGED ->
                Message.of(ArmLine.TREE_CUT_SHORT)
                        .hint("cannot use " + tree.path() + ": " + tree.detail() + "; compile it again");
            case NO_PASSTHROUGH_NODE ->
                Message.of(ArmLine.NO_PASSTHROUGH_NODE)
                        .hint(
                                tree.path()
                                        + " has no node /passthrough; put the devices under one, as `xl board assign --tree` does");
        };
    }

    private static String without32(long irq, String node) {
        return irq + " is the tree's own number for the interrupt of " + node + ", and irqs takes that plus 32; write "
                + (irq + Gic.FIRST_SPI);
    }

    private static String advice(BoardFailure.IrqRefused refused) {
        long irq = refused.irq();
        if (!refused.meant().isEmpty()
                && refused.obstacle() != BoardFailure.Obstacle.LISTED_TWICE
                && refused.obstacle() != BoardFailure.Obstacle.GUEST) {
            return without32(irq, refused.meant());
        }
        return switch (refused.obstacle()) {
            case XEN ->
                "interrupt " + irq + " is that of " + refused.holder()
                        + ", which Xen keeps; `xl board list` shows the others";
            case DOM0 ->
                "dom0 has interrupt " + irq + " for " + refused.holder() + "; mark that node " + MARK
                        + " in the host's tree, as disabling it is not enough";
            case GUEST -> "guest " + refused.holder() + " has interrupt " + irq + "; destroy that first";
            case LISTED_TWICE -> "irqs has " + irq + " twice; drop one";
            case NO_NODE, RAM, NO_IOMMU ->
                irq < Gic.FIRST_SPI
                        ? "only interrupts from 32 can be given away; add 32 to the tree's number, which makes "
                                + (irq + Gic.FIRST_SPI)
                        : "no device of the board has interrupt " + irq
                                + " at the GIC; take the tree's number plus 32, as `xl board list` shows it";
        };
    }

    private static String advice(BoardFailure.FramesRefused refused) {
        if (refused.obstacle() == BoardFailure.Obstacle.XEN) {
            return "these pages are those of " + refused.node() + ", which Xen keeps; `xl board list` shows the others";
        }
        String cause = refused.obstacle() == BoardFailure.Obstacle.RAM
                ? "these pages are RAM, which iomem cannot have"
                : "not all of these pages are a device's";
        return cause + "; iomem takes the first page and a count of pages, in hexadecimal"
                + (refused.node().isEmpty()
                        ? ""
                        : ", so " + refused.node() + " is "
                                + Text.joined(refused.own().stream()
                                        .map(frames -> "\"" + entry(frames) + "\"")
                                        .toList()));
    }

    private static String advice(BoardFailure.NodeRefused refused) {
        String path = refused.path();
        return switch (refused.obstacle()) {
            case NO_IOMMU ->
                path + " is behind no IOMMU that Xen drives; drop it from dtdev, as its irqs and iomem are enough";
            case DOM0 ->
                "dom0 has " + path + "; mark it " + MARK + " in the host's tree, as disabling it is not enough";
            case GUEST -> "guest " + refused.other() + " has " + path + "; destroy that first";
            case LISTED_TWICE -> "dtdev has " + path + " twice; drop one";
            case NO_NODE, RAM, XEN ->
                "the host's tree has no node " + path + "; "
                        + (refused.other().isEmpty()
                                ? "give the whole path, as `xl board list` shows it"
                                : "write " + refused.other());
        };
    }
}
