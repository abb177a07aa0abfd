package xlsim.cli.sandbox.enclosure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.wording.text.Text;

/**
 * The root directory of one host. Each directory in it is an overlay: this machine's, a {@link Layer}, and on top what is thrown
 * away. In a namespace, overlayfs takes no directory with a mount under it, so such a one is put together from its entries.
 */
final class Root {
    /** They stay mounted from one run to the next. */
    static final List<String> KERNELS = List.of("proc", "sys", "dev");

    private static final Path RUN = Path.of("/run");
    private static final int MAX_MOUNTED_ENTRIES = 200;
    private static final long MAX_COPIED_BYTES = 1 << 20;
    private static final int MAX_CHANGES = 5000;

    /**
     * A directory whose changes are thrown away.
     *
     * @param machines the keeper's directory that is under the layer's, or null
     */
    private record Overlay(Path path, @Nullable Path machines) {}

    private final Keeper keeper;
    private final Path staging;
    private final Layer layer;
    private final List<MountTable.Entry> machineMounts;
    private final List<Overlay> overlays = new ArrayList<>();

    /** The machine's directories that cannot be overlaid, and so cannot be written. */
    private final List<Path> readOnly = new ArrayList<>();

    private final Set<Path> lasting = new HashSet<>();
    private int generation;

    Root(Keeper keeper, Path staging, List<MountTable.Entry> machineMounts) throws IOException {
        this.keeper = keeper;
        this.staging = staging;
        this.machineMounts = machineMounts;
        keeper.require("mkdir -p " + path() + " && mknod " + staging
                + "/whiteout c 0 0 && mount -n -t tmpfs -o mode=755 dom0 " + path());
        layer = new Layer(keeper.outside(layerPath()), keeper.outside(staging.resolve("whiteout")));
    }

    /** Where it is in the keeper's namespace. */
    Path path() {
        return staging.resolve("root");
    }

    /** Where one of its paths is there. */
    Path at(Path path) {
        return path().resolve(Layer.ROOT.relativize(path));
    }

    Path layerPath() {
        return staging.resolve("layer");
    }

    Layer layer() {
        return layer;
    }

    List<Path> readOnly() {
        return List.copyOf(readOnly);
    }

    /** Settles what is to be mounted, now that the layer is whole, and mounts what lasts. */
    void plan(MountTable kernels) throws IOException {
        for (Path top : entriesOf(Layer.ROOT)) {
            if (!KERNELS.contains(String.valueOf(top.getFileName()))) {
                planEntry(top);
            }
        }
        keeper.require(kernels.write(keeper, staging.resolve("fstab")));
        mounts().forEach(lasting::add);
    }

    /** Adds an overlay for a directory that it would not show otherwise. */
    void addOverlay(Path path, Path source) throws IOException {
        layer.addDirectory(path);
        overlays.add(new Overlay(path, source));
    }

