package xlsim.libxl.host;

import java.time.Clock;
import xlsim.libxl.Host;
import xlsim.hypervisor.memory.Pages;
/** The built-in machines. */
public enum Preset {
    SERVER("two sockets, 32 CPUs, 128 GiB; the host that an empty state folder gets", 2, 32, 128),
    DESKTOP("one node, 8 CPUs, 32 GiB", 1, 8, 32),
    QUAD("four sockets, 128 CPUs, 1 TiB", 4, 128, 1024),
    HUGE("64 nodes, 1024 CPUs, 16 TiB", 64, 1024, 16384);

    private final String description;
    private final Shape shape;

    Preset(String description, int nodes, int cpus, long gib) {
        this.description = description;
        shape = new Shape(nodes, cpus, gib * Pages.PER_GIB);
    }

    public String description() {
        return description;
    }

    public Shape shape() {
        return shape;
    }

    public Host boot(Clock clock) {
        return shape.boot(clock);
    }
}
