package xlsim.libxl.api.failure;

import java.util.List;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;

/**
 * How the processor of a host differs from the one that a guest has booted on.
 *
 * @param lost the features that the guest has been shown, and does not get there
 */
public record CpuMismatch(GuestCpu guest, Cpu host, List<CpuFeature> lost) {
    public CpuMismatch {
        lost = List.copyOf(lost);
    }

    /** Whether the two are of different vendors. */
    public boolean isForeign() {
        return guest.isForeignTo(host);
    }

    /** A failure or a warning that comes of a mismatch. */
    public interface Cause {
        CpuMismatch mismatch();
    }
}
