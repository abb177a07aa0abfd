package xlsim.libxl.api.failure;

import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.util.schema.Slot;

/** Why an operation failed, with its figures. The cases are grouped by subject. */
public sealed interface Failure
        permits BoardFailure,
                ChainedFailure,
                ConfigFailure,
                DeviceFailure,
                Dom0Failure,
                DomainFailure,
                ScriptFailure,
                HostFailure,
                ImageFailure,
                InstallationFailure,
                KernelFailure,
                MemoryFailure,
                PciFailure,
                PoolFailure,
                PowerFailure,
                QemuFailure,
                SchedFailure,
                UsbFailure,
                VnumaFailure {
    /** The domid of a failure that libxl reports without one. */
    int NO_DOMAIN = -1;

    /** The index of a failure that is not about one item of a list. */
    int NO_INDEX = -1;

    /** The field of the guest's config that is at fault, or null if none is. */
    default @Nullable Slot<DomainConfig, ?> field() {
        return null;
    }

    /** Which item of the field is at fault, if the field is a list. */
    default int index() {
        return NO_INDEX;
    }

    /** The failure that began it all. */
    default Failure rootCause() {
        return this;
    }
}
