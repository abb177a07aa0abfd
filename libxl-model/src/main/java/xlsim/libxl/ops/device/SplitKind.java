package xlsim.libxl.ops.device;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Device;
import xlsim.libxl.api.failure.DeviceFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.InstallationFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.ScriptFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.view.DeviceInfo;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.TimeLimit;
import xlsim.libxl.util.schema.Field;
import xlsim.libxl.util.schema.Struct;

/** A kind of device that is a frontend in the guest and a backend in dom0 or a driver domain. */
abstract class SplitKind<D extends Device<D>> implements DeviceKind<D> {

    /**
     * The constants of a split kind.
     *
     * @param name the kind's name in xenstore
     * @param step the step that a fault makes its attach fail at
     */
    public record Traits<D extends Struct<D>>(
            String name,
            Stage stage,
            Step step,
            Field<DomainConfig, List<D>> field,
            Field<D, String> backendName,
            Field<D, Long> backendDomid) {}

    private final Traits<D> traits;

    protected SplitKind(Traits<D> traits) {
        this.traits = traits;
    }

    /** The device's number in xenstore, or -1 if it has none. */
    @Override
    public final Stage stage() {
        return traits.stage();
    }

    /** Fills in what is particular to the kind. The backend's domain is known by now. */
    protected abstract D fillDefaults(Libxl libxl, Domain domain, D device, boolean hotplug);

    protected abstract Xenbus.Layout layout(Domain domain, D complete);

    @Override
    public final String name() {
        return traits.name();
    }

    @Override
    public final Field<DomainConfig, List<D>> field() {
        return traits.field();
    }

    @Override
    public final D withDefaults(Libxl libxl, Domain domain, D given, boolean hotplug) {
        D device = given;
        if (given.has(traits.backendName())) {
            String backend = given.get(traits.backendName());
            OptionalInt domid = libxl.resolve(backend);
            if (domid.isEmpty() || libxl.names().of(domid.getAsInt()) == null) {
                throw new LibxlException(ErrorCode.INVAL, new DeviceFailure.UnknownBackend(backend));
            }
            device = given.with(traits.backendDomid(), domid.getAsInt());
        }
        return fillDefaults(libxl, domain, device, hotplug);
    }

    @Override
    public void attach(Libxl libxl, Domain domain, D complete, boolean hotplug) {
        if (entry(libxl, domain, complete) != null) {
            throw new LibxlException(
                    ErrorCode.FAIL, new DeviceFailure.AlreadyExists(domain.id(), name(), label(complete)));
        }
        Xenbus.add(libxl.xenstore(), domain.id(), name(), layout(domain, complete));
        Xenbus.Entry entry = requireNonNull(entry(libxl, domain, complete));
        try {
            if (libxl.faultAt(traits.step(), domain.id())) {
                throw injectedFailure(libxl, domain, entry);
            }
            if (lacksDriver(libxl, entry)) {
                throw backendTimedOut(libxl, domain, entry, true);
            }
            if (awaitsBackend() && isInStoppedDomain(libxl, entry)) {
                throw backendTimedOut(libxl, domain, entry, false);
            }
            requireModule(libxl, domain, entry);
            plug(libxl, domain, complete, entry, hotplug);
        } catch (LibxlException e) {
            if (e.failure() instanceof ScriptFailure script) {
                recordError(entry, script);
            } else {
                entry.setBackendValue("state", "1");
            }
            throw e;
        }
    }

    @Override
    public void detach(Libxl libxl, Domain domain, D device) {
        Xenbus.Entry entry = entry(libxl, domain, device);
        if (entry != null) {
            if (libxl.faultAt(Step.DEVICE_DETACH, domain.id())) {
                libxl.waitOut(TimeLimit.DEVICE);
                throw new LibxlException(
                        ErrorCode.TIMEDOUT, new DeviceFailure.RemoveTimedOut(domain.id(), entry.backend(), null));
            }
            remove(libxl, domain, entry);
        }
    }

    @Override
    public void unplug(Libxl libxl, Domain domain, D device, boolean force) {
        DeviceKind.super.unplug(libxl, domain, device, force);
        leaveInLibxlConfig(libxl, domain, device);
    }

    @Override
    public final boolean isAttached(Libxl libxl, Domain domain, D complete) {
        return entry(libxl, domain, complete) != null;
    }

    @Override
    public final List<DeviceInfo<D>> list(Libxl libxl, Domain domain) {
        var byDevid = new HashMap<Integer, D>();
        for (D device : saved(libxl, domain)) {
            byDevid.put(devid(device), device);
        }
        var devices = new ArrayList<DeviceInfo<D>>();
        for (Xenbus.Entry entry : Xenbus.list(libxl.xenstore(), domain.id(), name())) {
            devices.add(new DeviceInfo<>(byDevid.getOrDefault(entry.devid(), Device.blankOf(field())), entry.info()));
        }
        return List.copyOf(devices);
    }

