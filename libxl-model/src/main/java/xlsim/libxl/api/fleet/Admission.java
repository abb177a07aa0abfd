package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.packing.FleetSnapshot;
import xlsim.libxl.api.packing.Move;
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.api.view.Occupancy;

/**
 * What is known of which hosts take which guests. Trying each guest on each host would take too long, so a guest is thought to go
 * anywhere until a step of its fails. From then on it is tried on a copy of each host that the planner considers for it.
 */
final class Admission {
    /** A guest, and the index of its host. */
    record Guest(int host, Occupancy.Tenant tenant) {}

    /**
     * What a host made of a guest.
     *
     * @param doomed whether the guest would not survive its next reboot there
     */
    private record Answer(long pages, @Nullable Refusal refusal, boolean doomed) {}

    private final List<Member> members;
    private final List<Guest> guests;
    private final Way way;
    private final boolean oneRelease;
    private final Map<Move, Answer> answers = new HashMap<>();
    private final Map<Integer, Refusal> tied = new HashMap<>();
    private final Map<Integer, ScratchHost> emptied = new HashMap<>();
    private final BitSet limited = new BitSet();

    /** The guests that may go where they would not survive a reboot, as there is no better place. */
    private final BitSet mayBeDoomed = new BitSet();

    /** The only guests that the planner may still move, once the time is up; null until then. */
    private @Nullable Set<Integer> onlyMovers;

    /** Whether every step that has failed is accounted for by its guest and its host alone. */
    private boolean explained = true;

    Admission(List<Member> members, List<Guest> guests, Way way) {
        this.members = members;
        this.guests = guests;
        this.way = way;
        oneRelease = members.stream()
                        .map(member -> member.platform().release())
                        .distinct()
                        .count()
                == 1;
    }

    Guest guest(int index) {
        return guests.get(index);
    }

    /** What the planner is to know now. What Xen spends on a guest depends on its release, so among several each need is measured. */
    FleetSnapshot snapshot(IntPredicate isOpen) {
        var seen = new ArrayList<FleetSnapshot.Guest>();
        for (Guest guest : guests) {
            FleetSnapshot.Mobility free = oneRelease && !limited.get(seen.size())
                    ? FleetSnapshot.Mobility.FREE
                    : FleetSnapshot.Mobility.LIMITED;
            seen.add(new FleetSnapshot.Guest(
                    guest.host(),
                    guest.tenant().heldPages(),
                    leastPages(seen.size()),
                    isFixed(seen.size()) ? FleetSnapshot.Mobility.FIXED : free));
        }
        return new FleetSnapshot(
                IntStream.range(0, members.size())
                        .mapToObj(
                                host -> new FleetSnapshot.Host(members.get(host).roomPages(), isOpen.test(host)))
                        .toList(),
                seen,
                this::pagesOn);
    }

    /** Whether a step may stand in a plan. */
    boolean accepts(int guest, Attempt attempt) {
        return Refusal.of(attempt).isEmpty() && (mayBeDoomed.get(guest) || !isDoomed(attempt));
    }

    /** Notes that a guest has taken more memory on a host than was thought. */
    void measure(Move move, long pages) {
        limited.set(move.guest());
        answers.put(move, new Answer(pages, null, answer(move).doomed()));
    }

    /**
     * Learns from a step that was not accepted, so that the planner does not propose the same plan again.
     *
     * @param plannedPages what the planner thought the guest to need
     * @param plannedRoom what it thought the host to have by then
     */
    void learn(Move move, Attempt attempt, long plannedPages, long plannedRoom) {
        limited.set(move.guest());
        if (pagesOn(move.guest(), move.host()) > plannedPages) {
            return;
        }
        explained = false;
        Refusal refusal = Refusal.of(attempt).orElse(null);
        answers.put(
                move,
                refusal != null && refusal.isForMemory()
                        ? new Answer(plannedRoom + 1, null, false)
                        : new Answer(plannedPages, refusal, refusal == null));
    }

    /** Tries a guest on some hosts until one takes it, and returns whether the planner has thereby learnt anything. */
    boolean examine(int guest, List<Integer> hosts) {
        boolean news = false;
        for (int host : hosts) {
            if (pagesOn(guest, host) != FleetSnapshot.NEVER) {
                return news;
            }
            news |= !limited.get(guest);
            limited.set(guest);
        }
        return relentFor(each -> each == guest) || news;
    }

