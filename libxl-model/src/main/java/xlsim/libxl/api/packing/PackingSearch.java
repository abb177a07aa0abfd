package xlsim.libxl.api.packing;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One depth-first search for a plan in which each guest moves at most once. The largest guest that waits takes the tightest hole, or
 * else the place of some bystanders, who then wait in their turn.
 */
final class PackingSearch {
    /** More ejections than any search gets to. */
    static final int ANY_EJECTIONS = 1 << 20;

    /** The search recurses for each guest that it places. */
    private static final int MOST_MOVES = 600;

    /** Each step may remember a dead end. */
    private static final int MOST_DEAD_ENDS = 1 << 19;

    private static final int STEPS_BETWEEN_LOOKS = 1 << 14;

    private final FleetSnapshot fleet;
    private final Bystanders bystanders;
    private final Packing packing;
    private final Deadline deadline;
    private final long mostSteps;
    private final Set<Long> deadEnds = new HashSet<>();
    private List<Move> found = List.of();
    private long steps;
    private boolean cutOff;
    private boolean deadlocked;

    /** A guest that is to have a host's room once some bystanders have gone. */
    private record Opening(int guest, int host, long largestBystander, int ejectionsAfter) {}

    PackingSearch(
            FleetSnapshot fleet,
            Bystanders bystanders,
            Collection<Integer> leaving,
            long mostSteps,
            Deadline deadline) {
        this.fleet = fleet;
        this.bystanders = bystanders;
        this.mostSteps = mostSteps;
        this.deadline = deadline;
        packing = new Packing(fleet, leaving);
    }

    /** Searches for a plan that moves at most some bystanders. {@link Verdict#IMPOSSIBLE} holds only for such plans. */
    Solution run(int ejections) {
        if (placeAll(ejections)) {
            return Solution.of(found);
        }
        return cutOff ? Solution.UNDECIDED : Solution.IMPOSSIBLE;
    }

    /** Whether the guests did fit, but in no order that was tried. A plan in which some move twice may then exist. */
    boolean hasMetDeadlock() {
        return deadlocked;
    }

    private boolean placeAll(int ejections) {
        if (packing.isDone()) {
            Optional<List<Move>> ordered = packing.inOrder();
            deadlocked |= ordered.isEmpty();
            found = ordered.orElse(found);
            return ordered.isPresent();
        }
        long state = packing.hash() + ejections;
        if (!step() || !packing.mayFit(ejections, bystanders.gainPages()) || deadEnds.contains(state)) {
            return false;
        }
        int guest = packing.next();
        if (placeInHole(guest, ejections) || (ejections > 0 && makeWay(guest, ejections))) {
            return true;
        }
        if (deadEnds.size() < MOST_DEAD_ENDS) {
            deadEnds.add(state);
        }
        return false;
    }

    private boolean placeInHole(int guest, int ejections) {
        boolean alike = ejections == 0 && packing.onlyRoomCounts();
        long triedRoom = -1;
        for (int host : packing.hostsFor(guest, fleet.guests().get(guest).leastPages())) {
            long room = packing.room(host);
            if (!cutOff
                    && !(alike && room == triedRoom)
                    && fleet.pagesOn(guest, host) <= room
                    && placeOn(guest, host, ejections)) {
                return true;
            }
            triedRoom = room;
        }
        return false;
    }

    private boolean placeOn(int guest, int host, int ejections) {
        packing.place(guest, host);
        boolean works = placeAll(ejections);
        packing.undoPlace();
        return works;
    }

    /** Tries bystanders that fit a hole as it is, before those for whom others must move again; and few of them before many. */
    private boolean makeWay(int guest, int ejections) {
        List<Integer> hosts = packing.hostsFor(guest, Long.MIN_VALUE);
        Collections.reverse(hosts);
        long largestHole = IntStream.range(0, fleet.hosts().size())
                .filter(host -> fleet.hosts().get(host).open())
                .mapToLong(packing::room)
                .max()
                .orElse(0);
        return makeWay(guest, hosts, largestHole, ejections, ejections)
                || makeWay(guest, hosts, Long.MAX_VALUE, ejections - 1, ejections);
    }

    private boolean makeWay(int guest, List<Integer> hosts, long largestBystander, int mostHere, int ejections) {
        int most = Math.min(mostHere, bystanders.mostOnOneHost());
        for (int count = 1; count <= most && !cutOff; count++) {
            for (int host : hosts) {
                var opening = new Opening(
                        guest, host, largestBystander, ejections == ANY_EJECTIONS ? ejections : ejections - count);
                long missing = missingPages(opening, count);
                if (missing > 0 && eject(opening, missing, count, 0)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** What a host lacks for a guest, or 0 if some bystanders cannot make up for it. The host is asked only if they may. */
    private long missingPages(Opening opening, int count) {
        long most = packing.room(opening.host());
        int taken = 0;
        for (int bystander : bystanders.on(opening.host())) {
            if (taken < count && mayEject(opening, bystander)) {
                most += fleet.guests().get(bystander).pages();
                taken++;
            }
        }
        if (taken < count || most < fleet.guests().get(opening.guest()).leastPages() || !step()) {
            return 0;
        }
        long needed = fleet.pagesOn(opening.guest(), opening.host());
        return needed > most ? 0 : needed - packing.room(opening.host());
    }

    /** Tries each set of so many bystanders, from one on in their order, that frees some pages and has none to spare. */
    private boolean eject(Opening opening, long missing, int count, int first) {
        List<Integer> residents = bystanders.on(opening.host());
        long triedKind = 0;
        for (int i = first; i < residents.size() && !cutOff; i++) {
            // The last of a set is the smallest that will do.
            int index = count == 1 ? residents.size() - 1 - (i - first) : i;
            int bystander = residents.get(index);
            long pages = fleet.guests().get(bystander).pages();
            boolean suits = count == 1 ? pages >= missing : pages < missing && pages * count >= missing;
            if (suits && mayEject(opening, bystander) && fleet.kindOf(bystander) != triedKind && step()) {
                triedKind = fleet.kindOf(bystander);
                packing.setEjected(bystander, true);
                boolean works = count == 1
                        ? placeOn(opening.guest(), opening.host(), opening.ejectionsAfter())
                        : eject(opening, missing - pages, count - 1, index + 1);
                packing.setEjected(bystander, false);
                if (works) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean mayEject(Opening opening, int bystander) {
        return !packing.isEjected(bystander)
                && fleet.guests().get(bystander).leastPages() <= opening.largestBystander();
    }

    /** Counts a step, and returns whether the search may go on. */
    private boolean step() {
        steps++;
        cutOff |= steps > mostSteps
                || packing.placedCount() > MOST_MOVES
                || (steps % STEPS_BETWEEN_LOOKS == 0 && deadline.hasPassed());
        return !cutOff;
    }
}
