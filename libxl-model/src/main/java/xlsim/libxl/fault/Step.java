package xlsim.libxl.fault;

import java.util.Locale;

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
    DEVICE_ATTACH("attaching a framebuffer, channel, 9pfs share, PV Calls or virtio device");

    private final String description;

    Step(String description) {
        this.description = description;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String description() {
        return description;
    }
}
