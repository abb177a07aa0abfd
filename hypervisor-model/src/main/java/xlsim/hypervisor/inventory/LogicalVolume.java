package xlsim.hypervisor.inventory;

import java.util.List;

/**
 * A volume of LVM's.
 *
 * @param extents its size; for a snapshot, the room that it has for changes
 * @param origin what it is a snapshot of, or the empty string
 * @param pool the pool of a thin volume, or the empty string
 * @param minor its number in the device mapper
 * @param fileSystem what blkid calls its contents, or {@link #BLANK} or {@link #UNKNOWN}
 */
public record LogicalVolume(
        String name,
        Kind kind,
        long extents,
        String origin,
        String pool,
        int minor,
        boolean active,
        boolean writable,
        String fileSystem,
        List<String> tags) {
    public static final String BLANK = "";
    public static final String UNKNOWN = "?";

    public enum Kind {
        LINEAR,
        SNAPSHOT,
        THIN_POOL,
        /** It takes its room from a pool. So does a thin snapshot. */
        THIN
    }

    public LogicalVolume {
        tags = List.copyOf(tags);
    }

    /** An active volume that may be written, and that has no number yet. */
    public static LogicalVolume of(String name, Kind kind, long extents, String fileSystem) {
        return new LogicalVolume(name, kind, extents, "", "", -1, true, true, fileSystem, List.of());
    }

    /** Whether it has a file in /dev. */
    public boolean hasDevice() {
        return active && kind != Kind.THIN_POOL;
    }

    /** The device mapper's own path for it, which its names are links to. */
    public String node() {
        return "/dev/dm-" + minor;
    }

    public LogicalVolume withName(String other) {
        return new LogicalVolume(other, kind, extents, origin, pool, minor, active, writable, fileSystem, tags);
    }

    public LogicalVolume withExtents(long count) {
        return new LogicalVolume(name, kind, count, origin, pool, minor, active, writable, fileSystem, tags);
    }

    public LogicalVolume withOriginAndPool(String otherOrigin, String otherPool) {
        return new LogicalVolume(
                name, kind, extents, otherOrigin, otherPool, minor, active, writable, fileSystem, tags);
    }

    public LogicalVolume withMinor(int number) {
        return new LogicalVolume(name, kind, extents, origin, pool, number, active, writable, fileSystem, tags);
    }

    public LogicalVolume withActive(boolean isActive) {
        return new LogicalVolume(name, kind, extents, origin, pool, minor, isActive, writable, fileSystem, tags);
    }

    public LogicalVolume withWritable(boolean isWritable) {
        return new LogicalVolume(name, kind, extents, origin, pool, minor, active, isWritable, fileSystem, tags);
    }

    public LogicalVolume withFileSystem(String type) {
        return new LogicalVolume(name, kind, extents, origin, pool, minor, active, writable, type, tags);
    }

    public LogicalVolume withTags(List<String> others) {
        return new LogicalVolume(name, kind, extents, origin, pool, minor, active, writable, fileSystem, others);
    }
}
