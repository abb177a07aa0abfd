package xlsim.libxl.state;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The lock between processes on a host's folder: shared for reading, exclusive for changing. */
final class HostLock implements AutoCloseable {
    private static final long RETRY_NANOS = 5_000_000;

    private final @Nullable FileChannel channel;

    private HostLock(@Nullable FileChannel channel) {
        this.channel = channel;
    }

    /**
     * What threads must hold while they hold the lock. A file lock belongs to a whole process, and closing any channel
     * to the file drops it, so they take turns on an object that all of the JVM shares.
     */
    static Object monitor(Path folder) {
        String path;
        try {
            path = folder.toFile().getCanonicalPath();
        } catch (IOException e) {
            path = folder.toString();
        }
        return ("xlsim:" + path).intern();
    }

    /** Waits for the lock. */
    static HostLock acquire(Path folder, boolean exclusive) throws IOException {
        Path file = folder.resolve("lock");
        if (!exclusive && !file.toFile().exists()) {
            // A host that was copied here without its lock file has had no writer yet.
            return new HostLock(null);
        }
        if (!folder.toFile().isDirectory()) {
            DurableFiles.createPrivateFolder(folder);
        }
        FileChannel channel = exclusive
                ? FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                : FileChannel.open(file, StandardOpenOption.READ);
        try {
            while (!lock(channel, exclusive)) {
                LockSupport.parkNanos(RETRY_NANOS);
            }
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        return new HostLock(channel);
    }

    /** The kernel takes a resident's threads for one holder, and so can see a deadlock where there is none. */
    private static boolean lock(FileChannel channel, boolean exclusive) throws IOException {
        try {
            channel.lock(0, Long.MAX_VALUE, !exclusive);
            return true;
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).contains("deadlock")) {
                return false;
            }
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
