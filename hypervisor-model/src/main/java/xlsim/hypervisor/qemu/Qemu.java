package xlsim.hypervisor.qemu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;

/** The emulated machine of an HVM guest. */
public final class Qemu {
    /** An address that QEMU is to choose. */
    public static final int ANY = -1;

    private static final int SLOTS = 32;

    /** A refusal, with QMP's class and QEMU's words. */
    public static final class QemuException extends Exception {
        private static final long serialVersionUID = 1;

        private final String errorClass;

        QemuException(String errorClass, String description) {
            super(description, null, false, false);
            this.errorClass = errorClass;
        }

        public String errorClass() {
            return errorClass;
        }
    }

    private final Domain domain;

    public Qemu(Domain domain) {
        this.domain = domain;
    }

    public List<Emulated> devices() {
        return domain.emulated();
    }

    /** Plugs a device in. */
    public void add(Emulated wanted) throws QemuException {
        if (!wanted.id().isEmpty() && find(wanted.id()) != null) {
            throw generic("Duplicate device ID '" + wanted.id() + "'");
        }
        int address = wanted.isOnPci() ? freeDevfn(wanted) : freePort(wanted);
        var devices = new ArrayList<>(devices());
        devices.add(new Emulated(wanted.id(), wanted.driver(), wanted.bus(), address, wanted.ports()));
        domain.setEmulated(devices);
    }

    /** Asks for a device to be unplugged, and returns whether it is gone. On PCI the guest must agree. */
    public boolean unplug(String id) throws QemuException {
        Emulated device = find(id);
        if (device == null) {
            throw new QemuException("DeviceNotFound", "Device '" + id + "' not found");
        }
        if (device.isOnPci() && !domain.isResponsive()) {
            return false;
        }
        drop(id);
        return true;
    }

    /** Takes a device, and what is plugged into it, away whatever the guest says. */
    public void drop(String id) {
        domain.setEmulated(devices().stream()
                .filter(device -> !device.id().equals(id) && !device.bus().equals(id + ".0"))
                .toList());
    }

    /** Empties a USB controller that the guest has not let go of yet. Until it does, the id and the slot stay taken. */
    public void abandon(String id) {
        Emulated controller = find(id);
        if (controller != null) {
            drop(id);
            var devices = new ArrayList<>(devices());
            devices.add(
                    new Emulated(id, controller.driver(), controller.bus(), controller.address(), Emulated.LEAVING));
            domain.setEmulated(devices);
        }
    }

    /** The guest lets go of the controllers that were abandoned. */
    public void releaseAbandoned() {
        for (Emulated device : List.copyOf(devices())) {
            if (device.ports() == Emulated.LEAVING) {
                drop(device.id());
            }
        }
    }

    private @Nullable Emulated find(String id) {
        for (Emulated device : devices()) {
            if (!id.isEmpty() && device.id().equals(id)) {
                return device;
            }
        }
        return null;
    }

    private @Nullable Emulated at(String bus, int address) {
        for (Emulated device : devices()) {
            if (device.bus().equals(bus) && device.address() == address) {
                return device;
            }
        }
        return null;
    }

    private int freeDevfn(Emulated wanted) throws QemuException {
        int devfn = wanted.address();
        if (devfn == ANY) {
            for (int slot = 0; slot < SLOTS; slot++) {
                if (at(Emulated.PCI, slot << 3) == null) {
                    return slot << 3;
                }
            }
            throw generic("PCI: no slot/function available for " + wanted.driver() + ", all in use or reserved");
        }
        Emulated occupant = at(Emulated.PCI, devfn);
        if (occupant != null) {
            throw generic("PCI: slot " + (devfn >> 3) + " function " + (devfn & 7) + " not available for "
                    + wanted.driver() + ", in use by " + occupant.driver() + ",id="
                    + (occupant.id().isEmpty() ? "(null)" : occupant.id()));
        }
        return devfn;
    }

    private int freePort(Emulated wanted) throws QemuException {
        Emulated controller = wanted.bus().endsWith(".0")
                ? find(wanted.bus().substring(0, wanted.bus().length() - 2))
                : null;
        if (controller == null) {
            throw generic("Bus '" + wanted.bus() + "' not found");
        }
        for (int port = 1; port <= controller.ports(); port++) {
            if ((wanted.address() == ANY || wanted.address() == port) && at(wanted.bus(), port) == null) {
                return port;
            }
        }
        throw generic("usb port " + wanted.address() + " (bus " + wanted.bus() + ") not found (in use?)");
    }

    private static QemuException generic(String description) {
        return new QemuException("GenericError", description);
    }
}
