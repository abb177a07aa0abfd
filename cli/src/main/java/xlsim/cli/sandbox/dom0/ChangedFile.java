package xlsim.cli.sandbox.dom0;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.Trees;

/**
 * A file or a link that a program has made, written to or removed.
 *
 * @param path its path in dom0
 * @param before where it can be read as it was, whether or not it was there
 * @param now where it can be read now, or null if it is gone
 */
public record ChangedFile(
        String path, Path before, @Nullable Path now) {
    /** How the files of two trees differ, each given by their paths in dom0. */
    public static List<ChangedFile> between(
            Map<String, Path> before, Map<String, Path> now, Function<String, Path> placeBefore) throws IOException {
        var changes = new ArrayList<ChangedFile>();
        for (Map.Entry<String, Path> file : now.entrySet()) {
            Path old = before.get(file.getKey());
            if (old == null || !isSame(old, file.getValue())) {
                changes.add(new ChangedFile(file.getKey(), placeBefore.apply(file.getKey()), file.getValue()));
            }
        }
        before.forEach((path, old) -> {
            if (!now.containsKey(path)) {
                changes.add(new ChangedFile(path, old, null));
            }
        });
        return List.copyOf(changes);
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        if (Files.isSymbolicLink(one) || Files.isSymbolicLink(other)) {
            return Files.isSymbolicLink(one)
                    && Files.isSymbolicLink(other)
                    && Files.readSymbolicLink(one).equals(Files.readSymbolicLink(other));
        }
        try {
            return Trees.isCopy(one, other);
        } catch (NoSuchFileException gone) {
            return false;
        }
    }
}
