package xlsim.libxl.api.hostspec;

import java.util.LinkedHashMap;
import java.util.List;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Vcpu;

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
    public record Dom0(DomainType type, long kib, long maxKib, List<Vcpu> vcpus) {
        public Dom0 {
            vcpus = List.copyOf(vcpus);
        }
    }

    public HostDescription {
        freePages = List.copyOf(freePages);
    }

    public HostDescription withPlatform(Platform other) {
        return new HostDescription(topology, other, freePages, dom0, console);
    }

    /** The same machine with Arm CPUs and an IOMMU, of whose board nothing is known.
     *
     * @param sveBits the longest vectors that its CPUs have
     */
    public HostDescription onArm(int sveBits) {
        var fields = new LinkedHashMap<>(platform.info().fields());
        fields.putAll(BuiltInInfo.ofArm(Architecture.ARM64, true));
        fields.put("arm_sve_vector_length", Integer.toString(sveBits));
        Platform arm = Platform.of(
                platform.release(),
                fields,
                platform.scheduler(),
                platform.totalPages(),
                List.of(),
                platform.bootSeconds());
        return new HostDescription(
                topology,
                arm,
                freePages,
                new Dom0(DomainType.PVH, dom0.kib(), dom0.maxKib(), dom0.vcpus()),
                console.replaceAll("(?m)^.*(e820|usable|reserved|NUMA).*\n", ""));
    }
}
