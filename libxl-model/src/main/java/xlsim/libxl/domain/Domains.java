package xlsim.libxl.domain;

import static java.util.Objects.requireNonNullElse;

import java.util.OptionalLong;
import java.util.UUID;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.PageHold;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.device.Devices;

/** The simple operations on a domain that exists. */
public final class Domains {
    private Domains() {}

    public static void pause(Libxl libxl, int domid) {
        try {
            libxl.xen().pause(libxl.xen().domain(domid));
        } catch (HypercallException e) {
            throw libxl.fail(domid, "Pausing domain", e);
        }
    }

    public static void unpause(Libxl libxl, int domid) {
        Domain domain = libxl.domain(domid, "unable to get dominfo");
        requireBuilt(libxl, domain);
        try {
            libxl.xen().unpause(domain);
        } catch (HypercallException e) {
            libxl.advise("the domain is not paused");
            throw libxl.fail(domid, "Unpausing domain", e);
        }
        if (domain.isPaused()) {
            libxl.advise("pauses add up: the domain needs " + domain.pauseCount() + " more unpause(s)");
        }
    }

    public static void rename(Libxl libxl, int domid, String name) {
        requireNameFree(libxl, domid, name, ErrorCode.INVAL);
        Domain domain = libxl.domain(domid);
        if (domain.isDying()) {
            throw dying(libxl, domain);
        }
        writeName(libxl, domain, name);
    }

    /** Sets a domain that has shut down aside, so that its name and its UUID's folder are free for its successor. */
    public static void preserve(Libxl libxl, Domain domain, String name) {
        requireNameFree(libxl, domain.id(), name, ErrorCode.INVAL);
        UUID uuid = Libxl.randomUuid(libxl.random());
        libxl.store().write(XenStore.domainPath(domain.id()) + "/vm", "/vm/" + uuid);
        libxl.store().write("/vm/" + uuid + "/uuid", uuid.toString());
        libxl.store().write("/vm/" + uuid + "/name", name);
        libxl.names().set(domain.id(), name);
    }

    /** Destroys a domain, whatever state it is in. */
    public static void destroy(Libxl libxl, Domain domain) {
        if (domain.id() == 0) {
            throw libxl.fail(
                    ErrorCode.FAIL,
                    0,
                    "xc_domain_pause failed",
                    "the domain that runs the toolstack cannot be destroyed");
        }
        XenStore store = libxl.store();
        Devices.releaseAll(libxl, domain);
        DeviceModel.stop(libxl, domain);
        libxl.xen().destroyDomain(domain);
        String home = XenStore.domainPath(domain.id());
        String vm = store.read(home + "/vm");
        // A guest that is migrating to this very host has taken the folder over.
        if (vm != null
                && vm.startsWith("/vm/")
                && !requireNonNullElse(store.read(vm + "/name"), "")
                        .equals(libxl.names().of(domain.id()) + "--incoming")) {
            store.remove(vm);
        }
        libxl.names().set(domain.id(), null);
        store.remove(home);
        store.remove("/libxl/" + domain.id());
        libxl.host().forget(domain);
        for (PageHold hold : domain.holds()) {
            libxl.advise("domain " + domain.id() + " lingers as (null): its backend "
                    + libxl.names().shown(hold.holder()) + " is not running, and still maps its rings");
        }
    }

    /** Refuses to work on a guest that is dying, or that {@code create --unpopulated} has left half-built. */
    public static void requireBuilt(Libxl libxl, Domain domain) {
        if (domain.isDying()) {
            throw dying(libxl, domain);
        }
        if (Creation.isUnfinished(libxl, domain)) {
            throw libxl.fail(
                    ErrorCode.FAIL, domain.id(), "domain is not built yet", "`xl populate` finishes the build");
        }
    }

    /** When a guest was started, in seconds since the epoch; empty if it has not been. */
    public static OptionalLong startSeconds(Libxl libxl, int domid) {
        if (domid == 0) {
            return OptionalLong.of(libxl.xen().platform().bootSeconds());
        }
        String start = libxl.store().read(libxl.store().read(XenStore.domainPath(domid) + "/vm") + "/start_time");
        try {
            return start == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(start.split("\\.", -1)[0]));
        } catch (NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    static void requireNameFree(Libxl libxl, int domid, String name, ErrorCode code) {
        Domain other = name.isEmpty() ? null : libxl.names().find(name);
        if (other != null && other.id() != domid) {
            throw libxl.fail(
                    code,
                    domid,
                    "Domain with name \"" + name + "\" already exists.",
                    "domain " + other.id() + " has that name; destroy or rename it, or choose another");
        }
    }

    static void writeName(Libxl libxl, Domain domain, String name) {
        libxl.names().set(domain.id(), name);
        libxl.store().write(vmPath(domain) + "/name", name);
    }

    static String vmPath(Domain domain) {
        return "/vm/" + domain.uuid();
    }

    private static LibxlException dying(Libxl libxl, Domain domain) {
        return libxl.fail(
                ErrorCode.FAIL, domain.id(), "domain is dying", "it goes when its backends let go of its pages");
    }
}
