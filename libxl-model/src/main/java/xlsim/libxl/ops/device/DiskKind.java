package xlsim.libxl.ops.device;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.failure.DeviceFailure;
import xlsim.libxl.api.failure.Dom0Failure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.QemuRefusal;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.TimeLimit;
import xlsim.libxl.util.schema.Choice;

/** Disks and CD-ROM drives. */
@Counterpart({"libxl__disk_devtype", "libxl__device_disk_set_backend"})
public final class DiskKind extends SplitKind<Disk> {
    public static final DiskKind INSTANCE = new DiskKind();

    private static final int VDISK_CDROM = 1;
    private static final int VDISK_READONLY = 4;
    private static final int SECTOR_BYTES = 512;

    private DiskKind() {
        super(new Traits<>(
                "vbd",
                Stage.BEFORE_QEMU,
                Step.DISK_ATTACH,
                DomainConfig.DISKS,
                Disk.BACKEND_DOMNAME,
                Disk.BACKEND_DOMID));
    }

    @Override
    public int devid(Disk disk) {
        return disk.devid();
    }

    @Override
    public DomainFailure.Lookup lookup() {
        return DomainFailure.Lookup.DOMAIN_TYPE;
    }

    @Override
    protected Disk fillDefaults(Libxl libxl, Domain domain, Disk given, boolean hotplug) {
        Disk disk = given.withDefault(Disk.DISCARD_ENABLE, given.isWritable())
                .withDefault(Disk.TRUSTED, true)
                .withDefault(Disk.SPECIFICATION, Disk.Specification.XEN);
        if (hotplug && disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO) {
            throw new LibxlException(
                    ErrorCode.FAIL, new DeviceFailure.Refused(domain.id(), DeviceFailure.Problem.VIRTIO_HOTPLUG));
        }
        if (disk.isCdrom() && domain.type() == DomainType.HVM) {
            disk = disk.withDefault(Disk.BACKEND, Disk.Backend.QDISK);
            boolean phyWillDo = libxl.release().has(Change.PHY_CDROM);
            if (disk.get(Disk.BACKEND) != Disk.Backend.QDISK
                    && !(phyWillDo && disk.get(Disk.BACKEND) == Disk.Backend.PHY)) {
                throw new LibxlException(
                        ErrorCode.FAIL, new DeviceFailure.Refused(domain.id(), DeviceFailure.Problem.CDROM_BACKEND));
            }
        }
        checkEmpty(disk);
        boolean isFileOrDevice = checkPath(libxl, disk);
        List<Disk.Backend> choices = disk.has(Disk.BACKEND)
                ? List.of(disk.get(Disk.BACKEND))
                : List.of(Disk.Backend.PHY, Disk.Backend.QDISK, Disk.Backend.TAP, Disk.Backend.STANDALONE);
        for (Disk.Backend backend : choices) {
            boolean exists = backend != Disk.Backend.TAP || libxl.release().has(Change.DISK_TAP);
            if (exists && canServe(backend, disk) && (isFileOrDevice || backend == Disk.Backend.QDISK)) {
                // libxl gives an empty drive an empty file, but only once it knows the backend, which for a hot-plugged
                // one it has not chosen yet.
                boolean getsFile = disk.get(Disk.FORMAT) == Disk.Format.EMPTY
                        && backend == Disk.Backend.PHY
                        && disk.get(Disk.BACKEND_DOMID) == 0
                        && (!hotplug || given.has(Disk.BACKEND));
                return (getsFile ? disk.with(Disk.PATH, "/var/run/xen/empty-cdrom." + domain.id()) : disk)
                        .with(Disk.BACKEND, backend);
            }
        }
        throw new LibxlException(ErrorCode.INVAL, new DeviceFailure.NoDiskBackend(disk.get(Disk.VDEV)));
    }

    @Override
    public Disk savedForm(Disk given, Disk complete) {
        return given;
    }

    /** libxl looks at the disk as it is given, so only one that names the backend is refused. */
    @Override
    public boolean hotplugNeedsQemu(Libxl libxl, Domain domain, Disk given) {
        return needsQemu(given);
    }

    @Override
    public void attach(Libxl libxl, Domain domain, Disk disk, boolean hotplug) {
        if (devid(disk) < 0) {
            throw new LibxlException(ErrorCode.INVAL, new DeviceFailure.InvalidVdev(domain.id(), disk.get(Disk.VDEV)));
        }
        super.attach(libxl, domain, disk, hotplug);
    }

