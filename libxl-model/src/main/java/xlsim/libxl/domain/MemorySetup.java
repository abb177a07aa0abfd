package xlsim.libxl.domain;

import java.util.List;
import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.memory.Claim;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.topology.NodeSet;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.Log;
import xlsim.libxl.Reason;
import xlsim.libxl.config.BuildInfo;
import xlsim.libxl.config.Defaults;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.fault.Step;
import xlsim.libxl.memory.ClaimPlanner;
import xlsim.libxl.memory.GuestLayout;
import xlsim.libxl.memory.Overhead;
import xlsim.libxl.memory.Populator;
import xlsim.libxl.memory.Shortage;
import xlsim.libxl.memory.Targets;

/** The memory steps of a create, each with the failure that the real one has. */
final class MemorySetup {
    /** A paging pool of this many pages cannot hold a guest's first tables. */
    private static final long TOO_FEW_PAGING_PAGES = 16;

    private MemorySetup() {}

    /** Fills in a config's defaults and shrinks dom0 until the guest fits. xl has one line for a failure of either. */
    static DomainConfig makeRoom(Libxl libxl, DomainConfig given) {
        try {
            DomainConfig config = Defaults.complete(libxl, given);
            Targets.makeRoom(libxl, Overhead.neededKib(config));
            return config;
        } catch (LibxlException e) {
            libxl.log().line("", Log.Level.ERROR, "failed to free memory for the domain");
            throw new LibxlException(ErrorCode.FAIL);
        }
    }

    static void allocatePagingPool(Libxl libxl, Domain domain, DomainConfig config) {
        if (config.type() == DomainType.PV) {
            return;
        }
        long kib = config.get(BuildInfo.SHADOW_MEMKB);
        if (Overhead.isAbsurd(config)) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    domain.id(),
                    "shadow_memkb value " + Long.toUnsignedString(kib) + "kB too large",
                    "an HVM or PVH guest needs memory= with a number of MiB");
        }
        try {
            if (Pages.ofKib(kib) <= TOO_FEW_PAGING_PAGES) {
                libxl.advise("the paging pool would be too small; raise memory= or shadow_memory=, or set vcpus=");
                throw new HypercallException(Errno.ENOMEM);
            }
            if (Pages.ofKib(kib) > libxl.xen().memory().claims().usable(null)) {
                libxl.log().explain(Shortage.of(libxl, domain, Pages.ofKib(Overhead.neededKib(config)), -1));
            }
            libxl.xen().memory().allocateOverhead(domain.memory(), Pages.ofKib(kib));
        } catch (HypercallException e) {
            throw libxl.fail(domain.id(), "Failed to set paging mempool size to " + kib + "kB", e);
        }
    }

    static void claim(Libxl libxl, Domain domain, DomainConfig config, GuestLayout layout, boolean onNodes) {
        Xen xen = libxl.xen();
        MemoryAccount account = domain.memory();
        xen.memory()
                .setMaxPages(
                        account, Pages.ofKib(Overhead.capped(config.get(BuildInfo.TARGET_MEMKB)) + Overhead.SLACK_KIB));
        domain.setMemoryMap(layout.map());
        if (layout.pages() < Pages.PER_MIB / 2) {
            libxl.log().line("xc", Log.Level.ERROR, "panic: segment kernel too large: Out of memory");
            libxl.advise("the guest has no room for its kernel; raise memory=");
            throw new LibxlException(ErrorCode.FAIL);
        }
        if (!onNodes && !config.get(BuildInfo.CLAIM_MODE)) {
            return;
        }
        if (libxl.faultAt(Step.CLAIM, domain.id())) {
            throw outOfMemory(libxl);
        }
        List<Claim> set = onNodes
                ? ClaimPlanner.plan(
                        xen,
                        domain,
                        layout,
                        Math.max(0, Math.min(account.maxPages() - layout.pages(), laterPages(config))))
                : List.of(Claim.global(layout.pages()));
        try {
            if (onNodes) {
                xen.memory().claims().install(account, set);
            } else {
                xen.memory().claims().claimUpTo(account, layout.pages());
            }
        } catch (HypercallException e) {
            libxl.log().explain(Shortage.ofClaim(libxl, domain, set));
            throw outOfMemory(libxl);
        }
    }

    /** What the builder and QEMU allocate once the guest's RAM is there. */
    private static long laterPages(DomainConfig config) {
        return config.type() == DomainType.PV
                ? 0
                : GuestLayout.SPECIAL.pages() + (config.type() == DomainType.HVM ? DeviceModel.pages(config) : 0);
    }

    static boolean populate(Libxl libxl, Domain domain, Populator populator, long pages, int node) {
        if (libxl.faultAt(Step.POPULATE, domain.id())) {
            return false;
        }
        long before = domain.memory().pages();
        long wanted = Math.min(pages, populator.missingPages());
        if (populator.populate(pages, node)) {
            return true;
        }
        long got = domain.memory().pages() - before;
        libxl.log().explain(Shortage.of(libxl, domain, wanted - got, node < 0 ? populator.failedNode() : node));
        return false;
    }

    /** Ends the build: adds the special pages, and notes memory that went to other nodes. */
    static void finish(Libxl libxl, Domain domain, DomainConfig config, Populator populator) {
        Xen xen = libxl.xen();
        MemoryAccount account = domain.memory();
        if (config.type() != DomainType.PV && !populator.addSpecialPages()) {
            libxl.log().explain(Shortage.of(libxl, domain, Pages.ofKib(Overhead.SLACK_KIB), -1));
            throw outOfMemory(libxl);
        }
        NodeSet placed = account.nodeAffinity();
        if (config.has(BuildInfo.VNUMA_NODES)
                || placed.size() == xen.topology().nodes().size()) {
            return;
        }
        long local = 0;
        boolean lowMemoryLeft = false;
        Heap heap = xen.memory().heap();
        for (int node : placed.toArray()) {
            local += heap.pagesOn(node, account.owned());
            lowMemoryLeft |= heap.freePagesAboveDma(node) == 0 && heap.freePages(node) > 0;
        }
        if (account.pages() - local >= Pages.PER_MIB) {
            libxl.log().explain(new Reason.Spilled(placed, account.pages() - local, account.pages(), lowMemoryLeft));
        }
    }

    static LibxlException outOfMemory(Libxl libxl) {
        libxl.log().line("xc", Log.Level.ERROR, "panic: can't allocate low memory for domain: Out of memory");
        return new LibxlException(ErrorCode.FAIL);
    }
}
