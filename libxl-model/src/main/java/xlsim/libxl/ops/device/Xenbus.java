package xlsim.libxl.ops.device;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.view.XenbusInfo;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.schema.Field;
import xlsim.libxl.util.schema.Struct;

/** The three xenstore directories of a split device: the frontend's, the backend's, and libxl's trusted copy. */
public final class Xenbus {
    /** What a device is to have in xenstore. */
    public static final class Layout {
        private final String backendKind;
        private final int backendDomid;
        private final int devid;
        private final Map<String, String> back = new LinkedHashMap<>();
        private final Map<String, String> front = new LinkedHashMap<>();
        private final Map<String, String> fromBackend = new LinkedHashMap<>();

        public Layout(String backendKind, int backendDomid, int devid) {
            this.backendKind = backendKind;
            this.backendDomid = backendDomid;
            this.devid = devid;
        }

        public Layout back(String key, Object value) {
            back.put(key, text(value));
            return this;
        }

        Layout front(String key, Object value) {
            front.put(key, text(value));
            return this;
        }

        /** Something that the backend or its hot-plug script writes once it has seen the device. */
        public Layout backendWrites(String key, Object value) {
            fromBackend.put(key, text(value));
            return this;
        }

        /** Gives the backend a field's value, if it is set. */
        <D extends Struct<D>> Layout backIfSet(String key, D device, Field<D, ?> field) {
            return device.has(field) ? back(key, device.get(field)) : this;
        }

        <D extends Struct<D>> Layout frontIfSet(String key, D device, Field<D, ?> field) {
            return device.has(field) ? front(key, device.get(field)) : this;
        }

        String backendPath(int domid) {
            return XenStore.domainPath(backendDomid) + "/backend/" + backendKind + "/" + domid + "/" + devid;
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

        public XenbusInfo info() {
            return new XenbusInfo(devid, backendDomid(), frontend, backend, values(frontend), values(record));
        }

        private Map<String, String> values(String directory) {
            var values = new HashMap<String, String>();
            collect(store.find(directory), "", values);
            return values;
        }

        private static void collect(XenStore.@Nullable Entry directory, String prefix, Map<String, String> values) {
            if (directory != null) {
                for (Map.Entry<String, XenStore.Entry> child :
                        directory.children().entrySet()) {
                    values.put(prefix + child.getKey(), child.getValue().value());
                    collect(child.getValue(), prefix + child.getKey() + "/", values);
                }
            }
        }

        public @Nullable String backendValue(String key) {
            return store.read(backend + "/" + key);
        }

        /** libxl takes it from its own copy of the backend's path, which the guest cannot change. */
        private int backendDomid() {
            String[] parts = backend.split("/", -1);
            return parts.length > 3 && isDevid(parts[3]) ? Integer.parseInt(parts[3]) : -1;
        }

        public boolean isInDom0() {
            return backend.startsWith(XenStore.domainPath(0) + "/");
        }

        /** Whether its backend has been given what it serves, without which the guest cannot connect. */
        public boolean isPlugged() {
            return "connected".equals(backendValue("hotplug-status"));
        }

        public void setBackendValue(String key, String value) {
            store.write(backend + "/" + key, value);
        }

        /** Changes a value of the backend, and libxl's copy. */
        void update(String key, String value) {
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
    @Counterpart("libxl__device_nextid")
    static int nextDevid(XenStore store, int domid, String kind) {
        List<Entry> entries = list(store, domid, kind);
        return entries.isEmpty() ? 0 : entries.get(entries.size() - 1).devid() + 1;
    }

    @Counterpart("libxl__device_generic_add")
    public static void add(XenStore store, int domid, String kind, Layout layout) {
        String home = XenStore.domainPath(domid);
        boolean firstConsole = kind.equals("console") && layout.devid == 0;
        String frontend = firstConsole ? home + "/console" : home + "/device/" + kind + "/" + layout.devid;
        String backend = layout.backendPath(domid);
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
        store.writeAll(backend, layout.fromBackend);
    }

    @Counterpart("libxl__device_destroy")
    public static void remove(XenStore store, int domid, Entry entry) {
        store.prune(entry.frontend(), XenStore.domainPath(domid) + "/device");
        store.prune(entry.record(), recordsPath(domid));
        // A driver domain keeps its backend directory, as a sign that it may still hold pages of its guests.
        int backends = entry.backend().indexOf("/backend/");

        String home = entry.backend().substring(0, Math.max(0, backends));
        store.prune(entry.backend(), entry.isInDom0() ? home : home + "/backend");
    }

    public static void removeAll(XenStore store, int domid, String kind) {
        for (Entry entry : list(store, domid, kind)) {
            remove(store, domid, entry);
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

    /** A block device's major and minor number as a backend is given them. */
    public static String hexNumber(String number) {
        return Stream.of(number.split(":", -1))
                .map(part -> Long.toHexString(Long.parseLong(part)))
                .collect(Collectors.joining(":"));
    }
}
