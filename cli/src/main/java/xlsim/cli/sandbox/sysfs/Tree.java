package xlsim.cli.sandbox.sysfs;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.util.tree.Utf8;

/** The entries of sysfs by their paths, which have no first slash. */
final class Tree {
    private final SortedMap<String, Node> nodes = new TreeMap<>(Map.of("", new Node.Directory()));

    /** What programs have written to the files that only sysfs keeps. */
    private final Map<String, String> kept;

    Tree(Map<String, String> kept) {
        this.kept = kept;
    }

    @Nullable
    Node find(String path) {
        return nodes.get(path);
    }

    SortedMap<String, Node> nodes() {
        return Collections.unmodifiableSortedMap(nodes);
    }

    /** The names in a directory. */
    List<String> names(String directory) {
        String prefix = directory.isEmpty() ? "" : directory + "/";
        return nodes.subMap(prefix, prefix + Character.MAX_VALUE).keySet().stream()
                .map(path -> path.substring(prefix.length()))
                .filter(name -> !name.isEmpty() && !name.contains("/"))
                .toList();
    }

    Map<String, String> kept() {
        return kept;
    }

    void directory(String path) {
        put(path, new Node.Directory());
    }

    /** Adds a link to another path of sysfs. */
    void link(String path, String target) {
        put(
                path,
                new Node.Link(requireNonNull(Path.of("/" + path).getParent())
                        .relativize(Path.of("/" + target))
                        .toString()));
    }

    void line(String path, Object value) {
        bytes(path, Utf8.encode(value + "\n"));
    }

    void bytes(String path, byte[] content) {
        put(path, new Node.Attribute(ByteBuffer.wrap(content), null));
    }

    /** Adds a file that can only be written. */
    void control(String path, Node.Store store) {
        put(path, new Node.Attribute(null, store));
    }

    void setting(String path, Object value, Node.Store store) {
        put(path, new Node.Attribute(ByteBuffer.wrap(Utf8.encode(value + "\n")), store));
    }

    /** Adds a file that keeps a value of some form, and has no other effect. */
    void keptSetting(String path, String usual, String form) {
        setting(path, kept.getOrDefault(path, usual), (host, text) -> {
            if (!text.matches(form)) {
                return Node.Refusal.of(Node.Refusal.EINVAL, "that is no value for it");
            }
            kept.put(path, text);
            return Optional.empty();
        });
    }

    private void put(String path, Node node) {
        nodes.put(path, node);
        for (int slash = path.lastIndexOf('/');
                slash > 0 && nodes.putIfAbsent(path.substring(0, slash), new Node.Directory()) == null; ) {
            slash = path.lastIndexOf('/', slash - 1);
        }
    }
}
