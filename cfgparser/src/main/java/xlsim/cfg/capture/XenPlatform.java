package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import xlsim.cfg.syntax.Paste;
import xlsim.cfg.syntax.Tokens;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.Scheduler;
import xlsim.libxl.api.hostspec.BuiltInInfo;

/** Works out a host's release of Xen and its capabilities, and fills in the lines that its {@code xl info} lacks. */
final class XenPlatform {

    private final InfoDump info;
    private final BootFacts log;
    private final List<String> assumptions;
    private final boolean arm;

    XenPlatform(InfoDump info, BootFacts log, List<String> assumptions) {
        this.info = info;
        this.log = log;
        this.assumptions = assumptions;
        arm = Architecture.of(machine()).isArm();
    }

    Platform describe(Topology topology, long totalPages, List<E820Entry> memoryMap, long bootSeconds) {
        Release release = release();
        var facts = new LinkedHashMap<>(BuiltInInfo.of(topology, "imported", ""));
        facts.putAll(defaults(release));
        facts.replaceAll((name, fallback) -> info.fields().getOrDefault(name, fallback));
        Scheduler usual = release.has(Change.CREDIT2_BY_DEFAULT) ? Scheduler.CREDIT2 : Scheduler.CREDIT;
        String named = info.fields().getOrDefault("xen_scheduler", usual.label());
        if (Scheduler.named(named).isEmpty()) {
            assumptions.add("the scheduler " + Paste.excerpt(named) + " is not modelled, so it is " + usual.label());
        }
        Platform platform = Platform.of(
                release.nearestKnown(),
                facts,
                Scheduler.named(named).orElse(usual),
                totalPages,
                memoryMap,
                bootSeconds);
        if (!release.has(Change.PAGING_CAPS) && !arm) {
            var capabilities = new LinkedHashSet<>(platform.capabilities());
            capabilities.removeAll(log.lacking());
            platform = platform.withCapabilities(capabilities);
        }
        noteGuesses(platform, release);
        return platform;
    }

    /** A dump without its machine may still show an Arm by the guests that it can run. */
    private String machine() {
        String guests = info.fields().getOrDefault("xen_caps", "");
        String shown = guests.contains("armv7") ? "armv7l" : "x86_64";
        return info.fields().getOrDefault("machine", guests.contains("aarch64") ? "aarch64" : shown);
    }

    private Release release() {
        List<String> version = Tokens.split(info.fields().getOrDefault("xen_version", ""), ".-");
        String major = info.fields().getOrDefault("xen_major", version.isEmpty() ? "4" : version.get(0));
        String minor = info.fields().getOrDefault("xen_minor", version.size() < 2 ? "" : version.get(1));
        if (major.matches("\\d{1,3}") && minor.matches("\\d{1,3}")) {
            return new Release(Integer.parseInt(major), Integer.parseInt(minor));
        }
        List<String> words = Tokens.split(info.fields().getOrDefault("virt_caps", "pv"), " ");
        boolean old = !words.contains("pv") && !words.contains("hap") && !words.contains("shadow");
        Release assumed = old ? Change.PV_CAPS.release().previous() : Release.DEFAULT;
        assumptions.add("the dumps name no release of Xen, so it is " + assumed
                + (old ? ", the last that printed such a virt_caps" : ""));
        return assumed;
    }

    /** What stands for a line that the dumps lack, where that of a built-in host would be wrong. */
    private Map<String, String> defaults(Release release) {
        var defaults = new LinkedHashMap<String, String>();
        defaults.put("machine", machine());
        defaults.put("xen_major", Integer.toString(release.major()));
        defaults.put("xen_minor", Integer.toString(release.minor()));
        defaults.put("xen_version", release + info.fields().getOrDefault("xen_extra", ".0"));
        if (arm) {
            defaults.putAll(BuiltInInfo.ofArm(Architecture.of(machine()), log.showsIommu()));
            return defaults;
        }
        defaults.put("hw_caps", release.has(Change.HW_CAPS_ORDER) ? BuiltInInfo.NO_HW_CAPS : "");
        Set<HostCapability> likely = likelyCapabilities();
        defaults.put("virt_caps", HostCapability.words(likely));
        boolean hvm = info.fields().containsKey("virt_caps")
                ? Tokens.split(info.fields().getOrDefault("virt_caps", ""), " ").contains("hvm")
                : likely.contains(HostCapability.HVM);
        if (!hvm) {
            defaults.put("xen_caps", "xen-3.0-x86_64 ");
        }
        return defaults;
    }

    /** Those of a usual server, less what {@code xen_caps} and the log rule out. */
    private Set<HostCapability> likelyCapabilities() {
        var likely = EnumSet.complementOf(EnumSet.of(HostCapability.VMTRACE, HostCapability.VPMU));
        likely.removeAll(log.lacking());
        String guests = info.fields().getOrDefault("xen_caps", "xen- hvm-");
        if (!guests.contains("hvm-")) {
            likely.removeAll(List.of(HostCapability.HVM, HostCapability.HVM_DIRECTIO, HostCapability.HAP));
        }
        if (!guests.contains("xen-")) {
            likely.removeAll(List.of(HostCapability.PV, HostCapability.PV_DIRECTIO));
        }
        if (!likely.contains(HostCapability.HAP) || !likely.contains(HostCapability.HVM_DIRECTIO)) {
            likely.remove(HostCapability.IOMMU_HAP_PT_SHARE);
        }
        return likely;
    }

    private void noteGuesses(Platform platform, Release release) {
        if (!release.equals(platform.release())) {
            assumptions.add("the host runs Xen " + release + ", and is treated as " + platform.release() + ", the "
                    + (release.isBefore(Release.OLDEST) ? "oldest" : "newest") + " that xlsim knows");
        }
        if (arm) {
            return;
        }
        if (!info.fields().containsKey("virt_caps")) {
            assumptions.add(
                    "there is no virt_caps line of `xl info`, so the host is taken to have " + summary(platform));
        } else if (!release.has(Change.PAGING_CAPS) && platform.has(HostCapability.HVM)) {
            assumptions.add("the virt_caps of Xen " + release
                    + " leaves some capabilities out, so the host is taken to have " + summary(platform));
        }
        if (!platform.has(HostCapability.HVM)) {
            assumptions.add("the host has no VT-x or AMD-V, or they are turned off, so it runs only PV guests");
        } else if (!platform.has(HostCapability.NESTED_VIRT) && release.has(Change.NESTING_CHECK)) {
            assumptions.add("hw_caps shows a CPU without XSAVE, so nestedhvm=1 is refused");
        }
    }

    private static String summary(Platform platform) {
        var has = new ArrayList<String>();
        has.add(platform.has(HostCapability.PV) ? "PV" : "no PV");
        has.add(platform.has(HostCapability.HVM) ? "HVM" : "no HVM");
        has.add(platform.has(HostCapability.HAP) ? "HAP" : "no HAP");
        has.add("shadow paging");
        has.add(platform.hasIommu() ? "an IOMMU" : "no IOMMU");
        return Notes.listed(has);
    }
}
