package xlsim.cli.sandbox.sweep;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.facts.HostFacts;
import xlsim.cli.sandbox.facts.Snapshot;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.hypervisor.value.DomainType;

/**
 * One run of the program.
 *
 * @param anomaly null for one in which nothing goes wrong
 * @param status empty if the program did not end
 * @param waitedMillis how much of the host's time passed until it ended
 * @param hasFired whether the anomaly came about
 * @param output the end of what it printed
 * @param unknownCommands the lines in which a shell or the like said that it could not find a program
 */
record Run(
        @Nullable Anomaly anomaly,
        Pacer.Ending ending,
        OptionalInt status,
        long millis,
        long waitedMillis,
        boolean hasFired,
        List<CallRecord> calls,
        Snapshot snapshot,
        String output,
        List<String> unknownCommands) {
    Run {
        calls = List.copyOf(calls);
        unknownCommands = List.copyOf(unknownCommands);
    }

    boolean hasSucceeded() {
        return status.orElse(1) == 0;
    }

    /** The guests that it had to do with, each with its type, in the order it came to them. */
    Map<String, DomainType> guests() {
        var types = new HashMap<String, DomainType>();
        var names = new HashMap<String, String>();
        Stream.concat(snapshot.found().values().stream(), snapshot.present().values().stream())
                .forEach(host -> {
                    types.putAll(host.guests());
                    host.names().forEach((id, name) -> names.putIfAbsent(id.toString(), name));
                });
        calls.stream().map(CallRecord::end).filter(Objects::nonNull).forEach(end -> end.endedGuests()
                .forEach(types::putIfAbsent));
        var guests = new LinkedHashMap<String, DomainType>();
        for (CallRecord call : calls) {
            Stream<String> named = call.operands().stream()
                    .map(word -> CallStart.isXens(call.start().tool())
                                    && call.operands().indexOf(word) == 1
                            ? names.getOrDefault(word, word)
                            : word);
            Stream<String> changed = call.effect().keySet().stream()
                    .filter(thing -> thing.kind() == Thing.Kind.GUEST || thing.isPartOfGuest())
                    .map(Thing::name);
            Stream.of(
                            named,
                            changed,
                            call.end() == null
                                    ? Stream.<String>empty()
                                    : call.end().endedGuests().keySet().stream().sorted())
                    .flatMap(each -> each)
                    .filter(types::containsKey)
                    .forEach(name -> guests.putIfAbsent(HostFacts.plainName(name), requireNonNull(types.get(name))));
        }
        return Collections.unmodifiableMap(guests);
    }
}