    @Override
    public final void release(Libxl libxl, Domain domain) {
        for (Xenbus.Entry entry : Xenbus.list(libxl.xenstore(), domain.id(), name())) {
            if (!libxl.xenstore().exists(entry.backend())) {
                libxl.warn(new Warning.BackendAlreadyRemoved(entry.backend()));
            } else if (lacksDriver(libxl, entry)) {
                libxl.waitOut(TimeLimit.DEVICE);
                libxl.warn(
                        new Warning.StepFailed(new DeviceFailure.RemoveTimedOut(domain.id(), entry.backend(), null)));
            }
            remove(libxl, domain, entry);
        }
    }

    final Xenbus.@Nullable Entry entry(Libxl libxl, Domain domain, D device) {
        return Xenbus.find(libxl.xenstore(), domain.id(), name(), devid(device));
    }

    /** What a person calls the device. */
    protected String label(D device) {
        return Integer.toString(devid(device));
    }

    protected final Xenbus.Layout newLayout(String backendKind, D complete) {
        return new Xenbus.Layout(backendKind, complete.getInt(traits.backendDomid()), devid(complete));
    }

    /** Has the backend take up a device that is now in xenstore. */
    protected void plug(Libxl libxl, Domain domain, D complete, Xenbus.Entry entry, boolean hotplug) {}

    /** Runs a device's script for its removal. */
    protected void unplugScript(Libxl libxl, Domain domain, Xenbus.Entry entry) {}

    /** What a device's script is run with first. */
    protected String scriptAction() {
        return "add";
    }

    /** The failure of a device that no backend takes up. */
    private static LibxlException backendTimedOut(Libxl libxl, Domain domain, Xenbus.Entry entry, boolean hasNoDriver) {
        libxl.waitOut(TimeLimit.DEVICE);
        return new LibxlException(
                ErrorCode.FAIL, new DeviceFailure.BackendTimedOut(domain.id(), entry.backend(), hasNoDriver));
    }

    /** The module of dom0's kernel that is a device's backend, if a capture looks for it. */
    protected Installation.@Nullable KernelModule moduleOf(Xenbus.Entry entry) {
        return null;
    }

    private void requireModule(Libxl libxl, Domain domain, Xenbus.Entry entry) {
        Installation.KernelModule module = libxl.dom0().installation().modules().isEmpty() ? null : moduleOf(entry);
        if (module != null
                && entry.isInDom0()
                && !libxl.isImporting()
                && libxl.dom0().installation().cannotLoad(module)) {
            libxl.waitOut(TimeLimit.DEVICE);
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new InstallationFailure.NoBackend(
                            domain.id(),
                            entry.backend(),
                            module,
                            libxl.dom0().installation().modules().get(module) == Installation.ModuleState.BLACKLISTED));
        }
    }

    /** Whether mainline Linux has a driver for a device's backend. */
    protected boolean isInMainlineLinux(Xenbus.Entry entry) {
        return true;
    }

    /** Whether it is known that nothing in dom0 will answer for a device. */
    private boolean lacksDriver(Libxl libxl, Xenbus.Entry entry) {
        return libxl.xen().platform().distribution().hasMainlineKernel()
                && !libxl.isImporting()
                && entry.isInDom0()
                && !isInMainlineLinux(entry);
    }

    /** Whether libxl waits for a backend to take a device up. */
    protected boolean awaitsBackend() {
        return true;
    }

    /** Whether a device's backend is in a driver domain that has never run. That has been seen only on Arm. */
    private static boolean isInStoppedDomain(Libxl libxl, Xenbus.Entry entry) {
        Domain backend = entry.isInDom0() || libxl.isImporting()
                ? null
                : libxl.xen().find(entry.info().backendDomid());
        return backend != null
                && backend.phase() == GuestPhase.UNBOOTED
                && Arch.of(libxl.xen().platform()).hasDeviceTree();
    }

    private LibxlException injectedFailure(Libxl libxl, Domain domain, Xenbus.Entry entry) {
        String script = entry.backendValue("script");
        return script == null
                ? backendTimedOut(libxl, domain, entry, false)
                : HotplugScript.fail(
                        new ScriptFailure.Injected(new HotplugScript(libxl, domain, script).start(scriptAction())));
    }

    private static void recordError(Xenbus.Entry entry, ScriptFailure failure) {
        if (!failure.hotplugError().isEmpty()) {
            entry.setBackendValue("hotplug-error", failure.hotplugError());
        }
        if (!(failure instanceof ScriptFailure.NotExecutable)) {
            boolean busy =
                    failure instanceof ScriptFailure.DeviceInUse || failure instanceof ScriptFailure.ReadOnlyFile;
            entry.setBackendValue("hotplug-status", busy ? "busy" : "error");
        }
    }

    /** The device goes even if its script fails. */
    private void remove(Libxl libxl, Domain domain, Xenbus.Entry entry) {
        try {
            if (entry.isInDom0() && libxl.dom0().isKnown()) {
                unplugScript(libxl.silenced(), domain, entry);
            }
        } catch (LibxlException e) {
            libxl.warn(new Warning.StepFailed(e.failure()));
        }
        Xenbus.remove(libxl.xenstore(), domain.id(), entry);
    }
}
