package xlsim.libxl.ops.device;

import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.config.device.Virtio;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.state.Libxl;

/** Virtio devices, whose backends are programs that watch xenstore. */
@Counterpart("libxl__virtio_devtype")
public final class VirtioKind extends NumberedKind<Virtio> {
    public static final VirtioKind INSTANCE = new VirtioKind();

    private VirtioKind() {
        super(
                new Traits<>(
                        "virtio",
                        Stage.BEFORE_QEMU,
                        Step.DEVICE_ATTACH,
                        DomainConfig.VIRTIOS,
                        Virtio.BACKEND_DOMNAME,
                        Virtio.BACKEND_DOMID),
                Virtio.DEVID);
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Virtio device) {
        return newLayout(name(), device)
                .back("irq", 0)
                .back("base", 0)
                .back("type", device.get(Virtio.TYPE))
                .back("transport", device.get(Virtio.TRANSPORT))
                .back("grant_usage", device.getOr(Virtio.GRANT_USAGE, device.get(Virtio.BACKEND_DOMID) != 0));
    }

    /** On Arm each takes the next address and interrupt, after the guest's virtio disks. */
    @Override
    protected void plug(Libxl libxl, Domain domain, Virtio complete, Xenbus.Entry entry, boolean hotplug) {
        if (Arch.of(libxl.xen().platform()).hasDeviceTree()) {
            int index = Xenbus.list(libxl.xenstore(), domain.id(), name()).size()
                    - 1
                    + (int) DiskKind.INSTANCE.saved(libxl, domain).stream()
                            .filter(disk -> disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO)
                            .count();
            entry.update("irq", Integer.toString(ArmLayout.FIRST_VIRTIO_IRQ + index));
            entry.update("base", "0x" + Long.toHexString(ArmLayout.virtioAddress(index)));
        }
    }

    @Override
    protected boolean awaitsBackend() {
        return false;
    }
}
