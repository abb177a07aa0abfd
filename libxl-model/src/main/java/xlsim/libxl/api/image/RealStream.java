package xlsim.libxl.api.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.Counterpart;

/**
 * What the start of a real xl's stream says of where its guest comes from. A stream that ends before it says is taken to be of the
 * oldest release, whose guests any other restores.
 */
record RealStream(Release origin, GuestCpu cpu) {
    /** Where libxc's header has Xen's major and minor numbers, counted from the end of the stream's magic. */
    private static final int RELEASE_OFFSET = 48;

    private static final int RECORD_HEADER_BYTES = 8;
    private static final int CPUID_POLICY = 0x11;

    /** Only a PV guest's word size comes before the policy. */
    private static final int FIRST_RECORDS = 2;

    private static final int MAX_RECORD_BYTES = 1 << 16;

    /** A leaf, a subleaf and four registers. */
    private static final int LEAF_BYTES = 24;

    /** What EBX of leaf 0 holds: the first four letters of the vendor's name. */
    private static final Map<Integer, Cpu.Vendor> VENDORS =
            Map.of(0x756e6547, Cpu.Vendor.INTEL, 0x68747541, Cpu.Vendor.AMD);

    /** Reads what follows the stream's magic, up to the guest's memory. */
    @Counterpart({"read_headers", "handle_x86_cpuid_policy"})
    static RealStream read(InputStream in) throws IOException {
        ByteBuffer headers = take(in, RELEASE_OFFSET + 2 * Integer.BYTES);
        if (headers == null) {
            return new RealStream(Release.OLDEST, GuestCpu.UNKNOWN);
        }
        return new RealStream(
                new Release(headers.getInt(RELEASE_OFFSET), headers.getInt(RELEASE_OFFSET + Integer.BYTES)),
                findCpu(in));
    }

    private static GuestCpu findCpu(InputStream in) throws IOException {
        for (int record = 0; record < FIRST_RECORDS; record++) {
            ByteBuffer header = take(in, RECORD_HEADER_BYTES);
            ByteBuffer body = header == null ? null : take(in, header.getInt(Integer.BYTES));
            if (header == null || body == null) {
                break;
            }
            if (header.getInt(0) == CPUID_POLICY) {
                return cpuOf(body);
            }
        }
        return GuestCpu.UNKNOWN;
    }

    private static GuestCpu cpuOf(ByteBuffer leaves) {
        Cpu.Vendor vendor = Cpu.Vendor.UNKNOWN;
        var words = new ArrayList<>(Collections.nCopies(CpuFeature.Word.values().length, 0));
        while (leaves.remaining() >= LEAF_BYTES) {
            long leaf = Integer.toUnsignedLong(leaves.getInt());
            long subleaf = Integer.toUnsignedLong(leaves.getInt());
            List<Integer> registers = List.of(leaves.getInt(), leaves.getInt(), leaves.getInt(), leaves.getInt());
            vendor = leaf == 0 ? VENDORS.getOrDefault(registers.get(1), Cpu.Vendor.UNKNOWN) : vendor;
            for (CpuFeature.Word word : CpuFeature.Word.values()) {
                if (word.isIn(leaf, subleaf)) {
                    words.set(word.place(), registers.get(word.register()));
                }
            }
        }
        return new GuestCpu(vendor, new Cpu(words));
    }

    /** The next bytes, or null if there are not that many, or too many for anything but memory. */
    private static @Nullable ByteBuffer take(InputStream in, int count) throws IOException {
        if (count < 0 || count > MAX_RECORD_BYTES) {
            return null;
        }
        byte[] bytes = in.readNBytes(count);
        return bytes.length < count ? null : ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
