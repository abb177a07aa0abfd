package xlsim.cli.sandbox.dom0;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.ThisMachine;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.session.Session;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.util.io.LocalMachine;

/**
 * Dom0's files as a program under {@code xl run} has left them. What it has made counts, and so does what it has removed; what
 * only this machine has does not.
 *
 * @param root where the caller finds that dom0's root; null without namespaces
 * @param layer where the files are that were laid over the machine's
 * @param since when that was
 */
public record ProgramsMachine(
        LocalDom0 plain, Path interfaces, @Nullable Path root, Path layer, FileTime since, Path workingDirectory)
        implements LocalDom0 {
    /** Where a process in a view finds the machine's own files, and the roots of all hosts. */
    public static final Path OUTSIDE = Path.of("/proc/1/root");

    /** The view is a dom0, so it has Xen's own files even where this machine does not. */
    private static final Pattern XENS = Pattern.compile(
            "/usr/(local/)?(lib\\w*/xen|share/(qemu|seabios|(?i:ovmf))|bin/(qemu-system|pygrub))[\\w./-]*");

    private static final String FILE = "root";

    /** Notes where a host's root and its layer are, for {@link #of}. */
    public static void describe(Path files, Path root, Path layer, Path workingDirectory) throws IOException {
        Trees.write(files.resolve(FILE), root + "\0" + layer + "\0" + workingDirectory);
    }

    /** The machine of a host, for a call that is on that or on another. */
    public static ProgramsMachine of(Session session, Invocation invocation, Path host) {
        LocalDom0 plain = ThisMachine.filesOnly(invocation);
        // A view's own /sys is made from the host, which is locked while it would be read.
        Path interfaces = Path.of(
                (invocation.variable(Session.VIEW_VARIABLE) == null ? "" : OUTSIDE.toString()) + plain.interfaces());
        try {
            Path file = session.filesOf(host).resolve(FILE);
            String[] fields = Trees.read(file).split("\0", -1);
            if (fields.length == 3) {
                boolean isHere = Files.isSameFile(session.here(), session.filesOf(host));
                return new ProgramsMachine(
                        plain,
                        interfaces,
                        Path.of(isHere ? "/" : OUTSIDE + fields[0]),
                        Path.of(OUTSIDE + fields[1]),
                        Files.getLastModifiedTime(file),
                        Path.of(fields[2]));
            }
        } catch (IOException runIsOver) {
            // Then the program has left nothing.
        }
        return new ProgramsMachine(plain, interfaces, null, OUTSIDE, FileTime.fromMillis(0), invocation.directory());
    }

    @Override
    public @Nullable Dom0File asLeft(String given, @Nullable Dom0File known) {
        String path = Dom0Files.normalise(given);
        if (root == null || path.matches("(?s)/(dev|proc|sys)(/.*)?|.*\\x00.*")) {
            return known;
        }
        Path file = Path.of(root + path);
        Dom0File seen = LocalMachine.file(file.toString());
        if (seen == null) {
            return known;
        }
        if (!seen.exists()) {
            Path laid = Path.of(layer + path);
            boolean wasShown = Files.isRegularFile(laid, LinkOption.NOFOLLOW_LINKS)
                    || (Dom0Directories.keeps(path) && known != null && known.exists());
            return wasShown ? seen : known;
        }
        if (known != null
                && known.exists()
                && (Placeholders.isUntouched(file) || seen.kind() == Dom0File.Kind.DIRECTORY)) {
            return known;
        }
        return isProgramsOwn(path, file) && (known != null || !Placeholders.isUntouched(file)) ? seen : known;
    }

    /** Makes a file for a guest's image that the host has only assumed, so that the program finds it too. */
    public void showImage(String path) throws IOException {
        Path file = Path.of(path);
        if (root != null
                && root.getNameCount() == 0
                && !path.matches("(?s)/(dev|proc|sys)/.*")
                && !Dom0Directories.keeps(path)
                && !file.startsWith(workingDirectory)
                && !Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            Trees.makeDirectory(requireNonNull(file.getParent()));
            Placeholders.writeDisk(file);
        }
    }

    @Override
    public Dom0Inventory survey() {
        return plain.survey();
    }

    @Override
    public Dom0Files describe(String path) {
        return XENS.matcher(path).matches() && !Files.exists(Path.of(path)) ? Dom0Files.UNKNOWN : plain.describe(path);
    }

    @Override
    public boolean hasInWorkingDirectory(String path) {
        return plain.hasInWorkingDirectory(path);
    }

    @Override
    public String resolve(String path) {
        return plain.resolve(path);
    }

    private boolean isProgramsOwn(String path, Path file) {
        try {
            return Dom0Directories.keeps(path)
                    || Path.of(path).startsWith(workingDirectory)
                    || ((FileTime) Files.getAttribute(file, "unix:ctime")).compareTo(since) >= 0;
        } catch (IOException gone) {
            return false;
        }
    }

    @Override
    public Optional<byte[]> read(String path, int limit) {
        return plain.read(path, limit);
    }
}
