package xlsim.cli.sandbox.enclosure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import xlsim.cli.command.files.Trees;

/**
 * Makes other users' directories writable. In a namespace even root may write only to what the real user owns, so a layer gets
 * directories of that user's in their place, and copies of the files in /etc. That costs time, so it goes only so deep.
 */
final class Skeleton {
    private static final int MAX_DIRECTORIES = 4000;
    private static final int MAX_DEPTH = 5;

    /** To here, directories of others are also looked for in the user's own. */
    private static final int SEARCHED_DEPTH = 3;

    private static final int MAX_ENTRIES = 1000;
    private static final long MAX_COPIED_BYTES = 256 << 10;
    private static final Path ETC = Path.of("/etc");

    private Skeleton() {}

    /**
     * Adds to a layer.
     *
     * @param avoided the directories that are not to be looked into
     */
    static void addTo(Layer layer, Set<Path> avoided) throws IOException {
        Map<String, Object> user = owner(layer.at(Layer.ROOT));
        var left = new ArrayDeque<>(List.of(Layer.ROOT));
        for (int count = 0; !left.isEmpty() && count < MAX_DIRECTORIES; count++) {
            Path directory = left.remove();
            for (Path path : entries(directory)) {
                try {
                    if (!avoided.contains(path) && visit(layer, path, user)) {
                        left.add(path);
                    }
                } catch (NoSuchFileException | AccessDeniedException unusable) {
                    // The program could not have read it either.
                }
            }
        }
    }

    /** The entries of one of the machine's directories; none if it cannot be read. */
    static List<Path> entries(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        } catch (IOException | UncheckedIOException unreadable) {
            return List.of();
        }
    }

    /** Adds a path if it is another user's, and returns whether to look into it. */
    private static boolean visit(Layer layer, Path path, Map<String, Object> user) throws IOException {
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        boolean isCopied = file.isRegularFile() && path.startsWith(ETC) && file.size() <= MAX_COPIED_BYTES;
        boolean isForeign = (file.isDirectory() || isCopied) && !owner(path).equals(user);
        if (isForeign && isCopied && Files.isReadable(path)) {
            layer.addCopy(path, path);
        } else if (isForeign && file.isDirectory()) {
            layer.addDirectory(path);
        }
        int depth = path.getNameCount();
        boolean isOfPackages = path.startsWith("/usr") && !path.startsWith("/usr/local") && depth > 1;
        boolean isSearched = depth < SEARCHED_DEPTH && !path.startsWith("/tmp");
        return file.isDirectory()
                && !isOfPackages
                && (isForeign || isSearched)
                && depth < MAX_DEPTH
                && (depth == 1 || Trees.names(path).size() <= MAX_ENTRIES);
    }

    private static Map<String, Object> owner(Path path) throws IOException {
        return Files.readAttributes(path, "unix:uid,gid", LinkOption.NOFOLLOW_LINKS);
    }
}