    /** Unless forced, a disk is taken only from a guest that can close it. Xen 4.14 waits, and then takes it anyway. */
    @Override
    public void unplug(Libxl libxl, Domain domain, Disk disk, boolean force) {
        Xenbus.Entry entry = entry(libxl, domain, disk);
        if (!force && entry != null && !domain.answersXenstore() && !closesUnasked(libxl, domain, entry)) {
            libxl.awaitBoot(domain, TimeLimit.DEVICE);
            libxl.waitOut(TimeLimit.DEVICE);
            if (libxl.release().has(Change.SAFE_DISK_REMOVAL)) {
                throw new LibxlException(
                        ErrorCode.TIMEDOUT,
                        new DeviceFailure.RemoveTimedOut(
                                domain.id(), entry.backend(), DomainState.noResponseCause(domain)));
            }
        }
        super.unplug(libxl, domain, disk, force);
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
    protected void plug(Libxl libxl, Domain domain, Disk disk, Xenbus.Entry entry, boolean hotplug) {
        String script = entry.backendValue("script");

        if (hotplug && needsQemu(disk) && domain.id() != 0 && !DomainState.hasDeviceModel(libxl, domain)) {
            libxl.warn(new Warning.DiskWithoutBackend(disk.get(Disk.VDEV)));
            return;
        }
        if (entry.isInDom0() && !libxl.isImporting() && script != null) {
            BlockScript.add(libxl, domain, disk, new HotplugScript(libxl, domain, script));
        }
        if (entry.isInDom0() && !libxl.isImporting() && !disk.has(Disk.SCRIPT)) {
            review(libxl, domain, disk);
        }
        Domain other = entry.isInDom0() && !disk.get(Disk.PATH).isEmpty()
                ? BlockScript.otherUser(libxl, domain, disk, false)
                : null;
        if (other != null) {
            libxl.warn(
                    new Warning.ImageShared(disk.get(Disk.PATH), libxl.names().display(other.id())));
        }
        if (entry.isInDom0() && script != null && script.endsWith("/block")) {
            BlockScript.announce(libxl, domain, disk, entry);
        }
        if (entry.isInDom0() && needsQemu(disk)) {
            announceAsQemu(libxl, disk, entry);
        }
        entry.setBackendValue("hotplug-status", "connected");
    }

    /** What QEMU tells the guest of a disk that it serves. Only a raw file's size is known. */
    private static void announceAsQemu(Libxl libxl, Disk disk, Xenbus.Entry entry) {
        int info = ("cdrom".equals(entry.backendValue("device-type")) ? VDISK_CDROM : 0)
                | (disk.isWritable() ? 0 : VDISK_READONLY);
        entry.setBackendValue("feature-flush-cache", "1");
        entry.setBackendValue("info", Integer.toString(info));
        entry.setBackendValue("max-ring-page-order", "4");
        entry.setBackendValue("sector-size", Integer.toString(SECTOR_BYTES));
        Dom0File file = disk.get(Disk.FORMAT) == Disk.Format.RAW ? libxl.dom0().find(disk.get(Disk.PATH)) : null;
        if (file != null && file.size() >= 0) {
            entry.setBackendValue("sectors", Long.toString(file.size() / SECTOR_BYTES));
        }
    }

    @Override
    protected Installation.@Nullable KernelModule moduleOf(Xenbus.Entry entry) {
        return Choice.label(Disk.Backend.PHY).equals(entry.backendValue("type"))
                ? Installation.KernelModule.XEN_BLKBACK
                : null;
    }

    @Override
    protected boolean isInMainlineLinux(Xenbus.Entry entry) {
        return !Choice.label(Disk.Backend.TAP).equals(entry.backendValue("type"))
                && !entry.backend().contains("/" + backendKind(Disk.Backend.STANDALONE) + "/");
    }

    @Override
    protected void unplugScript(Libxl libxl, Domain domain, Xenbus.Entry entry) {
        String script = entry.backendValue("script");
        if (script != null) {
            BlockScript.remove(entry, new HotplugScript(libxl, domain, script));
        }
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Disk disk) {
        Disk.Backend backend = disk.get(Disk.BACKEND);
        String deviceType = disk.isCdrom() ? "cdrom" : "disk";
        Xenbus.Layout layout = newLayout(backendKind(backend), disk).back("params", params(disk));
        if (backend == Disk.Backend.PHY || backend == Disk.Backend.TAP) {
            layout.back("script", HotplugScript.pathOf(script(disk)));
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
                .backendWrites("state", 2)
                .front("virtual-device", devid(disk))
                .front("device-type", deviceType)
                .front("trusted", disk.get(Disk.TRUSTED));
        if (backend == Disk.Backend.PHY) {
            // What Linux's blkback offers before it has its device.
            layout.backendWrites("feature-max-indirect-segments", 256)
                    .backendWrites("max-ring-page-order", 4)
                    .backendWrites("multi-queue-max-queues", 1);
        }
        return domain.type() == DomainType.PV ? layout.front("protocol", "x86_64-abi") : layout;
    }

    /** Changes the medium of a saved drive, in xenstore and in the config. With null, only xenstore's is ejected. */
    public void setMedium(Libxl libxl, Domain domain, Disk drive, @Nullable Disk medium) {
        boolean empty = medium == null || medium.get(Disk.FORMAT) == Disk.Format.EMPTY;
        requireNonNull(entry(libxl, domain, drive))
                .update(
                        "params",
                        medium == null || empty
                                ? ""
                                : params(medium.with(Disk.BACKEND, drive.getOr(Disk.BACKEND, Disk.Backend.QDISK))));
        if (medium != null) {
            Disk kept = medium.with(Disk.PATH, medium.get(Disk.PATH));
            libxl.host()
                    .saveConfig(
                            domain,
                            libxl.host()
                                    .config(domain)
                                    .with(
                                            DomainConfig.DISKS,
                                            saved(libxl, domain).stream()
                                                    .map(disk -> disk.devid() == drive.devid() ? kept : disk)
                                                    .toList()));
        }
    }

    /** libxl does not wait for QEMU's backend, so what that refuses of a disk does not fail the command. */
    private static void review(Libxl libxl, Domain domain, Disk disk) {
        DiskImages.review(libxl, disk);
        QemuRefusal refusal = disk.get(Disk.BACKEND) == Disk.Backend.QDISK
                ? DiskImages.refusal(
                        libxl.dom0(),
                        disk,
                        Failure.NO_INDEX,
                        !libxl.host().config(domain).has(BuildInfo.DEVICE_MODEL))
                : null;
        if (refusal != null) {
            libxl.warn(new Warning.DiskNotServed(disk.get(Disk.VDEV), refusal));
        }
    }

    /** How the backend is told of the image. */
    private static String params(Disk disk) {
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

    /**
     * libxl closes QEMU's end of a disk itself if the guest is not running, and QEMU does if the guest never connected.
     */
    private static boolean closesUnasked(Libxl libxl, Domain domain, Xenbus.Entry entry) {
        if (!"qdisk".equals(entry.backendValue("type"))) {
            return false;
        }
        if (!domain.isRunnable()) {
            libxl.waitOut(TimeLimit.QEMU_BACKEND);
        }
        return !domain.isRunnable() || !domain.hasDrivers();
    }

    /**
     * Refuses an image that is missing, where libxl looks for it. Returns whether the kernel could serve what is there.
     */
    private static boolean checkPath(Libxl libxl, Disk disk) {
        Disk.Backend backend = disk.get(Disk.BACKEND);
        if (disk.get(Disk.FORMAT) == Disk.Format.EMPTY
                || backend == Disk.Backend.QDISK
                || backend == Disk.Backend.TAP
                || disk.get(Disk.BACKEND_DOMID) != 0
                || disk.has(Disk.SCRIPT)) {
            return true;
        }
        Dom0File file = libxl.dom0().stat(disk.get(Disk.PATH));
        if (!file.exists()) {
            throw new LibxlException(
                    ErrorCode.INVAL,
                    new Dom0Failure.NoDisk(
                            disk.get(Disk.VDEV),
                            libxl.dom0().missing(disk.get(Disk.PATH), requireNonNull(file.openError()))));
        }
        return file.kind() != Dom0File.Kind.DIRECTORY && file.kind() != Dom0File.Kind.SPECIAL;
    }

    private static void checkEmpty(Disk disk) {
        if (disk.get(Disk.FORMAT) != Disk.Format.EMPTY) {
            return;
        }

        if (!disk.isCdrom()) {
            throw new LibxlException(ErrorCode.INVAL, new DeviceFailure.EmptyDiskIsNoCdrom(disk.get(Disk.VDEV)));
        }
        if (!disk.get(Disk.PATH).isEmpty()) {
            throw new LibxlException(
                    ErrorCode.INVAL, new DeviceFailure.EmptyDiskHasImage(disk.get(Disk.VDEV), disk.get(Disk.PATH)));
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
