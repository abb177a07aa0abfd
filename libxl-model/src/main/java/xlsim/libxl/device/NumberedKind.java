package xlsim.libxl.device;

import java.util.List;
import xlsim.hypervisor.Errno;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.Strerror;
import xlsim.libxl.schema.Field;
import xlsim.libxl.schema.Struct;

/** A split kind whose devices are numbered from 0 up, unless the config numbers them. */
public abstract class NumberedKind<D extends Struct<D>> extends SplitKind<D> {
    private final Field<D, Long> devid;

    protected NumberedKind(Traits<D> traits, Field<D, Long> devid) {
        super(traits);
        this.devid = devid;
    }

    @Override
    public final int devid(D device) {
        return device.getInt(devid);
    }

    @Override
    protected D withDefaults(Libxl libxl, Domain domain, D device, boolean hotplug) {
        if (device.has(devid) && devid(device) < 0) {
            throw libxl.fail(ErrorCode.FAIL, domain.id(), "unable to add device", "a devid is from 0 to 2147483647");
        }
        return device.has(devid) ? device : device.with(devid, Xenbus.nextDevid(libxl.store(), domain.id(), name()));
    }

    @Override
    public D remembered(D given, D complete) {
        return given.with(devid, complete.get(devid));
    }

    /** The device that has a number, or libxl's failure. */
    public final D byDevid(Libxl libxl, int domid, int number) {
        Domain domain = libxl.xen().find(domid);
        for (D device : domain == null ? List.<D>of() : Devices.of(libxl, domain, this)) {
            if (devid(device) == number) {
                return device;
            }
        }
        throw libxl.fail(
                ErrorCode.FAIL,
                Libxl.NO_DOMAIN,
                "xenstore read failed: `" + Xenbus.recordPath(domid, name(), number) + "': "
                        + Strerror.of(Errno.ENOENT));
    }
}
