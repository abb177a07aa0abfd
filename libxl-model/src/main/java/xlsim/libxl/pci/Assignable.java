package xlsim.libxl.pci;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.dom0.Dom0Kernel;
import xlsim.hypervisor.pci.Bdf;
import xlsim.hypervisor.pci.Iommu;
import xlsim.hypervisor.pci.PciFunction;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.Log;
import xlsim.libxl.Rollback;
import xlsim.libxl.Strerror;
import xlsim.libxl.config.device.PciDevice;
import xlsim.libxl.fault.Step;

/** The functions that pciback holds for guests, and what libxl notes about each in xenstore. */
public final class Assignable {
    private static final String NOTES = "/libxl/pci";
    private static final String DRIVERS = "/sys/bus/pci/drivers/";
    private static final int MAX_NAME = 64;

    private Assignable() {}

    public static Bdf bdf(PciDevice device) {
        return Bdf.of(
                device.getInt(PciDevice.DOMAIN),
                device.getInt(PciDevice.BUS),
                device.getInt(PciDevice.DEV),
                device.getInt(PciDevice.FUNC));
    }

    public static PciDevice at(PciDevice device, Bdf bdf) {
        return device.with(PciDevice.DOMAIN, bdf.segment())
                .with(PciDevice.BUS, bdf.bus())
                .with(PciDevice.DEV, bdf.device())
                .with(PciDevice.FUNC, bdf.function());
    }

    /** Those that, by libxl's notes, no guest has. */
    public static List<Bdf> list(Libxl libxl) {
        return libxl.xen().pci().functions().stream()
                .map(PciFunction::bdf)
                .filter(bdf -> libxl.xen().dom0().isHeldByPciback(bdf)
                        && !libxl.store().exists(path(bdf, "domid")))
                .toList();
    }

    public static boolean isFree(Libxl libxl, Bdf bdf) {
        return libxl.xen().dom0().isHeldByPciback(bdf) && !libxl.xen().iommu().isWithGuest(bdf);
    }

    public static @Nullable String nameOf(Libxl libxl, Bdf bdf) {
        return libxl.store().read(path(bdf, "name"));
    }

    public static @Nullable Bdf named(Libxl libxl, String name) {
        for (PciFunction function : libxl.xen().pci().functions()) {
            if (name.equals(nameOf(libxl, function.bdf()))) {
                return function.bdf();
            }
        }
        return null;
    }

