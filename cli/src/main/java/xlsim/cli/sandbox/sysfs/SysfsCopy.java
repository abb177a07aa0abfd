package xlsim.cli.sandbox.sysfs;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.files.Trees;
import xlsim.libxl.util.tree.Utf8;

/**
 * A {@link Sysfs} as plain files, where there is no FUSE. They are mounted read-only, and each that can be written is a link to
 * a file elsewhere: a pipe if it cannot be read, so that a second write does not replace the first. A writer cannot be told of an
 * error, and its write counts only from the next {@link #sync}.
 */
public final class SysfsCopy implements Closeable {
    private static final Pattern ADDRESS = Pattern.compile("(\\p{XDigit}{4}:)?\\p{XDigit}{2}:\\p{XDigit}{2}\\.[0-7]");

    /** An order in which a set of writes can succeed, as theirs is not known. */
    private static final List<String> ORDER = List.of(
            "driver_override",
            "unbind",
            "remove_slot",
            "new_slot",
            "permissive",
            "bind",
            "drivers_probe",
            "remove",
            "rescan");

    private record Write(String path, Node.Store store, String text) {}

    private final Sysfs sysfs;
    private final Path directory;
    private final Path writable;
    private final Path writableInside;
    private final Map<String, RandomAccessFile> pipes = new HashMap<>();
    private SortedMap<String, Node> shown = new TreeMap<>();
    private @Nullable Tree shownTree;

    /**
     * Files in a directory.
     *
     * @param writableInside where a program finds the directory of the files that it can write
     */
    public SysfsCopy(Sysfs sysfs, Path directory, Path writable, Path writableInside) {
        this.sysfs = sysfs;
        this.directory = directory;
        this.writable = writable;
        this.writableInside = writableInside;
    }

    /** Does what has been written, and brings the files up to date. */
    @SuppressWarnings("ReferenceEquality") // the tree is the same one until something changes
    public synchronized void sync() throws IOException {
        apply(take());
        Tree tree = sysfs.tree();
        if (tree != shownTree) {
            show(tree.nodes());
            shownTree = tree;
        }
    }

    /** Drops what has been written. */
    public synchronized void reset() throws IOException {
        take();
        shownTree = null;
    }

    @Override
    public synchronized void close() throws IOException {
        for (RandomAccessFile pipe : pipes.values()) {
            pipe.close();
        }
    }

    private List<Write> take() throws IOException {
        var writes = new ArrayList<Write>();
        for (Map.Entry<String, Node> entry : shown.entrySet()) {
            if (entry.getValue() instanceof Node.Attribute file && file.store() != null) {
                for (String text : file.content() == null
                        ? drain(requireNonNull(pipes.get(entry.getKey())))
                        : changeOf(entry.getKey(), file.content())) {
                    writes.add(new Write(entry.getKey(), file.store(), text));
                }
            }
        }
        writes.sort(Comparator.comparing(
                write -> ORDER.indexOf(write.path().substring(write.path().lastIndexOf('/') + 1))));
        return writes;
    }

    private static List<String> drain(RandomAccessFile pipe) throws IOException {
        var bytes = new byte[new FileInputStream(pipe.getFD()).available()];
        String text = bytes.length == 0 ? "" : Utf8.decode(bytes, 0, pipe.read(bytes));
        return Tokens.split(ADDRESS.matcher(text).replaceAll(" $0 "), " \n\t");
    }

    /** A file that is empty is being written. */
    private List<String> changeOf(String path, ByteBuffer content) throws IOException {
        String text = Trees.read(writable.resolve(flat(path)));
        var bytes = new byte[content.limit()];
        content.get(0, bytes);
        if (text.isEmpty() || text.equals(Utf8.decode(bytes))) {
            return List.of();
        }
        Trees.write(writable.resolve(flat(path)), bytes);
        return List.of(text);
    }

    /** All that can be done is, again and again. */
    private void apply(List<Write> writes) {
        var left = new ArrayList<>(writes);
        var refusals = new LinkedHashMap<Write, Node.Refusal>();
        for (int before = -1; before != left.size(); ) {
            before = left.size();
            refusals.clear();
            left.removeIf(write -> {
                Optional<Node.Refusal> refusal = sysfs.write(write.store(), write.text());
                refusal.ifPresent(why -> refusals.put(write, why));
                return refusal.isEmpty();
            });
        }
        refusals.forEach((write, refusal) -> sysfs.explain(write.path(), write.text(), refusal, false));
    }

    private void show(SortedMap<String, Node> nodes) throws IOException {
        for (String path : shown.keySet()) {
            if (!nodes.containsKey(path)) {
                Trees.delete(directory.resolve(path));
            }
        }
        makePipes(nodes.keySet().stream()
                .filter(path -> nodes.get(path) instanceof Node.Attribute file
                        && file.content() == null
                        && !pipes.containsKey(path))
                .toList());
        for (Map.Entry<String, Node> entry : nodes.entrySet()) {
            Path path = directory.resolve(entry.getKey());
            Node old = shown.get(entry.getKey());
            if (entry.getValue() instanceof Node.Attribute file) {
                if (file.store() != null && old == null) {
                    Trees.link(path, writableInside.resolve(flat(entry.getKey())));
                }
                if (file.content() != null
                        && !(old instanceof Node.Attribute before
                                && file.content().equals(before.content()))) {
                    Trees.write(
                            file.store() == null ? path : writable.resolve(flat(entry.getKey())),
                            file.content().array());
                }
            } else if (entry.getValue() instanceof Node.Link link && !link.equals(old)) {
                Trees.link(path, Path.of(link.target()));
            } else if (old == null) {
                Trees.makeDirectory(path);
            }
        }
        shown = nodes;
    }

    /** They are held open, so that a writer never waits. */
    private void makePipes(List<String> paths) throws IOException {
        Trees.makeDirectory(writable);
        if (!paths.isEmpty()
                && new ProcessBuilder(Stream.concat(
                                                Stream.of("mkfifo"),
                                                paths.stream().map(SysfsCopy::flat))
                                        .toList())
                                .directory(writable.toFile())
                                .redirectError(ProcessBuilder.Redirect.DISCARD)
                                .start()
                                .onExit()
                                .join()
                                .exitValue()
                        != 0) {
            throw new IOException("mkfifo failed in " + writable);
        }
        for (String path : paths) {
            pipes.put(path, new RandomAccessFile(writable.resolve(flat(path)).toFile(), "rw"));
        }
    }

    private static String flat(String path) {
        return path.replace('/', '+');
    }
}
