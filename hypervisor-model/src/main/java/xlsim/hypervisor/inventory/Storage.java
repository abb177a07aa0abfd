package xlsim.hypervisor.inventory;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Which of dom0's storage other hosts have too.
 *
 * @param devices what a capture shows of each block device, by its major and minor number
 * @param mounts the same of each file system, by its mount point
 * @param declared what the user has said of a path and all below it, which counts for more
 */
public record Storage(
        Map<String, Backing> devices, Map<String, Backing> mounts, SortedMap<String, Backing.Sharing> declared) {
    public static final Storage UNKNOWN = new Storage(Map.of(), Map.of(), new TreeMap<>());

    public Storage {
        devices = Map.copyOf(devices);
        mounts = Map.copyOf(mounts);
        declared = Collections.unmodifiableSortedMap(new TreeMap<>(declared));
    }

    public boolean isEmpty() {
        return devices.isEmpty() && mounts.isEmpty() && declared.isEmpty();
    }

    public Storage withDeclared(SortedMap<String, Backing.Sharing> others) {
        return new Storage(devices, mounts, others);
    }

    public Storage declaring(String path, Backing.Sharing sharing) {
        var all = new TreeMap<>(declared);
        all.put(path, sharing);
        return withDeclared(all);
    }

    /** What is known without the user's word on a path and all below it. */
    public Storage forgetting(String path) {
        var rest = new TreeMap<>(declared);
        rest.keySet().removeIf(each -> Dom0Files.isUnder(each, path));
        return withDeclared(rest);
    }

    /** What the user has said of the nearest path that is, or is above, one in plain form. */
    public Optional<Backing> declaredFor(String path) {
        return declared.keySet().stream()
                .filter(each -> Dom0Files.isUnder(path, each))
                .max(Comparator.comparingInt(String::length))
                .map(nearest -> new Backing(requireNonNull(declared.get(nearest)), ""));
    }
}
