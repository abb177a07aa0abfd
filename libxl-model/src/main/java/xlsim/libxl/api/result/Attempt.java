package xlsim.libxl.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.Notice;

/**
 * What came of bringing a guest onto a scratch host.
 *
 * @param domid its id there, unless it failed
 */
public record Attempt(int domid, @Nullable Failure failure, List<Notice> notices) {
    public Attempt {
        notices = List.copyOf(notices);
    }
}
