package xlsim.libxl.api.fleet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.Rehearsal;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.packing.FleetSnapshot;
import xlsim.libxl.api.packing.MovePlanner;
import xlsim.libxl.api.packing.Verdict;
import xlsim.libxl.api.result.Attempt;

/** Starts new guests, the largest first and each on the host with most room, so that the loss of some hosts is still survived. */
final class Placing {
    /** How much of the time that is left one loss may take. */
    private static final int SHARE_OF_A_LOSS = 20;

    private final Fleet start;
    private final List<Newcomer> guests;
    private final Deadline deadline;

    /** The hosts whose loss must be survived. The last that was not comes first, as it is the likeliest to fail again. */
    private final Deque<String> guarded;

    private boolean certain = true;

    /** The fleet with some of the guests. */
    private record State(Fleet fleet, List<Plan.Step> steps) {}

    /** A plan, and the fleet when it is done. */
    private record Outcome(Plan plan, Fleet after) {}

    private Placing(Fleet start, List<Newcomer> guests, List<String> guarded, Deadline deadline) {
        this.start = start;
        this.guests = guests;
        this.guarded = new ArrayDeque<>(guarded);
        this.deadline = deadline;
    }

    /** A fleet that does not survive every loss keeps those that it does if it can, and otherwise gets its guests all the same. */
    static Arrangement arrange(Fleet fleet, List<Newcomer> guests, Deadline deadline) {
        List<String> hosts = fleet.members().stream().map(Member::name).toList();
        List<String> unsurvived = hosts.size() == 1 ? hosts : unsurvived(fleet, hosts, deadline);
        List<String> survived =
                hosts.stream().filter(host -> !unsurvived.contains(host)).toList();
        List<Newcomer> largestFirst = guests.stream()
                .sorted(Comparator.comparingLong(guest -> -kibOf(guest, fleet)))
                .toList();
        Outcome careful =
                new Placing(fleet, largestFirst, survived, unsurvived.isEmpty() ? deadline : deadline.share(2)).run();
        if (careful.plan().isComplete() || unsurvived.isEmpty() || survived.isEmpty()) {
            return new Arrangement(careful.plan(), careful.after(), unsurvived, List.of());
        }
        Outcome anyhow = new Placing(fleet, largestFirst, List.of(), deadline).run();
        return new Arrangement(
                anyhow.plan(), anyhow.after(), unsurvived, unsurvived(anyhow.after(), survived, deadline));
    }

    private static List<String> unsurvived(Fleet fleet, List<String> hosts, Deadline deadline) {
        return hosts.stream()
                .filter(host -> new Evacuation(fleet, Set.of(host), Way.RESTART)
                        .whole(deadline.share(4 * hosts.size()))
                        .isEmpty())
                .toList();
    }

    private static long kibOf(Newcomer guest, Fleet fleet) {
        return fleet.members().stream()
                .map(guest.readBy())
                .filter(Newcomer.Config.class::isInstance)
                .map(read -> ((Newcomer.Config) read).config())
                .findFirst()
                .map(config -> Overhead.capped(config.getOr(BuildInfo.TARGET_MEMKB, 0L)))
                .orElse(0L);
    }

    /** Looking at the losses takes longest, so it is first done only once, after all the guests. */
    private Outcome run() {
        Outcome hopeful = oneByOne(false);
        Outcome greedy = danger(hopeful.after()).isEmpty() ? hopeful : oneByOne(true);
        Plan plan = greedy.plan();
        if (plan.isComplete()) {
            return greedy;
        }
        boolean mayExist = guests.size() > 1 && mayFitTogether();
        return (mayExist ? everyWay(new State(start, List.of()), guests) : Optional.<State>empty())
                .map(state -> new Outcome(new Plan(state.steps(), List.of(), Verdict.POSSIBLE), state.fleet()))
                .orElseGet(() -> new Outcome(
                        new Plan(plan.steps(), plan.stranded(), certain ? Verdict.IMPOSSIBLE : Verdict.UNDECIDED),
                        greedy.after()));
    }

    private Outcome oneByOne(boolean careful) {
        var state = new State(start, List.of());
        var stranded = new ArrayList<Plan.Stranded>();
        for (Newcomer guest : guests) {
            var refusals = new ArrayList<Obstacle.Refused>();
            Fleet fleet = state.fleet();
            Optional<String> home = homeOf(guest, fleet);
            Optional<State> next = home.isPresent() ? Optional.empty() : anywhere(state, guest, careful, refusals::add);
            if (next.isEmpty()) {
                stranded.add(new Plan.Stranded(
                        guest.name(),
                        "",
                        home.<Obstacle>map(Obstacle.NameTaken::new).orElseGet(() -> noHost(guest, fleet, refusals))));
            }
            state = next.orElse(state);
        }
        return new Outcome(
                new Plan(state.steps(), stranded, stranded.isEmpty() ? Verdict.POSSIBLE : Verdict.UNDECIDED),
                state.fleet());
    }

    /** The hosts have been asked in the order of their room, so none after the first that lacks memory has more to say. */
    private static Obstacle noHost(Newcomer guest, Fleet fleet, List<Obstacle.Refused> refusals) {
        for (int index = 0; index < refusals.size(); index++) {
            Optional<Shortage> shortage =
                    refusals.get(index).refusal().shortage().filter(lack -> lack.node() < 0);
            if (shortage.isPresent()) {
                Member host = byRoom(fleet).get(index);
                long needed = Math.max(
                        Pages.ofKib(kibOf(guest, fleet)),
                        host.roomPages() + shortage.get().missingPages());
                return new Obstacle.NoHost(
                        refusals.subList(0, index), new Obstacle.Shortfall(host.name(), needed, host.roomPages()));
            }
        }
        return new Obstacle.NoHost(refusals, null);
    }

