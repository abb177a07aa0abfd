package xlsim.libxl.ops.create;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CpuidLeaf;
import xlsim.libxl.api.config.CpuidPolicy;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.CpuMismatch;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Field;

/** Which processor a guest has been shown, and what comes of that when it is restored on another. */
public final class GuestCpus {
    private static final List<Field<CpuidLeaf, String>> REGISTERS =
            List.of(CpuidLeaf.EAX, CpuidLeaf.EBX, CpuidLeaf.ECX, CpuidLeaf.EDX);

    private GuestCpus() {}

    /** The processor that a guest has booted on, here or before it was restored. */
    @Counterpart({"libxl__cpuid_legacy", "write_x86_cpu_policy_records"})
    public static GuestCpu of(Libxl libxl, Domain domain) {
        GuestCpu carried = domain.bootCpu();
        if (carried != null) {
            return carried;
        }
        DomainConfig config = libxl.host().config(domain);
        return GuestCpu.bootedOn(libxl.xen().platform().cpu(), kindOf(libxl, config), wishes(config));
    }

    /**
     * Gives a new domain the processor of an image, whatever its config says. Xen compares little more than the number of leaves, of
     * which AMD's have more, and silently drops the features that it cannot offer.
     */
    @Counterpart({"x86_static_data_complete", "x86_cpu_policies_are_compatible"})
    static void adopt(Libxl libxl, Domain domain, DomainConfig config, SaveImage image) {
        CpuMismatch mismatch = mismatch(libxl, config, image);
        if (mismatch.isForeign() && libxl.release().has(Change.SAME_VENDOR_ONLY)) {
            throw refuse(new ImageFailure.CpuPolicyRefused(mismatch, false));
        }
        if (mismatch.isForeign()
                && image.cpu().vendor() == Cpu.Vendor.AMD
                && !libxl.release().has(Change.ANY_CPUID_LEAVES)) {
            throw refuse(new ImageFailure.CpuPolicyRefused(mismatch, true));
        }
        domain.setBootCpu(image.cpu());
    }

    /** Refuses the registers of a guest that comes from Intel to AMD, or has turned on a feature which it lacks here. Any other difference passes. */
    @Counterpart({"vmce_restore_vcpu", "hvm_load_cpu_ctxt", "hvm_load_cpu_xsave_states"})
    static void checkRegisters(Libxl libxl, DomainConfig config, SaveImage image) {
        CpuMismatch mismatch = mismatch(libxl, config, image);
        if (mismatch.isForeign() && image.cpu().vendor() == Cpu.Vendor.INTEL) {
            throw refuse(new ImageFailure.MachineChecksRefused(config.type(), mismatch));
        }
        GuestCpu.Kind kind = kindOf(libxl, config);
        List<CpuFeature> inUse = mismatch.lost().stream()
                .filter(feature -> GuestCpu.showsInRegisters(feature, kind))
                .toList();
        if (image.hasBooted() && !inUse.isEmpty()) {
            throw refuse(new ImageFailure.CpuStateRefused(config.type(), mismatch, inUse));
        }
        if (mismatch.isForeign() || !mismatch.lost().isEmpty()) {
            libxl.warn(new Warning.CpuDiffers(mismatch));
        } else if (!image.cpu().shown().isKnown() || !mismatch.host().isKnown()) {
            libxl.report(new Assumption.CpuSuits());
        }
    }

    private static CpuMismatch mismatch(Libxl libxl, DomainConfig config, SaveImage image) {
        Cpu host = libxl.xen().platform().cpu();
        return new CpuMismatch(image.cpu(), host, image.cpu().lostOn(host, kindOf(libxl, config)));
    }

    private static GuestCpu.Kind kindOf(Libxl libxl, DomainConfig config) {
        if (config.type() == DomainType.PV) {
            return GuestCpu.Kind.PV;
        }
        if (!config.getOr(CreateInfo.HAP, libxl.xen().platform().has(HostCapability.HAP))) {
            return GuestCpu.Kind.SHADOW;
        }
        return config.getOr(BuildInfo.NESTED_HVM, false) ? GuestCpu.Kind.NESTED : GuestCpu.Kind.HAP;
    }

    /** In a register's pattern, 0 hides a bit and x leaves it to Xen. Any other character asks for it, as far as the host has it. */
    @Counterpart("xc_cpuid_xend_policy")
    private static Map<CpuFeature, Boolean> wishes(DomainConfig config) {
        var wishes = new EnumMap<CpuFeature, Boolean>(CpuFeature.class);
        for (CpuidLeaf leaf : config.getOr(BuildInfo.CPUID, new CpuidPolicy()).get(CpuidPolicy.LEAVES)) {
            for (CpuFeature feature : CpuFeature.values()) {
                String pattern = leaf.getOr(REGISTERS.get(feature.word().register()), "");
                if (feature.word().isIn(leaf.get(CpuidLeaf.LEAF), leaf.get(CpuidLeaf.SUBLEAF))
                        && pattern.length() == Integer.SIZE) {
                    char wish = pattern.charAt(Integer.SIZE - 1 - feature.bit());
                    wishes.compute(feature, (any, before) -> wish == 'x' ? null : wish != '0');
                }
            }
        }
        return wishes;
    }

    private static LibxlException refuse(Failure failure) {
        return new LibxlException(ErrorCode.FAIL, failure);
    }
}
