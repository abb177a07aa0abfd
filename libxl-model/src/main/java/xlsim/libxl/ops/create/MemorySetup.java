package xlsim.libxl.ops.create;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.memory.Heap;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.value.Claim;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.PciFailure;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.api.layout.ReservedMemory;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.memory.ClaimPlanner;
import xlsim.libxl.ops.memory.MemoryTargets;
import xlsim.libxl.ops.memory.MemoryUsage;
import xlsim.libxl.ops.memory.Populator;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Slot;

/** The memory steps of a create, each with the failure that the real one has. */
final class MemorySetup {
    /** A paging pool of this many pages cannot hold a guest's first tables. */
    private static final long TOO_FEW_PAGING_PAGES = 16;

    private MemorySetup() {}

    /** Fills in a config's defaults and shrinks dom0 until the guest fits. xl has one line for a failure of either. */
    @Counterpart("freemem")
    static DomainConfig makeRoom(Libxl libxl, DomainConfig given) {
        try {
            DomainConfig config = Defaults.complete(libxl, given);
            MemoryTargets.makeRoom(libxl, Overhead.neededKib(config));
            return config;
        } catch (LibxlException e) {
            throw new LibxlException(ErrorCode.FAIL, new ChainedFailure.Autoballoon(e.failure()));
        }
    }

    /**
     * Gives an HVM or PVH guest its paging pool, whose size the config may have given or may have left to its memory.
     */
    @Counterpart("libxl__domain_set_paging_mempool_size")
    static void allocatePagingPool(Libxl libxl, Domain domain, DomainConfig given, DomainConfig config) {
        if (config.type() == DomainType.PV) {
            return;
        }
        long kib = config.get(BuildInfo.SHADOW_MEMKB);
        boolean sizeGiven = given.has(BuildInfo.SHADOW_MEMKB);
        Slot<DomainConfig, ?> field = sizeGiven ? BuildInfo.SHADOW_MEMKB : BuildInfo.TARGET_MEMKB;
        if (Overhead.isBoundless(config)) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.PagingPoolTooLarge(domain.id(), kib));
        }
        // The old libxl asks for whole MiB.
        if (Pages.ofKib(kib) <= TOO_FEW_PAGING_PAGES
                && !Arch.of(libxl.xen().platform()).hasDeviceTree()
                && libxl.release().has(Change.PAGING_POOL_IN_PAGES)) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.PagingPoolTooSmall(domain.id(), kib, field));
        }
        if (sizeGiven && !libxl.isImporting()) {
            long defaultKib = Overhead.pagingKib(
                    config.with(BuildInfo.MAX_VCPUS, given.get(BuildInfo.MAX_VCPUS)), libxl.release());
            if (kib < defaultKib) {
                libxl.warn(new Warning.SmallPagingPool(kib, defaultKib));
            }
        }
        try {
            libxl.xen().memory().allocateOverhead(domain.memory(), Pages.ofKib(kib));
        } catch (HypercallException e) {
            Shortage shortage = MemoryUsage.shortage(libxl, domain, Pages.ofKib(Overhead.neededKib(config)), -1);
            throw new LibxlException(
                    ErrorCode.FAIL, new MemoryFailure.PagingPoolUnavailable(domain.id(), kib, shortage, field));
        }
    }

    /** Warns of the reserved regions that are ignored, and fails at the first conflict. */
    static void checkReservedMemory(Libxl libxl, DomainConfig config, ReservedMemory reserved) {
        for (ReservedMemory.Region region : reserved.regions()) {
            if (region.outcome() == ReservedMemory.Outcome.CONFLICT) {
                Slot<DomainConfig, ?> field =
                        config.has(DomainConfig.PCI_DEVICES) ? DomainConfig.PCI_DEVICES : HvmInfo.RDM_STRATEGY;
                throw new LibxlException(
                        ErrorCode.FAIL, new PciFailure.RdmConflict(region, reserved.ramAround(region), field));
            }
            if (region.outcome() == ReservedMemory.Outcome.IGNORED) {
                libxl.warn(new Warning.RdmIgnored(region, reserved.ramAround(region)));
            }
        }
    }

    /** Tells Xen how much the guest may hold and where, and refuses an amount that nothing fits in. */
    @Counterpart("xc_domain_setmaxmem")
    static void setLimits(Libxl libxl, Domain domain, DomainConfig config, GuestLayout layout) {
        libxl.xen()
                .memory()
                .setMaxPages(
                        domain.memory(),
                        Pages.ofKib(Overhead.capped(config.get(BuildInfo.TARGET_MEMKB)) + Overhead.SLACK_KIB));
        domain.setMemoryMap(layout.map());
        if (config.type() == DomainType.HVM && layout.pages() <= 0) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.NoRam());
        }
        if (layout.pages() < Pages.PER_MIB / 2) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.NoRoomForKernel());
        }
    }

    @Counterpart("xc_domain_claim_pages")
    static void claim(Libxl libxl, Domain domain, DomainConfig config, GuestLayout layout, boolean onNodes) {
        Xen xen = libxl.xen();
        MemoryAccount account = domain.memory();
        if (libxl.faultAt(Step.CLAIM, domain.id())) {
            throw outOfMemory(null);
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
            throw outOfMemory(MemoryUsage.claimShortage(libxl, domain, set));
        }
    }

    /** What the builder and QEMU allocate once the guest's RAM is there. */
    static long laterPages(DomainConfig config) {
        return switch (config.type()) {
            case PV -> 0;
            case PVH -> GuestLayout.specialPages(config);
            case HVM -> GuestLayout.specialPages(config) + DeviceModel.pages(config);
        };
    }

    static Optional<MemoryFailure.OutOfMemory> populate(
            Libxl libxl, Domain domain, Populator populator, long pages, int node) {
        if (libxl.faultAt(Step.POPULATE, domain.id())) {
            return Optional.of(new MemoryFailure.OutOfMemory(null));
        }
        long before = domain.memory().pages();
        long wanted = Math.min(pages, populator.missingPages());
        if (populator.populate(pages, node)) {
            return Optional.empty();
        }
        long got = domain.memory().pages() - before;
        return Optional.of(new MemoryFailure.OutOfMemory(
                MemoryUsage.shortage(libxl, domain, wanted - got, node < 0 ? populator.failedNode() : node)));
    }

    /** Ends the build: adds the special pages, and notes memory that went to other nodes. */
    static void finish(Libxl libxl, Domain domain, DomainConfig config, Populator populator) {
        Xen xen = libxl.xen();
        MemoryAccount account = domain.memory();
        if (config.type() != DomainType.PV
                && !populator.addSpecialPages(Arch.of(xen.platform()).specialFrames(config))) {
            throw outOfMemory(MemoryUsage.shortage(libxl, domain, Pages.ofKib(Overhead.SLACK_KIB), -1));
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
            local += heap.pagesOn(node, account);
            lowMemoryLeft |= heap.freePagesAboveDma(node) == 0 && heap.freePages(node) > 0;
        }
        if (account.pages() - local >= Pages.PER_MIB) {
            libxl.warn(new Warning.Spilled(placed, account.pages() - local, account.pages(), lowMemoryLeft));
        }
    }

    private static LibxlException outOfMemory(@Nullable Shortage shortage) {
        return new LibxlException(ErrorCode.FAIL, new MemoryFailure.OutOfMemory(shortage));
    }
}
