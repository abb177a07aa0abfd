package xlsim.libxl.fault;

import xlsim.libxl.schema.Choice;

/** The steps that can be made to fail. */
public enum Step {
    CLAIM("claiming a new guest's memory"),
    POPULATE("allocating a new guest's memory"),
    DEVICE_MODEL("starting QEMU"),
    DISK_ATTACH("attaching a disk, at create or by block-attach"),
    NIC_ATTACH("attaching a network interface, at create or by network-attach"),
    VTPM_ATTACH("attaching a virtual TPM"),
    VKB_ATTACH("attaching a virtual keyboard"),
    VDISPL_ATTACH("attaching a virtual display"),
    VSND_ATTACH("attaching a virtual sound card"),
    DEVICE_ATTACH("attaching a framebuffer, channel, 9pfs share, PV Calls or virtio device"),
    PCI_BIND("binding a PCI device to pciback"),
    PCI_ATTACH("assigning a PCI device to a guest"),
    CAPABILITY_INIT("setting up a PCI device's MSI or MSI-X, which is then hidden from the guest"),
    USBCTRL_ATTACH("attaching a USB controller"),
    USB_BIND("binding a USB interface to the guest's backend"),
    USBDEV_ATTACH("attaching a USB device"),
    DEVICE_DETACH("detaching a device of any kind"),
    QMP("talking to QEMU, which then times out"),
    SAVE("writing a guest's memory to a save image"),
    MIGRATE("sending a guest to another host"),
    RESTORE("reading a guest's memory back, from an image or as the target of a migration");

    private final String description;

    Step(String description) {
        this.description = description;
    }

    public String label() {
        return Choice.hyphenated(this);
    }

    public String description() {
        return description;
    }
}
