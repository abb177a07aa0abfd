package xlsim.libxl.ops.state;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.NoResponseCause;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.view.DomainInfo;

/** What every kind of operation asks about a domain. */
public final class DomainState {
    private DomainState() {}

    public static DomainInfo info(Libxl libxl, Domain domain) {
        MemoryAccount memory = domain.memory();
        return new DomainInfo(
                domain.id(),
                libxl.names().of(domain.id()),
                domain.uuid(),
                domain.type(),
                domain.phase(),
                domain.pauseCount(),
                domain.shutdownReason(),
                domain.isDying(),
                isBuilt(libxl, domain),
                domain.poolId(),
                domain.creditParams(),
                domain.vcpusAt(libxl.now()),
                memory.nodeAffinity(),
                memory.pages(),
                memory.maxPages(),
                memory.claims().entries(),
                domain.events(),
                domain.eventCount());
    }

    /** Refuses a guest that is dying, or whose build has stopped after the claim. */
    public static void requireBuilt(Libxl libxl, Domain domain) {
        requireAlive(domain);
        if (!isBuilt(libxl, domain)) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.NotBuilt(domain.id()));
        }
    }

    public static void requireAlive(Domain domain) {
        if (domain.isDying()) {
            throw new LibxlException(ErrorCode.FAIL, new DomainFailure.Dying(domain.id()));
        }
    }

    /** Why a guest that does not answer does not. */
    public static NoResponseCause noResponseCause(Domain domain) {
        if (domain.shutdownReason() != null) {
            return NoResponseCause.SHUT_DOWN;
        }
        if (domain.isPaused()) {
            return NoResponseCause.PAUSED;
        }
        return switch (domain.phase()) {
            case ASLEEP -> NoResponseCause.ASLEEP;
            case HUNG -> NoResponseCause.HUNG;
            case UNBOOTED, BOOTING -> NoResponseCause.BOOTING;
            case RUNNING -> NoResponseCause.NO_DRIVERS;
        };
    }

    /** Whether it is a guest that Xen has started by itself, and that nothing has introduced to libxl since. */
    public static boolean lacksToolstackState(Libxl libxl, Domain domain) {
        return domain.id() != 0
                && !domain.isDying()
                && libxl.host().userData(domain).config() == null
                && libxl.xen().platform().architecture().isArm();
    }

    /** Says what libxl does when it looks for the type of such a guest, and returns whether it is one. */
    public static boolean warnIfWithoutState(Libxl libxl, Domain domain) {
        boolean lacks = lacksToolstackState(libxl, domain);
        if (lacks) {
            libxl.warn(new Warning.NoToolstackState(domain.id()));
        }
        return lacks;
    }

    public static boolean hasDeviceModel(Libxl libxl, Domain domain) {
        return libxl.xenstore().exists(deviceModelPath(domain));
    }

    public static String deviceModelPath(Domain domain) {
        return XenStore.domainPath(0) + "/device-model/" + domain.id();
    }

    private static boolean isBuilt(Libxl libxl, Domain domain) {
        return libxl.host().userData(domain).pendingBuild() == null;
    }

    /** Whether two domains are the same guest, as the two ends of a migration to this very host are. */
    public static boolean isSameVm(Libxl libxl, Domain one, Domain other) {
        return Objects.equals(
                libxl.xenstore().read(XenStore.domainPath(one.id()) + "/vm"),
                libxl.xenstore().read(XenStore.domainPath(other.id()) + "/vm"));
    }

    /** Another domain to which one serves a device, if there is any. */
    public static Optional<Domain> frontendOf(Libxl libxl, Domain backend) {
        String home = XenStore.domainPath(backend.id()) + "/backend";
        return libxl.xenstore().list(home).stream()
                .flatMap(kind -> libxl.xenstore().list(home + "/" + kind).stream()
                        .filter(domid -> !libxl.xenstore()
                                .list(home + "/" + kind + "/" + domid)
                                .isEmpty()))
                .flatMap(domid -> libxl.resolve(domid).stream().boxed())
                .flatMap(domid -> Stream.ofNullable(libxl.xen().find(domid)))
                .filter(frontend -> frontend.id() != backend.id())
                .findFirst();
    }
}
