package xlsim.hypervisor.devicetree;

import xlsim.hypervisor.value.FrameRange;

/** Some bytes of the CPU's address space. */
public record Region(long start, long size) {
    /** No Arm CPU has wider addresses. */
    private static final long LIMIT = 1L << 56;

    /** Whether a CPU can have it, so that sums of its figures are safe. */
    public boolean isPossible() {
        return start >= 0 && size > 0 && start < LIMIT && size <= LIMIT - start;
    }

    public long end() {
        return start + size;
    }

    public FrameRange frames() {
        return FrameRange.ofBytes(start, size);
    }

    public boolean overlaps(Region other) {
        return start < other.end() && other.start < end();
    }
}
