package xlsim.hypervisor.inventory;

import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What LVM and {@code ip} know of dom0, beyond which files and interfaces there are.
 *
 * @param allGroups whether dom0 has no volume groups but these
 * @param links the interfaces that have been made or set in the model
 */
public record Provisioning(
        SortedMap<String, VolumeGroup> groups, boolean allGroups, SortedMap<String, NetworkLink> links) {
    public static final Provisioning UNKNOWN = new Provisioning(new TreeMap<>(), false, new TreeMap<>());

    public Provisioning {
        groups = Collections.unmodifiableSortedMap(new TreeMap<>(groups));
        links = Collections.unmodifiableSortedMap(new TreeMap<>(links));
    }

    public boolean isEmpty() {
        return groups.isEmpty() && !allGroups && links.isEmpty();
    }

    public Optional<LogicalVolume> volume(VolumeName name) {
        return Optional.ofNullable(groups.get(name.group())).flatMap(group -> group.find(name.volume()));
    }

    public Provisioning with(VolumeGroup group) {
        var all = new TreeMap<>(groups);
        all.put(group.name(), group);
        return new Provisioning(all, allGroups, links);
    }

    public Provisioning withoutGroup(String name) {
        var all = new TreeMap<>(groups);
        all.remove(name);
        return new Provisioning(all, allGroups, links);
    }

    public Provisioning withLinks(SortedMap<String, NetworkLink> others) {
        return new Provisioning(groups, allGroups, others);
    }
}
