package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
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
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.api.view.Occupancy;

/** Gets the guests off some hosts. The planner proposes moves, they are carried out on copies, and a failure is learnt from. */
final class Evacuation {
    /** A plan, and the fleet when it is done. */
    record Result(Plan plan, Fleet after) {}

    /** Steps that have succeeded, and the copies that they have changed by the indexes of their hosts. */
    private record Proof(List<Plan.Step> steps, Map<Integer, ScratchHost> copies) {}

    /** Where a guest is. */
    private record Seat(int host, int domid, long pages) {}

    private final Fleet fleet;
    private final List<Member> members;
    private final Way way;
    private final BitSet closed = new BitSet();
    private final List<Admission.Guest> guests = new ArrayList<>();
    private final List<Integer> leaving = new ArrayList<>();
    private final Admission admission;

    Evacuation(Fleet fleet, Set<String> hosts, Way way) {
        this.fleet = fleet;
        this.way = way;
        members = fleet.members();
        for (int host = 0; host < members.size(); host++) {
            closed.set(host, hosts.contains(members.get(host).name()));
            for (Occupancy.Tenant tenant : closed.get(host) || way == Way.MIGRATION
                    ? members.get(host).guests()
                    : List.<Occupancy.Tenant>of()) {
                if (closed.get(host)) {
                    leaving.add(guests.size());
                }
                guests.add(new Admission.Guest(host, tenant));
            }
        }
        admission = new Admission(members, guests, way);
    }

    /** A plan for all the guests, if one is found. */
    Optional<Result> whole(Deadline deadline) {
        return Optional.of(run(deadline, false)).filter(result -> result.plan().verdict() == Verdict.POSSIBLE);
    }

    /** A plan for as many of them as can go. */
    Result most(Deadline deadline) {
        return run(deadline, true);
    }

    private Result run(Deadline deadline, boolean orMost) {
        while (true) {
            FleetSnapshot snapshot = admission.snapshot(host -> !closed.get(host));
            var planner = new MovePlanner(snapshot);
            Solution solution = planner.moveAll(leaving, deadline.atOnce());
            if (!solution.isComplete() && learnsMore()) {
                continue;
            }
            // Half of the time is kept for the guests that can go, and for another round.
            solution = solution.verdict() == Verdict.UNDECIDED ? planner.moveAll(leaving, deadline.share(2)) : solution;
            if (!solution.isComplete() && admission.relentFor(any -> true)) {
                continue;
            }
            if (!solution.isComplete() && !orMost) {
                return new Result(new Plan(List.of(), List.of(), solution.verdict()), fleet);
            }
            List<Move> moves = solution.isComplete() ? solution.moves() : planner.moveMost(leaving, deadline);
            Optional<Proof> proof = prove(snapshot, moves);
            if (proof.isPresent()) {
                return result(proof.get(), moves, solution.verdict());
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
        for (int guest : way == Way.MIGRATION ? leaving : List.<Integer>of()) {
            news |= admission.examine(guest, hosts);
        }
        return news || admission.relentFor(any -> true);
    }

    private Optional<Proof> prove(FleetSnapshot snapshot, List<Move> moves) {
        var copies = new HashMap<Integer, ScratchHost>();
        var seats = new HashMap<Integer, Seat>();
        var steps = new ArrayList<Plan.Step>();
        long[] plannedRoom = snapshot.hosts().stream()
                .mapToLong(FleetSnapshot.Host::roomPages)
                .toArray();
        boolean mismeasured = false;
        for (Move move : moves) {
            Admission.Guest guest = guests.get(move.guest());
            Seat from = seats.getOrDefault(
                    move.guest(),
                    new Seat(
                            guest.host(), guest.tenant().domid(), guest.tenant().heldPages()));
            ScratchHost source = copies.computeIfAbsent(from.host(), host -> way.sourceFrom(members.get(host)));
            ScratchHost target = copies.computeIfAbsent(
                    move.host(), host -> members.get(host).host().copy());
            String name = guest.tenant().name();
            String operand = source.toolstack().domains().resolve(name).equals(OptionalInt.of(from.domid()))
                    ? name
                    : Integer.toString(from.domid());
            long plannedPages = snapshot.pagesOn(move.guest(), move.host());
            Attempt attempt = way.bring(
                    source, from.domid(), target, members.get(move.host()).arrival());
            if (!admission.accepts(move.guest(), attempt)) {
                if (!mismeasured) {
                    admission.learn(move, attempt, plannedPages, plannedRoom[move.host()]);
                }
                return Optional.empty();
            }
            long pages = target.toolstack().memory().heldPages(attempt.domid());
            if (pages > plannedPages) {
                admission.measure(move, pages);
                mismeasured = true;
            }
            plannedRoom[from.host()] += from.pages();
            plannedRoom[move.host()] -= plannedPages;
            seats.put(move.guest(), new Seat(move.host(), attempt.domid(), plannedPages));
            String to = members.get(move.host()).name();
            steps.add(
                    way == Way.MIGRATION
                            ? new Plan.Migrate(members.get(from.host()).name(), name, operand, to, attempt.notices())
                            : new Plan.Create(to, name, attempt.notices()));
        }
        return Optional.of(new Proof(steps, copies));
    }

    private Result result(Proof proof, List<Move> moves, Verdict verdict) {
        Fleet after = fleet.with(proof.copies().entrySet().stream()
                .map(copy -> members.get(copy.getKey()).with(copy.getValue()))
                .toList());
        IntToLongFunction room = host -> after.members().get(host).roomPages();
        Set<Integer> moved = moves.stream().map(Move::guest).collect(Collectors.toSet());
        List<Plan.Stranded> stranded = leaving.stream()
                .filter(guest -> !moved.contains(guest))
                .map(guest -> new Plan.Stranded(
                        guests.get(guest).tenant().name(),
                        members.get(guests.get(guest).host()).name(),
                        admission.obstacle(guest, openHosts(room), room)))
                .toList();
        return new Result(new Plan(proof.steps(), stranded, judge(stranded, verdict)), after);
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
