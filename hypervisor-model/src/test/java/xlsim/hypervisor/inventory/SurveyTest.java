package xlsim.hypervisor.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.hypervisor.inventory.Installation.Daemon;
import xlsim.hypervisor.inventory.Installation.KernelModule;
import xlsim.hypervisor.inventory.Installation.ModuleState;

class SurveyTest {
    private static final Installation.XlFault FAULT = new Installation.XlFault(1, List.of("no"), "4.20", "4.17");
    private static final Map<KernelModule, ModuleState> MODULES = Map.of(
            KernelModule.LOOP,
            ModuleState.MISSING,
            KernelModule.TUN,
            ModuleState.LOADABLE,
            KernelModule.XEN_NETBACK,
            ModuleState.BLACKLISTED,
            KernelModule.XEN_BLKBACK,
            ModuleState.LOADED);
    private static final Installation BROKEN = installation(Set.of(Daemon.XENCONSOLED));
    private static final Activity.Interface ETH0 = new Activity.Interface("eth0", null, List.of(), List.of("fe80::1"));

    @Test
    void nothingIsKnownWithoutASurvey() {
        assertThat(Survey.NONE.exists()).isFalse();
        assertThat(Survey.NONE.installation().isKnown()).isFalse();
        assertThat(Survey.NONE.startup().isKnown()).isFalse();
        assertThat(Survey.NONE.activity().mountOf("/srv")).isNull();
        assertThat(KernelModule.values()).noneMatch(Installation.UNKNOWN::cannotLoad);
    }

    @Test
    void onlyAMissingOrBlacklistedModuleCannotBeLoaded() {
        assertThat(KernelModule.values())
                .filteredOn(BROKEN::cannotLoad)
                .containsExactlyInAnyOrder(KernelModule.LOOP, KernelModule.XEN_NETBACK);
    }

    @Test
    void aBootStartsTheDaemonsAndRepairsNothingElse() {
        assertThat(BROKEN.afterBoot()).isEqualTo(installation(Set.of()));
        assertThat(BROKEN.afterBoot().isKnown()).isTrue();
    }

    @Test
    void newPackagesOfXenLeaveTheKernelAndTheOtherPrograms() {
        assertThat(BROKEN.withoutXen())
                .isEqualTo(new Installation(
                        Map.of(),
                        Map.of(),
                        Set.of("ip"),
                        MODULES,
                        Set.of(),
                        Installation.Qemu.UNKNOWN,
                        Set.of(),
                        true,
                        null));
    }

    @Test
    void theStartupIsKnownWithItsScript() {
        var debian = new Startup.Xendomains(Startup.Script.DEBIAN, false, "", false, "", "", false);
        assertThat(new Startup(debian, false, Map.of(Startup.Chore.GUESTS, "/etc/rc.local"), new TreeMap<>()).isKnown())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"/etc, root", "/srv, later", "/srv/a, later", "/srv2/a, root", "/srv/iso/a, iso"})
    void aPathIsOnTheDeepestMountAndOfTwoThereOnTheLater(String path, String source) {
        List<Activity.Mount> mounts =
                List.of(mount("/srv", "earlier"), mount("/srv", "later"), mount("/srv/iso", "iso"), mount("/", "root"));
        var activity = new Activity(
                mounts,
                List.of(),
                List.of(),
                Activity.Addresses.UNKNOWN,
                List.of(),
                Map.of(),
                Set.of(),
                Set.of(),
                Set.of(),
                new TreeMap<>());
        assertThat(activity.mountOf(path).source()).isEqualTo(source);
    }

    @Test
    void anInterfaceMayHaveOnlyIpv6() {
        var both = new Activity.Interface("eth1", null, List.of(), List.of("fe80::2", "192.0.2.1"));
        Activity activity = Activity.UNKNOWN.withInterfaces(List.of(ETH0, both));
        assertThat(activity.interfaces())
                .filteredOn(Activity.Interface::hasIpv4Address)
                .containsExactly(both);
        assertThat(activity.interfaceNamed("eth0")).contains(ETH0);
        assertThat(activity.interfaceNamed("eth2")).isEmpty();
    }

    @Test
    void partsOfASurveyDoNotMakeOne() {
        Activity activity = Activity.UNKNOWN.withInterfaces(List.of(ETH0));
        Survey parts = Survey.NONE.withActivity(activity).withInstallation(BROKEN);
        assertThat(parts).isEqualTo(new Survey(0, BROKEN, activity, Startup.UNKNOWN));
        assertThat(Dom0Inventory.UNKNOWN.withSurvey(parts).isEmpty()).isTrue();
    }

    @Test
    void anyFactMakesAnInventoryAndEachKeepsTheOthers() {
        Dom0Inventory none = Dom0Inventory.UNKNOWN;
        Dom0Files files = Dom0Files.UNKNOWN.with("/k", Dom0File.MISSING);
        Dom0Links links = Dom0Links.UNKNOWN.with("br0", Dom0Links.Kind.BRIDGE);
        var survey = new Survey(1, BROKEN, Activity.UNKNOWN, Startup.UNKNOWN);
        assertThat(List.of(
                        none.withFiles(files),
                        none.withLinks(links),
                        none.withUsers(Set.of("root")),
                        none.withLocal(true),
                        none.withSurvey(survey)))
                .noneMatch(Dom0Inventory::isEmpty);
        assertThat(none.withDeclared(Set.of("/k"))
                        .withSurvey(survey)
                        .withFiles(files)
                        .withLinks(links)
                        .withUsers(Set.of("root"))
                        .withLocal(true))
                .isEqualTo(new Dom0Inventory(
                        files,
                        links,
                        Set.of("root"),
                        true,
                        survey,
                        Set.of("/k"),
                        Provisioning.UNKNOWN,
                        Storage.UNKNOWN));
    }

    private static Activity.Mount mount(String point, String source) {
        return new Activity.Mount(point, source, "0:1", false, false, -1);
    }

    private static Installation installation(Set<Daemon> stopped) {
        return new Installation(
                Map.of(Installation.Part.XL, "/usr/sbin/xl"),
                Map.of("/usr/sbin/xl", List.of("libyajl.so.2")),
                Set.of("ip"),
                MODULES,
                stopped,
                new Installation.Qemu("9.2.0", Set.of(), Set.of(), Set.of("raw"), List.of()),
                Set.of("PV32"),
                true,
                FAULT);
    }
}