    /** Takes a function from its driver, gives it to pciback and quarantines it. */
    public static void add(Libxl libxl, Bdf bdf, @Nullable String name) {
        if (name != null && name.length() > MAX_NAME) {
            throw libxl.fail(
                    ErrorCode.FAIL, Libxl.NO_DOMAIN, "Name too long", "a name has at most " + MAX_NAME + " characters");
        }
        if (name != null && !name.matches("\\p{Graph}*")) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    Libxl.NO_DOMAIN,
                    "Names may only include printable characters",
                    "a name is ASCII, without spaces");
        }
        if (libxl.xen().pci().find(bdf) == null) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    Libxl.NO_DOMAIN,
                    "Couldn't lstat /sys/bus/pci/devices/" + bdf + ": " + Strerror.of(Errno.ENOENT),
                    whyNot(libxl, bdf));
        }
        try (var undo = new Rollback()) {
            if (libxl.xen().dom0().isHeldByPciback(bdf)) {
                libxl.warn(Libxl.NO_DOMAIN, bdf + " already assigned to pciback");
            } else {
                seize(libxl, bdf, undo);
            }
            libxl.xen().iommu().quarantine(bdf);
            undo.dismiss();
        } catch (HypercallException e) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    Libxl.NO_DOMAIN,
                    "failed to quarantine " + bdf,
                    e.errno() == Errno.EBUSY ? whyNot(libxl, bdf) : "Xen found no IOMMU on this host");
        }
        note(libxl, bdf, "name", name);
    }

    /** Gives a function back to dom0, and if asked to the driver that it had first. */
    public static void remove(Libxl libxl, Bdf bdf, boolean rebind) {
        try {
            libxl.xen().iommu().deassign(Iommu.DOMID_IO, bdf);
        } catch (HypercallException e) {
            throw libxl.fail(ErrorCode.FAIL, Libxl.NO_DOMAIN, "failed to de-quarantine " + bdf, whyNot(libxl, bdf));
        }
        libxl.xen().dom0().bind(bdf.toString(), null);
        String driver = libxl.store().read(path(bdf, "driver_path"));
        if (rebind && driver == null) {
            libxl.warn(Libxl.NO_DOMAIN, "Couldn't find path for original driver; not rebinding");
        } else if (rebind && driver != null) {
            libxl.log(Log.Level.INFO, Libxl.NO_DOMAIN, "Rebinding to driver at " + driver);
            libxl.xen().dom0().bind(bdf.toString(), driver.substring(driver.lastIndexOf('/') + 1));
            note(libxl, bdf, "driver_path", null);
        }
        note(libxl, bdf, "name", null);
    }

    /** Where a function stands, and the command that would make it assignable. */
    public static String whyNot(Libxl libxl, Bdf bdf) {
        Xen xen = libxl.xen();
        if (xen.pci().find(bdf) == null) {
            return "this host has no PCI device " + bdf + "; `xl host-show` lists those that it has";
        }
        int owner = xen.iommu().owner(bdf);
        if (owner != 0 && owner != Iommu.DOMID_IO) {
            return bdf + " is held by guest " + libxl.names().shown(owner) + "; `xl pci-detach " + owner + " " + bdf
                    + "` frees it";
        }
        String driver = xen.dom0().driver(bdf.toString());
        return bdf + (driver == null ? " is dom0's, with no driver" : " is bound to dom0's driver " + driver)
                + "; `xl pci-assignable-add " + bdf + "` or seize=1 makes it assignable";
    }

    /** Notes something about a function, or with null forgets it. */
    public static void note(Libxl libxl, Bdf bdf, String key, @Nullable String value) {
        if (value != null) {
            libxl.store().write(path(bdf, key), value);
        } else if (libxl.store().exists(path(bdf, key))) {
            libxl.store().prune(path(bdf, key), "/libxl");
        }
    }

    /** Declares how to put a function's driver, owner and notes back as they are now. */
    static void restoreOnFailure(Libxl libxl, Bdf bdf, Rollback undo) {
        String driver = libxl.xen().dom0().driver(bdf.toString());
        Iommu.Assignment assignment = libxl.xen().iommu().assignments().get(bdf);
        for (String key : List.of("driver_path", "name", "domid")) {
            String value = libxl.store().read(path(bdf, key));
            undo.onFailure(() -> note(libxl, bdf, key, value));
        }
        undo.onFailure(() -> {
            libxl.xen().dom0().bind(bdf.toString(), driver);
            libxl.xen().iommu().assignments().compute(bdf, (same, now) -> assignment);
        });
    }

    private static void seize(Libxl libxl, Bdf bdf, Rollback undo) {
        restoreOnFailure(libxl, bdf, undo);
        String driver = libxl.xen().dom0().driver(bdf.toString());
        String earlier = libxl.store().read(path(bdf, "driver_path"));
        if (driver != null) {
            note(libxl, bdf, "driver_path", DRIVERS + driver);
        } else if (earlier != null) {
            libxl.log(Log.Level.INFO, Libxl.NO_DOMAIN, bdf + " not bound to a driver, will be rebound to " + earlier);
        } else {
            libxl.warn(Libxl.NO_DOMAIN, bdf + " not bound to a driver, will not be rebound.");
        }
        libxl.xen().dom0().bind(bdf.toString(), null);
        if (libxl.faultAt(Step.PCI_BIND, 0)) {
            throw libxl.fail(ErrorCode.FAIL, Libxl.NO_DOMAIN, "Couldn't bind device to pciback!");
        }
        libxl.xen().dom0().bind(bdf.toString(), Dom0Kernel.PCIBACK);
    }

    private static String path(Bdf bdf, String key) {
        return NOTES + "/" + bdf.toString().replace(':', '-').replace('.', '-') + "/" + key;
    }
}
