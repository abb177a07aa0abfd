package xlsim.hypervisor.inventory;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A volume group of LVM's.
 *
 * @param hiddenExtents those that are taken by what is not listed, such as mirrors and the metadata of pools
 * @param assumed whether the host was never told of it, so that its sizes are made up and it may have more volumes
 * @param staleSignature the file system that a removed volume has left in the free room, or the empty string
 * @param volumes in the order they were made
 */
public record VolumeGroup(
        String name,
        List<String> devices,
        long extentBytes,
        long extents,
        long hiddenExtents,
        boolean assumed,
        String staleSignature,
        List<LogicalVolume> volumes) {
    public static final long USUAL_EXTENT_BYTES = 4L << 20;

    public VolumeGroup {
        devices = List.copyOf(devices);
        volumes = List.copyOf(volumes);
    }

    /** An empty group. */
    public static VolumeGroup of(String name, List<String> devices, long extentBytes, long extents, boolean assumed) {
        return new VolumeGroup(name, devices, extentBytes, extents, 0, assumed, "", List.of());
    }

    public Optional<LogicalVolume> find(String volume) {
        return volumes.stream().filter(each -> each.name().equals(volume)).findFirst();
    }

    public long freeExtents() {
        return Math.max(
                0,
                extents
                        - hiddenExtents
                        - volumes.stream()
                                .filter(volume -> volume.kind() != LogicalVolume.Kind.THIN)
                                .mapToLong(LogicalVolume::extents)
                                .sum());
    }

    /** How many extents it takes to hold some bytes. */
    public long extentsFor(long bytes) {
        return -Math.floorDiv(-bytes, extentBytes);
    }

    /** The size of a volume's device, which for a snapshot is that of its origin. */
    public long bytesOf(LogicalVolume volume) {
        return extentBytes
                * (volume.kind() == LogicalVolume.Kind.SNAPSHOT
                                ? find(volume.origin()).orElse(volume)
                                : volume)
                        .extents();
    }

    /** The snapshots that cannot be without a volume, as thin ones can. */
    public List<LogicalVolume> snapshotsOf(String origin) {
        return volumes.stream()
                .filter(each -> each.kind() == LogicalVolume.Kind.SNAPSHOT
                        && each.origin().equals(origin))
                .toList();
    }

    public VolumeName nameOf(LogicalVolume volume) {
        return new VolumeName(name, volume.name());
    }

    /** The group with a volume added, or in the place of the one of its name. */
    public VolumeGroup with(LogicalVolume volume) {
        return withVolumes(
                find(volume.name()).isEmpty()
                        ? Stream.concat(volumes.stream(), Stream.of(volume)).toList()
                        : volumes.stream()
                                .map(each -> each.name().equals(volume.name()) ? volume : each)
                                .toList());
    }

    public VolumeGroup without(String volume) {
        return withVolumes(
                volumes.stream().filter(each -> !each.name().equals(volume)).toList());
    }

    public VolumeGroup withVolumes(List<LogicalVolume> others) {
        return new VolumeGroup(name, devices, extentBytes, extents, hiddenExtents, assumed, staleSignature, others);
    }

    public VolumeGroup withExtents(long all, long hidden) {
        return new VolumeGroup(name, devices, extentBytes, all, hidden, assumed, staleSignature, volumes);
    }

    public VolumeGroup withStaleSignature(String fileSystem) {
        return new VolumeGroup(name, devices, extentBytes, extents, hiddenExtents, assumed, fileSystem, volumes);
    }
}
