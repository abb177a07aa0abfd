package xlsim.cli.sandbox.facts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.dom0.GuestFile;

/** The things that either of two runs has changed, by the guest that each belongs to. */
public final class Comparison {
    /**
     * One thing.
     *
     * @param found how both runs found it
     * @param wanted how the first left it
     * @param isDisk whether it is a file or a volume that a guest has as its disk
     */
    public record Row(
            Thing thing,
            @Nullable State found,
            @Nullable State wanted,
            @Nullable State now,
            boolean isDisk) {
        public boolean isAsFound() {
            return State.areSame(now, found);
        }

        public boolean isAsWanted() {
            return State.areSame(now, wanted);
        }

        /** Any of its states. */
        public State any() {
            return requireNonNull(Stream.of(now, wanted, found)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null));
        }

        public boolean has(State.Role role) {
            return Stream.of(now, wanted, found).anyMatch(state -> State.is(state, role));
        }

        /** Whether it only shows that work was done, and is no harm if it is left over. */
        public boolean isOnlyResult() {
            return thing.kind() == Thing.Kind.GUEST_LIFE
                    || thing.kind() == Thing.Kind.VOLUME_CONTENTS
                    || (!isDisk
                            && Stream.of(now, wanted, found)
                                    .allMatch(state -> state == null || state.role() == State.Role.FILE));
        }
    }

    /**
     * A guest with what belongs to it, or a thing that belongs to none.
     *
     * @param guest its name, or the empty string
     * @param ran on how many hosts it ran at first, and so for the next two after the first run and now
     */
    public record Unit(String guest, List<Row> rows, long ran, long shouldRun, long runs) {
        public Unit {
            rows = List.copyOf(rows);
        }

        /** Whether it ran and is to run, and does not. */
        public boolean isDown() {
            return ran > 0 && shouldRun > 0 && runs == 0;
        }
    }

    private final Snapshot first;
    private final Snapshot run;
    private final Map<String, String> users = new HashMap<>();

    /** The longest first, so that web2 does not lose its files to web. */
    private final List<String> guests;

    public Comparison(Snapshot first, Snapshot run) {
        this.first = first.withHostsOf(run);
        this.run = run.withHostsOf(first);
        users.putAll(run.users());
        users.putAll(first.users());
        guests = Stream.concat(
                        users.values().stream(),
                        Stream.of(first, run)
                                .flatMap(each ->
                                        Stream.concat(each.found().values().stream(), each.present().values().stream()))
                                .flatMap(host -> host.guests().keySet().stream()))
                .distinct()
                .sorted(Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    /**
     * The units, in the order that their things were listed in.
     *
     * @param isLeftOut says which things are not to be compared
     */
    public List<Unit> units(Predicate<Row> isLeftOut) {
        var byOwner = new LinkedHashMap<Object, List<Row>>();
        Stream.concat(first.changes().keySet().stream(), run.changes().keySet().stream())
                .distinct()
                .map(this::rowOf)
                .filter(isLeftOut.negate())
                .forEach(row -> byOwner.computeIfAbsent(
                                ownerOf(row).<Object>map(guest -> guest).orElse(row.thing()), any -> new ArrayList<>())
                        .add(row));
        return byOwner.entrySet().stream()
                .map(entry -> entry.getKey() instanceof String guest
                        ? new Unit(guest, entry.getValue(), run.ran(guest), first.runs(guest), run.runs(guest))
                        : new Unit("", entry.getValue(), 0, 0, 0))
                .toList();
    }

    /** What to put before a sentence about a thing, where there are several hosts. */
    public String where(Thing thing) {
        return run.hostNames().size() > 1 ? "on " + run.hostNames().get(thing.host()) + ", " : "";
    }

    private Row rowOf(Thing thing) {
        Difference wanted = first.changes().get(thing);
        Difference now = run.changes().get(thing);
        State found = requireNonNull(wanted == null ? now : wanted).before();
        boolean isDisk = thing.kind() == Thing.Kind.FILE
                && users.containsKey(thing.name())
                && !GuestFile.isConfigPath(thing.name());
        return new Row(thing, found, wanted == null ? found : wanted.now(), now == null ? found : now.now(), isDisk);
    }

    /** What names no guest and is no guest's disk may still have a guest's name in its own, as a backup has. */
    private Optional<String> ownerOf(Row row) {
        List<State> states = Stream.of(row.wanted(), row.found(), row.now())
                .filter(Objects::nonNull)
                .toList();
        boolean mayBeNamed = !row.has(State.Role.OTHER);
        return states.stream()
                .map(State::owner)
                .filter(owner -> !owner.isEmpty())
                .findFirst()
                .or(() -> states.stream()
                        .flatMap(state -> state.places().stream())
                        .map(users::get)
                        .filter(Objects::nonNull)
                        .findFirst())
                .or(() -> guests.stream()
                        .filter(guest -> mayBeNamed && mentions(row.thing().name(), guest))
                        .findFirst());
    }

    /** Whether a text has a name in it as a word of its own. */
    public static boolean mentions(String text, String name) {
        for (int at = text.indexOf(name); at >= 0 && !name.isEmpty(); at = text.indexOf(name, at + 1)) {
            int end = at + name.length();
            if ((at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))
                    && (end == text.length() || !Character.isLetterOrDigit(text.charAt(end)))) {
                return true;
            }
        }
        return false;
    }
}
