package xlsim.hypervisor.hardware;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;

/**
 * What is known of a host's processors, which is what {@code hw_caps} in {@code xl info} shows.
 *
 * @param words the registers of CPUID that Xen reports, in the order of its feature sets; empty if they are unknown
 */
public record Cpu(List<Integer> words) {
    public static final Cpu UNKNOWN = new Cpu(List.of());

    /** Where {@code hw_caps} had the first four words before it took their present order. */
    private static final int[] OLD_PLACES = {0, 4, 1, 6};

    public enum Vendor {
        INTEL,
        AMD,
        UNKNOWN
    }

    public Cpu {
        words = List.copyOf(words);
    }

    /** The processor of a {@code hw_caps} line, as some release prints it. */
    static Cpu of(String hwCaps, Release release) {
        var words = new ArrayList<Integer>();
        for (String word : hwCaps.strip().split(":", -1)) {
            if (word.length() != 8 || !isHex(word)) {
                return UNKNOWN;
            }
            words.add(HexFormat.fromHexDigits(word));
        }
        // Zeros stand for a line that the dumps did not have.
        if (Collections.frequency(words, 0) == words.size()) {
            return UNKNOWN;
        }
        if (release.has(Change.HW_CAPS_ORDER)) {
            return new Cpu(words);
        }
        var reordered = new ArrayList<Integer>();
        for (int i = 0; i < OLD_PLACES.length && OLD_PLACES[i] < words.size(); i++) {
            reordered.add(words.get(OLD_PLACES[i]));
        }
        return new Cpu(reordered);
    }

    public boolean isKnown() {
        return !words.isEmpty();
    }

    /** Whether it is known to have a feature. */
    public boolean has(CpuFeature feature) {
        return feature.word().place() < words.size()
                && (words.get(feature.word().place()) >>> feature.bit() & 1) != 0;
    }

    /** Whether it is known not to have a feature. */
    public boolean lacks(CpuFeature feature) {
        return feature.word().place() < words.size() && !has(feature);
    }

    /** Xen does not report the maker, but each has features that the other lacks. */
    public Vendor vendor() {
        if (has(CpuFeature.SVM) || has(CpuFeature.SSE4A)) {
            return Vendor.AMD;
        }
        return has(CpuFeature.VMX) || has(CpuFeature.SEP) ? Vendor.INTEL : Vendor.UNKNOWN;
    }

    private static boolean isHex(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (!HexFormat.isHexDigit(word.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
