package xlsim.libxl.device;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.pci.Bdf;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.domain.DeviceModel;
import xlsim.libxl.domain.Domains;
import xlsim.libxl.domain.SavedConfigs;
import xlsim.libxl.pci.PciKind;
import xlsim.libxl.schema.Struct;
import xlsim.libxl.usb.UsbControllerKind;
import xlsim.libxl.usb.UsbDeviceKind;

/** The table of device kinds, and what is done alike for all of them. */
public final class Devices {
    public static final DiskKind DISK = new DiskKind();
    public static final NicKind NIC = new NicKind();
    public static final VtpmKind VTPM = new VtpmKind();
    public static final VkbKind VKB = new VkbKind();
    public static final VdisplKind VDISPL = new VdisplKind();
    public static final VsndKind VSND = new VsndKind();
    public static final ChannelKind CHANNEL = new ChannelKind();

    public static final UsbControllerKind USB_CONTROLLER = new UsbControllerKind();
    public static final UsbDeviceKind USB_DEVICE = new UsbDeviceKind();
    public static final PciKind PCI = new PciKind();

    /** The kinds that a new guest gets before its device model starts, in that order. */
    public static final List<DeviceKind<?>> BEFORE_QEMU =
            List.of(DISK, CHANNEL, new PvCallsKind(), new VirtioKind(), VKB, new VfbKind());

    /** The kinds that it gets afterwards. */
    public static final List<DeviceKind<?>> AFTER_QEMU =
            List.of(NIC, VTPM, USB_CONTROLLER, USB_DEVICE, PCI, VDISPL, VSND, new P9Kind());

    private Devices() {}

    /** The devices of a kind that a domain has, as they are remembered. */
    public static <D extends Struct<D>> List<D> of(Libxl libxl, Domain domain, DeviceKind<D> kind) {
        return SavedConfigs.load(libxl, domain).get(kind.field());
    }

    /** Gives an existing domain another device, and returns it as it is remembered. */
    public static <D extends Struct<D>> D hotplug(Libxl libxl, Domain domain, DeviceKind<D> kind, D given) {
        Domains.requireBuilt(libxl, domain);
        D complete = kind.complete(libxl, domain, given, true);
        kind.attach(libxl, domain, complete, true);
        if (kind.needsQemu(complete) && !DeviceModel.isRunning(libxl, domain) && domain.id() != 0) {
            kind.detach(libxl, domain, complete);
            throw libxl.fail(
                    ErrorCode.FAIL,
                    domain.id(),
                    "device model required but not running",
                    "this device is served by QEMU, which a PV or PVH guest gets only if it is created with such a device");
        }
        D remembered = kind.remembered(given, complete);
        SavedConfigs.save(libxl, domain, SavedConfigs.load(libxl, domain).plus(kind.field(), remembered));
        libxl.xen().guests().devicesChanged(domain);
        return remembered;
    }

    /** Takes a device away from a domain, and out of its config. */
    public static <D extends Struct<D>> void unplug(Libxl libxl, Domain domain, DeviceKind<D> kind, D device) {
        kind.detach(libxl, domain, device);
        forget(libxl, domain, kind, device);
        libxl.xen().guests().devicesChanged(domain);
    }

    public static <D extends Struct<D>> void forget(Libxl libxl, Domain domain, DeviceKind<D> kind, D device) {
        DomainConfig config = SavedConfigs.load(libxl, domain);
        var others = new ArrayList<D>();
        for (D each : config.get(kind.field())) {
            if (!kind.same(each, device)) {
                others.add(each);
            }
        }
        SavedConfigs.save(libxl, domain, config.with(kind.field(), others));
    }

    /** Gives a new domain all its devices of a kind, and remembers each as it is attached. */
    public static <D extends Struct<D>> void attachAll(
            Libxl libxl, Domain domain, DeviceKind<D> kind, DomainConfig config) {
        for (D given : config.get(kind.field())) {
            D complete = kind.complete(libxl, domain, given, false);
            kind.attach(libxl, domain, complete, false);
            D remembered = kind.remembered(given, complete);
            SavedConfigs.save(libxl, domain, SavedConfigs.load(libxl, domain).plus(kind.field(), remembered));
        }
    }

    /** Whether any device of a config has QEMU as its backend. */
    public static boolean needQemu(Libxl libxl, Domain domain, DomainConfig config) {
        for (DeviceKind<?> kind : all()) {
            if (needQemu(libxl, domain, kind, config)) {
                return true;
            }
        }
        return false;
    }

    public static DomainConfig withoutDevices(DomainConfig config) {
        DomainConfig bare = config;
        for (DeviceKind<?> kind : all()) {
            bare = bare.has(kind.field()) ? bare.without(kind.field()) : bare;
        }
        return bare;
    }

    /** Takes every device from a domain that is being destroyed. It cannot fail. */
    public static void releaseAll(Libxl libxl, Domain domain) {
        for (Bdf bdf : libxl.xen().iommu().ownedBy(domain.id())) {
            PciKind.takeBack(libxl, domain, bdf);
        }
        UsbDeviceKind.releaseAll(libxl, domain);
        Xenbus.removeAll(libxl.store(), domain.id());
    }

    private static <D extends Struct<D>> boolean needQemu(
            Libxl libxl, Domain domain, DeviceKind<D> kind, DomainConfig config) {
        for (D device : config.get(kind.field())) {
            if (kind.mayNeedQemu(device) && kind.needsQemu(kind.complete(libxl, domain, device, false))) {
                return true;
            }
        }
        return false;
    }

    private static List<DeviceKind<?>> all() {
        var kinds = new ArrayList<>(BEFORE_QEMU);
        kinds.addAll(AFTER_QEMU);
        return kinds;
    }
}
