package xlsim.libxl.api.failure;

/**
 * Why LVM, dom0's kernel or one of its tools refuses to change a volume, a mount or an interface.
 *
 * @param subject the group, volume, path or interface that it is about
 * @param detail what {@link Cause} says, or the empty string
 */
public record ProvisionFailure(Cause cause, String subject, String detail, long wanted, long available) {
    public enum Cause {
        NO_GROUP,
        GROUP_EXISTS,
        /** The detail is the group that has it. */
        DEVICE_IN_GROUP,
        /** The subject is the group and the detail the volume, as for the next two. */
        NO_VOLUME,
        VOLUME_EXISTS,
        NOT_A_POOL,
        /** The figures are extents. */
        NO_ROOM,
        SNAPSHOT_OF_SNAPSHOT,
        NOT_A_SNAPSHOT,
        ORIGIN_IS_ACTIVE,
        /** The detail is the guest. */
        HELD_BY_GUEST,
        /** The detail is the mount point. */
        MOUNTED,
        NO_DEVICE,
        READ_ONLY,
        /** The detail is what it has instead, or the empty string. */
        NO_FILE_SYSTEM,
        NOT_MOUNTED,
        /** The detail is a mount point under it. */
        MOUNT_IS_BUSY,
        LOOP_IS_BUSY,
        LOOP_IS_FREE,
        NO_LINK,
        LINK_EXISTS,
        /** The kernel has no such operation for an interface of its kind. */
        NOT_SUPPORTED,
        BRIDGE_IN_BRIDGE
    }

    public ProvisionFailure(Cause cause, String subject, String detail) {
        this(cause, subject, detail, 0, 0);
    }
}
