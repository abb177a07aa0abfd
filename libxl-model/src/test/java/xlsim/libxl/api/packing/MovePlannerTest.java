package xlsim.libxl.api.packing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import xlsim.hypervisor.value.Pages;

class MovePlannerTest {
    private static final Deadline NEVER = new Deadline(() -> 0, 1);

    /** Small numbers of pages make many ties, and full hosts make guests wait for each other. */
    @Test
    void agreesWithBruteForceOnWhetherAPlanExists() {
        var verdicts = new EnumMap<Verdict, Integer>(Verdict.class);
        int withBystanders = 0;
        int withSecondMoves = 0;
        for (int seed = 0; seed < 4000; seed++) {
            FleetSnapshot fleet = randomFleet(new SplittableRandom(seed));
            List<Integer> leaving = leaving(fleet);
            Solution solution = new MovePlanner(fleet).moveAll(leaving, NEVER);
            int fewest = fewestMoves(fleet);
            assertThat(solution.verdict())
                    .as("seed %d", seed)
                    .isEqualTo(fewest < 0 ? Verdict.IMPOSSIBLE : Verdict.POSSIBLE);
            verdicts.merge(solution.verdict(), 1, Integer::sum);
            if (solution.isComplete()) {
                assertThat(leftBehind(fleet, solution.moves()))
                        .as("seed %d", seed)
                        .isEmpty();
                assertThat(solution.moves().size())
                        .as("seed %d", seed)
                        .isBetween(fewest, fewest == leaving.size() ? fewest : fewest + 2);
                withBystanders += solution.moves().size() > leaving.size() ? 1 : 0;
                withSecondMoves +=
                        solution.moves().stream().map(Move::guest).distinct().count()
                                        < solution.moves().size()
                                ? 1
                                : 0;
            } else {
                assertThat(leftBehind(fleet, new MovePlanner(fleet).moveMost(leaving, NEVER)))
                        .as("seed %d", seed)
                        .isNotEmpty();
            }
        }
        assertThat(verdicts.values()).allMatch(count -> count > 1000);
        assertThat(withBystanders).isGreaterThan(100);
        assertThat(withSecondMoves).isGreaterThan(5);
    }

    @Test
    void whereThereIsRoomTheGuestsAreSpread() {
        FleetSnapshot fleet = fleet(List.of(0L, 10L, 10L), List.of(4L, 4L), List.of(), List.of());
        assertThat(new MovePlanner(fleet).moveAll(leaving(fleet), NEVER).moves())
                .map(Move::host)
                .containsExactlyInAnyOrder(1, 2);
    }

    @Test
    void twoGuestsChangePlacesByWayOfTheHostThatIsEmptied() {
        FleetSnapshot fleet = fleet(List.of(5L, 2L, 2L), List.of(4L), List.of(5L), List.of(3L));
        List<Move> moves = new MovePlanner(fleet).moveAll(leaving(fleet), NEVER).moves();
        assertThat(moves).hasSize(4).first().extracting(Move::host).isEqualTo(0);
        assertThat(leftBehind(fleet, moves)).isEmpty();
    }

    @Test
    void theSmallestGuestThatMakesTheRestFitIsLeftBehind() {
        FleetSnapshot fleet = fleet(List.of(0L, 14L), List.of(8L, 4L, 3L, 1L), List.of());
        assertThat(leftBehind(fleet, new MovePlanner(fleet).moveMost(leaving(fleet), NEVER)))
                .containsExactly(2);
    }

    /** Every guest is even and every hole odd, which the bound in whole units of the guests' sizes does not see. */
    @Test
    void aSearchThatRunsOutOfTimeDoesNotSayThatNoPlanExists() {
        List<Long> sizes =
                LongStream.range(0, 40).map(i -> 1000 + 26 * i).boxed().toList();
        long total = sizes.stream().mapToLong(Long::longValue).sum();
        FleetSnapshot fleet =
                fleet(List.of(0L, total / 4 | 1, total - 3 * (total / 4 | 1), total / 4 | 1, total / 4 | 1), sizes);
        var looks = new AtomicLong();
        assertThat(new MovePlanner(fleet)
                        .moveAll(leaving(fleet), new Deadline(looks::incrementAndGet, 5))
                        .verdict())
                .isEqualTo(Verdict.UNDECIDED);
        assertThat(leftBehind(fleet, new MovePlanner(fleet).moveMost(leaving(fleet), NEVER.atOnce())))
                .isNotEmpty()
                .hasSizeLessThan(5);
    }

    @Test
    void aHostOfThousandsOfGuestsIsPlannedForWithoutDeepRecursion() {
        FleetSnapshot fleet = fleet(List.of(0L, 7001L, 7000L), Collections.nCopies(5000, 3L));
        assertThat(leftBehind(fleet, new MovePlanner(fleet).moveMost(leaving(fleet), NEVER)))
                .hasSize(334);
    }

