package xlsim.hypervisor.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of dom0's own network interfaces, which are not those of guests.
 *
 * @param coverage which kinds are all among the links
 */
public record Dom0Links(Coverage coverage, SortedMap<String, Kind> links) {
    public static final int MAX_NAME_BYTES = 15;
    public static final Dom0Links UNKNOWN = new Dom0Links(Coverage.NONE, new TreeMap<>());

    public enum Coverage {
        NONE,
        /** Linux's bridges, which do not include Open vSwitch's. */
        BRIDGES,
        ALL
    }

    public enum Kind {
        BRIDGE,
        OPENVSWITCH,
        OTHER,
        /** It was listed without its details, and so may be a bridge. */
        UNKNOWN,
        MISSING
    }

    public Dom0Links {
        links = Collections.unmodifiableSortedMap(new TreeMap<>(links));
    }

    /** Whether Linux takes a name for an interface. */
    public static boolean isValidName(String name) {
        int bytes = name.getBytes(UTF_8).length;
        return bytes > 0
                && bytes <= MAX_NAME_BYTES
                && !name.equals(".")
                && !name.equals("..")
                && name.chars().noneMatch(each -> each == '/' || each == ':' || Character.isWhitespace(each));
    }

    public boolean isEmpty() {
        return coverage == Coverage.NONE && links.isEmpty();
    }

    /** What has a name, or null if that is not known. */
    public @Nullable Kind find(String name) {
        return links.getOrDefault(name, coverage == Coverage.ALL ? Kind.MISSING : null);
    }

    /** The names of the links of a kind. */
    public List<String> named(Kind kind) {
        return links.keySet().stream().filter(name -> links.get(name) == kind).toList();
    }

    /** What is known after a later listing, which replaces all that it covers. */
    public Dom0Links plus(Dom0Links later) {
        var all = new TreeMap<>(links);
        all.values()
                .removeIf(kind ->
                        later.coverage == Coverage.ALL || (later.coverage == Coverage.BRIDGES && kind == Kind.BRIDGE));
        later.links.forEach((name, kind) ->
                all.put(name, kind == Kind.UNKNOWN && links.get(name) == Kind.BRIDGE ? Kind.BRIDGE : kind));
        return new Dom0Links(
                later.coverage == Coverage.NONE || coverage == Coverage.ALL ? coverage : later.coverage, all);
    }

    /** What is known with one more fact. Once a bridge is named, those that are named are all. */
    public Dom0Links with(String name, Kind kind) {
        var all = new TreeMap<>(links);
        all.put(name, kind);
        return new Dom0Links(coverage == Coverage.NONE && kind == Kind.BRIDGE ? Coverage.BRIDGES : coverage, all);
    }

    /** What is known once a program has made or deleted one link, which says nothing of the others. */
    public Dom0Links withOnly(String name, Kind kind) {
        return new Dom0Links(coverage, with(name, kind).links);
    }
}
