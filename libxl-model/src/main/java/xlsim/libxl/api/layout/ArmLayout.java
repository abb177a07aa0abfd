package xlsim.libxl.api.layout;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;

/** The addresses and interrupts that every Arm guest has, as frames. */
public final class ArmLayout {
    /** A guest's RAM fills the first and then the second. */
    public static final List<FrameRange> BANKS =
            List.of(new FrameRange(0x40000, 0x100000), new FrameRange(0x200000, 0x10000000));

    /** Where a guest has nothing of its own, whatever its size. */
    public static final FrameRange UNUSED = new FrameRange(0x10000, 0x20000);

    public static final FrameRange SPECIAL = FrameRange.of(0x39000, 4);
    public static final long CONSOLE_FRAME = 0x39000;
    public static final long STORE_FRAME = 0x39001;
    public static final long UART_FRAME = 0x39003;

    public static final int UART_IRQ = 32;
    public static final int FIRST_VIRTIO_IRQ = 33;
    public static final int MAX_VIRTIO_DEVICES = 11;

    /** What a partial tree calls the guest's GIC. */
    public static final long GIC_PHANDLE = 65000;

    private static final long VIRTIO_BASE = 0x2000000;
    private static final long VIRTIO_BYTES = 0x200;
    private static final long FRAMES_PER_REDISTRIBUTOR = 32;

    /** What a guest has at a fixed place. */
    public enum Part {
        RAM,
        GIC,
        VIRTIO,
        UART,
        GRANT_TABLE,
        RINGS
    }

    private ArmLayout() {}

    public static long virtioAddress(int index) {
        return VIRTIO_BASE + VIRTIO_BYTES * index;
    }

    /** How many of a guest's devices take an address and an interrupt of virtio's. */
    public static int virtioDevices(DomainConfig config) {
        return config.get(DomainConfig.VIRTIOS).size()
                + (int) config.get(DomainConfig.DISKS).stream()
                        .filter(disk -> disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO)
                        .count();
    }

    public static List<FrameRange> ram(long kib) {
        long pages = Overhead.capped(kib) >> 2;
        long low = Math.min(pages, BANKS.get(0).pages());
        return Stream.of(
                        FrameRange.of(BANKS.get(0).start(), low),
                        FrameRange.of(BANKS.get(1).start(), Math.min(pages - low, 1L << 40)))
                .filter(bank -> !bank.isEmpty())
                .toList();
    }

    /** What of a guest's own lies in some of its frames. */
    public static Optional<Part> partIn(FrameRange frames, DomainConfig config) {
        var parts = new LinkedHashMap<FrameRange, Part>();
        ram(config.get(BuildInfo.MAX_MEMKB)).forEach(bank -> parts.put(bank, Part.RAM));
        parts.put(new FrameRange(0x3001, 0x3011), Part.GIC);
        parts.put(FrameRange.of(0x3020, FRAMES_PER_REDISTRIBUTOR * config.get(BuildInfo.MAX_VCPUS)), Part.GIC);
        parts.put(FrameRange.of(0x38000, 0x1000), Part.GRANT_TABLE);
        parts.put(SPECIAL, Part.RINGS);
        if (virtioDevices(config) > 0) {
            parts.put(FrameRange.ofBytes(VIRTIO_BASE, VIRTIO_BYTES * virtioDevices(config)), Part.VIRTIO);
        }
        if (config.get(ArmInfo.VUART) == ArmInfo.Vuart.SBSA_UART) {
            parts.put(FrameRange.of(0x22000, 1), Part.UART);
        }
        return parts.entrySet().stream()
                .filter(part -> !part.getKey().overlap(frames).isEmpty())
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
