package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static xlsim.libxl.api.Guests.failureOf;
import static xlsim.libxl.api.HostFixture.hvm;
import static xlsim.libxl.api.HostFixture.pv;
import static xlsim.libxl.api.HostFixture.pvh;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.DtDevice;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.ConfigFailure.Problem;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.util.schema.Slot;

class ArmGuestsTest {
    private final HostFixture host = HostFixture.withInfo(20, Map.of("machine", "aarch64"));

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments(Problem.HVM_ON_ARM, CreateInfo.TYPE, hvm("g")),
                arguments(
                        Problem.SYNC_PT_ON_ARM,
                        CreateInfo.PASSTHROUGH,
                        pvh("g").with(CreateInfo.PASSTHROUGH, CreateInfo.Passthrough.SYNC_PT)));
    }

    static Stream<Arguments> refusalsOfXen() {
        return Stream.of(
                arguments(HypercallCheck.X86_FEATURE_ON_ARM, pvh("g").with(CreateInfo.HAP, false)),
                arguments(HypercallCheck.X86_FEATURE_ON_ARM, pvh("g").with(BuildInfo.NESTED_HVM, true)),
                arguments(HypercallCheck.TOO_MANY_SPIS, pvh("g").plus(BuildInfo.IRQS, 2000L)),
                arguments(
                        HypercallCheck.VCPUS_BEYOND_GIC,
                        pvh("g").with(ArmInfo.GIC_VERSION, ArmInfo.Gic.V2).with(BuildInfo.MAX_VCPUS, 9)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refusalsOfXen")
    void xenSaysWhichOfItsChecksFails(HypercallCheck check, DomainConfig config) {
        assertThat(host.refusalOf(config))
                .isInstanceOfSatisfying(DomainFailure.CreateRefused.class, refused -> assertThat(refused.check())
                        .isEqualTo(check));
    }

    @ParameterizedTest(name = "{0} at {1}")
    @MethodSource("refusals")
    void whatArmLacksIsRefused(Problem problem, Slot<DomainConfig, ?> field, DomainConfig config) {
        assertThat(host.refusalOf(config)).isEqualTo(new ConfigFailure.Refused(Failure.NO_DOMAIN, problem, field));
    }

    @ParameterizedTest
    @CsvSource({"V2, 8", "V3, 9"})
    void onlyTheOldGicStopsAtEightVcpus(ArmInfo.Gic gic, int vcpus) {
        int domid = host.create(pvh("g").with(ArmInfo.GIC_VERSION, gic).with(BuildInfo.MAX_VCPUS, vcpus));
        assertThat(host.domains().get(domid).vcpus()).hasSize(vcpus);
    }

    @Test
    void aPvGuestBecomesPvh() {
        int domid = host.create(pv("g"));
        assertThat(host.domains().get(domid).type()).isEqualTo(DomainType.PVH);
        assertThat(host.domains().storedConfig(domid).type()).isEqualTo(DomainType.PVH);
        assertThat(host.warnings()).containsExactly(new Warning.PvOnArm());
    }

    @Test
    void aNodeOfTheDeviceTreeIsPassedThroughWithSharedPageTablesAndNoAcpi() {
        DomainConfig config =
                host.completed(pvh("g").plus(DomainConfig.DTDEVS, new DtDevice().with(DtDevice.PATH, "/soc/uart"))
                        .plus(BuildInfo.IRQS, 200L));
        assertThat(config.get(CreateInfo.PASSTHROUGH)).isEqualTo(CreateInfo.Passthrough.SHARE_PT);
        assertThat(config.getOr(BuildInfo.ACPI, true)).isFalse();
    }

    @Test
    void noGuestIsRestored() {
        SaveApi images = host.toolstack().images();
        SaveImage image = images.snapshot(host.create(pvh("g")), null, false).image();
        assertThat(host.toolstack().host().canSaveGuests()).isFalse();
        assertThat(failureOf(() -> images.restore(image, pvh("copy"), Guests.RUNNING)))
                .isEqualTo(new PowerFailure.HostCannotSave());
    }

    @Test
    void aConfigForArmIsKnownByItsFirstSuchField() {
        assertThat(ArmInfo.fieldIn(pvh("g"))).isNull();
        assertThat(ArmInfo.fieldIn(pvh("g").with(ArmInfo.NR_SPIS, 64).with(ArmInfo.VUART, ArmInfo.Vuart.SBSA_UART)))
                .isEqualTo(ArmInfo.VUART);
    }
}
