package xlsim.libxl.state;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.Host;
import xlsim.libxl.Strerror;
import xlsim.libxl.tree.MalformedException;

/**
 * One host's folder. A command is a transaction on it: lock, load, run, commit durably. An instance keeps the host that
 * it loaded, and loads again only when the file has changed.
 */
public final class HostStore {
    public static final String FILE_NAME = "host.state";

    /** Changes are appended until they outweigh the snapshot by this much; then a new snapshot replaces them. */
    private static final long MIN_JOURNAL_BYTES = 32 * 1024;

    /** Work on a host. */
    public interface Work<T> {
        T run(Host host);
    }

    /** The host for a folder that has none. */
    public interface Initial {
        Host create();
    }

    private record Loaded(StoredHost stored, HostFile.Header header, long modified, long size) {}

    private final Path folder;
    private final Path file;
    private @Nullable Loaded loaded;

    public HostStore(Path folder) {
        this.folder = folder;
        file = folder.resolve(FILE_NAME);
    }

    public Path folder() {
        return folder;
    }

    /** The folder of a host beside this one. */
    public Path sibling(String name) {
        return folder.resolveSibling(name);
    }

    /** Whether two paths lead to the same place. */
    public static boolean isSameFolder(Path one, Path other) {
        return HostLock.monitor(one).equals(HostLock.monitor(other));
    }

    /** Runs work while no other migration from this host does. The host itself stays unlocked. */
    public void whileMigrating(Runnable work) {
        Path place = folder.resolve("migration");
        synchronized (HostLock.monitor(place)) {
            try (var unused = HostLock.acquire(place, true)) {
                work.run();
            } catch (IOException e) {
                throw failure("lock", e);
            }
        }
    }

    public boolean exists() {
        return file.toFile().exists();
    }

    /** Runs work that changes nothing. It writes only if the folder has no host yet. */
    public <T> T read(Initial initial, Work<T> work) {
        return exists() ? transact(false, initial, work) : change(initial, work);
    }

    /** Runs work and commits what it changed. If the work throws, the host stays as it was. */
    public <T> T change(Initial initial, Work<T> work) {
        return transact(true, initial, work);
    }

    /**
     * Stores a whole new host.
     *
     * @param keepsOld whether the work is to be shown the present host; if not, even a damaged one is replaced
     */
    public void replace(boolean keepsOld, Function<@Nullable Host, Host> work) {
        synchronized (HostLock.monitor(folder)) {
            try (var unused = HostLock.acquire(folder, true)) {
                Host old = keepsOld && exists() ? load().stored().host() : null;
                loaded = null;
                writeSnapshot(new StoredHost(work.apply(old)));
            } catch (IOException e) {
                throw failure("write", e);
            }
        }
    }

    private <T> T transact(boolean changes, Initial initial, Work<T> work) {
        synchronized (HostLock.monitor(folder)) {
            try (var unused = HostLock.acquire(folder, changes)) {
                Loaded current = changes && !exists() ? writeSnapshot(new StoredHost(initial.create())) : load();
                // Until the work has ended well, what is in memory may differ from the file.
                loaded = null;
                T result = work.run(current.stored().host());
                byte[] delta = current.stored().takeChanges();
                if (delta == null) {
                    loaded = current;
                } else if (changes) {
                    commit(current, delta);
                }
                return result;
            } catch (IOException e) {
                throw failure(changes ? "write" : "read", e);
            }
        }
    }

    private Loaded load() throws IOException {
        try (var in = new FileInputStream(file.toFile())) {
            long size = file.toFile().length();
            HostFile.Header header = HostFile.header(in.readNBytes(HostFile.HEADER_BYTES));
            Loaded before = loaded;
            long modified = modified();
            if (before != null
                    && before.header().sameAs(header)
                    && before.modified() == modified
                    && before.size() == size) {
                return before;
            }
            return new Loaded(
                    StoredHost.decode(HostFile.records(header, new BufferedInputStream(in), size)),
                    header,
                    modified,
                    size);
        } catch (MalformedException e) {
            throw new StoreException("cannot use " + file + ": " + e.getMessage() + ". It is left untouched; "
                    + "`xl host-init --force` replaces it");
        }
    }

    private void commit(Loaded current, byte[] delta) throws IOException {
        byte[] frame = HostFile.frame(delta);
        HostFile.Header before = current.header();
        HostFile.Header after = before.after(frame);
        if (after.length() - after.snapshotEnd() > Math.max(MIN_JOURNAL_BYTES, after.snapshotEnd())) {
            writeSnapshot(current.stored());
            return;
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            try {
                DurableFiles.writeFully(channel, frame, before.length());
                channel.truncate(after.length());
                channel.force(false);
            } catch (IOException e) {
                channel.truncate(before.length());
                throw e;
            }
            // The commit itself: one write within one sector.
            DurableFiles.writeFully(channel, after.toBytes(), 0);
            channel.force(false);
        }
        loaded = new Loaded(current.stored(), after, modified(), after.length());
    }

    private Loaded writeSnapshot(StoredHost stored) throws IOException {
        List<byte[]> pieces = HostFile.of(stored.takeSnapshot());
        DurableFiles.replace(file, folder.resolve(FILE_NAME + ".new"), pieces);
        HostFile.Header header = HostFile.header(pieces.get(0));
        var written = new Loaded(stored, header, modified(), header.length());
        loaded = written;
        return written;
    }

    private long modified() throws IOException {
        return Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS);
    }

    private StoreException failure(String verb, IOException e) {
        return new StoreException(
                "cannot " + verb + " the host in " + folder + ": " + Strerror.of(e) + ". Nothing was changed");
    }
}
