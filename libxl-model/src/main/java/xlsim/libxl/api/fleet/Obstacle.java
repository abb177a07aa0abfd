package xlsim.libxl.api.fleet;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a plan has no place for a guest. */
public sealed interface Obstacle {
    /** It cannot leave its host, whatever the target. */
    record Tied(Refusal refusal) implements Obstacle {}

    /** A guest of its name runs already. */
    record NameTaken(String host) implements Obstacle {}

    /**
     * No host has room that would take it.
     *
     * @param refusals of the hosts with more room than the nearest, or of all
     * @param nearest of the hosts that would take it, the one that has most room when the plan is done; null if none would
     */
    record NoHost(List<Refused> refusals, @Nullable Shortfall nearest) implements Obstacle {
        public NoHost {
            refusals = List.copyOf(refusals);
        }
    }

    record Refused(String host, Refusal refusal) {}

    record Shortfall(String host, long neededPages, long roomPages) {}
}
