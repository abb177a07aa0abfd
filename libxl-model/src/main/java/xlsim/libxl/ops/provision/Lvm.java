package xlsim.libxl.ops.provision;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.ops.state.Libxl;

/** What LVM does to groups and volumes, and what it refuses. Sizes are in extents. */
public final class Lvm {
    /** The start of a physical volume holds LVM's own records. */
    private static final long METADATA_BYTES = 1 << 20;

    /** The least that a pool takes for its metadata and the spare copy of that. */
    private static final long POOL_METADATA_BYTES = 8L << 20;

    private final VolumeGroups groups;
    private final Holders holders;
    private final Libxl libxl;

    public Lvm(Libxl libxl) {
        this.libxl = libxl;
        groups = new VolumeGroups(libxl);
        holders = new Holders(libxl);
    }

    /**
     * Makes a group.
     *
     * @param devices each with its size in bytes
     */
    public void createGroup(String name, Map<String, Long> devices, long extentBytes) {
        if (groups.all().containsKey(name)) {
            throw new ProvisionException(ProvisionFailure.Cause.GROUP_EXISTS, name);
        }
        devices.keySet().forEach(this::requireFreeDevice);
        groups.store(VolumeGroup.of(
                name,
                List.copyOf(devices.keySet()),
                extentBytes,
                devices.values().stream()
                        .mapToLong(bytes -> Math.max(0, bytes - METADATA_BYTES) / extentBytes)
                        .sum(),
                false));
    }

    /** Refuses a device that cannot become a physical volume. */
    public void requireFreeDevice(String device) {
        if (libxl.dom0().lacks(device)) {
            throw new ProvisionException(ProvisionFailure.Cause.NO_DEVICE, device);
        }
        groups.all().values().stream()
                .filter(group -> group.devices().contains(device))
                .findFirst()
                .ifPresent(group -> {
                    throw new ProvisionException(ProvisionFailure.Cause.DEVICE_IN_GROUP, device, group.name());
                });
    }

    /** Removes a group with all its volumes, and returns their names. */
    public List<String> removeGroup(String name) {
        var removed = new ArrayList<String>();
        groups.named(name).volumes().forEach(volume -> requireClosed(groups.named(name), volume));
        while (!groups.named(name).volumes().isEmpty()) {
            removed.addAll(remove(
                    new VolumeName(name, groups.named(name).volumes().get(0).name())));
        }
        groups.delete(name);
        return List.copyOf(removed);
    }

    public LogicalVolume get(VolumeName name) {
        return groups.named(name.group())
                .find(name.volume())
                .orElseThrow(
                        () -> new ProvisionException(ProvisionFailure.Cause.NO_VOLUME, name.group(), name.volume()));
    }

    /** Why a volume cannot be taken away, if it is open. */
    public Optional<ProvisionFailure> holderOf(VolumeGroup group, LogicalVolume volume) {
        return holders.of(group, volume);
    }

    /** Refuses a volume that cannot be made. A host that would have assumed it then knows better. */
    public void requireRoom(String groupName, LogicalVolume volume) {
        VolumeGroup group = groups.named(groupName);
        if (group.find(volume.name()).isPresent()) {
            throw new ProvisionException(ProvisionFailure.Cause.VOLUME_EXISTS, groupName, volume.name());
        }
        groups.noteMissing(group.nameOf(volume));
        if (!volume.origin().isEmpty()
                && get(new VolumeName(groupName, volume.origin())).kind() == LogicalVolume.Kind.SNAPSHOT) {
            throw new ProvisionException(ProvisionFailure.Cause.SNAPSHOT_OF_SNAPSHOT, volume.origin());
        }
        if (!volume.pool().isEmpty()
                && get(new VolumeName(groupName, volume.pool())).kind() != LogicalVolume.Kind.THIN_POOL) {
            throw new ProvisionException(ProvisionFailure.Cause.NOT_A_POOL, groupName, volume.pool());
        }
        if (volume.kind() != LogicalVolume.Kind.THIN) {
            requireFree(group, volume.extents() + hiddenExtents(group, volume));
        }
    }

    public void create(String groupName, LogicalVolume volume) {
        requireRoom(groupName, volume);
        VolumeGroup group = groups.named(groupName);
        groups.store(group.with(volume.withFileSystem(
                        group.find(volume.origin()).orElse(volume).fileSystem()))
                .withExtents(group.extents(), group.hiddenExtents() + hiddenExtents(group, volume))
                .withStaleSignature(volume.kind() == LogicalVolume.Kind.THIN ? group.staleSignature() : ""));
    }

    public void resize(VolumeName name, long extents) {
        LogicalVolume volume = get(name);
        VolumeGroup group = groups.named(name.group());
        if (volume.active() && !group.snapshotsOf(name.volume()).isEmpty()) {
            throw new ProvisionException(ProvisionFailure.Cause.ORIGIN_IS_ACTIVE, name);
        }
        if (volume.kind() != LogicalVolume.Kind.THIN) {
            requireFree(group, extents - volume.extents());
        }
        groups.store(group.with(volume.withExtents(extents)));
    }

