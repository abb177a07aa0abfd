package xlsim.hypervisor.hardware;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What a host's CPUs, IOMMU and build of Xen can do. */
public enum HostCapability {
    PV("pv"),
    HVM("hvm"),
    HVM_DIRECTIO("hvm_directio"),
    PV_DIRECTIO("pv_directio"),
    HAP("hap"),
    SHADOW("shadow"),
    IOMMU_HAP_PT_SHARE("iommu_hap_pt_share"),
    VMTRACE("vmtrace"),
    VPMU("vpmu"),
    GNTTAB_V1("gnttab-v1"),
    GNTTAB_V2("gnttab-v2"),
    /** Guests can run hypervisors. {@code xl info} has no word for it. */
    NESTED_VIRT(null);

    private final @Nullable String word;

    HostCapability(@Nullable String word) {
        this.word = word;
    }

    /** Some capabilities as the {@code virt_caps} line of {@code xl info} has them. */
    public static String words(Set<HostCapability> capabilities) {
        var words = new StringJoiner(" ");
        for (HostCapability capability : values()) {
            if (capability.word != null && capabilities.contains(capability)) {
                words.add(capability.word);
            }
        }
        return words.toString();
    }

    /** The capabilities that the {@code xl info} of a release shows, with those that it had no word for yet. */
    static Set<HostCapability> parse(XenInfo info) {
        Release release = info.reportedRelease();
        var found = EnumSet.noneOf(HostCapability.class);
        List<String> words = List.of(info.field("virt_caps").split(" ", -1));
        for (HostCapability capability : values()) {
            if (capability.word != null && words.contains(capability.word)) {
                found.add(capability);
            }
        }
        boolean arm = info.architecture().isArm();
        if (arm || !release.has(Change.PAGING_CAPS)) {
            found.addAll(arm ? List.of(HVM, HAP) : unnamedOnX86(found, info.field("xen_caps"), release));
        }
        if (!release.has(Change.GRANT_CAPS)) {
            found.addAll(arm ? List.of(GNTTAB_V1) : List.of(GNTTAB_V1, GNTTAB_V2));
        }
        // This is a guess: nesting is taken to work unless the CPU lacks XSAVE.
        if (!arm && !info.cpu().lacks(CpuFeature.XSAVE)) {
            found.add(NESTED_VIRT);
        }
        return Collections.unmodifiableSet(found);
    }

    /** {@code xen_caps} names the guests that a host runs. Nothing says how it pages them, so it is taken to do both. */
    private static Set<HostCapability> unnamedOnX86(Set<HostCapability> named, String xenCaps, Release release) {
        var found = EnumSet.of(SHADOW);
        if (named.contains(HVM) || xenCaps.contains("hvm-")) {
            found.addAll(List.of(HVM, HAP));
        }
        if (!release.has(Change.PV_CAPS) && xenCaps.contains("xen-")) {
            found.addAll(named.contains(HVM_DIRECTIO) ? List.of(PV, PV_DIRECTIO) : List.of(PV));
        }
        return found;
    }
}
