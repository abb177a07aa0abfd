package xlsim.libxl.api;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.dom0.PciBinding;
import xlsim.hypervisor.hardware.DriverWrite;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.hardware.Reset;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.ConfigWrite;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.view.HideProblem;
import xlsim.libxl.api.view.PciFacts;
import xlsim.libxl.api.view.PciUse;
import xlsim.libxl.api.view.ResetInfo;
import xlsim.libxl.api.view.VirtualConfigSpace;
import xlsim.libxl.ops.hostbuild.VirtualFunctions;
import xlsim.libxl.ops.pci.Assignable;
import xlsim.libxl.ops.pci.ConfigAccess;
import xlsim.libxl.ops.pci.FunctionResets;
import xlsim.libxl.ops.pci.PciReview;
import xlsim.libxl.ops.state.Libxl;

/** The host's PCI functions: who has them, their resets, and the config space that a guest sees. */
public final class PciApi {
    private final Libxl libxl;

    PciApi(Libxl libxl) {
        this.libxl = libxl;
    }

    @Counterpart("libxl_get_pci_topology")
    public PciTree tree() {
        return libxl.xen().pci();
    }

    @OnlyInXlsim
    public PciUse use(Bdf bdf) {
        return Assignable.use(libxl, bdf);
    }

    /** The functions that, by libxl's notes, pciback holds and no guest has. */
    @Counterpart("libxl_device_pci_assignable_list")
    public List<Bdf> assignable() {
        return Assignable.list(libxl);
    }

    /** The name that a function was made assignable under. */
    @Counterpart("pci_info_xs_read")
    public Optional<String> nameOf(Bdf bdf) {
        return Optional.ofNullable(Assignable.nameOf(libxl, bdf));
    }

    @Counterpart("name2bdf")
    public Optional<Bdf> named(String name) {
        return Optional.ofNullable(Assignable.named(libxl, name));
    }

    /** Takes a function from its driver, gives it to pciback and quarantines it. */
    @Counterpart("libxl_device_pci_assignable_add")
    public void makeAssignable(Bdf bdf, @Nullable String name) {
        Assignable.add(libxl, bdf, name);
    }

    /** Gives a function back to dom0, and if asked to the driver that it had first. */
    @Counterpart("libxl_device_pci_assignable_remove")
    public void returnToDom0(Bdf bdf, boolean rebind) {
        Assignable.remove(libxl, bdf, rebind);
    }

    /**
     * Resets a function if it can be; empty if pciback does not hold it.
     *
     * @param kind null for the first that works
     */
    @Counterpart("libxl__device_pci_reset")
    public Optional<ResetInfo> reset(Bdf bdf, Reset.@Nullable Kind kind) {
        return use(bdf).heldByPciback() ? Optional.of(FunctionResets.onRequest(libxl, bdf, kind)) : Optional.empty();
    }

    /** Does a write to the files of sysfs that bind functions, behind libxl's back; or returns why the kernel refuses it. */
    @OnlyInXlsim
    public Optional<DriverWrite.Refusal> write(DriverWrite write) {
        return PciBinding.write(libxl.xen().dom0(), write, use(write.bdf()).isWithGuest());
    }

    /** Does a write to a function's {@code sriov_numvfs}, or returns why the kernel refuses it. */
    @OnlyInXlsim
    public Optional<DriverWrite.Refusal> setVirtualFunctions(Bdf bdf, int count) {
        return VirtualFunctions.set(libxl, bdf, count);
    }

    /** Dom0's {@code xen-pciback.hide=}, or the empty string. */
    @OnlyInXlsim
    public String hideList() {
        return libxl.xen().dom0().hide();
    }

    /** The addresses of the functions that pciback may take, whether or not it has. */
    @Counterpart("pciback_dev_has_slot")
    public List<String> slots() {
        return List.copyOf(libxl.xen().dom0().slots());
    }

    /** The driver of dom0 that a function was last taken from. */
    @OnlyInXlsim
    public Optional<String> ownDriver(Bdf bdf) {
        return Optional.ofNullable(libxl.xen().dom0().ownDriver(bdf.toString()));
    }

    @OnlyInXlsim
    public boolean isPcibackLoaded() {
        return libxl.xen().dom0().isPcibackLoaded();
    }

    @OnlyInXlsim
    public PciFacts facts(Bdf bdf) {
        return PciReview.facts(libxl, bdf, use(bdf).guestId());
    }

    /** What is wrong with dom0's {@code xen-pciback.hide=}. */
    @OnlyInXlsim
    public List<HideProblem> hideProblems() {
        return PciReview.hideProblems(libxl);
    }

    /** The config space of a function as the guest that has it sees it, or else as dom0 does. */
    @OnlyInXlsim
    public VirtualConfigSpace configSpace(Bdf bdf) {
        return access(bdf).snapshot();
    }

    /** Reads a register as the guest that has the function does, or else as dom0 does. */
    @Counterpart("vpci_read")
    public int readConfig(Bdf bdf, int offset, int size) {
        return access(bdf).read(offset, size);
    }

    /** Writes a register as the guest that has the function does, or else as dom0 does. */
    @Counterpart("vpci_write")
    public ConfigWrite writeConfig(Bdf bdf, int offset, int size, int value) {
        return access(bdf).write(offset, size, value);
    }

    private ConfigAccess access(Bdf bdf) {
        return new ConfigAccess(libxl, libxl.domain(use(bdf).guestId()), bdf);
    }
}
