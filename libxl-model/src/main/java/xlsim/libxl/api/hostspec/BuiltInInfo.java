package xlsim.libxl.api.hostspec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.Pages;

/** What a made-up host says about itself in {@code xl info} and {@code xl dmesg}. */
public final class BuiltInInfo {
    /** The {@code hw_caps} of an Arm, and of an x86 whose processor is not known. */
    public static final String NO_HW_CAPS = "00000000" + ":00000000".repeat(7);

    private BuiltInInfo() {}

    /** The fixed fields of {@code xl info}. */
    public static Map<String, String> of(Topology topology, String hostName, String commandLine) {
        var sockets = new HashSet<Integer>();

        for (Topology.Cpu cpu : topology.cpus()) {
            sockets.add(cpu.socket());
        }
        int cores = topology.countCores(topology.allCpuSlots());
        var info = new LinkedHashMap<String, String>();
        info.put("host", hostName);
        info.put("release", "6.12.0-xlsim");
        info.put("version", "#1 SMP PREEMPT_DYNAMIC");
        info.put("machine", "x86_64");
        info.put("cores_per_socket", Integer.toString(cores / sockets.size()));
        info.put("threads_per_core", Integer.toString(topology.cpus().size() / cores));
        info.put("cpu_mhz", "2400.000");
        info.put("hw_caps", "bfebfbff:77fef3ff:2c100800:00000121:0000000f:d19ffffb:00000008:00000100");
        info.put("virt_caps", "pv hvm hvm_directio pv_directio hap shadow iommu_hap_pt_share gnttab-v1 gnttab-v2");
        info.put("xen_major", Integer.toString(Release.DEFAULT.major()));
        info.put("xen_minor", Integer.toString(Release.DEFAULT.minor()));
        info.put("xen_extra", ".0");
        info.put("xen_version", Release.DEFAULT + ".0");
        info.put("xen_caps", "xen-3.0-x86_64 hvm-3.0-x86_32 hvm-3.0-x86_32p hvm-3.0-x86_64 ");
        info.put("xen_pagesize", "4096");
        info.put("platform_params", "virt_start=0xffff800000000000");
        info.put("xen_changeset", "");
        info.put("xen_commandline", commandLine);
        info.put("cc_compiler", "none (xlsim)");
        info.put("cc_compile_by", "xlsim");
        info.put("cc_compile_domain", "[unknown]");
        info.put("cc_compile_date", "Thu Jan  1 00:00:00 UTC 1970");
        info.put("build_id", "");
        return Collections.unmodifiableMap(info);
    }

    /** The fields that differ on an Arm host. */
    public static Map<String, String> ofArm(Architecture architecture, boolean hasIommu) {
        boolean is64 = architecture == Architecture.ARM64;
        var info = new LinkedHashMap<String, String>();
        info.put("machine", is64 ? "aarch64" : "armv7l");
        info.put("hw_caps", NO_HW_CAPS);
        info.put("virt_caps", (hasIommu ? "hvm hvm_directio hap iommu_hap_pt_share" : "hvm hap") + " vpmu gnttab-v1");
        info.put("arm_sve_vector_length", "0");
        info.put("xen_caps", (is64 ? "xen-3.0-aarch64 " : "") + "xen-3.0-armv7l ");
        info.put("platform_params", "virt_start=0x0");
        return Collections.unmodifiableMap(info);
    }

    /** The fields as another release prints them. */
    static Map<String, String> forRelease(Map<String, String> fields, Release release) {
        var info = new LinkedHashMap<>(fields);
        info.put("xen_minor", Integer.toString(release.minor()));
        info.put("xen_version", release + ".0");
        if (!release.has(Change.GRANT_CAPS)) {
            info.computeIfPresent("virt_caps", (name, words) -> words.replace(" gnttab-v1 gnttab-v2", ""));
        }
        return Collections.unmodifiableMap(info);
    }

    /** The lines of Xen's boot log that describe the machine, in the form that an import reads. */
    public static String bootLog(Topology topology, Platform platform) {
        var lines = new ArrayList<String>();
        lines.add("Xen version " + platform.info().field("xen_version") + " (modelled by xlsim)");
        lines.add("Command line: " + platform.bootOptions());
        lines.add("Xen-e820 RAM map:");
        for (E820Entry entry : platform.memoryMap()) {
            lines.add(" " + span(entry) + (entry.type() == E820Entry.Type.RAM ? " (usable)" : " (reserved)"));
        }
        long pages = platform.totalPages();
        lines.add("System RAM: " + Pages.toMib(pages) + "MB (" + Pages.toKib(pages) + "kB)");
        for (int node = 0; node < topology.nodes().size(); node++) {
            for (FrameRange ram : topology.nodes().get(node).ram()) {
                lines.add("NUMA: Node " + node + " PXM " + node + " " + span(E820Entry.of(ram, E820Entry.Type.RAM)));
            }
        }
        lines.add("Domain heap initialised"
                + (topology.dmaBits() == 0 ? "" : " DMA width " + topology.dmaBits() + " bits"));
        lines.add("Brought up " + topology.onlineCpus().size() + " CPUs");
        return "(XEN) " + String.join("\n(XEN) ", lines) + "\n";
    }

    private static String span(E820Entry entry) {
        return "[" + HexFormat.of().toHexDigits(entry.start()) + ", "
                + HexFormat.of().toHexDigits(entry.end() - 1) + "]";
    }
}
