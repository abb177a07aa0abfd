package xlsim.hypervisor.dom0;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.value.Bdf;

/** Which of dom0's devices depend on which, made once for an inventory. */
public final class DeviceGraph {
    private static final int MAX_DEPTH = 16;

    private final Activity activity;
    private final Dom0Files files;
    private final Map<String, Activity.BlockDevice> byName = new HashMap<>();
    private final Map<String, Activity.BlockDevice> byNumber = new HashMap<>();
    private final Map<String, List<String>> aliases = new HashMap<>();

    public DeviceGraph(Dom0Files files, Activity activity) {
        this.files = files;
        this.activity = activity;
        for (Activity.BlockDevice disk : activity.disks()) {
            byName.put(disk.name(), disk);
            byNumber.put(disk.device(), disk);
        }
        files.files().forEach((path, file) -> aliases.computeIfAbsent(identity(path, file), key -> new ArrayList<>())
                .add(path));
    }

    /** What two paths have in common if they lead to the same file or device. */
    public String identity(String path, @Nullable Dom0File file) {
        return file == null || file.device().isEmpty() ? files.realPath(path) : file.device();
    }

    /** The known paths of an {@link #identity}. */
    public List<String> pathsOf(String identity) {
        return List.copyOf(aliases.getOrDefault(identity, List.of()));
    }

    public Activity.@Nullable BlockDevice disk(String number) {
        return byNumber.get(number);
    }

    /** The block device of a mount. */
    public String deviceOf(Activity.Mount mount) {
        return mount.deviceAmong(files);
    }

    /** A block device, and all those that it is made of. */
    public List<Activity.BlockDevice> under(String number) {
        var found = new LinkedHashSet<Activity.BlockDevice>();
        collect(byNumber.get(number), found);
        return List.copyOf(found);
    }

    /** The PCI functions that a block device needs. */
    public Set<Bdf> controllersOf(String number) {
        return under(number).stream()
                .map(Activity.BlockDevice::controller)
                .filter(Objects::nonNull)
                .collect(Collectors.toUnmodifiableSet());
    }

    /** The PCI functions through which an interface reaches the network. Any one of them will do. */
    public Set<Bdf> uplinksOf(String name) {
        var found = new TreeSet<Bdf>();
        collectUplinks(name, found, 0);
        return Collections.unmodifiableSet(found);
    }

    private void collect(Activity.@Nullable BlockDevice disk, Set<Activity.BlockDevice> found) {
        if (disk != null && found.add(disk)) {
            disk.parts().forEach(part -> collect(byName.get(part), found));
        }
    }

    private void collectUplinks(String name, Set<Bdf> found, int depth) {
        activity.interfaceNamed(name).filter(any -> depth < MAX_DEPTH).ifPresent(link -> {
            if (link.controller() != null) {
                found.add(link.controller());
            }
            link.lower().forEach(lower -> collectUplinks(lower, found, depth + 1));
        });
    }
}
