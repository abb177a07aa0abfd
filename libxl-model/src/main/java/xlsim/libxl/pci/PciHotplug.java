package xlsim.libxl.pci;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.pci.Bdf;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.PciDevice;
import xlsim.libxl.device.Devices;
import xlsim.libxl.domain.SavedConfigs;

/** Gives PCI functions to a guest that exists, and takes them from it. */
public final class PciHotplug {
    private PciHotplug() {}

    /** Unlike one in a config, a device that is hot-plugged is remembered with its slot and its defaults. */
    public static void plug(Libxl libxl, Domain domain, PciDevice given) {
        Devices.hotplug(libxl, domain, Devices.PCI, given);
        PciDevice complete = Devices.PCI.complete(libxl, domain, given, true);
        int vdevfn = PciBackend.list(libxl, domain.id()).stream()
                .filter(slot -> slot.bdf().equals(Assignable.bdf(complete)))
                .mapToInt(PciBackend.Slot::vdevfn)
                .findFirst()
                .orElse(0);
        var devices = new ArrayList<>(Devices.of(libxl, domain, Devices.PCI));
        devices.set(devices.size() - 1, complete.with(PciDevice.VDEVFN, vdevfn));
        SavedConfigs.save(libxl, domain, SavedConfigs.load(libxl, domain).with(DomainConfig.PCI_DEVICES, devices));
    }

    public static void unplug(Libxl libxl, Domain domain, PciDevice given, boolean force) {
        var wanted = new DomainConfig().with(DomainConfig.PCI_DEVICES, List.of(given));
        List<Bdf> functions = PciKind.resolved(libxl, wanted).get(DomainConfig.PCI_DEVICES).stream()
                .map(Assignable::bdf)
                .toList();
        List<Bdf> owned = domain.id() == 0 ? List.of() : libxl.xen().iommu().ownedBy(domain.id());
        if (functions.isEmpty() || !owned.containsAll(functions)) {
            libxl.advise("`xl pci-list` shows the devices that the guest has");
            throw functions.isEmpty() || owned.isEmpty()
                    ? new LibxlException(ErrorCode.FAIL)
                    : libxl.fail(ErrorCode.INVAL, domain.id(), "PCI device not attached to this domain");
        }
        if (force) {
            functions.forEach(bdf -> PciKind.takeBack(libxl, domain, bdf));
        } else {
            Devices.PCI.detach(libxl, domain, Assignable.at(given, functions.get(0)));
        }
        // An entry for a whole device gives way to one for each function that is left.
        var left = new ArrayList<PciDevice>();
        for (PciDevice device : Devices.of(libxl, domain, Devices.PCI)) {
            List<PciDevice> parts = PciKind.resolved(libxl, wanted.with(DomainConfig.PCI_DEVICES, List.of(device)))
                    .get(DomainConfig.PCI_DEVICES);
            List<PciDevice> staying = parts.stream()
                    .filter(one -> !functions.contains(Assignable.bdf(one)))
                    .toList();
            left.addAll(staying.size() == parts.size() ? List.of(device) : staying);
        }
        SavedConfigs.save(libxl, domain, SavedConfigs.load(libxl, domain).with(DomainConfig.PCI_DEVICES, left));
        libxl.xen().guests().devicesChanged(domain);
    }
}
