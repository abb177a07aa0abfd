package xlsim.hypervisor.hardware;

import xlsim.hypervisor.value.Bdf;

/**
 * The address of a PCI function, written to one of the files of sysfs that bind functions to dom0's drivers.
 *
 * @param driver whose file it is; empty for the bus's
 * @param isOverridden whether the function's {@code driver_override} names pciback
 */
public record DriverWrite(File file, String driver, Bdf bdf, boolean isOverridden) {
    /** The files, in an order in which a set of writes can succeed. */
    public enum File {
        UNBIND,
        REMOVE_SLOT,
        NEW_SLOT,
        PERMISSIVE,
        BIND,
        DRIVERS_PROBE
    }

    /** Why the write fails. */
    public enum Refusal {
        NOT_A_SLOT,
        NOT_HELD,
        NOT_BOUND_TO_IT,
        WITH_GUEST,
        ALREADY_BOUND,
        NEEDS_SLOT,
        FOREIGN_DRIVER,
        TOO_MANY_VIRTUAL,
        HAS_VIRTUAL,
        NO_OWN_DRIVER
    }
}
