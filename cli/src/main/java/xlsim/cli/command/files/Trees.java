package xlsim.cli.command.files;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import xlsim.libxl.util.tree.Utf8;

/**
 * Files and directories that xlsim has made, and that need not outlast a crash. No link is followed unless that is
 * said.
 */
public final class Trees {
    private static final int COPY_BYTES = 1 << 16;

    private Trees() {}

    /** The names in a directory, sorted; none if it cannot be listed. */
    public static List<String> names(Path directory) {
        String[] names = directory.toFile().list();
        return names == null ? List.of() : Stream.of(names).sorted().toList();
    }

    /** The text of a file, or none if it is missing. */
    public static String read(Path file) throws IOException {
        try {
            return Utf8.decode(Files.readAllBytes(file));
        } catch (NoSuchFileException missing) {
            return "";
        }
    }

    /** Gives a file a text, unless it has it. A reader sees the old text or the new. */
    public static void write(Path file, String text) throws IOException {
        write(file, Utf8.encode(text));
    }

    public static void write(Path file, byte[] bytes) throws IOException {
        if (!Files.isRegularFile(file)) {
            makeDirectory(requireNonNull(file.getParent()));
            Files.write(file, bytes);
        } else if (!Arrays.equals(Files.readAllBytes(file), bytes)) {
            Files.move(
                    Files.write(file.resolveSibling("." + System.nanoTime()), bytes),
                    file,
                    StandardCopyOption.ATOMIC_MOVE);
        }
    }

    public static void append(Path file, List<String> lines) throws IOException {
        makeDirectory(requireNonNull(file.getParent()));
        try (var out = new FileOutputStream(file.toFile(), true)) {
            out.write(Utf8.encode(lines.isEmpty() ? "" : String.join("\n", lines) + "\n"));
        }
    }

    /** Makes a directory and its parents, which may be links. */
    public static Path makeDirectory(Path directory) throws IOException {
        return directory.toFile().isDirectory() ? directory : Files.createDirectories(directory);
    }

    public static void link(Path link, Path target) throws IOException {
        if (!Files.isSymbolicLink(link) || !Files.readSymbolicLink(link).equals(target)) {
            delete(link);
            makeDirectory(requireNonNull(link.getParent()));
            Files.createSymbolicLink(link, target);
        }
    }

    public static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            open(path);
            for (Path child : children(path)) {
                delete(child);
            }
        }
        Files.deleteIfExists(path);
    }

    /**
     * Makes a tree like another. Directories that both have stay the same ones, as they may be mounted somewhere. Pipes and sockets are left out.
     */
    public static void mirror(Path from, Path to) throws IOException {
        BasicFileAttributes source = Files.readAttributes(from, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (source.isSymbolicLink()) {
            link(to, Files.readSymbolicLink(from));
        } else if (source.isRegularFile()) {
            if (!isCopy(from, to)) {
                delete(to);
                copy(from, to);
            }
        } else if (source.isDirectory()) {
            if (!Files.isDirectory(to, LinkOption.NOFOLLOW_LINKS)) {
                delete(to);
                Files.createDirectories(to);
            }
            open(to);
            for (Path child : children(to)) {
                if (!Files.exists(from.resolve(child.getFileName()), LinkOption.NOFOLLOW_LINKS)) {
                    delete(child);
                }
            }
            for (Path child : children(from)) {
                mirror(child, to.resolve(child.getFileName()));
            }
        }
    }

    /** The entries of a directory, whatever the encoding of their names. */
    public static List<Path> children(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        }
    }

    /** A program may have closed a directory to its own user. */
    private static void open(Path directory) throws IOException {
        if (!Files.isWritable(directory) || !Files.isReadable(directory) || !Files.isExecutable(directory)) {
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
        }
    }

    /** The regular files and links under a directory, up to some number. What goes meanwhile, or cannot be read, is passed over. */
    public static List<Path> files(Path directory, int limit) throws IOException {
        var files = new ArrayList<Path>();
        Files.walkFileTree(directory, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (!attributes.isOther()) {
                    files.add(file);
                }
                return files.size() < limit ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) {
                return FileVisitResult.CONTINUE;
            }
        });
        return List.copyOf(files);
    }

    /** Makes the directories between a root and a path under it, and returns false if a link or a file is in the way. */
    public static boolean makeParentsWithin(Path root, Path path) throws IOException {
        Path parent = requireNonNull(path.getParent());
        if (parent.equals(root)) {
            return true;
        }
        if (!makeParentsWithin(root, parent)) {
            return false;
        }
        if (!Files.exists(parent, LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectory(parent);
        }
        return Files.isDirectory(parent, LinkOption.NOFOLLOW_LINKS);
    }

    /** The permissions of a file with its sticky and set-id bits, and its type above those. */
    public static int mode(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    }

    public static void setMode(Path path, int mode) throws IOException {
        Files.setAttribute(path, "unix:mode", mode & 0xfff);
    }

    /** Whether a file has the size, time and permissions of another. A copy keeps the time to the microsecond. */
    public static boolean isCopy(Path original, Path file) throws IOException {
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                && Files.size(original) == Files.size(file)
                && mode(original) == mode(file)
                && Files.getLastModifiedTime(original).to(TimeUnit.MICROSECONDS)
                        == Files.getLastModifiedTime(file).to(TimeUnit.MICROSECONDS);
    }

    /** Copies a file with its time and permissions, and as this user's. The holes of a disk image stay holes. */
    public static void copy(Path from, Path to) throws IOException {
        try (InputStream in = Files.newInputStream(from);
                FileChannel out = FileChannel.open(to, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            var zeros = new byte[COPY_BYTES];
            long length = 0;
            for (byte[] block = in.readNBytes(COPY_BYTES); block.length > 0; block = in.readNBytes(COPY_BYTES)) {
                if (!Arrays.equals(block, zeros)) {
                    Channels.newOutputStream(out.position(length)).write(block);
                }
                length += block.length;
            }
            if (out.size() < length) {
                out.write(ByteBuffer.allocate(1), length - 1);
            }
        }
        Files.setLastModifiedTime(to, Files.getLastModifiedTime(from));
        setMode(to, mode(from));
    }
}
