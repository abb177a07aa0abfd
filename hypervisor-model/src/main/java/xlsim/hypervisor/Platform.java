package xlsim.hypervisor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import xlsim.hypervisor.memory.E820Entry;
import xlsim.hypervisor.sched.Scheduler;

/**
 * What a host says about itself and the model does not decide.
 *
 * @param facts the fixed fields of {@code xl info}, by name
 * @param scheduler the scheduler that Xen booted with
 * @param totalPages the RAM that Xen counted at boot
 * @param memoryMap the firmware's e820 map
 * @param bootSeconds when dom0 started, in seconds since the epoch
 */
public record Platform(
        Map<String, String> facts, Scheduler scheduler, long totalPages, List<E820Entry> memoryMap, long bootSeconds) {
    public Platform {
        facts = Collections.unmodifiableMap(new LinkedHashMap<>(facts));
        memoryMap = List.copyOf(memoryMap);
    }

    public String fact(String name) {
        return facts.getOrDefault(name, "");
    }

    /** Whether {@code virt_caps} lists a capability, such as {@code hvm_directio}. */
    public boolean has(String capability) {
        return (" " + fact("virt_caps") + " ").contains(" " + capability + " ");
    }

    /**
     * Whether guests can run hypervisors. {@code xl info} does not say, but the CPUs that Xen refuses it on are older
     * than XSAVE, which {@code hw_caps} shows as bit 26 of its second word.
     */
    public boolean supportsNesting() {
        String[] words = fact("hw_caps").split(":", -1);
        return words.length < 2 || words[1].length() != 8 || (Character.digit(words[1].charAt(1), 16) & 4) != 0;
    }
}
