package xlsim.libxl.device;

import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.fault.Step;
import xlsim.libxl.schema.Field;
import xlsim.libxl.schema.Struct;

/** A kind of device that is a frontend in the guest and a backend in dom0 or a driver domain. */
public abstract class SplitKind<D extends Struct<D>> implements DeviceKind<D> {
    private static final String SCRIPTS = "/etc/xen/scripts/";

    /**
     * What all split kinds have.
     *
     * @param name the kind's name in xenstore
     * @param step the step that a fault makes its attach fail at
     */
    public record Traits<D extends Struct<D>>(
            String name,
            Step step,
            Field<DomainConfig, List<D>> field,
            Field<D, String> backendName,
            Field<D, Long> backendDomid) {}

    private final Traits<D> traits;

    protected SplitKind(Traits<D> traits) {
        this.traits = traits;
    }

    /** The device's number in xenstore, or -1 if it has none. */
    public abstract int devid(D device);

    /** Fills in what is particular to the kind. The backend's domain is known by now. */
    protected abstract D withDefaults(Libxl libxl, Domain domain, D device, boolean hotplug);

    protected abstract Xenbus.Layout layout(Domain domain, D complete);

    public final String name() {
        return traits.name();
    }

    @Override
    public final Field<DomainConfig, List<D>> field() {
        return traits.field();
    }

    @Override
    public final D complete(Libxl libxl, Domain domain, D given, boolean hotplug) {
        D device = given;
        if (given.has(traits.backendName())) {
            String backend = given.get(traits.backendName());
            OptionalInt domid = libxl.resolve(backend);
            if (domid.isEmpty() || libxl.names().of(domid.getAsInt()) == null) {
                libxl.advise(
                        "backend=" + backend + " names no domain; a driver domain must be created before its guests");
                throw new LibxlException(ErrorCode.INVAL);
            }
            device = given.with(traits.backendDomid(), domid.getAsInt());
        }
        return withDefaults(libxl, domain, device, hotplug);
    }

    @Override
    public void attach(Libxl libxl, Domain domain, D complete, boolean hotplug) {
        if (entry(libxl, domain, complete) != null) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    domain.id(),
                    "device already exists in xenstore",
                    "the guest already has " + name() + " device " + label(complete));
        }
        if (libxl.faultAt(traits.step(), domain.id())) {
            throw libxl.fail(ErrorCode.FAIL, Libxl.NO_DOMAIN, failureLine(domain, complete));
        }
        Xenbus.add(libxl.store(), domain.id(), name(), layout(domain, complete));
    }

    @Override
    public void detach(Libxl libxl, Domain domain, D device) {
        Xenbus.Entry entry = entry(libxl, domain, device);
        if (entry != null) {
            if (libxl.faultAt(Step.DEVICE_DETACH, domain.id())) {
                throw libxl.fail(
                        ErrorCode.TIMEDOUT,
                        domain.id(),
                        "unable to remove device with path " + entry.backend() + " - rc -9");
            }
            Xenbus.remove(libxl.store(), domain.id(), entry);
        }
    }

    @Override
    public final boolean same(D one, D other) {
        return devid(one) == devid(other);
    }

    public final Xenbus.@Nullable Entry entry(Libxl libxl, Domain domain, D device) {
        return Xenbus.find(libxl.store(), domain.id(), name(), devid(device));
    }

    /** What a person calls the device. */
    protected String label(D device) {
        return Integer.toString(devid(device));
    }

    /** What libxl logs when the backend does not come up. */
    protected String failureLine(Domain domain, D complete) {
        return "Domain " + domain.id() + ":unable to add device with path "
                + XenStore.domainPath(complete.getInt(traits.backendDomid())) + "/backend/" + name() + "/" + domain.id()
                + "/" + devid(complete) + " - rc -9";
    }

    protected final Xenbus.Layout newLayout(String backendKind, D complete) {
        return new Xenbus.Layout(backendKind, complete.getInt(traits.backendDomid()), devid(complete));
    }

    protected static String scriptPath(String script) {
        return script.startsWith("/") ? script : SCRIPTS + script;
    }

    /** What libxl logs when a hot-plug script fails. */
    protected static String scriptFailure(String script, String action, Domain domain) {
        return scriptPath(script) + " " + action + " [" + (1000 + domain.id()) + "] exited with error status 1";
    }
}
