package xlsim.libxl.ops.create;

import static java.util.Objects.requireNonNullElse;

import java.util.OptionalLong;
import java.util.UUID;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.PageHold;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.Uuids;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.view.DomainEnd;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;

/** The simple operations on a domain that exists. */
public final class DomainControl {
    private static final String INCOMING = "--incoming";

    private DomainControl() {}

    public static void pause(Libxl libxl, int domid) {
        try {
            libxl.xen().pause(libxl.xen().domain(domid));
        } catch (HypercallException e) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.PauseRefused(domid, e.check()));
        }
    }

    public static void unpause(Libxl libxl, int domid) {
        Domain domain = libxl.domain(domid, DomainFailure.Lookup.DOMAIN_TYPE);
        DomainState.requireBuilt(libxl, domain);
        DomainState.warnIfWithoutState(libxl, domain);
        try {
            libxl.guests().unpause(domain);
        } catch (HypercallException e) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.UnpauseRefused(domid, e.check()));
        }
        if (domain.isPaused()) {
            libxl.warn(new Warning.StillPaused(domain.pauseCount()));
        }
    }

    @Counterpart("libxl__domain_rename")
    public static void rename(Libxl libxl, int domid, String name) {
        requireNameFree(libxl, domid, name, ErrorCode.INVAL);
        Domain domain = libxl.domain(domid);
        DomainState.requireAlive(domain);
        renameStub(libxl, domain, name);
        writeName(libxl, domain, name);
    }

    private static void renameStub(Libxl libxl, Domain guest, String name) {
        Domain stub = StubDomain.of(libxl, guest);
        if (stub != null) {
            rename(libxl, stub.id(), StubDomain.nameFor(name));
        }
    }

    /** Sets a domain that has shut down aside, so that its name and its UUID's directory are free for its successor. */
    @Counterpart("libxl_domain_preserve")
    public static void preserve(Libxl libxl, Domain domain, String name) {
        requireNameFree(libxl, domain.id(), name, ErrorCode.INVAL);
        renameStub(libxl, domain, name);
        UUID uuid = Uuids.random(libxl.random());
        libxl.xenstore().write(XenStore.domainPath(domain.id()) + "/vm", "/vm/" + uuid);
        libxl.xenstore().write("/vm/" + uuid + "/uuid", uuid.toString());
        libxl.xenstore().write("/vm/" + uuid + "/name", name);
        libxl.names().set(domain.id(), name);
    }

    /** Destroys a domain, whatever state it is in. */
    @Counterpart("libxl__destroy_domid")
    public static void destroy(Libxl libxl, Domain domain) {
        if (domain.id() == 0) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.IsDom0(DomainFailure.Operation.DESTROY));
        }
        if (!domain.isDying()) {
            libxl.observer()
                    .domainEnded(new DomainEnd(
                            DomainState.info(libxl, domain),
                            libxl.host().userData(domain).monitor() != null,
                            null));
        }
        Domain stub = StubDomain.of(libxl, domain);
        if (stub != null) {
            // The link goes first, so that two which name each other come to an end.
            libxl.xenstore().remove(XenStore.domainPath(domain.id()) + "/image");
            destroy(libxl, stub);
        }
        XenStore store = libxl.xenstore();
        DeviceTable.releaseAll(libxl, domain);
        DeviceModel.stop(libxl, domain);
        libxl.guests().destroy(domain);
        String home = XenStore.domainPath(domain.id());
        String vm = store.read(home + "/vm");
        if (vm != null && vm.startsWith("/vm/") && !isTakenOver(libxl, domain, vm)) {
            store.remove(vm);
        }
        libxl.names().set(domain.id(), null);
        store.remove(home);
        store.remove("/libxl/" + domain.id());
        libxl.host().removeUserData(domain);
        libxl.host()
                .recentDomids()
                .add(domain.id(), libxl.now(), libxl.settings().domidReuseSeconds());
        for (PageHold hold : domain.holds()) {
            libxl.warn(
                    hold.isByHand()
                            ? new Warning.PageStillReferenced(domain.id(), hold.mfn())
                            : new Warning.DomainLingers(
                                    domain.id(), libxl.names().display(hold.holder())));
        }
    }

    /** Whether a guest has migrated to this very host, where its successor has its directory under /vm. */
    private static boolean isTakenOver(Libxl libxl, Domain domain, String vm) {
        String name = libxl.names().display(domain.id());
        String owner = requireNonNullElse(libxl.xenstore().read(vm + "/name"), "");
        return owner.equals(incomingName(name)) || name.equals(awayName(owner));
    }

    /** The name that a guest has on its source once its target may start it. */
    public static String awayName(String name) {
        return name + "--migratedaway";
    }

    /** The name that a migrating guest has on its target until it is started there. */
    public static String incomingName(String name) {
        return name + INCOMING;
    }

    /** The name that a guest has once any migration is over. */
    static String finalName(String name) {
        return name.endsWith(INCOMING) ? name.substring(0, name.length() - INCOMING.length()) : name;
    }

    /** When a guest was started, in seconds since the epoch; empty if it has not been. */
    public static OptionalLong startSeconds(Libxl libxl, int domid) {
        if (domid == 0) {
            return OptionalLong.of(libxl.xen().bootSeconds());
        }
        String start = libxl.xenstore().read(libxl.xenstore().read(XenStore.domainPath(domid) + "/vm") + "/start_time");
        try {
            return start == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(start.split("\\.", -1)[0]));
        } catch (NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    static void requireNameFree(Libxl libxl, int domid, String name, ErrorCode code) {
        Domain other = name.isEmpty() ? null : libxl.names().find(name);
        if (other != null && other.id() != domid) {
            throw new LibxlException(code, new DomainFailure.NameTaken(domid, name, other.id()));
        }
    }

    static void writeName(Libxl libxl, Domain domain, String name) {
        libxl.names().set(domain.id(), name);
        libxl.xenstore().write(vmPath(domain) + "/name", name);
    }

    static String vmPath(Domain domain) {
        return "/vm/" + domain.uuid();
    }
}
