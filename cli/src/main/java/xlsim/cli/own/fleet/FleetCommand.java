package xlsim.cli.own.fleet;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.HostNames;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Progress;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.fleet.Arrangement;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.fleet.Loss;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Newcomer;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.util.tree.Dict;

/** {@code xl fleet}. */
public final class FleetCommand {
    private static final long USUAL_LIMIT_MILLIS = 20_000;
    private static final Operand<String> HOSTS = HostNames.HOST.repeated();
    private static final Option<Release> TO =
            Option.release("--to", "For update: the release of Xen that each host comes back with");
    private static final Option<String> WITHOUT = Option.naming(
            "--without", HostNames.HOST, "Leave this host and its guests out. It may be given more than once");
    private static final Option<Long> TIME_LIMIT = Option.of(
            "--time-limit",
            "TIME",
            "Search for at most this long (default 20s). What was found is still proven after that",
            text -> OwnArguments.millis("--time-limit", text));

    private final Call call;
    private final Progress progress;
    private final FleetHosts hosts;
    private final Fleet fleet;
    private final Remarks remarks;
    private final Deadline deadline;
    private String stage = "Searching";

    private FleetCommand(Call call, Progress progress) {
        this.call = call;
        this.progress = progress;
        hosts = new FleetHosts(call, call.args().all(WITHOUT), progress);
        fleet = hosts.fleet();
        remarks = new Remarks(hosts, call.host().clock().instant());
        deadline = Deadline.after(
                this::tick, Duration.ofMillis(call.args().get(TIME_LIMIT).orElse(USUAL_LIMIT_MILLIS)));
    }

    public static Command fleet() {
        return Command.ofSubcommands(Syntax.of("Plan for several hosts: drain, lose, update or fill them")
                .is(Trait.FEATURED, Trait.UNRECORDED)
                .describe(
                        "The fleet is this host and those in the directories beside it, as `xl host-list` shows them. None of them is changed. A plan is printed as commands for the real hosts, and only after they have succeeded on copies. It has no move that xl lets pass and that would harm a guest, as one to a CPU that lacks its features or away from a local disk does. The exit status is 1 if a guest is stranded, a loss is not survived or a host cannot be read; the rest of the plan is still given.")
                .subcommand(
                        "drain", asking(Syntax.of("The migrations that empty some hosts", HOSTS), FleetCommand::drain))
                .subcommand(
                        "survive",
                        asking(
                                Syntax.of("Whether each host's guests start on the others if it is lost"),
                                FleetCommand::survive))
                .subcommand(
                        "update",
                        asking(
                                Syntax.of("An order in which each host is emptied and taken down"),
                                FleetCommand::update))
                .subcommand(
                        "place",
                        asking(
                                Syntax.of(
                                        "Where new guests should start",
                                        Operand.file("CONFIG").repeated()),
                                FleetCommand::place))
                .options(TO, WITHOUT, TIME_LIMIT)
                .json()
                .example("drain xen1")
                .example("survive")
                .example("update --to 4.20")
                .example("place web.cfg db.cfg"));
    }

    /** A subcommand whose question prints its answer, and returns whether that is yes. */
    private static Command asking(Syntax syntax, Predicate<FleetCommand> question) {
        return new Command(syntax, call -> {
            try (var progress = new Progress(call.out())) {
                var command = new FleetCommand(call, progress);
                boolean yes = question.test(command);
                command.hosts.printUnreadable();
                throw Exit.with(yes && command.hosts.unreadable().isEmpty() ? 0 : 1);
            }
        });
    }

    private boolean drain() {
        refuseRelease();
        List<String> names = call.args().all(HOSTS).stream().distinct().toList();
        names.forEach(hosts::require);
        Plan plan = fleet.drain(Set.copyOf(names), deadline);
        remarks.addAutostart(names);
        String which = Text.joined(names);
        int guests = fleet.members().stream()
                .filter(member -> names.contains(member.name()))
                .mapToInt(member -> member.guests().size())
                .sum();
        int others = plan.steps().size() - (guests - plan.stranded().size());
        String moves = Text.count(plan.steps().size(), "migration")
                + (others > 0 ? ", " + others + " of them to make room" : "");
        return answer(
                plan,
                plan.isComplete()
                        ? "To empty " + which + ": " + moves
                        : PlanPrinter.verdict(plan) + " to empty " + which + ": "
                                + plan.stranded().size() + " of " + Text.count(guests, "guest") + " stranded, after "
                                + moves,
                new PlanPrinter(Map.of()),
                new Dict());
    }

