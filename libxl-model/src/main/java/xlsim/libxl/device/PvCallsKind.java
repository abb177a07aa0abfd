package xlsim.libxl.device;

import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.PvCalls;
import xlsim.libxl.fault.Step;

/** PV Calls interfaces. */
final class PvCallsKind extends NumberedKind<PvCalls> {
    PvCallsKind() {
        super(
                new Traits<>(
                        "pvcalls",
                        Step.DEVICE_ATTACH,
                        DomainConfig.PVCALLS,
                        PvCalls.BACKEND_DOMNAME,
                        PvCalls.BACKEND_DOMID),
                PvCalls.DEVID);
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, PvCalls calls) {
        return newLayout(name(), calls);
    }
}
