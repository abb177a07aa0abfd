package xlsim.libxl.ops.device;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Device;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.DeviceFailure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.ScriptFailure;
import xlsim.libxl.api.view.DeviceInfo;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.UserData;
import xlsim.libxl.util.schema.Field;

/** All that the toolstack knows about one kind of device. */
@Counterpart("libxl__device_type")
public interface DeviceKind<D extends Device<D>> {
    /** When a new guest gets its devices of a kind. */
    enum Stage {
        BEFORE_QEMU,
        AFTER_QEMU
    }

    /** The list in a domain's config that holds devices of this kind. */
    Field<DomainConfig, List<D>> field();

    Stage stage();

    /** The kind's name in xenstore. */
    String name();

    /** The number that tells a device from the domain's others of its kind, or -1 if it has none yet. */
    int devid(D device);

    /** Fills in a device's defaults, or refuses it. Nothing is changed yet. */
    D withDefaults(Libxl libxl, Domain domain, D given, boolean hotplug);

    /** What is kept in the domain's config: the device as given, and what must stay the same over a reboot. */
    D savedForm(D given, D complete);

    /** Attaches a device whose defaults are filled in. One whose backend then fails {@link #isAttached stays}. */
    void attach(Libxl libxl, Domain domain, D complete, boolean hotplug);

    /** Detaches a saved device, all or nothing. */
    void detach(Libxl libxl, Domain domain, D device);

    /** The devices that a domain has, as its list command shows them. */
    List<DeviceInfo<D>> list(Libxl libxl, Domain domain);

    /** Takes every device of this kind from a domain that is being destroyed. It cannot fail. */
    void release(Libxl libxl, Domain domain);

    /** Whether xenstore has a device. A kind that undoes a failed attach need not say. */
    default boolean isAttached(Libxl libxl, Domain domain, D complete) {
        return false;
    }

    /** Whether libxl refuses to hot-plug a device into a guest that has no QEMU. */
    default boolean hotplugNeedsQemu(Libxl libxl, Domain domain, D given) {
        return false;
    }

    /** How libxl looks for the domain when it hot-plugs this kind. */
    default DomainFailure.Lookup lookup() {
        return DomainFailure.Lookup.DOMAIN_INFO;
    }

    /** Whether {@link #needsQemu} is asked when a guest is created with this device, as it is given. */
    default boolean mayNeedQemu(D given) {
        return false;
    }

    /** Whether a PV or PVH guest needs QEMU as the backend of this device. */
    default boolean needsQemu(D complete) {
        return false;
    }

    /** Gives an existing domain another device, and returns it as it is saved. */
    default D hotplug(Libxl libxl, Domain domain, D given) {
        DomainState.requireBuilt(libxl, domain);
        if (DomainState.warnIfWithoutState(libxl, domain)) {
            throw new LibxlException(ErrorCode.FAIL, new BoardFailure.NoToolstackState(domain.id(), true));
        }
        if (domain.id() != 0 && !DomainState.hasDeviceModel(libxl, domain) && hotplugNeedsQemu(libxl, domain, given)) {

            throw new LibxlException(
                    ErrorCode.FAIL, new DeviceFailure.Refused(domain.id(), DeviceFailure.Problem.NEEDS_QEMU));
        }
        D complete = withDefaults(libxl, domain, given, true);
        D saved = savedForm(given, complete);
        boolean wasAttached = isAttached(libxl, domain, complete);
        try {
            attach(libxl, domain, complete, true);
        } catch (LibxlException e) {
            if (!wasAttached && isAttached(libxl, domain, complete)) {
                addToConfig(libxl, domain, saved);
                if (e.failure() instanceof ScriptFailure) {
                    libxl.guests().devicesChanged(domain);
                }
                throw new LibxlException(
                        e.code(), new ChainedFailure.DeviceLeftBehind(field(), devid(complete), e.failure()));
            }
            throw e;
        }
        addToConfig(libxl, domain, saved);
        libxl.guests().devicesChanged(domain);
        return saved;
    }

    /**
     * Takes a device away from a domain, and out of its config.
     *
     * @param force whether to take it even if the guest does not let go, where the kind asks the guest
     */
    default void unplug(Libxl libxl, Domain domain, D device, boolean force) {
        detach(libxl, domain, device);
        removeFromConfig(libxl, domain, device);
        libxl.guests().devicesChanged(domain);
    }

    /** The devices of this kind in a domain's saved config. */
    default List<D> saved(Libxl libxl, Domain domain) {
        return libxl.host().config(domain).get(field());
    }

    /** The saved device of a number, or null. */
    default @Nullable D find(Libxl libxl, Domain domain, long devid) {
        for (D device : saved(libxl, domain)) {
            if (devid(device) == devid) {
                return device;
            }
        }
        return null;
    }

    /** The saved device of a number in a domain that need not exist, or libxl's failure. */
    default D require(Libxl libxl, int domid, long devid) {
        Domain domain = libxl.xen().find(domid);
        D device = domain == null ? null : find(libxl, domain, devid);
        if (device == null) {
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new DeviceFailure.NotFound(field(), devid, Xenbus.recordPath(domid, name(), devid)));
        }
        return device;
    }

    default void addToConfig(Libxl libxl, Domain domain, D device) {
        libxl.host().saveConfig(domain, libxl.host().config(domain).plus(field(), device));
        UserData data = libxl.host().userData(domain);
        if (!data.staleDevices().detached().isEmpty()) {
            libxl.host()
                    .setUserData(
                            domain,
                            data.withStaleDevices(staleDevices -> staleDevices.withAttached(name(), devid(device))));
        }
    }

    default void removeFromConfig(Libxl libxl, Domain domain, D device) {
        var others = new ArrayList<D>();
        for (D each : saved(libxl, domain)) {
            if (devid(each) != devid(device)) {
                others.add(each);
            }
        }
        libxl.host().saveConfig(domain, libxl.host().config(domain).with(field(), others));
    }

    /** Notes a detached device that libxl leaves in its saved config, and warns of whenever it reads that. */
    default void leaveInLibxlConfig(Libxl libxl, Domain domain, D device) {
        libxl.host()
                .setUserData(
                        domain,
                        libxl.host()
                                .userData(domain)
                                .withStaleDevices(staleDevices -> staleDevices.withDetached(name(), devid(device))));
    }
}
