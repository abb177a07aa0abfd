package xlsim.libxl.device;

import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.Disk;
import xlsim.libxl.fault.Step;
import xlsim.libxl.life.Power;
import xlsim.libxl.schema.Choice;

/** Disks and CD-ROM drives. Their paths are the modelled host's, and are taken to exist. */
public final class DiskKind extends SplitKind<Disk> {
    DiskKind() {
        super(new Traits<>("vbd", Step.DISK_ATTACH, DomainConfig.DISKS, Disk.BACKEND_DOMNAME, Disk.BACKEND_DOMID));
    }

    @Override
    public int devid(Disk disk) {
        VirtualDisks.Position position = VirtualDisks.parse(disk.get(Disk.VDEV));
        return position == null ? -1 : position.devid();
    }

    @Override
    protected Disk withDefaults(Libxl libxl, Domain domain, Disk given, boolean hotplug) {
        Disk disk = given.withDefault(Disk.DISCARD_ENABLE, given.isWritable())
                .withDefault(Disk.TRUSTED, true)
                .withDefault(Disk.SPECIFICATION, Disk.Specification.XEN);
        if (hotplug && disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO) {
            throw libxl.fail(ErrorCode.FAIL, domain.id(), "Hotplug isn't supported for specification virtio");
        }
        if (disk.isCdrom() && domain.type() == DomainType.HVM) {
            disk = disk.withDefault(Disk.BACKEND, Disk.Backend.QDISK);
            if (disk.get(Disk.BACKEND) != Disk.Backend.QDISK && disk.get(Disk.BACKEND) != Disk.Backend.PHY) {
                throw libxl.fail(
                        ErrorCode.FAIL, domain.id(), "Backend for CD devices on HVM guests must be Qdisk or Phy");
            }
        }
        checkEmpty(libxl, disk);
        List<Disk.Backend> choices = disk.has(Disk.BACKEND)
                ? List.of(disk.get(Disk.BACKEND))
                : List.of(Disk.Backend.PHY, Disk.Backend.QDISK, Disk.Backend.TAP, Disk.Backend.STANDALONE);
        for (Disk.Backend backend : choices) {
            if (canServe(backend, disk)) {
                return disk.with(Disk.BACKEND, backend);
            }
        }
        throw libxl.fail(
                ErrorCode.INVAL,
                Libxl.NO_DOMAIN,
                "no suitable backend for disk " + disk.get(Disk.VDEV),
                "phy serves raw images, tap raw and vhd, and qdisk any format but without script=");
    }

    @Override
    public Disk remembered(Disk given, Disk complete) {
        return given.withDefault(Disk.COLO_RESTORE_ENABLE, false);
    }

    @Override
    public void attach(Libxl libxl, Domain domain, Disk disk, boolean hotplug) {
        if (devid(disk) < 0) {
            throw libxl.fail(
                    ErrorCode.INVAL,
                    domain.id(),
                    "Invalid or unsupported virtual disk identifier " + disk.get(Disk.VDEV),
                    "a vdev is like xvda, xvdb1, hda to hdd, or sda to sdp");
        }
        super.attach(libxl, domain, disk, hotplug);
    }

    /** Refuses to take a disk from a guest that cannot close it. */
    public void requireClosable(Libxl libxl, Domain domain, Disk disk) {
        Xenbus.Entry entry = entry(libxl, domain, disk);
        if (entry != null && !domain.isResponsive()) {
            throw libxl.fail(
                    ErrorCode.TIMEDOUT,
                    domain.id(),
                    "unable to remove device with path " + entry.backend() + " - rc -9",
                    Power.whySilent(domain) + "; `xl block-detach --force` does not ask it");
        }
    }

    @Override
    public boolean mayNeedQemu(Disk given) {
        return true;
    }

    @Override
    public boolean needsQemu(Disk disk) {
        return disk.get(Disk.BACKEND) == Disk.Backend.QDISK && disk.get(Disk.BACKEND_DOMID) == 0;
    }

    @Override
    protected String label(Disk disk) {
        return disk.get(Disk.VDEV);
    }

