package xlsim.cli.sandbox.dom0;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.Trees;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.libxl.util.tree.Utf8;

/** The files that stand for those of a host, of which only names, sizes and the texts of configs are known. */
public final class Placeholders {
    /** The time of each, by which one that no program has written to is known. */
    private static final FileTime TIME = FileTime.from(Instant.parse("2026-01-01T00:00:00.123Z"));

    /** A disk's size where it is not known. It holds zeros, and is small so that it is quickly copied. */
    public static final long DISK_BYTES = 1 << 20;

    private static final String PROGRAM =
            "#!/bin/sh\necho \"$0: xlsim knows this program of the host's, and never runs it\" >&2\nexit 1\n";

    private Placeholders() {}

    /**
     * Makes one in place of whatever is at a path.
     *
     * @param text what it holds, or null if that is not known
     */
    public static void write(Path path, Dom0File file, @Nullable String text) throws IOException {
        boolean isProgram = text == null
                && file.executable()
                && file.size() < DISK_BYTES * 64
                && (file.size() >= 0 || file.content() instanceof FileContent.Script);
        Trees.delete(path);
        Files.write(path, Utf8.encode(isProgram ? PROGRAM : requireNonNullElse(text, "")));
        if (text == null && !isProgram) {
            try (var sparse = new RandomAccessFile(path.toFile(), "rw")) {
                sparse.setLength(file.size() >= 0 ? file.size() : DISK_BYTES);
            }
        }
        Files.setPosixFilePermissions(
                path,
                PosixFilePermissions.fromString((file.writable() ? "rw" : "r-") + (isProgram ? "xr-xr-x" : "-r--r--")));
        mark(path);
    }

    public static void writeProgram(Path path) throws IOException {
        write(path, new Dom0File(Dom0File.Kind.REGULAR, true, true, "", 0, "", FileContent.Plain.UNKNOWN), null);
    }

    public static void writeDisk(Path path) throws IOException {
        write(path, Dom0File.of(Dom0File.Kind.REGULAR), null);
    }

    public static void mark(Path path) throws IOException {
        Files.getFileAttributeView(path, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setTimes(TIME, TIME, null);
    }

    /** Whether a file or a link is one that nothing has changed. Some file systems keep only the seconds. */
    public static boolean isUntouched(Path path, LinkOption... options) {
        try {
            return Files.getLastModifiedTime(path, options).to(TimeUnit.SECONDS) == TIME.to(TimeUnit.SECONDS);
        } catch (IOException missing) {
            return false;
        }
    }
}
