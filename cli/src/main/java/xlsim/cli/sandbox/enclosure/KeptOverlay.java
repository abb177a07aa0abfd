package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.dom0.Dom0Directories;

/**
 * An overlay's files in the directories that a host keeps, such as /etc/xen. They are copied there for a run, and those that
 * the program has not changed are taken away again; after a crash, by the next run.
 */
final class KeptOverlay {
    private final Dom0Directories directories;

    /** It has a copy of each file that was added, and under another name what that replaced. */
    private final Path notes;

    KeptOverlay(Dom0Directories directories) {
        this.directories = directories;
        notes = directories.resolve("overlay");
    }

    /** Adds the files of some overlays. The host's own xl.conf stays, unless it is empty. */
    void install(List<Path> overlays) throws IOException {
        for (Path overlay : overlays) {
            for (String name : Dom0Directories.NAMES) {
                if (Files.isDirectory(overlay.resolve(name))) {
                    install(overlay, overlay.resolve(name));
                }
            }
        }
    }

    void remove() throws IOException {
        for (Path copy : Trees.files(notes.resolve("added"), Integer.MAX_VALUE)) {
            Path name = notes.resolve("added").relativize(copy);
            Path file = directories.resolve(name.toString());
            Path replaced = notes.resolve("replaced").resolve(name);
            if (ChangedFile.between(Map.of("", copy), Map.of("", file), any -> copy)
                    .isEmpty()) {
                Files.delete(file);
                if (Files.exists(replaced, LinkOption.NOFOLLOW_LINKS)) {
                    Files.move(replaced, file);
                }
            }
        }
        Trees.delete(notes);
    }

    private void install(Path overlay, Path source) throws IOException {
        Path name = overlay.relativize(source);
        Path file = directories.resolve(name.toString());
        if (!Trees.makeParentsWithin(directories.resolve(""), file)
                || (name.equals(Path.of("etc/xen/xl.conf")) && Files.size(file) > 0)) {
            return;
        }
        if (Files.isDirectory(source, LinkOption.NOFOLLOW_LINKS)) {
            Trees.makeDirectory(file);
            for (Path child : Trees.children(source)) {
                install(overlay, child);
            }
            return;
        }
        Path added = notes.resolve("added").resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.exists(added, LinkOption.NOFOLLOW_LINKS)) {
            Path replaced = notes.resolve("replaced").resolve(name);
            Trees.makeDirectory(requireNonNull(replaced.getParent()));
            Files.move(file, replaced);
        }
        Trees.makeDirectory(requireNonNull(added.getParent()));
        Trees.mirror(source, added);
        Trees.mirror(source, file);
    }
}
