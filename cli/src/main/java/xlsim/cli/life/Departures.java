package xlsim.cli.life;

import java.util.ArrayList;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import xlsim.cli.Call;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.domain.Domains;
import xlsim.libxl.life.History;
import xlsim.libxl.state.HostStore;

/**
 * Ends a migration on its source, whether the process that began it lives or not. While that process lives it holds the
 * source's migration lock, so any other command that finds a departure waits for the lock and then settles it.
 */
public final class Departures {
    private Departures() {}

    /** Runs the commits of a migration, and settles the departure however they end. */
    static void during(Call call, Runnable commits) {
        call.store().whileMigrating(() -> {
            decide(call, call.store());
            try {
                commits.run();
            } finally {
                decide(call, call.store());
            }
        });
    }

    public static void settle(Call call, HostStore source) {
        source.whileMigrating(() -> decide(call, source));
    }

    private static void decide(Call call, HostStore source) {
        var begun = new ArrayList<History.Departure>();
        call.step(source, false, within -> Optional.ofNullable(
                        call.libxl().host().history().departure())
                .ifPresent(begun::add));
        for (History.Departure departure : begun) {
            HostStore target = call.runner().store(source.sibling(departure.target()));
            var arrived = new AtomicBoolean();
            if (target.exists()) {
                call.step(
                        target,
                        false,
                        within -> arrived.set(
                                call.libxl().host().history().arrivals().containsValue(departure.token())));
            }
            call.step(source, true, within -> {
                Domain domain = call.xen().find(departure.domid());
                if (arrived.get() && domain != null) {
                    Domains.destroy(call.libxl(), domain);
                }
                call.libxl().host().history().setDeparture(null);
            });
        }
    }
}
