package xlsim.libxl.api.failure;

import java.util.List;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.util.schema.Slot;

/** A save image that cannot be used. */
public sealed interface ImageFailure extends Failure {
    enum Defect {
        WRONG_MAGIC,
        WRONG_BYTE_ORDER,
        HEADER_TRUNCATED,
        OPTIONAL_DATA_TRUNCATED,
        OPTIONAL_DATA_TOO_LARGE,
        CONFIG_PAST_END,
        NO_MEMORY_STREAM,
        FOREIGN_RECORD,
        WRONG_CHECKSUM,
        MEMORY_ALTERED
    }

    record Damaged(String name, Defect defect) implements ImageFailure {}

    /** A host's Xen cannot load the state of an HVM or PVH guest that a later one saved. */
    record FromLaterXen(Release origin, Release here) implements ImageFailure {}

    /**
     * Xen does not take the processor that the guest has booted on.
     *
     * @param forItsLeaves whether that is for the number of its extended leaves of CPUID, and not for its vendor
     */
    record CpuPolicyRefused(CpuMismatch mismatch, boolean forItsLeaves) implements ImageFailure, CpuMismatch.Cause {}

    /**
     * Xen does not load the guest's registers.
     *
     * @param inUse the lost features that are turned on in them
     */
    record CpuStateRefused(DomainType type, CpuMismatch mismatch, List<CpuFeature> inUse)
            implements ImageFailure, CpuMismatch.Cause {
        public CpuStateRefused {
            inUse = List.copyOf(inUse);
        }
    }

    /** Intel's machine-check registers, which Xen gives every guest that it builds there, are not loaded on AMD's CPUs. */
    record MachineChecksRefused(DomainType type, CpuMismatch mismatch) implements ImageFailure, CpuMismatch.Cause {}

    /** The config is for another type of guest than the one that was saved. */
    record OtherType(int domid, DomainType saved, DomainType wanted) implements ImageFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return CreateInfo.TYPE;
        }
    }

    /**
     * The image has more pages than the domain may hold.
     *
     * @param targetPages what the config gives the guest, which may hold 1 MiB more
     * @param notBallooned whether the guest was to give the rest back, as its config has a higher maximum
     */
    record TooManyPages(long savedPages, long targetPages, boolean notBallooned) implements ImageFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.TARGET_MEMKB;
        }
    }

    /**
     * The image has the state of a vCPU that the domain lacks.
     *
     * @param needed how many vCPUs would do
     */
    record TooManyVcpus(DomainType type, int firstLacking, int needed, int given) implements ImageFailure {
        @Override
        public Slot<DomainConfig, ?> field() {
            return BuildInfo.MAX_VCPUS;
        }
    }

    /**
     * The image has the state of a device that the new QEMU lacks.
     *
     * @param hotPlugged whether libxl plugs it in only when QEMU runs, so that no config helps
     */
    record DeviceLacking(int domid, String driver, String address, boolean hotPlugged) implements ImageFailure {}

    record UnknownFlags(String name, int flags) implements ImageFailure {}

    record Newer(String name, int version, int supported) implements ImageFailure {}

    /**
     * xlsim's record does not decode.
     *
     * @param detail what the decoder found
     */
    record MalformedRecord(String name, String detail) implements ImageFailure {}

    /**
     * The config does not decode.
     *
     * @param detail what the decoder found
     */
    record MalformedConfig(String detail) implements ImageFailure {}
}
