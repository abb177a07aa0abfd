package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static xlsim.libxl.api.HostFixture.BROADWELL;
import static xlsim.libxl.api.HostFixture.EPYC;
import static xlsim.libxl.api.HostFixture.HASWELL;
import static xlsim.libxl.api.HostFixture.SKYLAKE;
import static xlsim.libxl.api.HostFixture.builtIn;
import static xlsim.libxl.api.HostFixture.causeOf;
import static xlsim.libxl.api.HostFixture.hvm;
import static xlsim.libxl.api.HostFixture.pv;
import static xlsim.libxl.api.HostFixture.pvh;
import static xlsim.libxl.api.HostFixture.withCpu;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CpuidLeaf;
import xlsim.libxl.api.config.CpuidPolicy;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.GuestAct;
import xlsim.libxl.api.hostspec.BuiltInInfo;
import xlsim.libxl.api.image.SaveImage;

class CpuMigrationTest {
    private static final DomainConfig WITHOUT_AVX512_AND_PKU = pvh("g").with(
                    BuildInfo.CPUID,
                    new CpuidPolicy()
                            .with(
                                    CpuidPolicy.LEAVES,
                                    List.of(new CpuidLeaf()
                                            .with(CpuidLeaf.LEAF, 7L)
                                            .with(CpuidLeaf.SUBLEAF, 0L)
                                            .with(CpuidLeaf.EBX, "x".repeat(15) + "0" + "x".repeat(16))
                                            .with(CpuidLeaf.ECX, "0".repeat(32)))));

    @Test
    void aGuestMovesToALaterCpuAndBackWithoutAWord() {
        HostFixture old = withCpu(20, HASWELL);
        HostFixture later = withCpu(20, SKYLAKE);
        move(later, move(old, old.create(pvh("g")), later), old);
        assertThat(later.warnings()).isEmpty();
        assertThat(old.warnings()).isEmpty();
    }

    @Test
    void xenRefusesTheRegistersOfAGuestThatHasTurnedOnWhatTheTargetLacks() {
        assertThat(refusal(pvh("g"), SKYLAKE, withCpu(20, HASWELL)))
                .isInstanceOfSatisfying(ImageFailure.CpuStateRefused.class, refused -> {
                    assertThat(refused.inUse()).containsExactly(CpuFeature.AVX512F, CpuFeature.SMAP, CpuFeature.PKU);
                    assertThat(refused.mismatch().lost()).contains(CpuFeature.ADX, CpuFeature.AVX512BW);
                });
    }

    @Test
    void aPvGuestHasNoSmapToLose() {
        HostFixture source = withCpu(20, BROADWELL);
        HostFixture target = withCpu(20, HASWELL);
        move(source, source.create(pv("g")), target);
        assertThat(lost(target)).containsExactly(CpuFeature.RTM, CpuFeature.RDSEED, CpuFeature.ADX);
    }

    @Test
    void whatCpuidHidesIsNotLost() {
        HostFixture source = withCpu(20, SKYLAKE);
        HostFixture target = withCpu(20, BROADWELL);
        move(source, source.create(WITHOUT_AVX512_AND_PKU), target);
        assertThat(lost(target))
                .containsExactly(
                        CpuFeature.XSAVEC,
                        CpuFeature.XGETBV1,
                        CpuFeature.XSAVES,
                        CpuFeature.CLFLUSHOPT,
                        CpuFeature.CLWB);
    }

    @Test
    void aConfigThatComesWithTheRestoreHidesNothing() {
        HostFixture source = withCpu(20, SKYLAKE);
        SaveImage image = source.toolstack()
                .images()
                .snapshot(source.create(pvh("g")), null, false)
                .image();
        assertThat(causeOf(() -> withCpu(20, BROADWELL)
                        .toolstack()
                        .images()
                        .restore(image, WITHOUT_AVX512_AND_PKU, Guests.RUNNING)))
                .isInstanceOf(ImageFailure.CpuStateRefused.class);
    }

    @Test
    void aGuestThatHasNeverRunHasTurnedNothingOn() {
        HostFixture source = withCpu(20, SKYLAKE);
        HostFixture target = withCpu(20, HASWELL);
        move(source, source.createPaused(hvm("g")), target);
        assertThat(lost(target)).contains(CpuFeature.AVX512F);
    }

