package xlsim.libxl.api.fleet;

import java.util.List;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.packing.Verdict;

/**
 * Steps that have succeeded, in their order, on copies of the hosts.
 *
 * @param stranded the guests for which there are none
 * @param verdict whether a plan for all guests exists
 */
public record Plan(List<Step> steps, List<Stranded> stranded, Verdict verdict) {
    /** One thing to do. */
    public sealed interface Step {
        /** The host to do it on. */
        String host();

        /** What the step warned of and assumed. */
        default List<Notice> notices() {
            return List.of();
        }
    }

    /**
     * A migration.
     *
     * @param operand what names the guest to xl: its name, unless that would be taken for an id
     */
    public record Migrate(String host, String operand, String target, List<Notice> notices) implements Step {
        public Migrate {
            notices = List.copyOf(notices);
        }
    }

    public record Create(String host, String guest, List<Notice> notices) implements Step {
        public Create {
            notices = List.copyOf(notices);
        }
    }

    /** An empty host is taken down, and comes back. */
    public record Down(String host) implements Step {}

    /**
     * A guest that the plan has no place for.
     *
     * @param host where it is, or the empty string for a new one
     */
    public record Stranded(String name, String host, Obstacle obstacle) {}

    public Plan {
        steps = List.copyOf(steps);
        stranded = List.copyOf(stranded);
    }

    public boolean isComplete() {
        return stranded.isEmpty();
    }
}
