package xlsim.libxl.api.failure;

import java.util.List;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.value.Bdf;

/** What had to be assumed or left out, as nothing is known of it. */
public sealed interface Assumption extends Notice {
    /** A path in dom0 is taken to exist. */
    record PathExists(String path) implements Assumption {}

    /** An account in dom0 is taken to exist. */
    record UserExists(String name) implements Assumption {}

    /** A boot loader is taken to find a kernel on a disk, of which at most the header is known. */
    record BootloaderSucceeds(String disk) implements Assumption {}

    /** A packed kernel is taken to suit its guest, as dom0 had no tool to unpack it. */
    record KernelSuits(String path, FileContent.Kernel.Packing packing) implements Assumption {}

    /** The interrupts, frames and nodes of a guest are taken to be free, as the board's tree is not known. */
    record BoardGrants() implements Assumption {}

    /** The file of a guest's {@code device_tree=} is taken to be sound, as it cannot be read here. */
    record PartialTreeSuits(String path) implements Assumption {}

    /** The board is taken to have the GIC or the TEE that a setting asks for. */
    record BoardHas(String key) implements Assumption {}

    /** A host is taken to have the features of the processor that a restored guest has booted on, as one of the two is not known. */
    record CpuSuits() implements Assumption {}

    /** A path is taken to be the same disk on the host that a guest leaves and on the one that it goes to. */
    record DiskShared(String path) implements Assumption {}

    /** A guest that was imported without its config is taken to need nothing but memory. */
    record NeedsOnlyMemory(String guest) implements Assumption {}

    record MemorySpreadEvenly() implements Assumption {}

    /** A guest could not be built with its devices. */
    record DevicesLeftOut(String guest, Failure failure) implements Assumption {}

    /** A guest could not be built with its config, and has a bare one. */
    record ConfigLeftOut(String guest, Failure failure) implements Assumption {}

    /** A listed guest could not be built on the host that it was to be merged into. */
    record GuestLeftOut(String guest, Failure failure) implements Assumption {}

    /** The host has a domain of a listed guest's name already. */
    record GuestKept(String guest) implements Assumption {}

    /** Another domain has the id that a guest is listed with. */
    record GuestRenumbered(String guest, int listedDomid, int domid) implements Assumption {}

    /** Guests were merged into a host, whose free memory may have allowed for them already. */
    record GuestsTakeFreeMemory() implements Assumption {}

    record PciReplaced(List<Bdf> functions) implements Assumption {
        public PciReplaced {
            functions = List.copyOf(functions);
        }
    }

    record PciMissing(List<Bdf> functions) implements Assumption {
        public PciMissing {
            functions = List.copyOf(functions);
        }
    }

    /** A device that is taken to be the one that an earlier import had at another address. */
    record PciMoved(Bdf from, Bdf to) implements Assumption {}

    /** Virtual functions that have no dump of their own. */
    record VirtualFunctionsMadeUp(Bdf physical, List<Bdf> functions, boolean barSizesKnown) implements Assumption {
        public VirtualFunctionsMadeUp {
            functions = List.copyOf(functions);
        }
    }

    /** Virtual functions whose ids or BARs the dumps do not give. */
    record VirtualFunctionsIncomplete(List<Bdf> functions) implements Assumption {
        public VirtualFunctionsIncomplete {
            functions = List.copyOf(functions);
        }
    }

    record UsbBusReplaced(int bus) implements Assumption {}
}
