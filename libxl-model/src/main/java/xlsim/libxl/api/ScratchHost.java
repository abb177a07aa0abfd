package xlsim.libxl.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.config.StormOptions;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.hostspec.MachineSize;
import xlsim.libxl.api.result.Capacity;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.api.result.PolicyComparison;
import xlsim.libxl.api.result.StormResult;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.hostbuild.HostBuilder;
import xlsim.libxl.ops.hostbuild.HostImport;
import xlsim.libxl.ops.hostbuild.Upgrade;
import xlsim.libxl.ops.plan.NodeLoss;
import xlsim.libxl.ops.plan.Planner;
import xlsim.libxl.ops.plan.Storm;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.Observer;
import xlsim.libxl.store.HostCodec;
import xlsim.libxl.store.HostExport;

/**
 * A host that is only in memory: a new one, or a copy to try things on. Work on it holds no lock, and stops when its
 * caller is gone.
 */
public final class ScratchHost {
    /** The host of an export, and the text of its xl.conf. */
    public record Export(ScratchHost host, String conf) {}

    private final Libxl libxl;
    private final Caller caller;

    ScratchHost(Host host, HostSettings settings, Caller caller) {
        this(Transaction.context(host, settings, caller), caller);
    }

    private ScratchHost(Libxl libxl, Caller caller) {
        this.libxl = libxl;
        this.caller = caller;
    }

    /** A built-in machine. */
    public static ScratchHost boot(Caller caller, MachineSize size, Release release) {
        return new ScratchHost(HostBuilder.boot(size, release, caller.clock()), HostSettings.DEFAULT, caller);
    }

    public static ScratchHost bootArm(Caller caller, MachineSize size, Release release) {
        return new ScratchHost(HostBuilder.bootArm(size, release, caller.clock()), HostSettings.DEFAULT, caller);
    }

    /** The host of a capture.
     *
     * @param assumptions is told what had to be assumed
     */
    public static ScratchHost adopt(
            Caller caller, HostCapture capture, HostSettings settings, Consumer<Assumption> assumptions) {
        return new ScratchHost(HostImport.boot(capture, settings, caller.clock(), assumptions), settings, caller);
    }

    public static boolean isExport(byte[] start) {
        return HostExport.recognises(start);
    }

    /**
     * Reads an export.
     *
     * @param file where the bytes came from
     */
    public static Export readExport(Caller caller, Path file, byte[] bytes) {
        HostExport export = HostExport.read(file, bytes);
        return new Export(new ScratchHost(export.host(), HostSettings.DEFAULT, caller), export.conf());
    }

    public Toolstack toolstack() {
        return new Toolstack(libxl);
    }

    /** Another scratch host that is like this one, but has no faults. */
    public ScratchHost copy() {
        caller.stopIfCancelled();
        return new ScratchHost(Planner.copy(libxl), caller);
    }

    /** A copy with the same guests on another release of Xen. */
    public ScratchHost upgradedTo(Release release) {
        Platform old = libxl.xen().platform();
        if (release.equals(old.release())) {
            return copy();
        }
        Host copy = HostCodec.copyOf(libxl.host(), Upgrade.of(old, release));
        copy.xen().dom0().setInventory(Upgrade.of(copy.xen().dom0().inventory(), old));
        return new ScratchHost(copy, libxl.settings(), caller);
    }

    /** The same host, of whose notices the caller is not told. */
    public ScratchHost quiet() {
        return new ScratchHost(libxl.silenced(), caller);
    }

    /** The same host, quiet, and with a source of randomness that its copies in several threads may share. */
    public ScratchHost shared() {
        return new ScratchHost(
                new Libxl(
                        host(),
                        libxl.settings(),
                        libxl.now(),
                        new Random(libxl.random().nextLong()),
                        Observer.NONE),
                caller);
    }

    /** Destroys all guests, and changes nothing else. */
    public void destroyGuests() {
        for (Domain domain : List.copyOf(libxl.xen().domains())) {
            if (domain.id() != 0 && libxl.xen().find(domain.id()) != null) {
                DomainControl.destroy(libxl.silenced(), domain);
            }
        }
    }

    /** Takes nodes away with their memory, CPUs and devices, and returns the guests that go with them. */
    public List<DomainInfo> loseNodes(NodeSet nodes) {
        return NodeLoss.apply(libxl, nodes);
    }

    public CreateResult create(DomainConfig config, CreateOptions options) {
        caller.stopIfCancelled();
        return Planner.create(libxl, config, options);
    }

    /** Creates a guest, and tries the other placement policy on it too. */
    public PolicyComparison compare(DomainConfig config, CreateOptions options) {
        caller.stopIfCancelled();
        return Planner.compare(libxl, config, options);
    }

    /**
     * Creates numbered copies of some guests, a round of all at a time, until one is refused.
     *
     * @param progress is told how many guests have started
     */
    public Capacity fill(List<DomainConfig> configs, CreateOptions options, IntConsumer progress) {

        return Planner.fill(libxl, configs, options, started -> {
            caller.stopIfCancelled();
            progress.accept(started);
        });
    }

    /**
     * Builds many guests at once, taking the configs in turn.
     *
     * @param progress is told how many guests are done
     */
    public StormResult storm(
            List<DomainConfig> configs, CreateOptions options, StormOptions storm, IntConsumer progress) {
        return new Storm(libxl, options, storm).run(configs, done -> {
            caller.stopIfCancelled();
            progress.accept(done);
        });
    }

    Libxl libxl() {
        return libxl;
    }

    Host host() {
        return libxl.host();
    }
}