    @Test
    void aRebootShowsAGuestTheCpuOfItsNewHost() {
        HostFixture old = withCpu(20, HASWELL);
        HostFixture later = withCpu(20, SKYLAKE);
        int arrived = move(old, old.create(pvh("g")), later);
        later.toolstack().power().startMonitor(arrived, Guests.RUNNING);
        later.toolstack().power().act(arrived, GuestAct.REBOOT);
        later.toolstack().handleEvents();
        assertThat(causeOf(() -> move(later, arrived + 1, old))).isInstanceOf(ImageFailure.CpuStateRefused.class);
    }

    @Test
    void intelsMachineChecksAreRefusedOnAmd() {
        assertThat(refusal(pv("g"), HASWELL, withCpu(20, EPYC))).isInstanceOf(ImageFailure.MachineChecksRefused.class);
    }

    @Test
    void amdsGuestIsRefusedOnIntelBeforeAndAfterTheReleasesThatLetItCrash() {
        assertThat(refusal(pv("g"), EPYC, withCpu(17, SKYLAKE)))
                .isInstanceOfSatisfying(
                        ImageFailure.CpuPolicyRefused.class,
                        refused -> assertThat(refused.forItsLeaves()).isTrue());
        assertThat(refusal(pv("g"), EPYC, withCpu(22, SKYLAKE)))
                .isInstanceOfSatisfying(
                        ImageFailure.CpuPolicyRefused.class,
                        refused -> assertThat(refused.forItsLeaves()).isFalse());
        HostFixture source = withCpu(20, EPYC);
        HostFixture target = withCpu(20, SKYLAKE);
        move(source, source.create(pv("g")), target);
        assertThat(target.notices(Warning.CpuDiffers.class)).singleElement().matches(differs -> differs.mismatch()
                .isForeign());
    }

    @Test
    void aCpuThatIsNotKnownIsAssumedToSuitAndStaysUnknown() {
        HostFixture source = withCpu(20, BuiltInInfo.NO_HW_CAPS);
        HostFixture between = withCpu(20, SKYLAKE);
        HostFixture target = withCpu(20, HASWELL);
        move(between, move(source, source.create(pvh("g")), between), target);
        assertThat(target.notices(Assumption.CpuSuits.class)).hasSize(1);
        assertThat(target.warnings()).isEmpty();
    }

    @Test
    void aStoredHostRemembersWhereItsGuestsHaveBooted(@TempDir Path directory) {
        HostFixture old = withCpu(20, HASWELL);
        HostFixture later = withCpu(20, SKYLAKE);
        int arrived = move(old, old.create(pvh("g")), later);
        GuestCpu stored = StoredHostFixture.of(directory, later.scratch())
                .read(host ->
                        host.images().snapshot(arrived, null, false).image().cpu());
        assertThat(stored.vendor()).isEqualTo(Cpu.Vendor.INTEL);
        assertThat(stored.shown().has(CpuFeature.AVX2) && stored.shown().lacks(CpuFeature.AVX512F))
                .isTrue();
    }

    @Test
    void aGuestThatArrivesWhereItsKernelIsMissingWouldNotSurviveAReboot() {
        HostFixture source = builtIn();
        HostFixture target = builtIn();
        target.addFile("/k", Dom0File.MISSING);
        move(source, source.create(pvh("g")), target);
        move(source, source.create(pvh("once").with(DomainConfig.ON_REBOOT, DomainConfig.Action.DESTROY)), target);
        assertThat(target.notices(Warning.NextBootFails.class))
                .map(Warning.NextBootFails::name)
                .containsExactly("g");
        assertThat(target.guestNames()).containsExactly("g", "once");
    }

    private static Failure refusal(DomainConfig config, String sourceCpu, HostFixture target) {
        HostFixture source = withCpu(17, sourceCpu);
        int domid = source.create(config);
        return causeOf(() -> move(source, domid, target));
    }

    private static List<CpuFeature> lost(HostFixture target) {
        return target.notices(Warning.CpuDiffers.class).stream()
                .flatMap(differs -> differs.mismatch().lost().stream())
                .toList();
    }

    /** Saves a guest to bytes, and restores it from them. */
    private static int move(HostFixture source, int domid, HostFixture target) {
        byte[] file =
                source.toolstack().images().snapshot(domid, null, false).image().toBytes();
        source.domains().destroy(domid);
        try {
            SaveImage image = SaveImage.read(new ByteArrayInputStream(file), "g.img");
            return target.toolstack().images().restore(image, image.jsonConfig(), Guests.RUNNING);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
