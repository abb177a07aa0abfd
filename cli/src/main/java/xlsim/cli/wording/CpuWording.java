package xlsim.cli.wording;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.catalogue.lines.Causes;
import xlsim.cfg.catalogue.lines.StreamLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.failure.CpuMismatch;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.Warning;

/** The words for a guest that meets another processor than the one that it has booted on. */
public final class CpuWording {
    private static final String REMEDY = "; shut the guest down, and create it there";

    private CpuWording() {}

    /** The setting that hides some features, and with them all that need them. */
    public static String setting(Collection<CpuFeature> features) {
        return GuestCpu.rootsOf(features).stream()
                .map(feature -> feature.label() + "=0")
                .collect(Collectors.joining(",", "cpuid=\"host,", "\""));
    }

    public static String label(Cpu.Vendor vendor) {
        return switch (vendor) {
            case INTEL -> "Intel";
            case AMD -> "AMD";
            case UNKNOWN -> "unknown";
        };
    }

    /** Says what lets a guest that has lost features run on each of some hosts, as far as any setting can. */
    public static String levelling(CpuMismatch mismatch, List<Cpu> hosts) {
        List<Cpu> alike = hosts.stream()
                .filter(host -> !mismatch.guest().isForeignTo(host))
                .toList();
        return "with "
                + setting(Stream.concat(GuestCpu.unevenAmong(alike).stream(), mismatch.lost().stream())
                        .toList())
                + " in its config, the guest can run on all the "
                + (alike.size() < hosts.size() ? label(mismatch.guest().vendor()) + " " : "")
                + "hosts, from when it is next created";
    }

    static Message of(ImageFailure.CpuPolicyRefused refused) {
        return Message.of(
                        StreamLine.CPU_POLICY_REFUSED,
                        refused.forItsLeaves() ? "80000000" : "00000000",
                        "ffffffff",
                        "ffffffff",
                        22,
                        Errno.EINVAL)
                .because(Causes.OTHER_VENDOR)
                .hint(difference(refused.mismatch()) + REMEDY);
    }

    static Message of(ImageFailure.MachineChecksRefused refused) {
        return registersRefused(refused.type(), "extended info")
                .because(Causes.OTHER_VENDOR)
                .hint(difference(refused.mismatch()) + REMEDY);
    }

    static Message of(ImageFailure.CpuStateRefused refused) {
        return registersRefused(refused.type(), "xsave info")
                .because(Causes.CPU_LACKS_FEATURE)
                .hint(difference(refused.mismatch()) + ", and Xen refuses its registers, in which "
                        + labels(refused.inUse()) + (refused.inUse().size() == 1 ? " is" : " are") + " turned on"
                        + REMEDY);
    }

    static Message of(Warning.CpuDiffers differs) {
        return Message.onlyHint(
                difference(differs.mismatch()) + ", so it is likely to crash there, although Xen lets it in" + REMEDY);
    }

    private static Message registersRefused(DomainType type, String part) {
        return type == DomainType.PV
                ? Message.of(StreamLine.VCPU_STATE_REFUSED, 0, part, 22, Errno.EINVAL)
                : ImageWording.contextRefused(22, Errno.EINVAL);
    }

    private static String difference(CpuMismatch mismatch) {
        if (!mismatch.isForeign()) {
            return "the guest has booted with features that the target's CPU lacks (" + labels(mismatch.lost()) + ")";
        }
        return "the guest has booted on an " + label(mismatch.guest().vendor())
                + " CPU, and the target's is of another vendor, "
                + label(mismatch.host().vendor())
                + (mismatch.lost().isEmpty() ? "" : " (it also lacks " + labels(mismatch.lost()) + ")");
    }

    private static String labels(List<CpuFeature> features) {
        return Text.joined(features.stream().map(CpuFeature::label).toList());
    }
}