    /** A volume can be renamed while it is open. */
    public void rename(VolumeName name, String to) {
        LogicalVolume volume = get(name);
        VolumeGroup group = groups.named(name.group());
        if (group.find(to).isPresent()) {
            throw new ProvisionException(ProvisionFailure.Cause.VOLUME_EXISTS, name.group(), to);
        }
        holders.pin(group, volume);
        UnaryOperator<String> renamed = old -> old.equals(name.volume()) ? to : old;
        groups.store(group.withVolumes(group.volumes().stream()
                .map(each -> each.withName(renamed.apply(each.name()))
                        .withOriginAndPool(renamed.apply(each.origin()), renamed.apply(each.pool())))
                .toList()));
    }

    /** A volume and its snapshots are active only together. */
    public void setActive(VolumeName name, boolean active) {
        LogicalVolume named = get(name);
        VolumeGroup group = groups.named(name.group());
        List<LogicalVolume> family = withSnapshots(
                group,
                named.kind() == LogicalVolume.Kind.SNAPSHOT
                        ? group.find(named.origin()).orElse(named)
                        : named);
        if (!active) {
            family.forEach(volume -> requireClosed(group, volume));
        }
        groups.store(group.withVolumes(group.volumes().stream()
                .map(volume -> family.contains(volume) ? volume.withActive(active) : volume)
                .toList()));
    }

    /** Changes what no rule depends on: a volume's permission, tags or contents. */
    public void update(VolumeName name, UnaryOperator<LogicalVolume> change) {
        LogicalVolume changed = change.apply(get(name));
        groups.store(groups.named(name.group()).with(changed));
    }

    /** Refuses a volume that cannot be removed, and returns all that would go with it, itself last. */
    public List<LogicalVolume> requireRemovable(VolumeName name) {
        LogicalVolume volume = get(name);
        VolumeGroup group = groups.named(name.group());
        requireClosed(group, volume);
        List<LogicalVolume> all = Stream.concat(
                        group.volumes().stream().filter(each -> each.pool().equals(volume.name())),
                        withSnapshots(group, volume).stream())
                .toList();
        all.forEach(each -> requireClosed(group, each));
        return all;
    }

    /** Removes a volume with what depends on it, and returns their names. Its file system stays behind in the free room. */
    public List<String> remove(VolumeName name) {
        List<LogicalVolume> all = requireRemovable(name);
        VolumeGroup group = groups.named(name.group());
        for (LogicalVolume volume : all) {
            boolean leavesSignature = volume.kind() == LogicalVolume.Kind.LINEAR
                    && !volume.fileSystem().equals(LogicalVolume.UNKNOWN)
                    && !volume.fileSystem().equals(LogicalVolume.BLANK);
            group = group.without(volume.name())
                    .withExtents(group.extents(), Math.max(0, group.hiddenExtents() - hiddenExtents(group, volume)))
                    .withStaleSignature(leavesSignature ? volume.fileSystem() : group.staleSignature());
        }
        groups.store(group);
        return all.stream().map(LogicalVolume::name).toList();
    }

    /** Puts a snapshot's contents back into its origin, and returns that. */
    public VolumeName merge(VolumeName name) {
        LogicalVolume snapshot = get(name);
        VolumeGroup group = groups.named(name.group());
        LogicalVolume origin = group.find(snapshot.origin())
                .orElseThrow(() -> new ProvisionException(ProvisionFailure.Cause.NOT_A_SNAPSHOT, name));
        requireClosed(group, origin);
        requireClosed(group, snapshot);
        groups.store(group.without(snapshot.name()).with(origin.withFileSystem(snapshot.fileSystem())));
        return group.nameOf(origin);
    }

    private static List<LogicalVolume> withSnapshots(VolumeGroup group, LogicalVolume origin) {
        return Stream.concat(group.snapshotsOf(origin.name()).stream(), Stream.of(origin))
                .toList();
    }

    private void requireClosed(VolumeGroup group, LogicalVolume volume) {
        holders.of(group, volume).ifPresent(holder -> {
            throw new ProvisionException(holder);
        });
    }

    private static void requireFree(VolumeGroup group, long extents) {
        if (extents > group.freeExtents()) {
            throw new ProvisionException(new ProvisionFailure(
                    ProvisionFailure.Cause.NO_ROOM, group.name(), "", extents, group.freeExtents()));
        }
    }

    private static long hiddenExtents(VolumeGroup group, LogicalVolume volume) {
        return volume.kind() == LogicalVolume.Kind.THIN_POOL ? group.extentsFor(POOL_METADATA_BYTES) : 0;
    }
}
