package xlsim.hypervisor.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GuestCpuTest {
    private static final Cpu SKYLAKE = cpu("bfebfbff:77fef3ff:2c100800:00000121:0000000f:d19ffffb:00000008:00000100");
    private static final Cpu HASWELL = cpu("bfebfbff:77fef3ff:2c100800:00000021:00000001:000037ab:00000000:00000100");
    private static final Cpu EPYC = cpu("178bf3ff:76d8320b:2e500800:244037ff:0000000f:209c01a9:00000000:00000500");

    @Test
    void eachFeatureComesAfterThoseThatItNeeds() {
        assertThat(CpuFeature.values())
                .allSatisfy(feature -> assertThat(feature.needs()).allMatch(needed -> needed.compareTo(feature) < 0));
    }

    @Test
    void whatAGuestIsShownDependsOnItsKind() {
        List<CpuFeature> asked =
                List.of(CpuFeature.AVX, CpuFeature.SMAP, CpuFeature.PCID, CpuFeature.VMX, CpuFeature.MPX);
        assertThat(Stream.of(GuestCpu.Kind.values()).map(kind -> asked.stream()
                        .filter(GuestCpu.bootedOn(SKYLAKE, kind, Map.of()).shown()::has)
                        .count()))
                .containsExactly(1L, 2L, 3L, 4L);
    }

    @Test
    void aHiddenFeatureTakesThoseThatNeedIt() {
        Cpu shown = GuestCpu.bootedOn(SKYLAKE, GuestCpu.Kind.HAP, Map.of(CpuFeature.AVX, false))
                .shown();
        assertThat(List.of(CpuFeature.AVX, CpuFeature.AVX2, CpuFeature.AVX512BW, CpuFeature.FMA))
                .allMatch(shown::lacks);
        assertThat(shown.has(CpuFeature.XSAVE)).isTrue();
    }

    @Test
    void aWishIsGrantedOnlyAsFarAsTheHostCan() {
        Map<CpuFeature, Boolean> wish = Map.of(CpuFeature.MPX, true);
        assertThat(GuestCpu.bootedOn(SKYLAKE, GuestCpu.Kind.HAP, wish).shown().has(CpuFeature.MPX))
                .isTrue();
        assertThat(GuestCpu.bootedOn(SKYLAKE, GuestCpu.Kind.PV, wish).shown().has(CpuFeature.MPX))
                .isFalse();
        assertThat(GuestCpu.bootedOn(HASWELL, GuestCpu.Kind.HAP, wish).shown().has(CpuFeature.MPX))
                .isFalse();
    }

    @Test
    void aGuestLosesNothingOnALaterCpuOrOnOneThatIsNotKnown() {
        assertThat(GuestCpu.bootedOn(HASWELL, GuestCpu.Kind.HAP, Map.of()).lostOn(SKYLAKE, GuestCpu.Kind.HAP))
                .isEmpty();
        assertThat(GuestCpu.bootedOn(SKYLAKE, GuestCpu.Kind.HAP, Map.of()).lostOn(Cpu.UNKNOWN, GuestCpu.Kind.HAP))
                .isEmpty();
        assertThat(GuestCpu.UNKNOWN.lostOn(HASWELL, GuestCpu.Kind.HAP)).isEmpty();
    }

    @Test
    void shadowPagingCostsAGuestTheFeaturesOfHap() {
        assertThat(GuestCpu.bootedOn(HASWELL, GuestCpu.Kind.HAP, Map.of()).lostOn(HASWELL, GuestCpu.Kind.SHADOW))
                .containsExactly(CpuFeature.PCID, CpuFeature.PAGE1GB, CpuFeature.INVPCID);
    }

    @Test
    void hidingTheRootsOfWhatIsUnevenLevelsTheHosts() {
        List<CpuFeature> roots = GuestCpu.rootsOf(GuestCpu.unevenAmong(List.of(HASWELL, SKYLAKE, HASWELL)));
        assertThat(roots)
                .contains(CpuFeature.AVX512F, CpuFeature.SMAP)
                .doesNotContain(CpuFeature.AVX512BW, CpuFeature.AVX2);
        GuestCpu levelled = GuestCpu.bootedOn(
                SKYLAKE,
                GuestCpu.Kind.HAP,
                roots.stream().collect(Collectors.toMap(feature -> feature, feature -> false)));
        assertThat(levelled.lostOn(HASWELL, GuestCpu.Kind.HAP)).isEmpty();
    }

    @Test
    void onlyKnownVendorsAreForeignToEachOther() {
        GuestCpu guest = GuestCpu.bootedOn(EPYC, GuestCpu.Kind.PV, Map.of());
        assertThat(Stream.of(EPYC, HASWELL, Cpu.UNKNOWN).map(guest::isForeignTo))
                .containsExactly(false, true, false);
    }

    @Test
    void xenSeesCr4OnlyOfAGuestThatIsNotPv() {
        assertThat(GuestCpu.showsInRegisters(CpuFeature.FSGSBASE, GuestCpu.Kind.HAP))
                .isTrue();
        assertThat(GuestCpu.showsInRegisters(CpuFeature.FSGSBASE, GuestCpu.Kind.PV))
                .isFalse();
        assertThat(GuestCpu.showsInRegisters(CpuFeature.AVX, GuestCpu.Kind.PV)).isTrue();
        assertThat(GuestCpu.showsInRegisters(CpuFeature.AVX2, GuestCpu.Kind.HAP))
                .isFalse();
    }

    @Test
    void aLineOfZerosIsNoCpu() {
        assertThat(cpu("00000000" + ":00000000".repeat(7)).isKnown()).isFalse();
    }

    private static Cpu cpu(String hwCaps) {
        return Cpu.of(hwCaps, Release.DEFAULT);
    }
}
