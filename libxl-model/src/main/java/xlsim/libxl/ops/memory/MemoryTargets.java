package xlsim.libxl.ops.memory;

import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.state.Libxl;

/** A running domain's memory target and maximum, and the ballooning of dom0 to make room for a guest. */
public final class MemoryTargets {
    static final long MIN_DOM0_KIB = 128 * 1024;

    private MemoryTargets() {}

    /** The target without the video memory. Dom0 has none in xenstore until one is set. */
    public static long targetKib(Libxl libxl, Domain domain) {
        return libxl.xenstore()
                .readNumber(path(domain, "target"), Pages.toKib(domain.memory().pages()));
    }

    public static long staticMaxKib(Libxl libxl, Domain domain) {
        return libxl.xenstore()
                .readNumber(
                        path(domain, "static-max"), Pages.toKib(domain.memory().maxPages()));
    }

    /** By how much the target in xenstore lies below {@code memory=}: the video memory, and with PoD a margin. */
    public static long marginKib(DomainConfig config) {
        boolean onDemand = config.type() == DomainType.HVM && config.isOnDemand();
        return config.get(BuildInfo.VIDEO_MEMKB) + (onDemand ? Overhead.SLACK_KIB : 0);
    }

    public static void setMax(Libxl libxl, int domid, long kib) {
        Domain domain = libxl.domain(domid);
        requireKnownOverhead(libxl, domain);
        if (!libxl.xenstore().exists(path(domain, "target"))) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.NoTarget(domid));
        }
        if (Long.compareUnsigned(kib, targetKib(libxl, domain)) < 0) {
            throw new LibxlException(
                    ErrorCode.FAIL, new MemoryFailure.MaximumBelowTarget(domid, targetKib(libxl, domain)));
        }
        long capped = Overhead.capped(kib);
        libxl.xen().memory().setMaxPages(domain.memory(), Pages.ofKib(capped + Overhead.SLACK_KIB));
        libxl.xenstore().write(path(domain, "static-max"), capped);
        libxl.guests().run(domain);
    }

    /** Sets the memory that a domain is to have, video memory included, and lets it hold no more. */
    public static void setTarget(Libxl libxl, int domid, long kib) {
        Domain domain = libxl.domain(domid, DomainFailure.Lookup.USER_DATA);
        if (domain.isDying()) {
            throw new LibxlException(ErrorCode.FAIL, new MemoryFailure.TargetOfDyingDomain(domid));
        }
        requireKnownOverhead(libxl, domain);
        long target = kib - libxl.xenstore().readNumber(path(domain, "videoram"), 0);
        check(libxl, domain, target, null);
        Memory memory = libxl.xen().memory();
        memory.setMaxPages(domain.memory(), Pages.ofKib(kib + Overhead.SLACK_KIB));
        long pages = Pages.ofKib(target + Overhead.SLACK_KIB);
        try {
            memory.setOnDemandTarget(domain.memory(), pages);
        } catch (HypercallException e) {
            throw new LibxlException(
                    ErrorCode.FAIL,
                    new MemoryFailure.PodCacheUnavailable(
                            domid,
                            pages,
                            MemoryUsage.shortage(
                                    libxl, domain, pages - domain.memory().pages(), -1)));
        }
        write(libxl, domain, target);
        if (!domain.answersXenstore()) {
            libxl.warn(new Warning.TargetDeferred());
        } else if (domain.memory().pages() + 2 * Pages.PER_MIB < Pages.ofKib(kib)) {
            libxl.warn(new Warning.MemoryRanOut(MemoryUsage.shortage(
                    libxl, domain, Pages.ofKib(kib) - domain.memory().pages(), -1)));
        }
    }

    /** Shrinks dom0 until an amount is free. As in xl, memory that others have claimed counts as free. */
    public static void makeRoom(Libxl libxl, long neededKib) {
        long lacking = neededKib - Pages.toKib(libxl.xen().memory().heap().freePages());
        if (lacking <= 0) {
            return;
        }
        Domain dom0 = libxl.xen().domain(0);
        requireKnownOverhead(libxl, dom0);
        long target = Math.max(
                0, Math.min(targetKib(libxl, dom0), Pages.toKib(dom0.memory().pages())) - lacking);
        check(
                libxl,
                dom0,
                target,
                target < MIN_DOM0_KIB ? MemoryUsage.shortage(libxl, null, Pages.ofKib(neededKib), -1) : null);
        write(libxl, dom0, target);
    }

    /** Writes dom0's target and maximum to xenstore, as libxl does when it first needs them. */
    public static void recordDom0(Libxl libxl) {
        Domain dom0 = libxl.xen().domain(0);
        if (!libxl.xenstore().exists(path(dom0, "target"))) {
            libxl.xenstore().write(path(dom0, "target"), targetKib(libxl, dom0));
            libxl.xenstore().write(path(dom0, "static-max"), staticMaxKib(libxl, dom0));
        }
    }

    private static void check(Libxl libxl, Domain domain, long target, @Nullable Shortage shortage) {
        if (domain.id() == 0) {
            recordDom0(libxl);
        }
        long max = staticMaxKib(libxl, domain);
        if (target < 0) {
            throw new LibxlException(ErrorCode.INVAL, new MemoryFailure.TargetBelowVideoRam(domain.id()));
        }
        if (target > max) {
            throw new LibxlException(ErrorCode.INVAL, new MemoryFailure.TargetAboveMaximum(domain.id(), max));
        }
        if (domain.id() == 0 && target < MIN_DOM0_KIB) {
            throw new LibxlException(ErrorCode.INVAL, new MemoryFailure.Dom0BelowMinimum(target, shortage));
        }
    }

    private static void requireKnownOverhead(Libxl libxl, Domain domain) {
        Arch.of(libxl.xen().platform()).requireKnownOverhead(libxl, domain);
    }

    private static void write(Libxl libxl, Domain domain, long target) {
        libxl.xenstore().write(path(domain, "target"), target);
        libxl.xenstore().write("/vm/" + domain.uuid() + "/memory", target / 1024);
        libxl.guests().run(domain);
    }

    private static String path(Domain domain, String key) {
        return XenStore.domainPath(domain.id()) + "/memory/" + key;
    }
}
