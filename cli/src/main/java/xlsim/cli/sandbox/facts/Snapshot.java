package xlsim.cli.sandbox.facts;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How the hosts differ at some moment from how a run found them.
 *
 * @param users the guest that each path belongs to, as a disk or as a config
 * @param found the hosts that have been used, as they were found
 * @param hostNames what each of those is called
 * @param present the same as they are
 */
public record Snapshot(
        Map<Thing, Difference> changes,
        Map<String, String> users,
        Map<String, HostFacts> found,
        Map<String, HostFacts> present,
        Map<String, String> hostNames) {
    public Snapshot {
        changes = Collections.unmodifiableMap(new LinkedHashMap<>(changes));
        users = Map.copyOf(users);
        found = Map.copyOf(found);
        present = Map.copyOf(present);
        hostNames = Map.copyOf(hostNames);
    }

    /** What has changed since an earlier one. */
    public Map<Thing, Difference> since(Snapshot earlier) {
        var between = new LinkedHashMap<Thing, Difference>();
        Stream.concat(earlier.changes.keySet().stream(), changes.keySet().stream())
                .forEach(thing -> {
                    Difference then = earlier.changes.get(thing);
                    Difference now = changes.get(thing);
                    State original = requireNonNull(then == null ? now : then).before();
                    var change =
                            new Difference(then == null ? original : then.now(), now == null ? original : now.now());
                    if (!State.areSame(change.before(), change.now())) {
                        between.put(thing, change);
                    }
                });
        return Collections.unmodifiableMap(between);
    }

    /** On how many hosts a guest runs. */
    public long runs(String guest) {
        return count(present, guest);
    }

    /** On how many it was found running. */
    public long ran(String guest) {
        return count(found, guest);
    }

    /** The same with more hosts, which this run has not used and so has left as they were. */
    public Snapshot withHostsOf(Snapshot other) {
        var allFound = new HashMap<>(other.found);
        allFound.putAll(found);
        var allPresent = new HashMap<>(other.found);
        allPresent.putAll(present);
        var allNames = new HashMap<>(other.hostNames);
        allNames.putAll(hostNames);
        return new Snapshot(changes, users, allFound, allPresent, allNames);
    }

    private static long count(Map<String, HostFacts> hosts, String guest) {
        return hosts.entrySet().stream()
                .filter(host -> State.is(
                        host.getValue().states().get(new Thing(host.getKey(), Thing.Kind.GUEST, guest)),
                        State.Role.RUNNING))
                .count();
    }
}
