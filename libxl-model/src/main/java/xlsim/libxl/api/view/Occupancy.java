package xlsim.libxl.api.view;

import java.util.List;
import xlsim.hypervisor.value.Pages;

/**
 * Who has a host's memory.
 *
 * @param roomPages what new guests can have: what is free and not claimed, and what xl would take from dom0 without starving it
 */
public record Occupancy(long roomPages, List<Tenant> guests) {
    /** xl would go on down to 128 MiB, which no dom0 survives. */
    public static final long DOM0_KEEPS_PAGES = Pages.ofMib(1024);

    /**
     * A guest.
     *
     * @param heldPages its own pages, those that Xen spends on it, and those of its stub domain
     */
    public record Tenant(int domid, String name, long ownPages, long heldPages) {}

    public Occupancy {
        guests = List.copyOf(guests);
    }
}