    @Override
    protected String failureLine(Domain domain, Disk disk) {
        return disk.get(Disk.BACKEND) == Disk.Backend.QDISK
                ? super.failureLine(domain, disk).replace("/vbd/", "/qdisk/")
                : scriptFailure(script(disk), "add", domain);
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Disk disk) {
        Disk.Backend backend = disk.get(Disk.BACKEND);
        String deviceType = disk.isCdrom() ? "cdrom" : "disk";
        Xenbus.Layout layout = newLayout(backendKind(backend), disk).back("params", params(disk));
        if (backend == Disk.Backend.PHY || backend == Disk.Backend.TAP) {
            layout.back("script", scriptPath(script(disk)));
        }
        layout.back("removable", disk.get(Disk.REMOVABLE) != 0)
                .back("bootable", 1)
                .back("dev", disk.get(Disk.VDEV))
                .back("type", backend)
                .back("mode", disk.isWritable() ? "w" : "r")
                .back("device-type", deviceType)
                .backIfSet("direct-io-safe", disk, Disk.DIRECT_IO_SAFE)
                .back("discard-enable", disk.get(Disk.DISCARD_ENABLE))
                .back("specification", disk.get(Disk.SPECIFICATION))
                .answer("state", 2)
                .answer("hotplug-status", "connected")
                .front("virtual-device", devid(disk))
                .front("device-type", deviceType)
                .front("trusted", disk.get(Disk.TRUSTED));
        return domain.type() == DomainType.PV ? layout.front("protocol", "x86_64-abi") : layout;
    }

    /** How the backend is told of the image. */
    public static String params(Disk disk) {
        Disk.Backend backend = disk.get(Disk.BACKEND);
        Disk.Format format = disk.get(Disk.FORMAT);
        if (backend != Disk.Backend.QDISK && backend != Disk.Backend.TAP) {
            return disk.get(Disk.PATH);
        }
        boolean plain = format == Disk.Format.RAW || format == Disk.Format.EMPTY;
        return (plain ? "aio" : Choice.label(format)) + ":" + disk.get(Disk.PATH);
    }

    private static String script(Disk disk) {
        return disk.getOr(Disk.SCRIPT, disk.get(Disk.BACKEND) == Disk.Backend.TAP ? "block-tap" : "block");
    }

    private static String backendKind(Disk.Backend backend) {
        return switch (backend) {
            case PHY, UNKNOWN -> "vbd";
            case TAP -> "vbd3";
            case QDISK -> "qdisk";
            case STANDALONE -> "virtio_disk";
        };
    }

    private static void checkEmpty(Libxl libxl, Disk disk) {
        if (disk.get(Disk.FORMAT) != Disk.Format.EMPTY) {
            return;
        }
        String about = "Disk vdev=" + disk.get(Disk.VDEV) + " is empty but ";
        if (!disk.isCdrom()) {
            throw libxl.fail(ErrorCode.INVAL, Libxl.NO_DOMAIN, about + "not cdrom");
        }
        if (!disk.get(Disk.PATH).isEmpty()) {
            throw libxl.fail(
                    ErrorCode.INVAL, Libxl.NO_DOMAIN, about + "an image has been provided: " + disk.get(Disk.PATH));
        }
    }

    private static boolean canServe(Disk.Backend backend, Disk disk) {
        if ((disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO) != (backend == Disk.Backend.STANDALONE)) {
            return false;
        }
        Disk.Format format = disk.get(Disk.FORMAT);
        boolean colo = disk.get(Disk.COLO_ENABLE);
        return switch (backend) {
            case PHY -> !colo && (format == Disk.Format.RAW || format == Disk.Format.EMPTY);
            case TAP -> !colo && (format == Disk.Format.RAW || format == Disk.Format.VHD);
            case QDISK -> !disk.has(Disk.SCRIPT);
            case STANDALONE -> !colo && format == Disk.Format.RAW && !disk.has(Disk.SCRIPT);
            case UNKNOWN -> false;
        };
    }
}
