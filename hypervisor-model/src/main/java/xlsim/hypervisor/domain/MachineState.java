package xlsim.hypervisor.domain;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.GuestBar;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.value.E820Entry;

/**
 * The virtual machine that a domain's software sees, beside its CPUs and its frames.
 *
 * @param emulated the devices of its QEMU
 * @param bars the BARs on its bus, in the order that they were placed; empty unless it is an HVM guest that was given a
 *     function
 * @param holds the references that are held on its pages
 * @param bootCpu the processor that a restored guest has booted on; null for a guest that has booted here
 */
public record MachineState(
        List<E820Entry> memoryMap,
        List<EmulatedDevice> emulated,
        List<GuestBar> bars,
        List<PageHold> holds,
        @Nullable GuestCpu bootCpu) {
    static final MachineState EMPTY = new MachineState(List.of(), List.of(), List.of(), List.of(), null);

    public MachineState {
        memoryMap = List.copyOf(memoryMap);
        emulated = List.copyOf(emulated);
        bars = List.copyOf(bars);
        holds = List.copyOf(holds);
    }
}
