package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.packing.FleetSnapshot;
import xlsim.libxl.api.packing.Move;
import xlsim.libxl.api.packing.MovePlanner;
import xlsim.libxl.api.packing.Solution;
import xlsim.libxl.api.packing.Verdict;
import xlsim.libxl.api.view.Occupancy;

/** Gets the guests off some hosts. The planner proposes moves, they are carried out on copies, and a failure is learnt from. */
final class Evacuation {
    /** A plan, and the hosts that it has changed, by their names. */
    record Result(Plan plan, Map<String, ScratchHost> changed) {}

    private final List<Member> members;
    private final Way way;
    private final BitSet closed = new BitSet();
    private final List<Integer> leaving;
    private final Admission admission;

    Evacuation(Fleet fleet, Set<String> hosts, Way way) {
        this.way = way;
        members = fleet.members();
        var guests = new ArrayList<Admission.Guest>();
        for (int host = 0; host < members.size(); host++) {
            closed.set(host, hosts.contains(members.get(host).name()));
            // After a loss no other guest is moved, so the planner need not know of any.
            if (closed.get(host) || way == Way.MIGRATION) {
                for (Occupancy.Tenant tenant : members.get(host).guests()) {
                    guests.add(new Admission.Guest(host, tenant));
                }
            }
        }
        leaving = IntStream.range(0, guests.size())
                .filter(guest -> closed.get(guests.get(guest).host()))
                .boxed()
                .toList();
        admission = new Admission(members, guests, way);
    }

    /** A plan for all the guests, if one is found. */
    Optional<Result> whole(Deadline deadline) {
        return run(deadline, false);
    }

    /** A plan for as many of them as can go. */
    Result most(Deadline deadline) {
        return run(deadline, true).orElseThrow();
    }

    /** Empty if some guests would stay behind, unless a plan for most of them will do. */
    private Optional<Result> run(Deadline deadline, boolean orMost) {
        while (true) {
            FleetSnapshot snapshot = admission.snapshot(host -> !closed.get(host));
            var planner = new MovePlanner(snapshot);
            Solution solution = planner.moveAll(leaving, deadline.atOnce());
            if (!solution.isComplete() && way == Way.MIGRATION && learnsMore()) {
                continue;
            }
            // Half of the time is kept for the guests that can go, and for another round.
            solution = solution.verdict() == Verdict.UNDECIDED ? planner.moveAll(leaving, deadline.share(2)) : solution;
            List<Move> moves =
                    solution.isComplete() || !orMost ? solution.moves() : planner.moveMost(leaving, deadline);
            Set<Integer> moved = moves.stream().map(Move::guest).collect(Collectors.toSet());
            List<Integer> behind =
                    leaving.stream().filter(guest -> !moved.contains(guest)).toList();
            if (admission.relentFor(behind::contains)
                    || (behind.stream().anyMatch(planner::hasHost) && admission.relentFor(any -> true))) {
                continue;
            }
            if (!behind.isEmpty() && !orMost) {
                return Optional.empty();
            }
            var proof = new Proof(members, way, admission, snapshot);
            if (moves.stream().allMatch(proof::make)) {
                return Optional.of(result(proof, behind, solution.verdict()));
            }
            if (deadline.hasPassed()) {
                admission.leaveBystanders(leaving);
            }
        }
    }

    /** Before a long search for migrations, it is worth knowing whether each guest can go anywhere at all. */
    private boolean learnsMore() {
        boolean news = false;
        List<Integer> hosts = openHosts(host -> members.get(host).roomPages());
        for (int guest : leaving) {
            news |= admission.examine(guest, hosts);
        }
        return news;
    }

    private Result result(Proof proof, List<Integer> behind, Verdict verdict) {
        List<Integer> hosts = behind.isEmpty() ? List.of() : openHosts(proof::roomLeftOn);
        List<Plan.Stranded> stranded = behind.stream()
                .map(index -> {
                    Admission.Guest guest = admission.guest(index);
                    return new Plan.Stranded(
                            guest.tenant().name(),
                            members.get(guest.host()).name(),
                            admission.obstacle(index, hosts, proof::roomLeftOn));
                })
                .toList();
        return new Result(new Plan(proof.steps(), stranded, judge(stranded, verdict)), proof.changed());
    }

    private Verdict judge(List<Plan.Stranded> stranded, Verdict planners) {
        if (stranded.isEmpty()) {
            return Verdict.POSSIBLE;
        }
        boolean isTied = stranded.stream().anyMatch(guest -> guest.obstacle() instanceof Obstacle.Tied);
        return isTied || (planners == Verdict.IMPOSSIBLE && admission.isCertain())
                ? Verdict.IMPOSSIBLE
                : Verdict.UNDECIDED;
    }

    /** The one with most room first. */
    private List<Integer> openHosts(IntToLongFunction room) {
        return IntStream.range(0, members.size())
                .filter(host -> !closed.get(host))
                .boxed()
                .sorted(Comparator.comparingLong(host -> -room.applyAsLong(host)))
                .toList();
    }
}
