package xlsim.libxl.host;

import java.util.List;
import xlsim.hypervisor.Platform;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.domain.Vcpu;
import xlsim.hypervisor.topology.Topology;

/**
 * A machine just after it has booted.
 *
 * @param freePages the free pages of each node; the rest is dom0's and Xen's
 * @param console what Xen has logged
 */
public record HostDescription(Topology topology, Platform platform, List<Long> freePages, Dom0 dom0, String console) {
    /**
     * The control domain.
     *
     * @param maxKib the most memory that it may be given
     */
    public record Dom0(DomainType type, long kib, long maxKib, List<Vcpu> vcpus) {}

    public HostDescription {
        freePages = List.copyOf(freePages);
    }
}
