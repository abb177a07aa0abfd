package xlsim.libxl.api.view;

import xlsim.hypervisor.inventory.Backing;

/** A disk in dom0 that a guest writes to. */
public record WrittenDisk(String guest, String path, Backing backing) {
    /** Whether one on another host is known to be the very same. */
    public boolean isSameAs(WrittenDisk elsewhere) {
        return path.equals(elsewhere.path)
                && backing.isSameAs(elsewhere.backing).orElse(false);
    }
}
