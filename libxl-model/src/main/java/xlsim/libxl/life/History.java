package xlsim.libxl.life;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.ShutdownReason;
import xlsim.libxl.config.DomainConfig;

/** What a host remembers so that one command can learn what another did. */
public final class History {
    private static final int ENDINGS_KEPT = 64;

    /**
     * A shutdown, and what the guest's monitor did about it.
     *
     * @param generation the host's generation before the command in which it happened
     * @param successor the id of the domain that took its place, or -1
     */
    public record Ending(
            long generation, int domid, ShutdownReason reason, DomainConfig.Action action, int successor) {}

    /** A migration that has begun. The guest has left if the target has its token among its arrivals. */
    public record Departure(int domid, String target, long token) {}

    private final List<Ending> endings = new ArrayList<>();
    private final TreeMap<String, Long> arrivals = new TreeMap<>();
    private @Nullable Departure departure;

    /** The latest endings, the oldest first. */
    public List<Ending> endings() {
        return Collections.unmodifiableList(endings);
    }

    public void add(Ending ending) {
        endings.add(ending);
        if (endings.size() > ENDINGS_KEPT) {
            endings.remove(0);
        }
    }

    /** The first ending of a domain from a generation on, or null. */
    public @Nullable Ending endingOf(int domid, long since) {
        for (Ending ending : endings) {
            if (ending.domid() == domid && ending.generation() >= since) {
                return ending;
            }
        }
        return null;
    }

    /** The token of the last migration from each other host. */
    public SortedMap<String, Long> arrivals() {
        return arrivals;
    }

    public @Nullable Departure departure() {
        return departure;
    }

    public void setDeparture(@Nullable Departure begun) {
        departure = begun;
    }
}
