package xlsim.libxl.memory;

import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.Strerror;
import xlsim.libxl.config.BuildInfo;
import xlsim.libxl.config.DomainConfig;

/** A running domain's memory target and maximum, and the ballooning of dom0 to make room for a guest. */
public final class Targets {
    public static final long MIN_DOM0_KIB = 128 * 1024;

    private Targets() {}

    /** The target without the video memory. Dom0 has none in xenstore until one is set. */
    public static long targetKib(Libxl libxl, Domain domain) {
        return libxl.store()
                .readNumber(path(domain, "target"), Pages.toKib(domain.memory().pages()));
    }

    public static long staticMaxKib(Libxl libxl, Domain domain) {
        return libxl.store()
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
        if (!libxl.store().exists(path(domain, "target"))) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    domid,
                    "Cannot get memory info from " + XenStore.domainPath(domid) + "/memory/target: "
                            + Strerror.of(Errno.ENOENT),
                    domid == 0 ? "dom0 has no target until one is set: run `xl mem-set 0 SIZE` first" : "it is dying");
        }
        if (Long.compareUnsigned(kib, targetKib(libxl, domain)) < 0) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    domid,
                    "memory_static_max must be greater than or or equal to memory_dynamic_max",
                    "the target is " + targetKib(libxl, domain) / 1024 + " MiB; lower it with `xl mem-set` first");
        }
        long capped = Overhead.capped(kib);
        libxl.xen().memory().setMaxPages(domain.memory(), Pages.ofKib(capped + Overhead.SLACK_KIB));
        libxl.store().write(path(domain, "static-max"), capped);
        libxl.xen().guests().run(domain);
    }

    /** Sets the memory that a domain is to have, video memory included, and lets it hold no more. */
    public static void setTarget(Libxl libxl, int domid, long kib) {
        Domain domain = libxl.domain(domid);
        if (domain.isDying()) {
            throw libxl.fail(ErrorCode.FAIL, Libxl.NO_DOMAIN, "unable to retrieve domain configuration");
        }
        long target = kib - libxl.store().readNumber(path(domain, "videoram"), 0);
        check(libxl, domain, target);
        Memory memory = libxl.xen().memory();
        memory.setMaxPages(domain.memory(), Pages.ofKib(kib + Overhead.SLACK_KIB));
        long pages = Pages.ofKib(target + Overhead.SLACK_KIB);
        try {
            memory.setOnDemandTarget(domain.memory(), pages);
        } catch (HypercallException e) {
            libxl.log()
                    .explain(Shortage.of(libxl, domain, pages - domain.memory().pages(), -1));
            throw libxl.fail(domid, "xc_domain_set_pod_target memkb=" + pages + " failed rc=-1\n", e);
        }
        write(libxl, domain, target);
        if (!domain.isResponsive()) {
            libxl.advise("the target is set, but the guest is not running and will follow it only when it does");
        } else if (domain.memory().pages() + 2 * Pages.PER_MIB < Pages.ofKib(kib)) {
            libxl.log()
                    .explain(Shortage.of(
                            libxl, domain, Pages.ofKib(kib) - domain.memory().pages(), -1));
        }
    }

    /** Shrinks dom0 until an amount is free. As in xl, memory that others have claimed counts as free. */
    public static void makeRoom(Libxl libxl, long neededKib) {
        long lacking = neededKib - Pages.toKib(libxl.xen().memory().heap().freePages());
        if (lacking <= 0) {
            return;
        }
        Domain dom0 = libxl.xen().domain(0);
        long target = Math.max(
                0, Math.min(targetKib(libxl, dom0), Pages.toKib(dom0.memory().pages())) - lacking);
        if (target < MIN_DOM0_KIB) {
            libxl.log().explain(Shortage.of(libxl, null, Pages.ofKib(neededKib), -1));
        }
        check(libxl, dom0, target);
        write(libxl, dom0, target);
    }

    private static void check(Libxl libxl, Domain domain, long target) {
        if (domain.id() == 0 && !libxl.store().exists(path(domain, "target"))) {
            libxl.store().write(path(domain, "target"), targetKib(libxl, domain));
            libxl.store().write(path(domain, "static-max"), staticMaxKib(libxl, domain));
        }
        long max = staticMaxKib(libxl, domain);
        if (target < 0 || target > max) {
            throw libxl.fail(
                    ErrorCode.INVAL,
                    domain.id(),
                    "memory_dynamic_max must be less than or equal to memory_static_max\n",
                    target < 0
                            ? "that is less than the guest's video memory"
                            : "the maximum is " + max / 1024 + " MiB; raise it with `xl mem-max` first");
        }
        if (domain.id() == 0 && target < MIN_DOM0_KIB) {
            throw libxl.fail(ErrorCode.INVAL, 0, "New target " + target + " for dom0 is below the minimum threshold");
        }
    }

    private static void write(Libxl libxl, Domain domain, long target) {
        libxl.store().write(path(domain, "target"), target);
        libxl.store().write("/vm/" + domain.uuid() + "/memory", target / 1024);
        libxl.xen().guests().run(domain);
    }

    private static String path(Domain domain, String key) {
        return XenStore.domainPath(domain.id()) + "/memory/" + key;
    }
}
