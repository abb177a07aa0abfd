package xlsim.libxl.device;

import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.Vtpm;
import xlsim.libxl.fault.Step;

/** Virtual TPMs. */
public final class VtpmKind extends NumberedKind<Vtpm> {
    VtpmKind() {
        super(
                new Traits<>("vtpm", Step.VTPM_ATTACH, DomainConfig.VTPMS, Vtpm.BACKEND_DOMNAME, Vtpm.BACKEND_DOMID),
                Vtpm.DEVID);
    }

    @Override
    protected Vtpm withDefaults(Libxl libxl, Domain domain, Vtpm vtpm, boolean hotplug) {
        return super.withDefaults(libxl, domain, vtpm, hotplug)
                .withDefault(Vtpm.UUID, Libxl.randomUuid(libxl.random()));
    }

    @Override
    public Vtpm remembered(Vtpm given, Vtpm complete) {
        return super.remembered(given, complete).with(Vtpm.UUID, complete.get(Vtpm.UUID));
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Vtpm vtpm) {
        return newLayout(name(), vtpm)
                .back("handle", devid(vtpm))
                .back("uuid", vtpm.get(Vtpm.UUID))
                .back("resume", "False")
                .answer("state", 2)
                .front("handle", devid(vtpm));
    }
}
