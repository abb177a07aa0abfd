package xlsim.libxl.ops.hostbuild;

import java.util.Collections;
import java.util.List;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Vcpu;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.DeviceTable;
import xlsim.libxl.ops.create.SavedConfigs;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.sched.Pools;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Field;

/** Builds the guests of a capture on a host, in the state that they were listed in. */
final class GuestBuilder {

    private final Libxl libxl;
    private final Xen xen;
    private final CreateOptions restartOptions;
    private final ToLongBiFunction<HostCapture.Guest, Integer> shares;
    private final List<Assumption> assumptions;

    /**
     * A builder in a context that is {@link Libxl#forImport for an import}.
     *
     * @param restartOptions how the guests are created again when they reboot
     * @param shares how many pages a guest is to have on a node; the rest goes where its affinity puts it
     */
    GuestBuilder(
            Libxl libxl,
            CreateOptions restartOptions,
            ToLongBiFunction<HostCapture.Guest, Integer> shares,
            List<Assumption> assumptions) {
        this.libxl = libxl;
        this.restartOptions = restartOptions;
        this.shares = shares;
        this.assumptions = assumptions;
        xen = libxl.xen();
    }

    /** Builds a guest with its config; failing that without its devices; and failing that as a bare PV guest. */
    void add(HostCapture.Guest guest) {
        DomainConfig listed = guest.config();
        if (listed != null) {
            Failure failure = tryBuild(guest, listed);
            if (failure == null) {
                return;
            }
            assumptions.add(new Assumption.DevicesLeftOut(guest.name(), failure));
            failure = tryBuild(guest, DeviceTable.withoutDevices(listed));
            if (failure == null) {
                return;
            }
            assumptions.add(new Assumption.ConfigLeftOut(guest.name(), failure));
        }
        Failure failure = tryBuild(
                guest,
                new DomainConfig()
                        .with(CreateInfo.TYPE, HostCapture.Guest.assumedType(xen.platform()))
                        .with(CreateInfo.NAME, guest.name())
                        .with(BuildInfo.KERNEL, HostCapture.Guest.UNKNOWN_KERNEL)
                        .with(
                                BuildInfo.MAX_VCPUS,
                                Math.max(
                                        1,
                                        Math.max(
                                                guest.onlineVcpus(),
                                                guest.vcpus().size())))
                        .with(DomainConfig.ON_REBOOT, DomainConfig.Action.RESTART));
        if (failure != null) {
            throw new LibxlException(ErrorCode.INVAL, new ChainedFailure.GuestImport(guest.name(), failure));
        }
    }

    private @Nullable Failure tryBuild(HostCapture.Guest guest, DomainConfig config) {
        try {
            restoreState(guest, build(guest, config));
            return null;
        } catch (LibxlException e) {
            return e.failure();
        }
    }

    private Domain build(HostCapture.Guest guest, DomainConfig listed) {
        long kib = listed.has(BuildInfo.TARGET_MEMKB) && listed.get(BuildInfo.TARGET_MEMKB) / 1024 == guest.mib()
                ? listed.get(BuildInfo.TARGET_MEMKB)
                : guest.mib() * 1024;
        DomainConfig config = listed.with(BuildInfo.TARGET_MEMKB, kib)
                .with(BuildInfo.MAX_MEMKB, Math.max(kib, listed.getOr(BuildInfo.MAX_MEMKB, 0L)));
        String pool = guest.pool();
        int vcpus = Math.max(1, Math.min(XenLimits.MAX_PV_VCPUS, config.getInt(BuildInfo.MAX_VCPUS)));
        DomainConfig placed = (pool == null || Pools.named(libxl, pool) == null
                        ? config
                        : config.with(CreateInfo.POOL_NAME, pool))
                .with(CreateInfo.DOMID, guest.domid())
                .with(BuildInfo.NUMA_PLACEMENT, false)
                .with(BuildInfo.CLAIM_MODE, false)
                .without(BuildInfo.HARD_AFFINITY)
                .with(
                        BuildInfo.SOFT_AFFINITY,
                        Collections.nCopies(vcpus, xen.topology().cpusOf(guest.nodes())));
        Creation creation = Creation.begin(libxl, placed, CreateOptions.PAUSED, BuildSource.BOOT);
        // What a node cannot give comes from the others when the build is completed.
        for (int node = 0; node < xen.topology().nodes().size() && !config.has(BuildInfo.VNUMA_NODES); node++) {
            creation.populate(shares.applyAsLong(guest, node), node);
        }
        creation.complete();
        DomainConfig saved = libxl.host().config(creation.domain());
        for (Field<DomainConfig, ?> overridden : List.of(
                BuildInfo.NUMA_PLACEMENT, BuildInfo.CLAIM_MODE, BuildInfo.HARD_AFFINITY, BuildInfo.SOFT_AFFINITY)) {
            saved = copy(saved, config, overridden);
        }
        libxl.host()
                .saveConfig(
                        creation.domain(),
                        saved.with(CreateInfo.DOMID, config.getOr(CreateInfo.DOMID, SavedConfigs.ANY_DOMID)));
        return creation.domain();
    }

    private static <T> DomainConfig copy(DomainConfig to, DomainConfig from, Field<DomainConfig, T> field) {
        return from.has(field) ? to.with(field, from.get(field)) : to.without(field);
    }

    private void restoreState(HostCapture.Guest guest, Domain domain) {
        if (!guest.paused() || guest.timeMillis() > 0) {
            libxl.guests().unpause(domain);
        }
        domain.setPauseCount(guest.paused() ? 1 : 0);
        for (int id = 0; id < domain.vcpus().size(); id++) {
            Vcpu built = domain.vcpus().get(id);
            long millis = id == 0 ? guest.timeMillis() : 0;
            domain.setVcpu(
                    id,
                    id < guest.vcpus().size()
                            ? guest.vcpus().get(id)
                            : new Vcpu(id < guest.onlineVcpus(), built.hard(), built.soft(), built.rtds(), millis));
        }
        xen.scheduling().followVcpus(domain);
        if (!domain.memory().nodeAffinity().equals(guest.nodes())) {
            xen.scheduling().setNodeAffinity(domain, guest.nodes());
        }
        // A guest that had shut down raises no event: whatever its monitor was to do about that, it has done.
        domain.setShutdownReason(guest.shutdownReason());
        if (guest.name().equals(DomainInfo.NO_NAME)) {
            Dom0lessGuests.disown(libxl, domain);
        } else {
            DomainMonitor.start(libxl, domain, restartOptions);
        }
    }
}