    /** Some rooms, and the sizes of the first hosts' guests. The first host is to be emptied. */
    @SafeVarargs
    private static FleetSnapshot fleet(List<Long> rooms, List<Long>... guestsByHost) {
        var guests = new ArrayList<FleetSnapshot.Guest>();
        for (int host = 0; host < guestsByHost.length; host++) {
            for (long pages : guestsByHost[host]) {
                guests.add(new FleetSnapshot.Guest(host, pages, pages, FleetSnapshot.Mobility.FREE));
            }
        }
        return new FleetSnapshot(
                IntStream.range(0, rooms.size())
                        .mapToObj(host -> new FleetSnapshot.Host(rooms.get(host), host > 0))
                        .toList(),
                guests,
                (guest, host) -> FleetSnapshot.NEVER);
    }

    private static FleetSnapshot randomFleet(SplittableRandom random) {
        int hosts = random.nextInt(3, 5);
        int closed = hosts == 4 && random.nextInt(5) == 0 ? 2 : 1;
        long unit = random.nextBoolean() ? 1 : Pages.PER_GIB;
        var guests = new ArrayList<FleetSnapshot.Guest>();
        var needs = new HashMap<Move, Long>();
        for (int guest = random.nextInt(3, 8); guest > 0; guest--) {
            int home = guests.isEmpty() ? 0 : random.nextInt(hosts);
            long pages = unit * random.nextInt(2, 9);
            FleetSnapshot.Mobility mobility = FleetSnapshot.Mobility.values()[
                    List.of(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2).get(random.nextInt(home == 0 ? 11 : 12))];
            for (int host = 0; host < hosts; host++) {
                long elsewhere = random.nextInt(4) == 0 ? FleetSnapshot.NEVER : pages + unit * random.nextInt(-1, 2);
                needs.put(new Move(guests.size(), host), host == home ? pages : elsewhere);
            }
            guests.add(new FleetSnapshot.Guest(
                    home, pages, mobility == FleetSnapshot.Mobility.LIMITED ? pages - unit : pages, mobility));
        }
        return new FleetSnapshot(
                IntStream.range(0, hosts)
                        .mapToObj(host -> new FleetSnapshot.Host(unit * random.nextInt(9), host >= closed))
                        .toList(),
                guests,
                (guest, host) -> needs.get(new Move(guest, host)));
    }

    private static List<Integer> leaving(FleetSnapshot fleet) {
        return leftBehind(fleet, List.of());
    }

    /** Carries moves out, each of which must find its room, and returns the guests that are then on a host that is not open. */
    private static List<Integer> leftBehind(FleetSnapshot fleet, List<Move> moves) {
        var places = new ArrayList<>(
                fleet.guests().stream().map(FleetSnapshot.Guest::host).toList());
        long[] room = fleet.rooms();
        for (Move move : moves) {
            assertThat(fleet.pagesOn(move.guest(), move.host())).isLessThanOrEqualTo(room[move.host()]);
            int from = places.set(move.guest(), move.host());
            room[from] += fleet.pagesOn(move.guest(), from);
            room[move.host()] -= fleet.pagesOn(move.guest(), move.host());
        }
        return IntStream.range(0, places.size())
                .filter(guest -> !fleet.hosts().get(places.get(guest)).open())
                .boxed()
                .toList();
    }

    /** Tries every sequence of moves, the shortest first. It returns -1 if none empties the hosts. */
    private static int fewestMoves(FleetSnapshot fleet) {
        List<Integer> start =
                fleet.guests().stream().map(FleetSnapshot.Guest::host).toList();
        var distance = new HashMap<>(Map.of(start, 0));
        for (var queue = new ArrayDeque<>(List.of(start)); !queue.isEmpty(); ) {
            List<Integer> places = queue.remove();
            if (places.stream().allMatch(host -> fleet.hosts().get(host).open())) {
                return distance.get(places);
            }
            long[] room = fleet.rooms();
            for (int guest = 0; guest < places.size(); guest++) {
                room[start.get(guest)] += fleet.guests().get(guest).pages();
                room[places.get(guest)] -= places.get(guest).equals(start.get(guest))
                        ? fleet.guests().get(guest).pages()
                        : fleet.pagesOn(guest, places.get(guest));
            }
            for (int move = 0; move < places.size() * room.length; move++) {
                var next = new ArrayList<>(places);
                next.set(move / room.length, move % room.length);
                if (fleet.pagesOn(move / room.length, move % room.length) <= room[move % room.length]
                        && distance.putIfAbsent(next, distance.get(places) + 1) == null) {
                    queue.add(next);
                }
            }
        }
        return -1;
    }
}