    private boolean survive() {
        refuseRelease();
        List<Loss> losses = fleet.survive(deadline, done -> show("Losing host", done));
        losses.forEach(loss -> remarks.addFrom(loss.plan()));
        var report = new SurvivalReport(losses);
        if (call.wantsJson()) {
            call.out().json(remarks.addTo(report.toJson()));
        } else {
            report.print(call.out(), remarks);
        }
        return report.isYes();
    }

    private boolean update() {
        Optional<Release> to = call.args().get(TO);
        for (Member member : fleet.members()) {
            if (to.isPresent() && to.get().isBefore(member.platform().release())) {
                throw Exit.unusable(
                        member.name() + " has Xen " + member.platform().release() + ", which is later than " + to.get()
                                + "; name a later release, or leave the host out with --without");
            }
        }
        Plan plan = fleet.update(to.orElse(null), deadline, done -> show("Emptying host", done));
        List<String> down = plan.steps().stream()
                .filter(Plan.Down.class::isInstance)
                .map(Plan.Step::host)
                .toList();
        remarks.addAutostart(down);
        remarks.addPools(down);
        String moves = Text.count(plan.steps().size() - down.size(), "migration");
        String all = Text.count(fleet.members().size(), "host")
                + to.map(release -> " to Xen " + release).orElse("");
        return answer(
                plan,
                plan.isComplete()
                        ? "To update " + all + ": " + moves
                        : PlanPrinter.verdict(plan) + " to update " + all + ": " + down.size()
                                + " of them can be, with " + moves,
                new PlanPrinter(Map.of()),
                new Dict());
    }

    private boolean place() {
        refuseRelease();
        var guests = new Newcomers(call, hosts);
        List<Newcomer> newcomers = guests.all();
        Arrangement placed = fleet.place(newcomers, deadline);
        Plan plan = placed.plan();
        remarks.addDoubleWrites(placed.after());
        guests.files().skipping().ifPresent(remarks::note);
        if (!placed.unsurvivedBefore().isEmpty()) {
            remarks.note("As it is, the fleet does not survive the loss of " + Text.some(placed.unsurvivedBefore())
                    + "; see `xl fleet survive`");
        }
        if (!placed.unsurvivedAfter().isEmpty()) {
            remarks.warn("with these guests, the fleet no longer survives the loss of "
                    + Text.some(placed.unsurvivedAfter()));
        }
        String total = plan.steps().size() + " of " + Text.count(newcomers.size(), "guest") + " placed"
                + (plan.isComplete() && placed.unsurvivedBefore().isEmpty()
                        ? ", and the fleet still survives the loss of any host"
                        : "");
        return answer(
                plan,
                plan.isComplete() ? total : PlanPrinter.verdict(plan) + " for all: " + total,
                new PlanPrinter(guests.commands()),
                new Dict()
                        .put("survived_before", placed.unsurvivedBefore().isEmpty())
                        .put("skipped", guests.files().skippedAsJson()));
    }

    private boolean answer(Plan plan, String headline, PlanPrinter printer, Dict more) {
        remarks.addFrom(plan);
        if (call.wantsJson()) {
            call.out().json(remarks.addTo(printer.toJson(plan).putAll(more)));
        } else {
            printer.print(call.out(), headline, plan, remarks);
        }
        return plan.isComplete();
    }

    private void refuseRelease() {
        if (call.args().has(TO)) {
            throw Exit.unusable("--to goes with `xl fleet update`");
        }
    }

    private synchronized void show(String what, int done) {
        stage = what + " " + (done + 1) + " of " + fleet.members().size();
        tick();
    }

    /** The planner's clock. Each look at it is a chance to show progress, and to stop. */
    private synchronized long tick() {
        call.host().stopIfCancelled();
        progress.show(() -> stage);
        return System.nanoTime();
    }
}
