package xlsim.libxl.pci;

import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.pci.Bdf;
import xlsim.hypervisor.pci.Reset;
import xlsim.libxl.Libxl;
import xlsim.libxl.Log;

/** Resets functions by the first method that is safe. */
public final class Resets {
    private Resets() {}

    public static Reset choose(Xen xen, Bdf bdf) {
        return Reset.choose(xen.pci(), bdf, xen.dom0()::isHeldByPciback);
    }

    /** Resets a function if it can be, which clears the virtual config space of all that the reset hits. */
    public static Reset reset(Xen xen, Bdf bdf) {
        Reset reset = choose(xen, bdf);
        if (reset instanceof Reset.Possible possible) {
            possible.hit().forEach(xen.iommu()::noteReset);
        }
        return reset;
    }

    /** The reset between two owners. libxl complains if there is none, and goes on. */
    static void betweenOwners(Libxl libxl, Bdf bdf) {
        Reset reset = reset(libxl.xen(), bdf);
        if (!(reset instanceof Reset.Possible)) {
            libxl.log(
                    Log.Level.ERROR,
                    Libxl.NO_DOMAIN,
                    "The kernel doesn't support reset from sysfs for PCI device " + bdf);
            libxl.advise(describe(libxl.xen(), bdf, reset));
        }
    }

    public static String describe(Xen xen, Bdf bdf, Reset reset) {
        if (reset instanceof Reset.Possible possible) {
            List<String> others = possible.hit().stream()
                    .filter(other -> !other.equals(bdf))
                    .map(Bdf::toString)
                    .toList();
            return bdf + " is reset by " + title(possible.method())
                    + (others.isEmpty() ? "" : ", which also hits " + String.join(", ", others));
        }
        if (reset instanceof Reset.Blocked blocked) {
            String driver = xen.dom0().driver(blocked.obstacle().toString());
            return bdf + " cannot be reset: " + title(blocked.method()) + " at bridge " + blocked.bridge()
                    + " would hit " + blocked.obstacle() + ", which is dom0's"
                    + (driver == null ? "" : " (driver " + driver + ")") + "; `xl pci-assignable-add "
                    + blocked.obstacle() + "` allows it";
        }
        return bdf
                + " cannot be reset: it has neither FLR nor a power-management reset, and no bridge above it; it keeps its state between owners";
    }

    private static String title(Reset.Method method) {
        return switch (method) {
            case DEVICE_SPECIFIC -> "a method of its own";
            case ACPI -> "ACPI";
            case FLR -> "FLR";
            case AF_FLR -> "FLR (Advanced Features)";
            case PM -> "power management";
            case SLOT -> "a slot reset";
            case BUS -> "a bus reset";
        };
    }
}
