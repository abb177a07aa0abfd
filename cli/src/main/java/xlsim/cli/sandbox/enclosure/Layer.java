package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Directories;

/** The files that lie over this machine's in a host's root. It has no link above a file, so nothing is written through one. */
final class Layer {
    static final Path ROOT = Path.of("/");

    private static final int OWNER_MAY_ALL = 0x1c0;
    private static final int USUAL_DIRECTORY = 0x1ed;
    private static final int CHARACTER_DEVICE = 0x2;

    private final Path directory;
    private final Path whiteout;
    private final Set<Path> directories = new HashSet<>(Set.of(ROOT));

    /**
     * An empty layer.
     *
     * @param whiteout a file that makes overlayfs hide what is under its name
     */
    Layer(Path directory, Path whiteout) throws IOException {
        this.directory = Files.createDirectory(directory);
        this.whiteout = whiteout;
    }

    /** Where it has a path, or would have it. */
    Path at(Path path) {
        return directory.resolve(ROOT.relativize(path));
    }

    boolean has(Path path) {
        return Files.exists(at(withRealParent(path)), LinkOption.NOFOLLOW_LINKS);
    }

    boolean hides(Path path) throws IOException {
        return Files.exists(at(path), LinkOption.NOFOLLOW_LINKS) && isWhiteout(at(path));
    }

    static boolean isWhiteout(Path file) throws IOException {
        return Trees.mode(file) >> 12 == CHARACTER_DEVICE;
    }

    /** Adds a directory that may be written, with the permissions that the machine's has. */
    void addDirectory(Path given) throws IOException {
        Path path = Files.isDirectory(given) ? given.toRealPath() : withRealParent(given);
        if (!directories.contains(path)) {
            addDirectory(requireNonNull(path.getParent()));
            Files.deleteIfExists(at(path));
            Files.createDirectory(at(path));
            Trees.setMode(at(path), Files.isDirectory(path) ? Trees.mode(path) | OWNER_MAY_ALL : USUAL_DIRECTORY);
            directories.add(path);
        }
    }

    /** Makes room for a file, and returns where it is to be made. */
    Path prepare(Path given) throws IOException {
        Path path = withRealParent(given);
        addDirectory(requireNonNull(path.getParent()));
        if (directories.contains(path)) {
            directories.removeIf(each -> each.startsWith(path));
        }
        Trees.delete(at(path));
        return at(path);
    }

    void addLink(Path path, Path target) throws IOException {
        Files.createSymbolicLink(prepare(path), target);
    }

    /** Adds a copy of a file or a link. */
    void addCopy(Path path, Path original) throws IOException {
        if (Files.isSymbolicLink(original)) {
            addLink(path, Files.readSymbolicLink(original));
        } else {
            Trees.copy(original, prepare(path));
        }
    }

    /** Hides what the machine has at a path. */
    void hide(Path path) throws IOException {
        Files.createLink(prepare(path), whiteout);
    }

    /** Lays the files of a directory over the machine's, as installing them would. Those that a host keeps are left out. */
    void addOverlay(Path overlay) throws IOException {
        try (Stream<Path> files = Files.walk(overlay)) {
            for (Path file : files.skip(1).toList()) {
                Path path = ROOT.resolve(overlay.relativize(file));
                if (Dom0Directories.keeps(withRealParent(path).toString())) {
                    continue;
                }
                if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
                    addDirectory(path);
                } else if (Files.isSymbolicLink(file) || Files.isRegularFile(file)) {
                    addCopy(path, file);
                }
            }
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** On most machines /bin is /usr/bin. */
    static Path withRealParent(Path path) {
        Path parent = path.getParent();
        if (parent == null) {
            return path;
        }
        try {
            return parent.toRealPath().resolve(path.getFileName());
        } catch (IOException missing) {
            return withRealParent(parent).resolve(path.getFileName());
        }
    }
}
