package xlsim.hypervisor.inventory;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What is known of dom0's files. Paths are absolute, and have no empty, dot or double-dot parts.
 *
 * @param directories those whose every entry is among the files, but for entries that begin with a dot
 */
public record Dom0Files(SortedSet<String> directories, SortedMap<String, Dom0File> files) {
    public static final Dom0Files UNKNOWN = new Dom0Files(new TreeSet<>(), new TreeMap<>());

    public Dom0Files {
        directories = Collections.unmodifiableSortedSet(new TreeSet<>(directories));
        files = Collections.unmodifiableSortedMap(new TreeMap<>(files));
    }

    /** An absolute path in its plain form. Any other is returned as it is. */
    public static String normalise(String path) {
        if (!path.startsWith("/") || !(path.endsWith("/") || path.contains("//") || path.contains("/."))) {
            return path;
        }
        var parts = new ArrayDeque<String>();
        for (String part : path.split("/", -1)) {
            if (part.equals("..")) {
                parts.pollLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.add(part);
            }
        }
        return "/" + String.join("/", parts);
    }

    /** The directory that a path in plain form is in. */
    public static String parentOf(String path) {
        return path.substring(0, Math.max(1, path.lastIndexOf('/')));
    }

    public boolean isEmpty() {
        return directories.isEmpty() && files.isEmpty();
    }

    /** What is at a path, or null if that is not known. */
    public @Nullable Dom0File find(String given) {
        String path = normalise(given);
        if (!path.startsWith("/")) {
            return null;
        }
        Dom0File file = files.get(path);
        if (file == null) {
            file = files.get(realPath(path));
        }
        if (file != null || directories.contains(path) || path.equals("/")) {
            return file != null ? file : Dom0File.of(Dom0File.Kind.DIRECTORY);
        }
        Dom0File absent = absenceOf(path);
        return absent != null ? absent : absenceOf(realPath(path));
    }

    /** How a path without an entry is missing, or null if what is above it does not tell. */
    private @Nullable Dom0File absenceOf(String path) {
        for (String below = path; !below.equals("/"); below = parentOf(below)) {
            Dom0File above = files.get(parentOf(below));
            if (directories.contains(parentOf(below))) {
                return below.startsWith(".", below.lastIndexOf('/') + 1) ? null : Dom0File.MISSING;
            }
            if (above != null) {
                return under(above);
            }
        }
        return null;
    }

    /** The path that another leads to, as far as the links on the way are known. */
    public String realPath(String given) {
        String path = normalise(given);
        for (String above = path; above.startsWith("/") && !above.equals("/"); above = parentOf(above)) {
            Dom0File file = files.get(above);
            if (file != null && file.exists() && !file.target().isEmpty()) {
                return normalise(file.target() + path.substring(above.length()));
            }
        }
        return path;
    }

    /** The entries that are known of a directory, dangling links included. */
    public SortedMap<String, Dom0File> entriesOf(String directory) {
        String prefix = directory.equals("/") ? directory : directory + "/";
        var entries = new TreeMap<>(files.subMap(prefix, prefix + Character.MAX_VALUE));
        entries.keySet().removeIf(path -> path.indexOf('/', prefix.length()) >= 0);
        return Collections.unmodifiableSortedMap(entries);
    }

    /** What is known with more added. A directory that is listed anew loses its earlier entries. */
    public Dom0Files plus(Dom0Files more) {
        var allDirectories = new TreeSet<>(directories);
        allDirectories.addAll(more.directories);
        var allFiles = new TreeMap<>(files);
        allFiles.keySet().removeIf(path -> more.directories.contains(parentOf(path)));
        // What has been seen is not missing, and nor is the way to it.
        allFiles.entrySet().removeIf(entry -> !entry.getValue().exists() && more.leadsOn(entry.getKey()));
        allFiles.putAll(more.files);
        return new Dom0Files(allDirectories, allFiles);
    }

    /** What is known without a path and all below it, as if nothing had been said about them. */
    public Dom0Files without(String path) {
        String prefix = path.equals("/") ? path : path + "/";
        var otherDirectories = new TreeSet<>(directories);
        otherDirectories.removeIf(each -> each.equals(path) || each.startsWith(prefix));
        var otherFiles = new TreeMap<>(files);
        otherFiles
                .keySet()
                .removeIf(each ->
                        each.startsWith(prefix) || (each.equals(path) && !otherDirectories.contains(parentOf(path))));
        return new Dom0Files(otherDirectories, otherFiles);
    }

    /** What is known once a path has a file, or is missing with all below it. */
    public Dom0Files with(String path, Dom0File file) {
        Dom0Files base = file.kind() == Dom0File.Kind.DIRECTORY ? this : without(path);
        var all = new TreeMap<>(base.files);
        all.put(path, file);
        for (String above = parentOf(path); file.exists() && !above.equals("/"); above = parentOf(above)) {
            Dom0File known = base.find(above);
            if (known != null && known.kind() != Dom0File.Kind.DIRECTORY && known.kind() != Dom0File.Kind.UNKNOWN) {
                all.put(above, Dom0File.of(Dom0File.Kind.DIRECTORY));
            }
        }
        return new Dom0Files(base.directories, all);
    }

    private boolean leadsOn(String path) {
        return directories.stream().anyMatch(directory -> (directory + "/").startsWith(path + "/"));
    }

    private static @Nullable Dom0File under(Dom0File above) {
        return switch (above.kind()) {
            case DIRECTORY, UNKNOWN -> null;
            case MISSING -> Dom0File.MISSING;
            case REGULAR, BLOCK_DEVICE, SPECIAL, UNDER_A_FILE -> Dom0File.of(Dom0File.Kind.UNDER_A_FILE);
        };
    }

    /** Whether a path is a directory, or lies below it. Both are in plain form. */
    static boolean isUnder(String path, String directory) {
        return directory.equals("/") || (path + "/").startsWith(directory + "/");
    }
}