    private Optional<State> anywhere(
            State state, Newcomer guest, boolean careful, Consumer<Obstacle.Refused> refusals) {
        for (Member member : byRoom(state.fleet())) {
            Optional<State> next = startOn(
                    state,
                    guest,
                    member,
                    careful,
                    refusal -> refusals.accept(new Obstacle.Refused(member.name(), refusal)));
            if (next.isPresent()) {
                return next;
            }
            if (careful && deadline.hasPassed()) {
                certain = false;
                break;
            }
        }
        return Optional.empty();
    }

    /** Whether each guest has a place if it comes alone, and their memory does not rule out that all have. */
    private boolean mayFitTogether() {
        var sizes = new ArrayList<FleetSnapshot.Guest>();
        for (Newcomer guest : guests) {
            if (homeOf(guest, start).isPresent()
                    || anywhere(new State(start, List.of()), guest, true, any -> {})
                            .isEmpty()) {
                return false;
            }
            long pages = Pages.ofKib(kibOf(guest, start));
            sizes.add(new FleetSnapshot.Guest(start.members().size(), pages, pages, FleetSnapshot.Mobility.FREE));
        }
        List<FleetSnapshot.Host> hosts = Stream.concat(
                        start.members().stream().map(member -> new FleetSnapshot.Host(member.roomPages(), true)),
                        Stream.of(new FleetSnapshot.Host(0, false)))
                .toList();
        return new MovePlanner(new FleetSnapshot(
                                hosts, sizes, (guest, host) -> sizes.get(guest).pages()))
                        .moveAll(IntStream.range(0, sizes.size()).boxed().toList(), deadline.atOnce())
                        .verdict()
                != Verdict.IMPOSSIBLE;
    }

    /** One more guest never makes a loss easier to survive, so a branch ends at the first that is not. The tightest host comes first. */
    private Optional<State> everyWay(State state, List<Newcomer> left) {
        if (left.isEmpty()) {
            return Optional.of(state);
        }
        List<Member> hosts = byRoom(state.fleet());
        for (int i = hosts.size() - 1; i >= 0; i--) {
            if (deadline.hasPassed()) {
                certain = false;
                break;
            }
            Optional<State> all = startOn(state, left.get(0), hosts.get(i), true, any -> {})
                    .flatMap(next -> everyWay(next, left.subList(1, left.size())));
            if (all.isPresent()) {
                return all;
            }
        }
        return Optional.empty();
    }

    private Optional<State> startOn(
            State state, Newcomer guest, Member member, boolean careful, Consumer<Refusal> refused) {
        Newcomer.Reading reading = guest.readBy().apply(member);
        if (!(reading instanceof Newcomer.Config read)) {
            refused.accept((Refusal.BadConfig) reading);
            return Optional.empty();
        }
        ScratchHost copy = member.host().copy();
        Attempt attempt = Rehearsal.create(copy, read.config());
        Optional<Refusal> byHost = Refusal.of(attempt)
                .or(() -> starvesDom0(member, copy.toolstack().memory().heldPages(attempt.domid())));
        if (byHost.isPresent()) {
            refused.accept(byHost.get());
            return Optional.empty();
        }
        Fleet after = state.fleet().with(Map.of(member.name(), copy));
        Optional<Refusal> refusal = after.doubleWrites().stream()
                .filter(write -> write.certain() && write.involves(guest.name()))
                .<Refusal>map(Refusal.DiskTaken::new)
                .findFirst()
                .or(() -> careful ? danger(after) : Optional.empty());
        refusal.ifPresent(refused);
        return refusal.isPresent()
                ? Optional.empty()
                : Optional.of(new State(
                        after,
                        Stream.concat(
                                        state.steps().stream(),
                                        Stream.of(new Plan.Create(member.name(), guest.name(), attempt.notices())))
                                .toList()));
    }

    private static Optional<Refusal> starvesDom0(Member member, long pages) {
        return pages > member.roomPages() ? Optional.of(new Refusal.StarvesDom0()) : Optional.empty();
    }

    /** The first loss that must be survived, and is not. */
    private Optional<Refusal> danger(Fleet fleet) {
        for (String host : List.copyOf(guarded)) {
            Plan plan = new Evacuation(fleet, Set.of(host), Way.RESTART)
                    .most(deadline.share(SHARE_OF_A_LOSS))
                    .plan();
            if (!plan.isComplete()) {
                certain &= plan.verdict() == Verdict.IMPOSSIBLE;
                guarded.remove(host);
                guarded.addFirst(host);
                return Optional.of(new Refusal.Endangers(host, plan.stranded().get(0)));
            }
        }
        return Optional.empty();
    }

    private static Optional<String> homeOf(Newcomer guest, Fleet fleet) {
        return fleet.members().stream()
                .filter(member ->
                        member.guests().stream().anyMatch(other -> other.name().equals(guest.name())))
                .map(Member::name)
                .findFirst();
    }

    private static List<Member> byRoom(Fleet fleet) {
        return fleet.members().stream()
                .sorted(Comparator.comparingLong(member -> -member.roomPages()))
                .toList();
    }
}
