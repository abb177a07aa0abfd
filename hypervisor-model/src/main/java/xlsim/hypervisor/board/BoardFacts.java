package xlsim.hypervisor.board;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import xlsim.hypervisor.value.FrameRange;

/** What is known of an Arm host beside its tree, from Xen's log and the options of its build.
 *
 * @param gicVersion 2 or 3, or 0 if it is not known
 * @param offersV2 whether a guest can have a GICv2
 * @param lines how many interrupts the GIC has, or 0
 * @param silo whether Xen's policy forbids channels between two guests
 * @param ram empty if it is not known
 * @param build the options that Xen was built with, without CONFIG_; empty if they are not known
 */
public record BoardFacts(
        int gicVersion, boolean offersV2, int lines, Tee tee, boolean silo, List<FrameRange> ram, Set<String> build) {
    public static final BoardFacts UNKNOWN = new BoardFacts(0, false, 0, Tee.UNKNOWN, false, List.of(), Set.of());

    /** The trusted execution environment that Xen lets guests call. */
    public enum Tee {
        UNKNOWN,
        NONE,
        OPTEE,
        FFA
    }

    public BoardFacts {
        ram = List.copyOf(ram);
        build = Collections.unmodifiableSet(new TreeSet<>(build));
    }

    /** Whether Xen is known to be built without an option. */
    public boolean lacks(String option) {
        return !build.isEmpty() && !build.contains(option);
    }
}
