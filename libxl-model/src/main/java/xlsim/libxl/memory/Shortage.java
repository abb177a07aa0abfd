package xlsim.libxl.memory;

import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.memory.Claim;
import xlsim.hypervisor.memory.ClaimBook;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.memory.Pages;
import xlsim.libxl.Libxl;
import xlsim.libxl.Reason;

/** Gathers the figures of a lack of memory. */
public final class Shortage {
    private Shortage() {}

    /** Why a domain, or one not yet made, cannot have some more pages from a node, or with -1 from the host. */
    public static Reason.NotEnoughMemory of(Libxl libxl, @Nullable Domain wanting, long pages, int node) {
        Xen xen = libxl.xen();
        var claims = new LinkedHashMap<String, Long>();
        for (Domain other : xen.domains()) {
            ClaimBook book = other.memory().claims();
            long claimed = node < 0 ? book.total() : book.on(node);
            if (claimed > 0 && (wanting == null || other.id() != wanting.id())) {
                claims.put(libxl.names().shown(other.id()), claimed);
            }
        }
        Heap heap = xen.memory().heap();
        long spare = Math.max(0, xen.domain(0).memory().pages() - Pages.ofKib(Targets.MIN_DOM0_KIB));
        return new Reason.NotEnoughMemory(
                pages, node < 0 ? heap.freePages() : heap.freePages(node), node, claims, spare);
    }

    /** Why a claim set cannot be installed: the first node that is short, or else the host. */
    public static Reason.NotEnoughMemory ofClaim(Libxl libxl, Domain domain, List<Claim> set) {
        long total = 0;
        for (Claim claim : set) {
            if (!claim.isGlobal()
                    && claim.pages() > libxl.xen().memory().claims().usable(domain.memory(), claim.target())) {
                return of(libxl, domain, claim.pages(), claim.target());
            }
            total += claim.pages();
        }
        return of(libxl, domain, total, -1);
    }
}