    /**
     * Mounts it as it is before any program has run.
     *
     * @param binds adds the mounts that are not thrown away
     */
    void mount(Consumer<MountTable> binds) throws IOException {
        for (Path entry : Trees.children(layer.at(Layer.ROOT))) {
            if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                    && !KERNELS.contains(String.valueOf(entry.getFileName()))) {
                Trees.mirror(entry, keeper.outside(path()).resolve(entry.getFileName()));
            }
        }
        generation++;
        var table = new MountTable();
        for (Overlay overlay : overlays) {
            table.add("overlay", at(overlay.path()), "overlay", prepare(overlay));
        }
        readOnly.forEach(path -> table.bindTree(path, at(path)));
        binds.accept(table);
        String command = table.write(keeper, staging.resolve("fstab"));
        if (!keeper.attempt(command)) {
            Set<Path> mounted = mounts().collect(Collectors.toSet());
            List<Overlay> refused = overlays.stream()
                    .filter(overlay -> overlay.machines() != null && !mounted.contains(at(overlay.path())))
                    .toList();
            if (refused.isEmpty()) {
                keeper.require(command);
                return;
            }
            unmount();
            // Such are the file systems of other systems, such as FAT.
            overlays.removeAll(refused);
            refused.forEach(overlay -> readOnly.add(overlay.path()));
            mount(binds);
        }
    }

    /** Takes away all that programs have done to it. */
    void unmount() throws IOException {
        Set<Path> passing = mounts().filter(point -> !lasting.contains(point)).collect(Collectors.toSet());
        List<String> outermost = passing.stream()
                .filter(point -> Stream.iterate(point.getParent(), Objects::nonNull, Path::getParent)
                        .noneMatch(passing::contains))
                .map(Path::toString)
                .toList();
        if (!outermost.isEmpty()) {
            keeper.require("umount -n -c -l " + Text.shellWords(outermost));
            // A program may have mounted on top of another mount.
            unmount();
            return;
        }
        for (Path entry : Trees.children(keeper.outside(path()))) {
            if (!KERNELS.contains(String.valueOf(entry.getFileName()))) {
                Trees.delete(entry);
            }
        }
        Trees.delete(keeper.outside(staging.resolve("changes")));
    }

    /** The files that programs have changed, up to some thousands. */
    List<ChangedFile> changes() throws IOException {
        var changes = new ArrayList<ChangedFile>();
        for (Overlay overlay : overlays) {
            collect(keeper.outside(upper(overlay)), overlay.path(), changes);
        }
        Set<Path> mounted = Stream.concat(overlays.stream().map(Overlay::path), readOnly.stream())
                .collect(Collectors.toSet());
        for (Path entry : Trees.children(keeper.outside(path()))) {
            Path path = Layer.ROOT.resolve(entry.getFileName());
            if (!mounted.contains(path)
                    && !KERNELS.contains(String.valueOf(entry.getFileName()))
                    && (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) || !layer.has(path))) {
                collect(entry, path, changes);
            }
        }
        return List.copyOf(changes);
    }

    private void collect(Path upper, Path path, List<ChangedFile> changes) throws IOException {
        Path before = layer.has(path) ? layer.at(path) : path;
        try {
            if (Files.isDirectory(upper, LinkOption.NOFOLLOW_LINKS)) {
                for (Path entry : changes.size() < MAX_CHANGES ? Trees.children(upper) : List.<Path>of()) {
                    collect(entry, path.resolve(entry.getFileName()), changes);
                }
            } else if (Layer.isWhiteout(upper)) {
                Trees.files(before, MAX_CHANGES)
                        .forEach(file -> changes.add(new ChangedFile(
                                path.resolve(before.relativize(file)).toString(), file, null)));
            } else if (Files.isSymbolicLink(upper) || Files.isRegularFile(upper)) {
                changes.add(new ChangedFile(path.toString(), before, upper));
            }
        } catch (NoSuchFileException | AccessDeniedException unreadable) {
            // The program is still at work on it, or has closed it to its own user.
        }
    }

    private void planEntry(Path path) throws IOException {
        boolean isLaid = layer.has(path);
        boolean isMachines = Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                && Files.isReadable(path)
                && Files.isExecutable(path)
                && !path.equals(RUN)
                && machineMounts.stream()
                        .noneMatch(mount ->
                                mount.point().equals(path) && mount.type().equals("autofs"));
        if (isLaid && !Files.isDirectory(layer.at(path), LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        if (!isLaid && !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            if (Files.isSymbolicLink(path)
                    || (Files.isRegularFile(path) && Files.isReadable(path) && Files.size(path) <= MAX_COPIED_BYTES)) {
                layer.addCopy(path, path);
            }
            return;
        }
        layer.addDirectory(path);
        if (isMachines
                && machineMounts.stream()
                        .noneMatch(mount ->
                                mount.point().startsWith(path) && !mount.point().equals(path))) {
            overlays.add(new Overlay(path, path));
        } else if (isMachines && path.getNameCount() > 2 && Trees.names(path).size() > MAX_MOUNTED_ENTRIES) {
            readOnly.add(path);
        } else {
            if (path.getNameCount() == 1) {
                overlays.add(new Overlay(path, null));
            }
            for (Path entry : isMachines ? Skeleton.entries(path) : List.<Path>of()) {
                planEntry(entry);
            }
        }
    }

    private SortedSet<Path> entriesOf(Path directory) throws IOException {
        var entries = new TreeSet<>(Skeleton.entries(directory));
        Trees.children(layer.at(directory)).forEach(entry -> entries.add(directory.resolve(entry.getFileName())));
        return entries;
    }

    /** Makes an overlay's directories, and returns its options. They name links, as a path may have a comma or a colon. */
    private String prepare(Overlay overlay) throws IOException {
        Path upper = upper(overlay);
        Path work = upper.resolveSibling("work");
        Files.createDirectories(keeper.outside(work));
        Trees.setMode(Files.createDirectory(keeper.outside(upper)), Trees.mode(layer.at(overlay.path())));
        var lowers = new StringJoiner(":");
        for (Path lower : Stream.of(layerPath().resolve(Layer.ROOT.relativize(overlay.path())), overlay.machines())
                .filter(Objects::nonNull)
                .toList()) {
            Path link = upper.resolveSibling("lower" + lowers.length());
            Files.createSymbolicLink(keeper.outside(link), lower);
            lowers.add(link.toString());
        }
        return "userxattr,x-mount.mkdir,lowerdir=" + lowers + ",upperdir=" + upper + ",workdir=" + work;
    }

    private Path upper(Overlay overlay) {
        return staging.resolve("changes/" + generation + "." + overlays.indexOf(overlay) + "/upper");
    }

    private Stream<Path> mounts() throws IOException {
        return MountTable.read(Path.of("/proc/" + keeper.pid() + "/mountinfo")).stream()
                .map(MountTable.Entry::point)
                .filter(point -> point.startsWith(path()));
    }
}
