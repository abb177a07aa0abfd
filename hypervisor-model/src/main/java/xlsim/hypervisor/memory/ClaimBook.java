package xlsim.hypervisor.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Outstanding claims by target: those of one domain, or the sum over all of them. */
public final class ClaimBook {
    private final TreeMap<Integer, Long> byTarget = new TreeMap<>();
    private long total;

    public long total() {
        return total;
    }

    /** The pages claimed on a node, or on {@link Claim#GLOBAL}. */
    public long on(int target) {
        return byTarget.getOrDefault(target, 0L);
    }

    /** The entries that are not zero: the global one first, then the nodes in rising order. */
    public List<Claim> entries() {
        var entries = new ArrayList<Claim>();
        for (Map.Entry<Integer, Long> entry : byTarget.entrySet()) {
            entries.add(new Claim(entry.getKey(), entry.getValue()));
        }
        return entries;
    }

    void adjust(int target, long pages) {
        long sum = on(target) + pages;
        if (sum == 0) {
            byTarget.remove(target);
        } else {
            byTarget.put(target, sum);
        }
        total += pages;
    }
}
