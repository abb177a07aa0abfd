package xlsim.libxl.api.hostspec;

import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.value.Pages;

/** The built-in machines. */
public enum Preset {
    SERVER(2, 32, 128),
    DESKTOP(1, 8, 32),
    QUAD(4, 128, 1024),
    HUGE(64, 1024, 16384),
    ARM(1, 4, 8);

    private final int nodes;
    private final int cpus;
    private final long gib;

    Preset(int nodes, int cpus, long gib) {

        this.nodes = nodes;
        this.cpus = cpus;
        this.gib = gib;
    }

    public MachineSize size() {
        return new MachineSize(nodes, cpus, gib * Pages.PER_GIB);
    }

    public Architecture architecture() {
        return this == ARM ? Architecture.ARM64 : Architecture.X86;
    }
}
