package xlsim.libxl.ops.plan;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.create.SavedConfigs;
import xlsim.libxl.ops.create.StubDomain;
import xlsim.libxl.ops.state.Libxl;

/** The next start of a guest that is running. */
public final class NextStart {
    private NextStart() {}

    /**
     * On a scratch host, takes the guest of a name away with its devices, as if it had shut down a while ago, and returns its id. Dom0 and
     * stub domains stay, as no config starts them.
     */
    public static OptionalInt makeWay(Libxl libxl, String name) {
        Domain running = libxl.names().find(name);
        if (running == null || running.id() == 0 || StubDomain.is(libxl, running)) {
            return OptionalInt.empty();
        }
        DomainControl.destroy(libxl.silenced(), running);
        libxl.host().recentDomids().forget(running.id());
        return OptionalInt.of(running.id());
    }

    /** A restore needs no kernel, boot loader or firmware, so a guest can arrive on a host where its monitor could not restart it. */
    public static void warnIfDoomed(Libxl libxl, Domain restored) {
        DomainConfig config = SavedConfigs.current(libxl.silenced(), restored);
        if (!config.get(DomainConfig.ON_REBOOT).restarts() || HostCapture.Guest.lacksConfig(config)) {
            return;
        }
        // The numbers that the real host draws must not depend on this.
        Libxl copy = Planner.copy(libxl, new SplittableRandom(0));
        try {
            DomainControl.destroy(copy, copy.domain(restored.id()));
            Creation.create(copy, config, copy.createOptions(), BuildSource.BOOT);
        } catch (LibxlException e) {
            libxl.warn(new Warning.NextBootFails(config.name(), e.failure()));
        }
    }
}
