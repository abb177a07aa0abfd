package xlsim.libxl.api;

import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ReleaseFields;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.SavedConfigs;
import xlsim.libxl.ops.device.SharedDisks;
import xlsim.libxl.ops.plan.Planner;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.NotYetException;

/** Brings guests onto scratch hosts by the very operations that xl's commands run, and keeps what they report. */
@OnlyInXlsim
public final class Rehearsal {
    private Rehearsal() {}

    /** Migrates a guest. One that is booting finishes first, if xl would wait for that. */
    public static Attempt migrate(ScratchHost source, int domid, ScratchHost target, MigrationRequest.Arrival arrival) {
        var request = new MigrationRequest(domid, null, false, arrival, MigrationRequest.Listener.NONE);
        while (true) {
            try {
                return attempt(notices -> Migration.between(
                        leaving(source, domid, notices), target.libxl().withNoticesTo(notices), request));
            } catch (NotYetException booting) {
                source.libxl().guests().runNextTask(source.libxl().domain(domid));
            }
        }
    }

    /** Creates a guest anew on another host, with the config that it runs with. Its own host stays as it is. */
    public static Attempt restart(ScratchHost source, int domid, ScratchHost target, MigrationRequest.Arrival arrival) {
        return attempt(notices -> {
            Libxl from = leaving(source, domid, notices).silenced();
            Libxl to = target.libxl().withNoticesTo(notices);
            Architecture own = from.xen().platform().architecture();
            if (own.isArm() != to.xen().platform().architecture().isArm()) {
                to.warn(new Warning.OtherArchitecture(own, to.xen().platform().architecture()));
            }
            DomainConfig config = ReleaseFields.limit(
                    SavedConfigs.current(from, from.domain(domid)).without(CreateInfo.DOMID), to.release());
            DomainConfig masked = arrival.adjust().apply(config, new Toolstack(to));
            // Nothing is known of the kernel of a guest that was imported without its config.
            Domain started = start(
                    to,
                    masked,
                    HostCapture.Guest.lacksConfig(config) ? new BuildSource.Stream(null, false) : BuildSource.BOOT);
            SharedDisks.review(to, started, SharedDisks.of(from, from.domain(domid)));
            return started.id();
        });
    }

    public static Attempt create(ScratchHost target, DomainConfig config) {
        return attempt(notices -> start(target.libxl().withNoticesTo(notices), config, BuildSource.BOOT)
                .id());
    }

    private static Libxl leaving(ScratchHost source, int domid, Consumer<Notice> notices) {
        Libxl libxl = source.libxl().withNoticesTo(notices);
        if (HostCapture.Guest.lacksConfig(libxl.host().config(libxl.domain(domid)))) {
            libxl.report(new Assumption.NeedsOnlyMemory(libxl.names().display(domid)));
        }
        return libxl;
    }

    private static Domain start(Libxl libxl, DomainConfig config, BuildSource source) {
        Domain domain =
                Creation.create(libxl, config, libxl.createOptions(), source).domain();
        Planner.requireMonitor(libxl, domain, config);
        return domain;
    }

    private static Attempt attempt(ToIntFunction<Consumer<Notice>> operation) {
        var notices = new ArrayList<Notice>();
        try {
            int domid = operation.applyAsInt(notices::add);
            return new Attempt(domid, null, notices);
        } catch (LibxlException e) {
            return new Attempt(Failure.NO_DOMAIN, e.failure(), notices);
        }
    }
}
