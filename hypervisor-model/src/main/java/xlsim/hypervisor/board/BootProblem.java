package xlsim.hypervisor.board;

import xlsim.hypervisor.devicetree.TreeNode;

/** Something in a tree that stops Xen's boot.
 *
 * @param path the node at fault
 * @param other the node, the property or the option that it clashes with, or the empty string
 */
public record BootProblem(Cause cause, String path, String other, long given, long limit) {
    public enum Cause {
        NO_CPUS,
        /** The figures are vCPUs. */
        BAD_CPUS,
        NO_MEMORY,
        /** The figures are KiB, as for the next two. */
        OUT_OF_MEMORY,
        NO_ROOM_FOR_KERNEL,
        STATIC_SIZE_DIFFERS,
        STATIC_MEMORY_NOT_RAM,
        STATIC_MEMORY_TAKEN,
        DIRECT_MAP_WITHOUT_STATIC_MEMORY,
        /** The other is the option of Xen's build that is needed. */
        NOT_BUILT_IN,
        NO_KERNEL,
        MODULE_WITHOUT_REG,
        /** The figures are the addresses in its reg and in its name. Xen goes by the first. */
        MODULE_ELSEWHERE,
        MODULE_NOT_IN_RAM,
        MODULES_OVERLAP,
        TOO_MANY_MODULES,
        XENSTORE_WITHOUT_DOM0,
        /** The other is the property. */
        BAD_NUMBER,
        BAD_SVE,
        COLORS_WITHOUT_COLORING,
        COLORS_WITH_STATIC_MEMORY,
        NO_SUCH_POOL,
        POOL_WITHOUT_CPUS,
        CPU_IN_TWO_POOLS,
        CHANNEL_WITHOUT_PEER,
        /** These four are about a node of the guest's partial tree, which is the other. */
        PASSTHROUGH_INCOMPLETE,
        PASSTHROUGH_UNALIGNED,
        PASSTHROUGH_NOT_FREE,
        PASSTHROUGH_WITHOUT_IOMMU
    }

    static BootProblem of(Cause cause, TreeNode node) {
        return of(cause, node, "");
    }

    static BootProblem of(Cause cause, TreeNode node, String other) {
        return new BootProblem(cause, node.path(), other, 0, 0);
    }
}
