package xlsim.hypervisor.xenstore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The xenstore tree. Writing a path makes its parents, and children are listed in the order they were made. */
public final class XenStore {
    /** A value and its children. */
    public static final class Entry {
        private String value = "";
        private Map<String, Entry> children = Map.of();

        public String value() {
            return value;
        }

        /** Most names and values recur in every domain, so all share one string. */
        public void setValue(String newValue) {
            value = newValue.intern();
        }

        public Map<String, Entry> children() {
            return Collections.unmodifiableMap(children);
        }

        /** The child of a name, which is made if need be. */
        public Entry child(String name) {
            Entry child = children.get(name);
            if (child == null) {
                if (children.isEmpty()) {
                    children = new LinkedHashMap<>(2);
                }
                child = new Entry();
                children.put(name.intern(), child);
            }
            return child;
        }
    }

    /** A write, or with a null value a removal. */
    public record Change(String path, @Nullable String value) {}

    private final Entry root = new Entry();
    private final List<Change> changes = new ArrayList<>();

    /** What was written and removed, in order, since the caller last cleared this list. */
    public List<Change> changes() {
        return changes;
    }

    public static String domainPath(int domid) {
        return "/local/domain/" + domid;
    }

    public Entry root() {
        return root;
    }

    public @Nullable Entry find(String path) {
        Entry entry = root;
        for (String name : path.split("/", -1)) {
            if (entry != null && !name.isEmpty()) {
                entry = entry.children.get(name);
            }
        }
        return entry;
    }

    public boolean exists(String path) {
        return find(path) != null;
    }

    public @Nullable String read(String path) {
        Entry entry = find(path);
        return entry == null ? null : entry.value;
    }

    /** A decimal value, or a fallback where the path is missing or holds something else. */
    public long readNumber(String path, long fallback) {
        String value = read(path);
        try {
            return value == null ? fallback : Long.parseLong(value);
        } catch (NumberFormatException e) {
            return fallback;
        }
    }

    /** The names of a path's children; none if it is missing. */
    public List<String> list(String path) {
        Entry entry = find(path);
        return entry == null ? List.of() : new ArrayList<>(entry.children.keySet());
    }

    public void write(String path, String value) {
        Entry entry = root;
        for (String name : path.split("/", -1)) {
            if (!name.isEmpty()) {
                entry = entry.child(name);
            }
        }
        entry.setValue(value);
        changes.add(new Change(path, value));
    }

    public void write(String path, long value) {
        write(path, Long.toString(value));
    }

    public void writeAll(String directory, Map<String, String> values) {
        for (Map.Entry<String, String> entry : values.entrySet()) {
            write(directory + "/" + entry.getKey(), entry.getValue());
        }
    }

    /** Removes a path and all below it, if it is there. */
    public void remove(String path) {
        Entry parent = find(parentOf(path));
        String name = path.substring(path.lastIndexOf('/') + 1);
        if (parent != null && parent.children.containsKey(name)) {
            parent.children.remove(name);
            changes.add(new Change(path, null));
        }
    }

    /** Removes a path, and then each parent below {@code keep} that this leaves empty. */
    public void prune(String path, String keep) {
        remove(path);
        String parent = parentOf(path);
        while (parent.length() > keep.length() && isLeaf(parent)) {
            remove(parent);
            parent = parentOf(parent);
        }
    }

    private boolean isLeaf(String path) {
        Entry entry = find(path);
        return entry == null || entry.children.isEmpty();
    }

    private static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }
}
