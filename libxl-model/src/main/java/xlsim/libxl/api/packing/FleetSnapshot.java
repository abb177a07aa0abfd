package xlsim.libxl.api.packing;

import java.util.Comparator;
import java.util.List;

/** Hosts and guests as the planner sees them. Each is known by its index. */
public record FleetSnapshot(List<Host> hosts, List<Guest> guests, Needs needs) {
    /** What a guest needs on a host that refuses it. */
    public static final long NEVER = Long.MAX_VALUE;

    /**
     * A host.
     *
     * @param open whether guests may end up on it
     */
    public record Host(long roomPages, boolean open) {}

    /**
     * A guest.
     *
     * @param pages what it gives back when it leaves its host
     * @param leastPages what it needs on any host, at least
     */
    public record Guest(int host, long pages, long leastPages, Mobility mobility) {}

    public enum Mobility {
        /** Every host takes the guest, and it needs as much there as it has now. */
        FREE,
        /** {@link Needs} must be asked. */
        LIMITED,
        FIXED
    }

    /** What a guest needs on a host, be it its own, or {@link #NEVER}. It may be slow, and always gives the same answer. */
    public interface Needs {
        long pagesOn(int guest, int host);
    }

    public FleetSnapshot {
        hosts = List.copyOf(hosts);
        guests = List.copyOf(guests);
    }

    /** What a guest needs on any host, or {@link #NEVER}. */
    public long pagesOn(int guest, int host) {
        Guest which = guests.get(guest);

        return switch (which.mobility()) {
            case FREE -> which.pages();
            case LIMITED -> needs.pagesOn(guest, host);
            case FIXED -> NEVER;
        };
    }

    long[] rooms() {
        return hosts.stream().mapToLong(Host::roomPages).toArray();
    }

    /** A number that two guests have in common only if one is as good as the other in any plan. */
    long kindOf(int guest) {
        Guest which = guests.get(guest);
        return Hashes.of(which.mobility() == Mobility.FREE ? which.pages() : -1L - guest, which.host());
    }

    Comparator<Integer> largestFirst() {
        return (one, other) -> {
            int bySize = Long.compare(guests.get(other).pages(), guests.get(one).pages());
            return bySize != 0 ? bySize : Integer.compare(one, other);
        };
    }
}