    /** Lets guests go where they would not survive a reboot, and returns whether that opens a host to any. */
    boolean relentFor(IntPredicate wanted) {
        int before = mayBeDoomed.cardinality();
        answers.forEach((move, answer) -> {
            if (answer.doomed() && answer.refusal() == null && wanted.test(move.guest())) {
                mayBeDoomed.set(move.guest());
            }
        });
        return mayBeDoomed.cardinality() > before;
    }

    /** Gives up on moving other guests out of the way of some, as each that cannot be moved costs another round. */
    void leaveBystanders(Collection<Integer> leaving) {
        if (onlyMovers == null && leaving.size() < guests.size()) {
            onlyMovers = Set.copyOf(leaving);
            explained = false;
        }
    }

    /** Whether what the planner was told holds wherever the other guests are, so that a plan which it rules out does not exist. */
    boolean isCertain() {
        return explained
                && (way == Way.RESTART
                        || answers.entrySet().stream()
                                .filter(entry -> entry.getValue().refusal() != null
                                        && !tied.containsKey(entry.getKey().guest()))
                                .allMatch(entry -> attempt(
                                                        entry.getKey(),
                                                        emptied(entry.getKey().host()))
                                                .refusal()
                                        != null));
    }

    /**
     * Why a guest is left behind.
     *
     * @param hosts those that are open, the one with most room first
     */
    Obstacle obstacle(int guest, List<Integer> hosts, IntToLongFunction room) {
        var refusals = new ArrayList<Obstacle.Refused>();
        for (int host : hosts) {
            Answer answer = answer(new Move(guest, host));
            Refusal everywhere = tied.get(guest);
            if (everywhere != null) {
                return new Obstacle.Tied(everywhere);
            }
            if (answer.refusal() == null) {
                return new Obstacle.NoHost(
                        refusals,
                        new Obstacle.Shortfall(members.get(host).name(), answer.pages(), room.applyAsLong(host)));
            }
            refusals.add(new Obstacle.Refused(members.get(host).name(), answer.refusal()));
        }
        return new Obstacle.NoHost(refusals, null);
    }

    private long pagesOn(int guest, int host) {
        Answer answer = answer(new Move(guest, host));
        return answer.refusal() != null || (answer.doomed() && !mayBeDoomed.get(guest))
                ? FleetSnapshot.NEVER
                : answer.pages();
    }

    private Answer answer(Move move) {
        Answer known = answers.get(move);
        if (known == null) {
            known = tied.containsKey(move.guest()) ? new Answer(0, tied.get(move.guest()), false) : ask(move);
            answers.put(move, known);
        }
        return known;
    }

    /** Room is the planner's business, so a host that lacks it is asked without its guests. */
    private Answer ask(Move move) {
        Guest guest = guests.get(move.guest());
        if (guest.host() == move.host()) {
            return new Answer(guest.tenant().heldPages(), null, false);
        }
        Member target = members.get(move.host());
        Answer answer = target.roomPages() < leastPages(move.guest()) ? null : attempt(move, target.host());
        if (answer == null || (answer.refusal() != null && answer.refusal().isForMemory())) {
            answer = attempt(move, emptied(move.host()));
        }
        if (answer.refusal() != null && way.isAtSource(answer.refusal())) {
            tied.put(move.guest(), answer.refusal());
        }
        return answer;
    }

    private Answer attempt(Move move, ScratchHost target) {
        Guest guest = guests.get(move.guest());
        ScratchHost copy = target.copy();
        Attempt attempt = way.bring(
                way.sourceFrom(members.get(guest.host())),
                guest.tenant().domid(),
                copy,
                members.get(move.host()).arrival());
        return Refusal.of(attempt)
                .map(refusal -> new Answer(0, refusal, false))
                .orElseGet(() -> new Answer(
                        Math.max(
                                leastPages(move.guest()),
                                copy.toolstack().memory().heldPages(attempt.domid())),
                        null,
                        isDoomed(attempt)));
    }

    private ScratchHost emptied(int host) {
        return emptied.computeIfAbsent(host, index -> {
            ScratchHost copy = members.get(index).host().copy();
            copy.destroyGuests();
            return copy;
        });
    }

    private boolean isFixed(int guest) {
        return tied.containsKey(guest) || (onlyMovers != null && !onlyMovers.contains(guest));
    }

    private long leastPages(int guest) {
        Occupancy.Tenant tenant = guests.get(guest).tenant();
        return oneRelease ? tenant.heldPages() : tenant.ownPages();
    }

    private static boolean isDoomed(Attempt attempt) {
        return attempt.notices().stream().anyMatch(Warning.NextBootFails.class::isInstance);
    }
}
