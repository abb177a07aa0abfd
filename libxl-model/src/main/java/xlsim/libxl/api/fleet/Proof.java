package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.packing.FleetSnapshot;
import xlsim.libxl.api.packing.Move;
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.api.view.Occupancy;

/** Carries the planner's moves out on copies of the hosts, and tells the admission what it learns. */
final class Proof {
    /**
     * Where a guest is.
     *
     * @param pages what the planner takes it to have there
     */
    private record Seat(int host, int domid, long pages) {}

    private final List<Member> members;
    private final Way way;
    private final Admission admission;
    private final FleetSnapshot snapshot;
    private final Map<Integer, ScratchHost> copies = new HashMap<>();
    private final Map<Integer, Seat> moved = new HashMap<>();
    private final List<Plan.Step> steps = new ArrayList<>();
    private final long[] plannedRoom;

    /** Whether a guest has taken more than was planned, which is then to blame for any failure after it. */
    private boolean mismeasured;

    Proof(List<Member> members, Way way, Admission admission, FleetSnapshot snapshot) {
        this.members = members;
        this.way = way;
        this.admission = admission;
        this.snapshot = snapshot;
        plannedRoom = members.stream().mapToLong(Member::roomPages).toArray();
    }

    /** Makes the next move, and returns whether it may stand in a plan. */
    boolean make(Move move) {
        Admission.Guest guest = admission.guest(move.guest());
        Occupancy.Tenant tenant = guest.tenant();
        Seat from = moved.getOrDefault(move.guest(), new Seat(guest.host(), tenant.domid(), tenant.heldPages()));
        Member to = members.get(move.host());
        ScratchHost source = copies.computeIfAbsent(from.host(), host -> way.sourceFrom(members.get(host)));
        ScratchHost target =
                copies.computeIfAbsent(move.host(), host -> to.host().copy());
        String operand = operand(source, tenant.name(), from.domid());
        long plannedPages = snapshot.pagesOn(move.guest(), move.host());
        Attempt attempt = way.bring(source, from.domid(), target, to.arrival());
        if (!admission.accepts(move.guest(), attempt)) {
            if (!mismeasured) {
                admission.learn(move, attempt, plannedPages, plannedRoom[move.host()]);
            }
            return false;
        }
        long pages = target.toolstack().memory().heldPages(attempt.domid());
        if (pages > plannedPages) {
            admission.measure(move, pages);
            mismeasured = true;
        }
        plannedRoom[from.host()] += from.pages();
        plannedRoom[move.host()] -= plannedPages;
        moved.put(move.guest(), new Seat(move.host(), attempt.domid(), plannedPages));
        steps.add(
                way == Way.MIGRATION
                        ? new Plan.Migrate(members.get(from.host()).name(), operand, to.name(), attempt.notices())
                        : new Plan.Create(to.name(), tenant.name(), attempt.notices()));
        return true;
    }

    List<Plan.Step> steps() {
        return List.copyOf(steps);
    }

    long roomLeftOn(int host) {
        return plannedRoom[host];
    }

    /** The hosts that the steps have changed, by their names. */
    Map<String, ScratchHost> changed() {
        return copies.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(
                        copy -> members.get(copy.getKey()).name(), Map.Entry::getValue));
    }

    private static String operand(ScratchHost host, String name, int domid) {
        return host.toolstack().domains().resolve(name).equals(OptionalInt.of(domid)) ? name : Integer.toString(domid);
    }
}
