package xlsim.cli.own.fleet;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.Message;
import xlsim.cli.wording.MigrationWording;
import xlsim.cli.wording.WarningWording;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.fleet.Obstacle;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.fleet.Refusal;
import xlsim.libxl.api.view.Occupancy;
import xlsim.libxl.util.tree.Dict;

/** The words for why a guest is stranded. */
final class Reasons {
    private static final int KINDS_NAMED = 3;

    private Reasons() {}

    static String of(Plan.Stranded guest) {
        return String.join("; ", partsOf(guest));
    }

    /** A line for each reason, which begins with the guests that it holds for. */
    static List<String> lines(List<Plan.Stranded> guests) {
        return guests.stream()
                .collect(Collectors.groupingBy(
                        Reasons::of, LinkedHashMap::new, Collectors.mapping(Plan.Stranded::name, Collectors.toList())))
                .entrySet()
                .stream()
                .map(alike -> Text.joined(alike.getValue()) + ": " + alike.getKey())
                .toList();
    }

    static List<Dict> toJson(List<Plan.Stranded> guests) {
        return guests.stream()
                .map(guest -> new Dict()
                        .put("name", guest.name())
                        .put("host", guest.host().isEmpty() ? null : guest.host())
                        .put("reason", of(guest)))
                .toList();
    }

    /** The sentences of a reason, the main one first. */
    private static List<String> partsOf(Plan.Stranded guest) {
        if (guest.obstacle() instanceof Obstacle.Tied tied) {
            Message message = messageOf(tied.refusal(), guest.name(), guest.host());
            return Stream.concat(Stream.of(message.cause()), message.remedy().stream())
                    .toList();
        }
        return guest.obstacle() instanceof Obstacle.NameTaken taken
                ? List.of("a guest of that name runs on " + taken.host())
                : partsOf(guest.name(), (Obstacle.NoHost) guest.obstacle());
    }

    /** Hosts that refuse for one reason are named together, and a lack of memory only for the host that has most. */
    private static List<String> partsOf(String guest, Obstacle.NoHost obstacle) {
        var hostsByCause = new LinkedHashMap<String, List<String>>();
        String forMemory = null;
        for (Obstacle.Refused refused : obstacle.refusals()) {
            String cause = messageOf(refused.refusal(), guest, refused.host()).cause();
            if (refused.refusal().isForMemory()) {
                forMemory = requireNonNullElse(
                        forMemory, "there is too little memory (on " + refused.host() + ", " + cause + ")");
                cause = forMemory;
            }
            hostsByCause.computeIfAbsent(cause, any -> new ArrayList<>()).add(refused.host());
        }
        var parts = new ArrayList<String>();
        Obstacle.Shortfall nearest = obstacle.nearest();
        if (nearest != null) {
            parts.add("it needs " + Text.size(nearest.neededPages())
                    + " of memory, and the most that is left on a host that may take it is "
                    + Text.size(nearest.roomPages()) + ", on " + nearest.host());
        }
        hostsByCause.entrySet().stream()
                .limit(KINDS_NAMED)
                .forEach(alike -> parts.add("not on " + Text.some(alike.getValue()) + ": " + alike.getKey()));
        if (hostsByCause.size() > KINDS_NAMED) {
            parts.add("nor on the others, for " + Text.count(hostsByCause.size() - KINDS_NAMED, "more reason"));
        }
        if (nearest == null && hostsByCause.size() == 1 && forMemory == null) {
            Obstacle.Refused first = obstacle.refusals().get(0);
            messageOf(first.refusal(), guest, first.host()).remedy().ifPresent(parts::add);
        }
        return parts.isEmpty() ? List.of("there is no other host") : parts;
    }

    private static Message messageOf(Refusal refusal, String guest, String host) {
        if (refusal instanceof Refusal.Failed failed) {
            return FailureWording.of(failed.failure());
        }
        if (refusal instanceof Refusal.Unsafe unsafe) {
            return WarningWording.of(unsafe.warning());
        }
        if (refusal instanceof Refusal.DiskTaken taken) {
            return Message.onlyHint(MigrationWording.of(taken.write()));
        }
        if (refusal instanceof Refusal.Endangers danger) {
            String victim = danger.stranded().name().equals(guest)
                    ? "it"
                    : danger.stranded().name();
            return Message.onlyHint("it would start, but the loss of "
                    + (danger.lostHost().equals(host) ? "that host" : danger.lostHost()) + " would then strand "
                    + victim + " (" + partsOf(danger.stranded()).get(0) + ")");
        }
        return Message.onlyHint(
                refusal instanceof Refusal.BadConfig bad
                        ? "xl refuses its config: " + bad.problem()
                        : "xl would leave dom0 less than " + Text.size(Occupancy.DOM0_KEEPS_PAGES));
    }
}
