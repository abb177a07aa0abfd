package xlsim.hypervisor.hardware;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.Pages;

/** The SR-IOV capability of a physical function, which says where its virtual functions are and what they have. */
public final class Sriov {
    private static final int CONTROL = 0x08;
    private static final int TOTAL_VFS = 0x0e;
    private static final int NUM_VFS = 0x10;
    private static final int FIRST_OFFSET = 0x14;
    private static final int STRIDE = 0x16;
    private static final int DEVICE_ID = 0x1a;
    private static final int BARS = 0x24;
    private static final long USUAL_BAR_BYTES = 16 << 10;

    private final PciFunction physical;
    private final int at;

    private Sriov(PciFunction physical, int at) {
        this.physical = physical;
        this.at = at;
    }

    /** A function's capability, or null if it has none. */
    public static @Nullable Sriov of(PciFunction function) {
        int at = function.config().findExtended(ConfigSpace.EXTENDED_CAP_SRIOV);
        return at == 0 ? null : new Sriov(function, at);
    }

    /** The addresses of the virtual functions that were enabled when it was dumped. */
    public List<Bdf> addresses() {
        var addresses = new LinkedHashSet<Bdf>();
        int count = (read(CONTROL) & 1) == 0 ? 0 : Math.min(read(NUM_VFS), read(TOTAL_VFS));
        for (int number = 0; number < count; number++) {
            long routingId = (physical.bdf().packed() & 0xffff) + read(FIRST_OFFSET) + (long) number * read(STRIDE);
            if (routingId <= 0xffff && read(FIRST_OFFSET) > 0) {
                addresses.add(new Bdf((physical.bdf().segment() << 16) | (int) routingId));
            }
        }
        return List.copyOf(addresses);
    }

    /** The most virtual functions that it can have. */
    public int total() {
        return read(TOTAL_VFS);
    }

    /** The physical function with some virtual ones enabled. */
    public PciFunction enabling(int count) {
        ByteBuffer config = ByteBuffer.wrap(physical.config().toBytes()).order(ByteOrder.LITTLE_ENDIAN);
        config.putShort(at + CONTROL, (short) (count == 0 ? read(CONTROL) & ~1 : read(CONTROL) | 1))
                .putShort(at + NUM_VFS, (short) count);
        return new PciFunction(
                physical.bdf(),
                physical.id(),
                physical.description(),
                new ConfigSpace(config.array()),
                physical.bars(),
                physical.node(),
                physical.kernelResets());
    }

    /** The vendor and device id of the virtual functions, as a dword. */
    public int id() {
        return (read(DEVICE_ID) << 16) | (physical.id() & 0xffff);
    }

    /** Whether the sizes that {@link #bars} gives are known rather than worked out. */
    public boolean knowsBarSizes() {
        return !EnhancedAllocation.virtualFunctionBars(physical.config()).isEmpty();
    }

    /**
     * The BARs of a virtual function. Those of one number lie end to end, so a size follows from where the next
     * number's begin.
     */
    public List<Bar> bars(int number) {
        List<Bar> first = EnhancedAllocation.virtualFunctionBars(physical.config());
        if (first.isEmpty()) {
            List<Bar> unsized = physical.config().barsAt(at + BARS, 6);
            first = unsized.stream()
                    .map(bar -> bar.withSize(likelySize(bar, unsized)))
                    .toList();
        }
        return first.stream()
                .map(bar -> bar.at(bar.address() + number * bar.size()))
                .toList();
    }

    private long likelySize(Bar bar, List<Bar> all) {
        long room = all.stream()
                .mapToLong(other -> other.address() - bar.address())
                .filter(gap -> gap > 0)
                .min()
                .orElse(Long.MAX_VALUE);
        long most = Math.min(
                Long.highestOneBit(room / Math.max(1, read(TOTAL_VFS))),
                Long.lowestOneBit(bar.address() | USUAL_BAR_BYTES));
        return Math.max(1L << Pages.SHIFT, most);
    }

    private int read(int register) {
        return physical.config().read(at + register, 2);
    }
}
