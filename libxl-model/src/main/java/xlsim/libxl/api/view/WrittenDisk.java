package xlsim.libxl.api.view;

import java.util.Optional;
import xlsim.hypervisor.inventory.Backing;

/** A disk in dom0 that a guest writes to. */
public record WrittenDisk(String guest, String path, Backing backing) {
    /** Whether one on another host is the very same; empty if that is not known. */
    public Optional<Boolean> isSameAs(WrittenDisk elsewhere) {
        return path.equals(elsewhere.path) ? backing.isSameAs(elsewhere.backing) : Optional.of(false);
    }
}
