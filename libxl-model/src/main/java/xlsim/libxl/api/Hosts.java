package xlsim.libxl.api;

import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import xlsim.libxl.store.HostStore;
import xlsim.libxl.util.io.DurableFiles;

/** The hosts that a process has open. It keeps the latest few loaded, so that many commands load each only once; and for a fleet many more, while memory lasts. */
public final class Hosts {
    private static final int KEPT = 8;
    private static final int KEPT_WHILE_MEMORY_LASTS = 1024;

    private final Map<Path, HostDirectory> open = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Path, SoftReference<HostDirectory>> earlier = new LinkedHashMap<>();
    private final DurableFiles files;

    public Hosts() {
        this(new DurableFiles());
    }

    public Hosts(DurableFiles files) {
        this.files = files;
    }

    public synchronized HostDirectory at(Path directory) {
        HostDirectory host = open.get(directory);
        if (host == null) {
            SoftReference<HostDirectory> kept = earlier.remove(directory);
            host = kept == null ? null : kept.get();
            host = host != null ? host : new HostDirectory(this, new HostStore(directory, files));
            open.put(directory, host);
            demoteEldest();
        }
        return host;
    }

    /** Lets go of the loaded hosts. Each is loaded again when it is next used. */
    public synchronized void clear() {
        open.clear();
        earlier.clear();
    }

    private void demoteEldest() {
        if (open.size() > KEPT) {
            Path eldest = open.keySet().iterator().next();
            earlier.put(eldest, new SoftReference<>(open.remove(eldest)));
        }
        if (earlier.size() > KEPT_WHILE_MEMORY_LASTS) {
            earlier.remove(earlier.keySet().iterator().next());
        }
    }
}
