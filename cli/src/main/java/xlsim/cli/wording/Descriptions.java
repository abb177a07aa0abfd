package xlsim.cli.wording;

import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.hostspec.Preset;

/** What the toolstack's steps and built-in hosts are, for help and completion. */
public final class Descriptions {
    private Descriptions() {}

    public static String of(Preset preset) {
        return switch (preset) {
            case SERVER -> "two sockets, 32 CPUs, 128 GiB; the host that an empty state directory gets";
            case DESKTOP -> "one node, 8 CPUs, 32 GiB";
            case QUAD -> "four sockets, 128 CPUs, 1 TiB";
            case HUGE -> "64 nodes, 1024 CPUs, 16 TiB";
            case ARM -> "an Arm board with 4 CPUs, 8 GiB and an IOMMU, for a device tree to be imported into";
        };
    }

    public static String of(Step step) {
        return switch (step) {
            case CLAIM -> "claiming a new guest's memory";
            case POPULATE -> "allocating a new guest's memory";
            case DEVICE_MODEL -> "starting QEMU";
            case DISK_ATTACH -> "attaching a disk, at create or by block-attach";
            case NIC_ATTACH -> "attaching a network interface, at create or by network-attach";
            case VTPM_ATTACH -> "attaching a virtual TPM";
            case VKB_ATTACH -> "attaching a virtual keyboard";
            case VDISPL_ATTACH -> "attaching a virtual display";
            case VSND_ATTACH -> "attaching a virtual sound card";
            case DEVICE_ATTACH -> "attaching a framebuffer, channel, 9pfs share, PV Calls or virtio device";
            case PCI_BIND -> "binding a PCI device to pciback";
            case PCI_ATTACH -> "assigning a PCI device to a guest";
            case CAPABILITY_INIT -> "setting up a PCI device's MSI or MSI-X, which is then hidden from the guest";
            case CAPABILITY_CLEANUP -> "undoing a capability's failed set-up";
            case CAPABILITY_HIDE -> "hiding a capability whose set-up failed";
            case USBCTRL_ATTACH -> "attaching a USB controller";
            case USB_BIND -> "binding a USB interface to the guest's backend";
            case USB_REBIND -> "giving a USB interface back to dom0's driver";
            case USBDEV_ATTACH -> "attaching a USB device";
            case DEVICE_DETACH -> "detaching a device of any kind";
            case QMP -> "talking to QEMU, which then times out";
            case SAVE -> "writing a guest's memory to a save image";
            case MIGRATE -> "sending a guest to another host";
            case RESTORE -> "reading a guest's memory back, from an image or as the target of a migration";
        };
    }
}
