package xlsim.libxl.api.packing;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Searches all that migrations can lead to, the fewest first. A guest may move many times, and may pause on a host that is to be
 * emptied. It is for when the guests would fit, but are in each other's way, and it comes to an end only for a small fleet.
 */
final class Shuffle {
    private static final int MOST_STATES = 400_000;

    private final FleetSnapshot fleet;
    private final List<Integer> movable;
    private final Set<Long> seen = new HashSet<>();
    private final PriorityQueue<State> queue =
            new PriorityQueue<>(Comparator.comparingInt(State::leastMoves).thenComparingInt(State::misplaced));

    /**
     * Where the guests are after some moves.
     *
     * @param misplaced how many are on a host that is not open
     */
    private record State(@Nullable State before, Move move, int moves, int misplaced, long hash) {
        int leastMoves() {
            return moves + misplaced;
        }

        List<Move> path() {
            var path = new ArrayDeque<Move>();
            for (State state = this; state.before != null; state = state.before) {
                path.addFirst(state.move);
            }
            return List.copyOf(path);
        }
    }

    private Shuffle(FleetSnapshot fleet, List<Integer> movable) {
        this.fleet = fleet;
        this.movable = movable;
    }

    static Solution search(FleetSnapshot fleet, Bystanders bystanders, Collection<Integer> leaving, Deadline deadline) {
        var shuffle = new Shuffle(
                fleet,
                Stream.concat(
                                leaving.stream(),
                                IntStream.range(0, fleet.hosts().size())
                                        .boxed()
                                        .flatMap(host -> bystanders.on(host).stream()))
                        .toList());
        shuffle.queue.add(new State(null, new Move(-1, -1), 0, leaving.size(), 0));
        shuffle.seen.add(0L);
        while (!shuffle.queue.isEmpty()) {
            State state = shuffle.queue.remove();
            if (state.misplaced() == 0) {
                return Solution.of(state.path());
            }
            if (shuffle.seen.size() > MOST_STATES
                    || (shuffle.seen.size() > MovePlanner.FIRST_STEPS && deadline.hasPassed())) {
                return Solution.UNDECIDED;
            }
            shuffle.expand(state);
        }
        return Solution.IMPOSSIBLE;
    }

    private void expand(State state) {
        long[] room = fleet.rooms();
        var moved = new HashMap<Integer, Integer>();
        state.path().forEach(move -> moved.put(move.guest(), move.host()));
        moved.forEach((guest, host) -> {
            room[fleet.guests().get(guest).host()] += fleet.guests().get(guest).pages();
            room[host] -= fleet.pagesOn(guest, host);
        });
        for (int guest : movable) {
            int from = moved.getOrDefault(guest, fleet.guests().get(guest).host());
            for (int to = 0; to < room.length; to++) {
                long hash = state.hash() - Hashes.of(fleet.kindOf(guest), from) + Hashes.of(fleet.kindOf(guest), to);
                if (room[to] >= fleet.guests().get(guest).leastPages()
                        && fleet.pagesOn(guest, to) <= room[to]
                        && seen.add(hash)) {
                    queue.add(new State(
                            state,
                            new Move(guest, to),
                            state.moves() + 1,
                            state.misplaced() - closed(from) + closed(to),
                            hash));
                }
            }
        }
    }

    private int closed(int host) {
        return fleet.hosts().get(host).open() ? 0 : 1;
    }
}
