package xlsim.libxl.device;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.schema.Choice;
import xlsim.libxl.schema.Field;
import xlsim.libxl.schema.Struct;

/** The three xenstore directories of a split device: the frontend's, the backend's, and libxl's trusted copy. */
public final class Xenbus {
    /** What a device is to have in xenstore. */
    public static final class Layout {
        private final String backendKind;
        private final int backendDomid;
        private final int devid;
        private final Map<String, String> back = new LinkedHashMap<>();
        private final Map<String, String> front = new LinkedHashMap<>();
        private final Map<String, String> answers = new LinkedHashMap<>();

        public Layout(String backendKind, int backendDomid, int devid) {
            this.backendKind = backendKind;
            this.backendDomid = backendDomid;
            this.devid = devid;
        }

        public Layout back(String key, Object value) {
            back.put(key, text(value));
            return this;
        }

        public Layout front(String key, Object value) {
            front.put(key, text(value));
            return this;
        }

        /** Something that the backend or its hot-plug script writes once it has seen the device. */
        public Layout answer(String key, Object value) {
            answers.put(key, text(value));
            return this;
        }

        /** Gives the backend a field's value, if it is set. */
        public <D extends Struct<D>> Layout backIfSet(String key, D device, Field<D, ?> field) {
            return device.has(field) ? back(key, device.get(field)) : this;
        }

        public <D extends Struct<D>> Layout frontIfSet(String key, D device, Field<D, ?> field) {
            return device.has(field) ? front(key, device.get(field)) : this;
        }

        private static String text(Object value) {
            if (value instanceof Boolean flag) {
                return flag ? "1" : "0";
            }
            return value instanceof Enum<?> constant ? Choice.label(constant) : value.toString();
        }
    }

    /** A device that is in xenstore. */
    public record Entry(XenStore store, int devid, String frontend, String backend, String record) {
        public int backendDomid() {
            return (int) store.readNumber(frontend + "/backend-id", -1);
        }

        /** A number that the frontend has written, or -1. */
        public long frontendNumber(String key) {
            return store.readNumber(frontend + "/" + key, -1);
        }

        /** A value as libxl wrote it for the backend. */
        public String recorded(String key) {
            return requireNonNullElse(store.read(record + "/" + key), "");
        }

        /** Changes a value of the backend, and libxl's copy. */
        public void update(String key, String value) {
            store.write(backend + "/" + key, value);
            store.write(record + "/" + key, value);
        }
    }

    private Xenbus() {}

    public static String recordPath(int domid, String kind, long devid) {
        return recordsPath(domid) + "/" + kind + "/" + devid;
    }

    public static @Nullable Entry find(XenStore store, int domid, String kind, int devid) {
        String record = recordPath(domid, kind, devid);
        String frontend = store.read(record + "/frontend");
        String backend = store.read(record + "/backend");
        return frontend == null || backend == null ? null : new Entry(store, devid, frontend, backend, record);
    }

    /** The devices of a kind, in the order they were added. */
    public static List<Entry> list(XenStore store, int domid, String kind) {
        var entries = new ArrayList<Entry>();
        for (String name : store.list(recordsPath(domid) + "/" + kind)) {
            Entry entry = isDevid(name) ? find(store, domid, kind, Integer.parseInt(name)) : null;
            if (entry != null) {
                entries.add(entry);
            }
        }
        return entries;
    }

    /** One more than the id of the device that was added last. */
    public static int nextDevid(XenStore store, int domid, String kind) {
        List<Entry> entries = list(store, domid, kind);
        return entries.isEmpty() ? 0 : entries.get(entries.size() - 1).devid() + 1;
    }

    public static void add(XenStore store, int domid, String kind, Layout layout) {
        String home = XenStore.domainPath(domid);
        boolean firstConsole = kind.equals("console") && layout.devid == 0;
        String frontend = firstConsole ? home + "/console" : home + "/device/" + kind + "/" + layout.devid;
        String backend = XenStore.domainPath(layout.backendDomid) + "/backend/" + layout.backendKind + "/" + domid + "/"
                + layout.devid;
        String record = recordPath(domid, kind, layout.devid);
        store.write(frontend + "/backend", backend);
        store.write(frontend + "/backend-id", layout.backendDomid);
        if (!firstConsole) {
            store.write(frontend + "/state", 1);
        }
        store.writeAll(frontend, layout.front);
        store.write(record + "/frontend", frontend);
        store.write(record + "/backend", backend);
        store.write(backend + "/frontend", frontend);
        for (String directory : List.of(backend, record)) {
            store.write(directory + "/frontend-id", domid);
            store.write(directory + "/online", 1);
            store.write(directory + "/state", 1);
            store.writeAll(directory, layout.back);
        }
        store.writeAll(backend, layout.answers);
    }

    public static void remove(XenStore store, int domid, Entry entry) {
        store.prune(entry.frontend(), XenStore.domainPath(domid) + "/device");
        store.prune(entry.record(), recordsPath(domid));
        // A driver domain keeps its backend directory, as a sign that it may still hold pages of its guests.
        int backends = entry.backend().indexOf("/backend/");
        boolean dom0 = entry.backend().startsWith(XenStore.domainPath(0) + "/");
        String home = entry.backend().substring(0, Math.max(0, backends));
        store.prune(entry.backend(), dom0 ? home : home + "/backend");
    }

    static void removeAll(XenStore store, int domid) {
        for (String kind : store.list(recordsPath(domid))) {
            for (Entry entry : list(store, domid, kind)) {
                remove(store, domid, entry);
            }
        }
    }

    private static boolean isDevid(String name) {
        try {
            return Integer.parseInt(name) >= 0;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private static String recordsPath(int domid) {
        return "/libxl/" + domid + "/device";
    }
}
