package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.packing.Verdict;

/**
 * Empties each host in turn. The oldest releases go first, as no guest can move to an older one, and among them the emptiest host.
 * A host that cannot be emptied yet is tried again after the others.
 */
final class RollingUpdate {
    private final Fleet start;
    private final @Nullable Release to;
    private final Deadline deadline;
    private final IntConsumer progress;
    private final List<Plan.Step> steps = new ArrayList<>();
    private final Set<String> done = new HashSet<>();
    private Fleet fleet;

    RollingUpdate(Fleet fleet, @Nullable Release to, Deadline deadline, IntConsumer progress) {
        this.fleet = fleet;
        this.to = to;
        this.deadline = deadline;
        this.progress = progress;
        start = fleet;
    }

    Plan plan() {
        var left = new ArrayList<>(start.members().stream()
                .sorted(Comparator.comparingInt((Member member) -> to == null
                                ? 0
                                : member.platform().info().reportedRelease().minor())
                        .thenComparingLong(Member::heldPages))
                .map(Member::name)
                .toList());
        int before;
        do {
            before = left.size();
            left.removeIf(this::takeDown);
        } while (left.size() < before && !left.isEmpty());
        var stranded = new ArrayList<Plan.Stranded>();
        boolean impossible = false;
        for (String host : left) {
            Evacuation.Result last =
                    new Evacuation(fleet, Set.of(host), Way.MIGRATION).most(deadline.share(2 * left.size()));
            if (last.plan().isComplete()) {
                accept(host, last);
            }
            stranded.addAll(last.plan().stranded());
            impossible |=
                    last.plan().verdict() == Verdict.IMPOSSIBLE && (done.isEmpty() || isImpossibleFromStart(host));
        }
        if (stranded.isEmpty()) {
            return new Plan(steps, stranded, Verdict.POSSIBLE);
        }
        return new Plan(steps, stranded, impossible ? Verdict.IMPOSSIBLE : Verdict.UNDECIDED);
    }

    /** Guests go to the hosts that are done if they can, so that most move only once. */
    private boolean takeDown(String host) {
        progress.accept(done.size());
        Optional<Evacuation.Result> emptied = new Evacuation(
                        fleet.only(member ->
                                done.contains(member.name()) || member.name().equals(host)),
                        Set.of(host),
                        Way.MIGRATION)
                .whole(deadline.atOnce())
                .or(() -> new Evacuation(fleet, Set.of(host), Way.MIGRATION)
                        .whole(deadline.share(start.members().size() - done.size())));
        emptied.ifPresent(result -> accept(host, result));
        return emptied.isPresent();
    }

    private void accept(String host, Evacuation.Result emptied) {
        fleet = upgraded(fleet.with(emptied.changed()), host::equals);
        steps.addAll(emptied.plan().steps());
        steps.add(new Plan.Down(host));
        done.add(host);
    }

    /** Another order might have done better, unless the host cannot be emptied as things were, whichever release the others have. */
    private boolean isImpossibleFromStart(String host) {
        return Stream.of(start, upgraded(start, other -> !other.equals(host)))
                .distinct()
                .allMatch(each -> each.drain(Set.of(host), deadline.atOnce()).verdict() == Verdict.IMPOSSIBLE);
    }

    private Fleet upgraded(Fleet before, Predicate<String> which) {
        Release release = to;
        return release == null
                ? before
                : before.with(before.members().stream()
                        .filter(member -> which.test(member.name()))
                        .collect(Collectors.toMap(
                                Member::name, member -> member.host().upgradedTo(release))));
    }
}
