package xlsim.cli.sandbox.run;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.files.Trees;

/** The directory of all that one {@code xl run} throws away. A lock on a file in it shows that its run still goes on. */
final class Scratch implements Closeable {
    private static final String PREFIX = "xlsim-run";
    private static final String LOCK = "lock";
    private static final int ATTEMPTS = 10;

    private final Path path;
    private final RandomAccessFile lock;

    /** Makes one, and removes those that killed runs have left. */
    Scratch(Invocation invocation) throws IOException {
        Path parent = invocation.resolve(requireNonNullElse(invocation.variable("TMPDIR"), "/tmp"));
        path = Files.createTempDirectory(parent, PREFIX).toRealPath();
        Runtime.getRuntime().addShutdownHook(new Thread(this::deleteQuietly));
        // It gets its name only once it is held, so that no other run takes this one for dead.
        lock = new RandomAccessFile(path.resolve(LOCK + ".new").toFile(), "rw");
        lock.getChannel().lock();
        Files.move(path.resolve(LOCK + ".new"), path.resolve(LOCK));
        for (String name : Trees.names(parent)) {
            if (name.matches(PREFIX + "\\d+") && !path.endsWith(name)) {
                deleteIfDead(parent.resolve(name));
            }
        }
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            Trees.delete(path);
        }
    }

    private void deleteIfDead(Path other) {
        try {
            if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    && Files.getOwner(other).equals(Files.getOwner(path))) {
                try (FileChannel channel =
                        FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
                    if (channel.tryLock() != null) {
                        Trees.delete(other);
                    }
                }
            }
        } catch (IOException notOursOrGone) {
            // It is only tidying.
        }
    }

    /** A signal has ended the process before its program began, and the run may still be writing. */
    private void deleteQuietly() {
        for (int attempt = 0; attempt < ATTEMPTS && Files.exists(path); attempt++) {
            try {
                Trees.delete(path);
            } catch (IOException stillInUse) {
                // It is tried again.
            }
        }
    }
}
