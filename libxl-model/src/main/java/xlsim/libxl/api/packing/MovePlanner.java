package xlsim.libxl.api.packing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the moves that bring guests from hosts that are not open to those that are, as few as it can. */
public final class MovePlanner {
    /** What each search gets at first, which is less than it takes to look at the deadline. Each later round has more. */
    static final int FIRST_STEPS = 2000;

    private static final int GROWTH = 8;

    /** How many bystanders the searches of a round may move. */
    private static final List<Integer> EJECTIONS = List.of(0, 1, 2, 3, 4, 6, 8, 12, 16, 32, 64);

    private final FleetSnapshot fleet;
    private final Bystanders bystanders;

    public MovePlanner(FleetSnapshot fleet) {
        this.fleet = fleet;
        bystanders = new Bystanders(fleet);
    }

    /** Moves all of some guests, or none. */
    public Solution moveAll(Collection<Integer> leaving, Deadline deadline) {
        Optional<List<Move>> spread = spread(leaving);
        if (spread.isPresent()) {
            return Solution.of(spread.get());
        }
        return leaving.stream().allMatch(this::hasHost) ? search(leaving, deadline) : Solution.IMPOSSIBLE;
    }

    /** Moves as many of some guests as it quickly can, when not all can go. It leaves few behind, and then small ones. */
    public List<Move> moveMost(Collection<Integer> leaving, Deadline deadline) {
        var kept = new ArrayList<>(leaving.stream()
                .filter(this::hasHost)
                .sorted(fleet.largestFirst())
                .toList());
        var dropped = new ArrayDeque<Integer>();
        Solution best = intoHoles(kept, deadline);
        while (!best.isComplete()) {
            int drop = kept.get(0);
            long triedPages = -1;
            for (int i = kept.size() - 1; i >= 0 && !best.isComplete(); i--) {
                Integer guest = kept.get(i);
                long pages = fleet.guests().get(guest).pages();
                if (i == 0 || (pages != triedPages && !deadline.hasPassed())) {
                    best = intoHoles(
                            kept.stream().filter(other -> !other.equals(guest)).toList(), deadline);
                    drop = guest;
                }
                triedPages = pages;
            }
            kept.remove(Integer.valueOf(drop));
            dropped.addFirst(drop);
        }
        for (Integer guest : dropped) {
            kept.add(guest);
            Solution more = deadline.hasPassed() ? Solution.UNDECIDED : moveAll(kept, deadline.atOnce());
            if (more.isComplete()) {
                best = more;
            } else {
                kept.remove(guest);
            }
        }
        return best.moves();
    }

    /** Where there is room to spare, each guest goes to the host that has most, which keeps the hosts even. */
    private Optional<List<Move>> spread(Collection<Integer> leaving) {
        var packing = new Packing(fleet, leaving);
        while (!packing.isDone()) {
            int guest = packing.next();
            Optional<Integer> roomiest = packing.mayFit(0, 0)
                    ? packing.hostsFor(guest, fleet.guests().get(guest).leastPages()).stream()
                            .sorted(Comparator.comparingLong(host -> -packing.room(host)))
                            .filter(host -> fleet.pagesOn(guest, host) <= packing.room(host))
                            .findFirst()
                    : Optional.empty();
            if (roomiest.isEmpty()) {
                return Optional.empty();
            }
            packing.place(guest, roomiest.get());
        }
        return packing.inOrder();
    }

    private Solution intoHoles(Collection<Integer> leaving, Deadline deadline) {
        return spread(leaving)
                .map(Solution::of)
                .orElseGet(() -> new PackingSearch(fleet, bystanders, leaving, FIRST_STEPS, deadline).run(0));
    }

    /** Rounds of searches, each of which may move more bystanders than the one before. After a plan is found, one more looks for a shorter. */
    private Solution search(Collection<Integer> leaving, Deadline deadline) {
        var limits = new ArrayList<>(
                EJECTIONS.stream().filter(count -> count < bystanders.count()).toList());
        int last = bystanders.count() == 0 ? 0 : PackingSearch.ANY_EJECTIONS;
        limits.add(last);
        Solution best = Solution.UNDECIDED;
        for (long steps = FIRST_STEPS; ; steps *= GROWTH) {
            boolean isLastRound = best.isComplete();
            for (int ejections : List.copyOf(limits)) {
                var search = new PackingSearch(fleet, bystanders, leaving, steps, deadline);
                Solution result = search.run(ejections);
                if (result.isComplete()) {
                    best = result;
                    limits.removeIf(limit -> limit >= result.moves().size() - leaving.size());
                    break;
                }
                if (result.verdict() == Verdict.IMPOSSIBLE && ejections == last) {
                    return search.hasMetDeadlock() ? Shuffle.search(fleet, bystanders, leaving, deadline) : result;
                }
                if (result.verdict() == Verdict.IMPOSSIBLE) {
                    limits.removeIf(limit -> limit <= ejections);
                }
            }
            if (isLastRound
                    || limits.isEmpty()
                    || steps > Integer.MAX_VALUE
                    || (!best.isComplete() && deadline.hasPassed())) {
                return best;
            }
        }
    }

    /** Whether some open host would take a guest if all its bystanders left. */
    public boolean hasHost(int guest) {
        long least = fleet.guests().get(guest).leastPages();
        return IntStream.range(0, fleet.hosts().size())
                .filter(host -> fleet.hosts().get(host).open())
                .anyMatch(host -> {
                    long most = fleet.hosts().get(host).roomPages()
                            + bystanders.on(host).stream()
                                    .mapToLong(
                                            other -> fleet.guests().get(other).pages())
                                    .sum();
                    return least <= most && fleet.pagesOn(guest, host) <= most;
                });
    }
}
