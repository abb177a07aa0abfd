package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.Pages;

/** Finds in Xen's log what {@code xl info} would say. */
final class BootFacts {
    static final Pattern CPUS = line("Brought up (\\d{1,5}) CPUs");

    private static final Pattern POSSIBLE_CPUS =
            line("SMP: Allowing (\\d{1,5}) CPUs(?: \\((\\d{1,5}) hotplug CPUs\\))?");
    private static final Pattern VERSION = line("Xen version (\\d{1,2})\\.(\\d{1,2})(\\S*).*");
    private static final Pattern BUILDER = line("Xen version .*?\\(([^\\s()@]*)@([^\\s()]*)\\).*");
    private static final Pattern COMMAND_LINE = line("Command line:(.*)");
    private static final Pattern RAM = line("System RAM: (\\d{1,10})MB.*");
    private static final Pattern ARM_BANK = line("RAM: 0{0,15}([0-9a-f]{1,13}) - 0{0,15}([0-9a-f]{1,13})");
    private static final Pattern ARM_32 = line("(?:32-bit Execution:|Processor: [0-9a-f]+: \").*");
    private static final Pattern ARM_64 = line("64-bit Execution:.*");
    private static final Pattern SCHEDULER = line("Using scheduler: .*\\((\\w+)\\)");
    private static final Pattern MHZ = line("Detected ([\\d.]{1,12}) MHz processor.*");
    private static final Pattern ONE_NODE = line("(?:No NUMA configuration found|NUMA turned off|Faking a node at).*");
    private static final Pattern DOM0_VCPUS = line("Dom0 has maximum (\\d{1,4}) VCPUs");
    private static final Pattern TIMER = line("Platform timer is .*");
    private static final Pattern HVM = line("HVM: (?:VMX|SVM) enabled");
    private static final Pattern NO_HVM = line(".*(?:VMX|SVM)(?: Extension is)? disabled (?:by|in) BIOS.*");
    private static final Pattern NO_HAP =
            line("HVM: Hardware Assisted Paging (?:\\(HAP\\) )?(?:not detected|detected but disabled).*");
    private static final Pattern NO_IOMMU = line("I/O virtualisation disabled");

    private static final Pattern IOMMU = line("I/O virtualisation enabled");

    private final Dump dump;
    private final Map<String, String> fields = new LinkedHashMap<>();

    BootFacts(BootLog log) {
        dump = BootLog.ownLines(log.dump());
        dump.first(VERSION).ifPresent(version -> {
            fields.put("xen_major", version.group(1));
            fields.put("xen_minor", version.group(2));
            fields.put("xen_extra", version.group(3));
        });
        take(BUILDER, 1, "cc_compile_by");
        take(BUILDER, 2, "cc_compile_domain");
        take(COMMAND_LINE, 1, "xen_commandline");
        take(SCHEDULER, 1, "xen_scheduler");
        take(MHZ, 1, "cpu_mhz");
        dump.first(POSSIBLE_CPUS).ifPresent(possible -> fields.put("nr_cpus", Integer.toString(present(possible))));
        take(CPUS, 1, "nr_cpus");
        readArm();
        take(RAM, 1, "total_memory");
        if (dump.has(ONE_NODE)) {
            fields.put("nr_nodes", "1");
        } else if (!log.nodeSpans().isEmpty()) {
            int last = log.nodeSpans().keySet().stream().max(Integer::compare).orElseThrow();
            fields.put("nr_nodes", Integer.toString(last + 1));
        }
    }

    /** The fields of {@code xl info} that the log gives. */
    Map<String, String> fields() {
        return Map.copyOf(fields);
    }

    /** The lines that the log would need to make a host by itself. */
    List<String> missingLines() {
        var missing = new ArrayList<String>();
        if (!fields.containsKey("total_memory")) {
            missing.add("\"System RAM\"");
        }
        if (!fields.containsKey("nr_cpus")) {
            missing.add("\"Brought up N CPUs\"");
        }
        return missing;
    }

    boolean showsIommu() {
        return dump.has(IOMMU);
    }

    OptionalInt dom0Vcpus() {
        return dump.first(DOM0_VCPUS).stream()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .findFirst();
    }

    /** The capabilities that the log shows the host to be without. */
    Set<HostCapability> lacking() {
        var lacking = EnumSet.noneOf(HostCapability.class);
        // Xen on x86 reports HVM between its timer and its CPUs, so only a log with both can be said to lack it.
        if (!dump.has(HVM) && (dump.has(NO_HVM) || (dump.has(TIMER) && dump.has(CPUS)))) {
            lacking.addAll(List.of(HostCapability.HVM, HostCapability.HVM_DIRECTIO, HostCapability.HAP));
        }
        if (dump.has(NO_HAP)) {
            lacking.add(HostCapability.HAP);
        }
        if (dump.has(NO_IOMMU)) {
            lacking.addAll(List.of(HostCapability.HVM_DIRECTIO, HostCapability.PV_DIRECTIO));
        }
        return lacking;
    }

    /** Xen on Arm lists its banks of RAM, each with its last byte, and gives no total. */
    List<FrameRange> armRam() {
        var ram = new FrameSet();
        for (Matcher bank : dump.matching(ARM_BANK)) {
            long start = Long.parseLong(bank.group(1), 16) >> Pages.SHIFT;
            long end = (Long.parseLong(bank.group(2), 16) + 1) >> Pages.SHIFT;
            if (start < end) {
                ram.remove(new FrameRange(start, end));
                ram.addAll(List.of(new FrameRange(start, end)));
            }
        }
        return ram.ranges();
    }

    private void readArm() {
        long pages = FrameRange.total(armRam());
        if (pages > 0) {
            fields.put("total_memory", Long.toString(Pages.toMib(pages)));
        }
        if (pages > 0 || dump.has(ARM_32) || dump.has(ARM_64)) {
            fields.put("machine", dump.has(ARM_32) && !dump.has(ARM_64) ? "armv7l" : "aarch64");
        }
    }

    private static int present(Matcher possible) {
        return Integer.parseInt(possible.group(1))
                - (possible.group(2) == null ? 0 : Integer.parseInt(possible.group(2)));
    }

    private void take(Pattern pattern, int group, String name) {
        dump.first(pattern)
                .ifPresent(found -> fields.put(name, found.group(group).strip()));
    }

    static Pattern line(String text) {
        return Pattern.compile(BootLog.PREFIX + text + "\\s*");
    }
}
