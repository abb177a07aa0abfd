package xlsim.libxl.api.hostspec;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.Scheduler;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Vcpu;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;

/**
 * What a real host's dumps say about it.
 *
 * @param machine the machine with all its guests running
 * @param functions the PCI functions that came with the topology, which {@code devices} may replace
 * @param pools by rising id; empty if they are not known
 */
public record HostCapture(
        HostDescription machine,
        List<PciFunction> functions,
        DeviceCapture devices,
        List<Pool> pools,
        List<Guest> guests) {
    public record Pool(String name, Scheduler scheduler, IdSet cpus) {}

    /**
     * A running guest.
     *
     * @param config null if it is not known
     * @param nodes its node affinity
     * @param pool its pool's name, if that is known
     * @param vcpus empty if they are not known
     * @param timeMillis how long it has run
     */
    public record Guest(
            int domid,
            String name,
            long mib,
            @Nullable DomainConfig config,
            NodeSet nodes,
            @Nullable String pool,
            int onlineVcpus,
            List<Vcpu> vcpus,
            long timeMillis,
            boolean paused,
            @Nullable ShutdownReason shutdownReason) {
        /** The kernel of a guest whose config is not known. */
        public static final String UNKNOWN_KERNEL = "/unknown";

        /** Whether a guest's config is only the one that was made up for it. */
        public static boolean lacksConfig(DomainConfig config) {
            return UNKNOWN_KERNEL.equals(config.getOr(BuildInfo.KERNEL, ""));
        }

        public Guest {
            vcpus = List.copyOf(vcpus);
        }

        /** The type of a guest whose config is not known: the one that needs least of a host. */
        public static DomainType assumedType(Platform platform) {
            return platform.has(HostCapability.PV) ? DomainType.PV : DomainType.PVH;
        }

        public Guest withDomid(int other) {
            return new Guest(
                    other, name, mib, config, nodes, pool, onlineVcpus, vcpus, timeMillis, paused, shutdownReason);
        }
    }

    public HostCapture {
        functions = List.copyOf(functions);
        pools = List.copyOf(pools);
        guests = List.copyOf(guests);
    }
}
