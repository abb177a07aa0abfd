package xlsim.libxl.api;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.memory.ClaimBook;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.value.Claim;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.Reservation;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.result.ReservationResult;
import xlsim.libxl.api.view.Footprint;
import xlsim.libxl.api.view.HostMemory;
import xlsim.libxl.api.view.MemoryMap;
import xlsim.libxl.api.view.Occupancy;
import xlsim.libxl.ops.create.StubDomain;
import xlsim.libxl.ops.memory.MemoryTargets;
import xlsim.libxl.ops.memory.MemoryUsage;
import xlsim.libxl.ops.memory.Reservations;
import xlsim.libxl.ops.memory.Vnuma;
import xlsim.libxl.ops.state.Libxl;

/** The memory of the host and of its domains: targets, maxima and claims. */
public final class MemoryApi {
    private final Libxl libxl;

    MemoryApi(Libxl libxl) {
        this.libxl = libxl;
    }

    @Counterpart("libxl_get_free_memory")
    public HostMemory ofHost() {
        Memory memory = libxl.xen().memory();
        ClaimBook claims = memory.claims().outstanding();
        var nodes = new ArrayList<HostMemory.Node>();
        for (int node = 0; node < memory.heap().nodeCount(); node++) {
            nodes.add(new HostMemory.Node(
                    memory.heap().freePages(node),
                    claims.on(node),
                    memory.frames().offlinePages(node)));
        }
        return new HostMemory(memory.claims().usable(null), claims.total(), claims.on(Claim.GLOBAL), nodes);
    }

    /** The guests, which are the domains that are not dom0, a stub domain or dying, and the room beside them. */
    @OnlyInXlsim
    public Occupancy occupancy() {
        var guests = new ArrayList<Occupancy.Tenant>();
        for (Domain domain : libxl.xen().domains()) {
            if (domain.id() != 0 && !domain.isDying() && !StubDomain.is(libxl, domain)) {
                guests.add(new Occupancy.Tenant(
                        domain.id(),
                        libxl.names().display(domain.id()),
                        domain.memory().pages(),
                        heldPages(domain.id())));
            }
        }
        long spare =
                libxl.createOptions().autoballoon() ? libxl.domain(0).memory().pages() - Occupancy.DOM0_KEEPS_PAGES : 0;
        return new Occupancy(ofHost().freePages() + Math.max(0, spare), guests);
    }

    /** All the memory that is free again when a guest has gone. */
    @OnlyInXlsim
    public long heldPages(int domid) {
        Domain domain = libxl.domain(domid);
        Domain stub = StubDomain.of(libxl, domain);
        return domain.memory().heldPages() + (stub == null ? 0 : stub.memory().heldPages());
    }

    @OnlyInXlsim
    public Footprint footprint(int domid) {
        return MemoryUsage.footprint(libxl.xen(), libxl.domain(domid));
    }

    @OnlyInXlsim
    public MemoryMap map(int domid) {
        Domain domain = libxl.domain(domid);
        MemoryAccount account = domain.memory();
        return new MemoryMap(
                domain.memoryMap(),
                Vnuma.ranges(libxl, domain),
                libxl.xen().configSpaces().mappings(domain),
                account.physmap().onDemandPages(),
                account.onDemandCachePages());
    }

    /** Sets the memory that a domain is to have, video memory included, and lets it hold no more. */
    @Counterpart("libxl_set_memory_target")
    public void setTarget(int domid, long kib) {
        MemoryTargets.setTarget(libxl, domid, kib);
    }

    @Counterpart("libxl_domain_setmaxmem")
    public void setMaximum(int domid, long kib) {
        MemoryTargets.setMax(libxl, domid, kib);
    }

    /** Replaces a domain's claims with a set, all or nothing. */
    @OnlyInXlsim
    public void claim(int domid, List<Claim> set) {
        Domain domain = libxl.domain(domid);
        claim(domain, set, () -> libxl.xen().memory().claims().install(domain.memory(), set));
    }

    /** Xen's present claim: host-wide, of what a domain lacks of a total. */
    @Counterpart("xc_domain_claim_pages")
    public void claimUpTo(int domid, long totalPages) {
        Domain domain = libxl.domain(domid);
        claim(
                domain,
                List.of(Claim.global(totalPages - domain.memory().pages())),
                () -> libxl.xen().memory().claims().claimUpTo(domain.memory(), totalPages));
    }

    /** Gives a domain extents, or takes them away, without telling its balloon driver. */
    @Counterpart({"xc_domain_increase_reservation", "xc_domain_populate_physmap", "xc_domain_decrease_reservation"})
    public ReservationResult reserve(int domid, Reservation reservation) {
        return Reservations.run(libxl, libxl.domain(domid), reservation);
    }

    @Counterpart("xc_domain_claim_pages")
    public void releaseClaims(int domid) {
        libxl.xen().memory().claims().release(libxl.domain(domid).memory());
    }

    @OnlyInXlsim
    private void claim(Domain domain, List<Claim> asked, Runnable hypercall) {
        if (domain.isDying()) {
            throw invalidClaim(domain, asked, HypercallCheck.DOMAIN_DYING);
        }
        try {
            hypercall.run();
        } catch (HypercallException e) {
            if (e.check() != HypercallCheck.NO_MEMORY) {
                throw invalidClaim(domain, asked, e.check());
            }
            throw new LibxlException(
                    ErrorCode.NOMEM,
                    new MemoryFailure.ClaimUnavailable(MemoryUsage.claimShortage(libxl, domain, asked)));
        }
    }

    private LibxlException invalidClaim(Domain domain, List<Claim> asked, HypercallCheck check) {
        return new LibxlException(
                ErrorCode.INVAL,
                new MemoryFailure.ClaimInvalid(
                        check,
                        asked,
                        libxl.xen().topology().allNodes(),
                        domain.memory().pages(),
                        domain.memory().maxPages()));
    }

    /** Writes dom0's target and maximum to xenstore if they are not there yet, as reading its config does in libxl. */
    @Counterpart("libxl__fill_dom0_memory_info")
    public void recordDom0() {
        MemoryTargets.recordDom0(libxl);
    }
}
