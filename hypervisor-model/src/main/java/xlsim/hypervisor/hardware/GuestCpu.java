package xlsim.hypervisor.hardware;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import xlsim.hypervisor.value.Counterpart;

/**
 * The processor that a guest found when it booted. Its software relies on that for as long as it runs, wherever it goes.
 *
 * @param shown the features that it was shown
 */
@Counterpart("recalculate_cpuid_policy")
public record GuestCpu(Cpu.Vendor vendor, Cpu shown) {
    public static final GuestCpu UNKNOWN = new GuestCpu(Cpu.Vendor.UNKNOWN, Cpu.UNKNOWN);

    /** A guest that has booted has turned these on in XCR0, and Xen loads no saved state of one that it does not offer. */
    private static final Set<CpuFeature> IN_XCR0 =
            Set.of(CpuFeature.XSAVE, CpuFeature.AVX, CpuFeature.MPX, CpuFeature.AVX512F, CpuFeature.PKU);

    /** The same for CR4, which Xen checks unless the guest is PV. */
    private static final Set<CpuFeature> IN_CR4 =
            Set.of(CpuFeature.PCID, CpuFeature.FSGSBASE, CpuFeature.SMEP, CpuFeature.SMAP, CpuFeature.UMIP);

    /** The kinds of guest that Xen offers different features to. */
    public enum Kind {
        PV,
        SHADOW,
        HAP,
        NESTED
    }

    /**
     * What a guest is shown that boots on a host.
     *
     * @param wishes the features that its {@code cpuid=} asks for, or with false hides
     */
    public static GuestCpu bootedOn(Cpu host, Kind kind, Map<CpuFeature, Boolean> wishes) {
        var shown = EnumSet.noneOf(CpuFeature.class);
        var words = new ArrayList<>(Collections.nCopies(host.words().size(), 0));
        for (CpuFeature feature : CpuFeature.values()) {
            if (host.has(feature)
                    && mayHave(kind, feature)
                    && shown.containsAll(feature.needs())
                    && wishes.getOrDefault(feature, feature.offer() != CpuFeature.Offer.IF_ASKED)) {
                shown.add(feature);
                int place = feature.word().place();
                words.set(place, words.get(place) | 1 << feature.bit());
            }
        }
        return new GuestCpu(host.vendor(), new Cpu(words));
    }

    /** The features that a guest may be shown on one of some hosts, and would lose on another. */
    public static List<CpuFeature> unevenAmong(Collection<Cpu> hosts) {
        List<Cpu> different = hosts.stream().distinct().toList();
        return different.stream()
                .map(host -> bootedOn(host, Kind.HAP, Map.of()))
                .flatMap(guest -> different.stream().flatMap(host -> guest.lostOn(host, Kind.HAP).stream()))
                .distinct()
                .sorted()
                .toList();
    }

    /** The fewest of some features that a {@code cpuid=} must hide for Xen to hide them all. */
    public static List<CpuFeature> rootsOf(Collection<CpuFeature> features) {
        return features.stream()
                .filter(feature -> Collections.disjoint(feature.needs(), features))
                .distinct()
                .sorted()
                .toList();
    }

    /** The features that it was shown, and is known not to get on a host. */
    public List<CpuFeature> lostOn(Cpu host, Kind kind) {
        var lost = new ArrayList<CpuFeature>();
        for (CpuFeature feature : CpuFeature.values()) {
            if (feature.offer() != CpuFeature.Offer.NEVER
                    && shown.has(feature)
                    && (host.lacks(feature)
                            || !mayHave(kind, feature)
                            || !Collections.disjoint(feature.needs(), lost))) {
                lost.add(feature);
            }
        }
        return List.copyOf(lost);
    }

    /** Whether a host is known to be of another make. */
    public boolean isForeignTo(Cpu host) {
        return vendor != Cpu.Vendor.UNKNOWN && host.vendor() != Cpu.Vendor.UNKNOWN && vendor != host.vendor();
    }

    /** Whether Xen sees in the saved registers of a guest that has booted that it uses a feature. */
    @Counterpart({"validate_xstate", "hvm_cr4_guest_valid_bits"})
    public static boolean showsInRegisters(CpuFeature feature, Kind kind) {
        return IN_XCR0.contains(feature) || (kind != Kind.PV && IN_CR4.contains(feature));
    }

    private static boolean mayHave(Kind kind, CpuFeature feature) {
        return switch (feature.offer()) {
            case ALWAYS -> true;
            case IF_ASKED -> kind != Kind.PV || feature != CpuFeature.MPX;
            case UNLESS_PV -> kind != Kind.PV;
            case WITH_HAP -> kind == Kind.HAP || kind == Kind.NESTED;
            case IF_NESTED -> kind == Kind.NESTED;
            case NEVER -> false;
        };
    }
}
