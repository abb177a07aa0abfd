package xlsim.hypervisor.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XenInfoTest {
    private static final String DEBIAN = "lists.alioth.debian.org";

    @ParameterizedTest
    @CsvSource({"x86_64, X86", "i686, X86", "aarch64, ARM64", "armv7l, ARM32", "riscv64, UNKNOWN", "'', UNKNOWN"})
    void theArchitectureIsThatOfTheMachine(String machine, Architecture expected) {
        assertThat(parse(20, "machine", machine).architecture()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "20, bfebfbff:77fef3ff:2c100800:00000121, INTEL",
        "20, 178bf3fd:80002001:20100800:00000007, AMD",
        "20, 178bf3fd:80002001:20100800:00000001, UNKNOWN",
        "4, bfebfbff:2c100800:00000000:00003f00:17bee3ff:00000000:00000001:00000000, INTEL",
        "20, none, UNKNOWN"
    })
    void theVendorFollowsFromFeaturesThatOnlyOneHas(int minor, String hwCaps, Cpu.Vendor expected) {
        assertThat(parse(minor, "hw_caps", hwCaps).cpu().vendor()).isEqualTo(expected);
    }

    @Test
    void anUnknownCpuNeitherHasNorLacksAFeature() {
        assertThat(Cpu.UNKNOWN.has(CpuFeature.XSAVE)).isFalse();
        assertThat(Cpu.UNKNOWN.lacks(CpuFeature.XSAVE)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"14, 5.2, false", "17, 7.2, true", "20, 10.0, true"})
    void debianIsDebianInEveryRelease(int minor, String qemu, boolean lacksPasswords) {
        XenInfo info = parse(minor, "cc_compile_domain", DEBIAN);
        assertThat(info.distribution()).isEqualTo(Distribution.DEBIAN);
        assertThat(info.qemu().version()).hasToString(qemu);
        assertThat(info.qemu().lacks(QemuBuild.Feature.VNC_PASSWORDS)).isEqualTo(lacksPasswords);
    }

    @Test
    void ofAnotherDistributionsQemuOnlyTheLeastVersionIsGuessed() {
        assertThat(parse(20, "cc_compile_domain", "example.org").qemu())
                .isEqualTo(new QemuBuild(QemuVersion.V9_0, null));
        assertThat(parse(17, "cc_compile_domain", "example.org").qemu()).isEqualTo(QemuBuild.UNKNOWN);
    }

    @Test
    void theLastValueOfABootOptionCountsHoweverItsNameIsSpelt() {
        BootOptions options = parse(20, "xen_commandline", "guest_loglvl=all  smt guest-loglvl=none")
                .bootOptions();
        assertThat(options.values("guest_loglvl")).containsExactly("all", "none");
        assertThat(options.last("guest_loglvl")).isEqualTo("none");
        assertThat(options.last("smt")).isEmpty();
    }

    private static XenInfo parse(int minor, String name, String value) {
        return XenInfo.parse(Map.of(name, value), new Release(4, minor));
    }
}
