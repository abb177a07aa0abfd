package xlsim.libxl.device;

import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.schema.Field;
import xlsim.libxl.schema.Struct;

/** One kind of device. */
public interface DeviceKind<D extends Struct<D>> {
    /** The list in a domain's config that holds devices of this kind. */
    Field<DomainConfig, List<D>> field();

    /** Fills in a device's defaults, or refuses it. Nothing is changed yet. */
    D complete(Libxl libxl, Domain domain, D given, boolean hotplug);

    /** What is kept in the domain's config: the device as given, and what must stay the same over a reboot. */
    D remembered(D given, D complete);

    /** Attaches a complete device, all or nothing. */
    void attach(Libxl libxl, Domain domain, D complete, boolean hotplug);

    /** Detaches a remembered device, all or nothing. */
    void detach(Libxl libxl, Domain domain, D device);

    /** Whether two devices take the same place in a guest. */
    boolean same(D one, D other);

    /** Whether {@link #needsQemu} is asked when a guest is created with this device, as it is given. */
    default boolean mayNeedQemu(D given) {
        return false;
    }

    /** Whether a PV or PVH guest needs QEMU as the backend of this device. */
    default boolean needsQemu(D complete) {
        return false;
    }
}
