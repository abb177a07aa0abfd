package xlsim.libxl.api;

import java.util.OptionalInt;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.ops.plan.UnconstrainedHost;

/** Finds what only creating a guest shows, and leaves no trace of it. */
public interface DryRun {
    CreateResult create(DomainConfig config);

    /** Finds what no host with a release of Xen would take. */
    static DryRun onAnyHost(Caller caller, Release release) {
        return onAnyHost(caller, release, Architecture.UNKNOWN);
    }

    /** The same for the hosts of one architecture. */
    static DryRun onAnyHost(Caller caller, Release release, Architecture architecture) {
        var host = new UnconstrainedHost(caller.clock(), release, architecture.isArm());
        return config -> {
            caller.stopIfCancelled();
            return host.tryCreate(config);
        };
    }

    /**
     * Finds what one host would not take. A guest that is running there is judged at its next start. A failed attach can
     * leave a device seized, and dom0 stays ballooned, so each guest gets a copy of its own.
     */
    static DryRun on(ScratchHost host, CreateOptions options) {
        return config -> {
            ScratchHost copy = host.copy();
            OptionalInt replaced = copy.toolstack().domains().makeWayFor(config);
            return copy.create(config, options.withPaused(true)).replacing(replaced);
        };
    }
}
