package xlsim.libxl.api;

import java.util.random.RandomGenerator;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.state.Libxl;

/**
 * One host, by subject. It hands out only immutable views. An operation that fails throws a {@link LibxlException}, and
 * one that is given the id of no domain fails as libxl's call does.
 */
public final class Toolstack {
    private final Libxl libxl;

    Toolstack(Libxl libxl) {
        this.libxl = libxl;
    }

    public HostApi host() {
        return new HostApi(libxl);
    }

    public DomainApi domains() {
        return new DomainApi(libxl);
    }

    public PowerApi power() {
        return new PowerApi(libxl);
    }

    public SaveApi images() {
        return new SaveApi(libxl);
    }

    public MemoryApi memory() {
        return new MemoryApi(libxl);
    }

    public PageApi pages() {
        return new PageApi(libxl);
    }

    public SchedApi sched() {
        return new SchedApi(libxl);
    }

    public PoolApi pools() {
        return new PoolApi(libxl);
    }

    public DeviceApi devices() {
        return new DeviceApi(libxl);
    }

    public PciApi pci() {
        return new PciApi(libxl);
    }

    public XenstoreApi xenstore() {
        return new XenstoreApi(libxl);
    }

    public StorageApi storage() {
        return new StorageApi(libxl);
    }

    public NetworkApi network() {
        return new NetworkApi(libxl);
    }

    public BoardApi board() {
        return new BoardApi(libxl);
    }

    public FaultApi faults() {
        return new FaultApi(libxl);
    }

    /** The randomness of this transaction, for what a config leaves to chance. */
    public RandomGenerator random() {
        return libxl.random();
    }

    /** Lets the guests' monitors act now on the shutdowns so far, rather than at the end of the transaction. */
    public void handleEvents() {
        DomainMonitor.handleEvents(libxl);
    }

    public ClockApi clock() {
        return new ClockApi(libxl);
    }
}
