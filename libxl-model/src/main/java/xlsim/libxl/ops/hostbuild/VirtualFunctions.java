package xlsim.libxl.ops.hostbuild;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.hardware.Bar;
import xlsim.hypervisor.hardware.ConfigSpace;
import xlsim.hypervisor.hardware.DriverWrite;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.hardware.Sriov;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.ops.state.Libxl;

/** Completes virtual functions from the SR-IOV capability of their physical function. */
public final class VirtualFunctions {
    private VirtualFunctions() {}

    private static final int MAX_ASSUMED_VECTORS = 8;

    /**
     * The enabled virtual functions of a physical one. One that has a dump of its own keeps what that says.
     *
     * @param dumped the function at an address, or null
     */
    static List<PciFunction> of(PciFunction physical, Function<Bdf, @Nullable PciFunction> dumped) {
        Sriov sriov = Sriov.of(physical);
        if (sriov == null || physical.isVirtual()) {
            return List.of();
        }
        var all = new ArrayList<PciFunction>();
        List<Bdf> addresses = sriov.addresses();
        for (int number = 0; number < addresses.size(); number++) {
            PciFunction own = dumped.apply(addresses.get(number));
            if (own == null) {
                all.add(madeUp(physical, addresses.get(number), sriov.id(), sriov.bars(number)));
            } else if (own.isVirtual()) {
                all.add(own.withIdAndBars(sriov.id(), own.bars().isEmpty() ? sriov.bars(number) : own.bars())
                        .onNode(own.node() < 0 ? physical.node() : own.node()));
            }
        }
        return all;
    }

    /** Does a write to a function's {@code sriov_numvfs}, or returns why the kernel refuses it. */
    public static Optional<DriverWrite.Refusal> set(Libxl libxl, Bdf bdf, int count) {
        Xen xen = libxl.xen();
        Sriov sriov = requireNonNull(Sriov.of(xen.pci().function(bdf)));
        List<Bdf> present = xen.pci().virtualFunctions(bdf);
        if (count > sriov.total()) {
            return Optional.of(DriverWrite.Refusal.TOO_MANY_VIRTUAL);
        }
        if (count == present.size()) {
            return Optional.empty();
        }
        if (xen.dom0().driver(bdf.toString()) == null || xen.dom0().isHeldByPciback(bdf)) {
            return Optional.of(DriverWrite.Refusal.NO_OWN_DRIVER);
        }
        if (count > 0 && !present.isEmpty()) {
            return Optional.of(DriverWrite.Refusal.HAS_VIRTUAL);
        }
        if (present.stream().anyMatch(xen.iommu()::isWithGuest)) {
            return Optional.of(DriverWrite.Refusal.WITH_GUEST);
        }
        var functions = new TreeMap<Bdf, PciFunction>();
        xen.pci().functions().forEach(old -> functions.put(old.bdf(), old));
        present.forEach(virtual -> DeviceImport.forget(libxl, virtual));
        functions.keySet().removeAll(present);
        functions.put(bdf, sriov.enabling(count));
        of(sriov.enabling(count), functions::get).forEach(virtual -> functions.put(virtual.bdf(), virtual));
        xen.iommu()
                .setTree(new PciTree(
                        functions.values(), xen.pci().rmrrs(), xen.pci().moves()));
        return Optional.empty();
    }

    /**
     * Every virtual function has FLR, and nearly every one MSI-X: here in the BAR that the physical function has it in.
     */
    private static PciFunction madeUp(PciFunction physical, Bdf bdf, int id, List<Bar> bars) {
        ConfigSpace model = physical.config();
        var config = new ConfigSpaceBuilder(-1, model.read(8, 4))
                .putInt(0x2c, model.read(0x2c, 4))
                .express(true);
        int msix = model.find(ConfigSpace.CAP_MSIX);
        List<Bar> roomy = bars.stream()
                .filter(bar -> bar.kind() != Bar.Kind.IO && bar.size() >= 1 << Pages.SHIFT)
                .toList();
        if (msix != 0 && !roomy.isEmpty()) {
            Bar bar = roomy.stream()
                    .filter(each -> each.index() == (model.read(msix + 4, 1) & 7))
                    .findFirst()
                    .orElse(roomy.get(roomy.size() - 1));
            config.msix(Math.min(MAX_ASSUMED_VECTORS, (model.read(msix + 2, 2) & 0x7ff) + 1), bar.index(), (int)
                    Math.min(bar.size() / 2, 0x2000));
        }
        return new PciFunction(
                bdf, id, physical.description() + ", virtual function", config.build(), bars, physical.node(), null);
    }
}
