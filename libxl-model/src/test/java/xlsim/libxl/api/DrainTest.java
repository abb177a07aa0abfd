package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static xlsim.libxl.api.FleetFixture.NEVER;
import static xlsim.libxl.api.FleetFixture.guest;
import static xlsim.libxl.api.FleetFixture.onBridge;
import static xlsim.libxl.api.FleetFixture.onDisk;
import static xlsim.libxl.api.FleetFixture.steps;
import static xlsim.libxl.api.HostFixture.BROADWELL;
import static xlsim.libxl.api.HostFixture.BROADWELL_WITHOUT_ADX;
import static xlsim.libxl.api.HostFixture.EPYC;
import static xlsim.libxl.api.HostFixture.SKYLAKE;
import static xlsim.libxl.api.HostFixture.builtIn;
import static xlsim.libxl.api.HostFixture.withCpu;
import static xlsim.libxl.api.HostFixture.withSettings;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.PciFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Obstacle;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.fleet.Refusal;
import xlsim.libxl.api.packing.Verdict;
import xlsim.libxl.api.placement.Policy;
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.api.view.Occupancy;

class DrainTest {
    @Test
    void theHostsStayAsTheyAre() {
        FleetFixture hosts = FleetFixture.of(2).with(0, guest("web", 2));
        assertThat(steps(hosts.drain())).containsExactly("web h0>h1");
        assertThat(hosts.host(0).guestNames()).containsExactly("web");
        assertThat(hosts.host(1).guestNames()).isEmpty();
    }

    @Test
    void anotherGuestMovesOutOfTheWayFirst() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, guest("db", 10))
                .with(1, guest("small", 4))
                .with(2, guest("large", 9));
        assertThat(steps(hosts.drain())).containsExactly("small h1>h2", "db h0>h1");
    }

    @Test
    void whatAHostRefusesIsLearntFromTheModel() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, onBridge(guest("web", 2), "lan"))
                .with(2, guest("other", 8))
                .lackingBridge(1, "lan");
        assertThat(steps(hosts.drain())).containsExactly("web h0>h2");
    }

    @Test
    void aGuestThatCannotLeaveIsStrandedAndTheOthersGo() {
        FleetFixture hosts = FleetFixture.of(3).with(0, guest("web", 2));
        hosts.host(0).offer(HostFixture.NVME);
        hosts.with(0, HostFixture.pv("nas").plus(DomainConfig.PCI_DEVICES, HostFixture.function(HostFixture.NVME)));
        Plan plan = hosts.drain();
        assertThat(plan.verdict()).isEqualTo(Verdict.IMPOSSIBLE);
        assertThat(steps(plan)).singleElement().asString().startsWith("web h0>");
        assertThat(tie(plan)).isInstanceOfSatisfying(Refusal.Failed.class, failed -> assertThat(
                        failed.failure().rootCause())
                .isInstanceOf(PciFailure.PinsGuest.class));
    }

    @Test
    void aShortageNamesTheHostWithMostRoomOfThoseThatTakeTheGuest() {
        Plan plan = FleetFixture.of(3)
                .with(0, onBridge(guest("db", 8), "lan"))
                .with(2, onDisk(guest("big", 10), "/dev/vg0/big"))
                .declaring(2, "/dev/vg0", Backing.Sharing.LOCAL)
                .lackingBridge(1, "lan")
                .drain();
        assertThat(plan.verdict()).isEqualTo(Verdict.IMPOSSIBLE);
        var obstacle = (Obstacle.NoHost) plan.stranded().get(0).obstacle();
        assertThat(obstacle.refusals()).map(Obstacle.Refused::host).containsExactly("h1");
        assertThat(obstacle.nearest().host()).isEqualTo("h2");
        assertThat(obstacle.nearest().neededPages() / Pages.PER_GIB).isEqualTo(8);
        assertThat(obstacle.nearest().roomPages() / Pages.PER_GIB).isEqualTo(3);
    }

    @Test
    void noGuestGoesToACpuOnWhichItWouldCrash() {
        var hosts = new FleetFixture(
                withCpu(20, BROADWELL), withCpu(20, BROADWELL_WITHOUT_ADX), withCpu(20, EPYC), withCpu(20, SKYLAKE));
        assertThat(steps(hosts.with(0, guest("web", 2))
                        .with(3, guest("other", 8))
                        .drain()))
                .containsExactly("web h0>h3");
    }

    @Test
    void noGuestGoesToAnOlderXen() {
        Plan plan = new FleetFixture(builtIn(20), builtIn(19))
                .with(0, guest("web", 2))
                .drain();
        assertThat(((Obstacle.NoHost) plan.stranded().get(0).obstacle()).refusals())
                .map(Obstacle.Refused::refusal)
                .containsExactly(new Refusal.Unsafe(new Warning.FromLaterXen(new Release(4, 20), new Release(4, 19))));
    }

    @Test
    void norToAnOlderOneThanXlsimKnows() {
        assertThat(new FleetFixture(builtIn(14), HostFixture.withInfo(14, Map.of("xen_minor", "11")))
                        .with(0, guest("web", 2))
                        .drain()
                        .steps())
                .isEmpty();
    }

    @Test
    void aGuestOnLocalStorageStays() {
        Plan plan = FleetFixture.of(3)
                .with(0, onDisk(guest("web", 2), "/dev/vg0/web"))
                .declaring(0, "/dev/vg0", Backing.Sharing.LOCAL)
                .drain();
        assertThat(tie(plan))
                .isEqualTo(
                        new Refusal.Unsafe(new Warning.DiskNotShared("/dev/vg0/web", Backing.LOCAL, Backing.UNKNOWN)));
    }

    @Test
    void storageThatIsNotKnownIsAssumedToBeShared() {
        FleetFixture hosts = FleetFixture.of(2).with(0, onDisk(guest("web", 2), "/dev/san/web"));
        assertThat(hosts.drain().steps().get(0).notices()).contains(new Assumption.DiskShared("/dev/san/web"));
        assertThat(hosts.declaring(0, "/dev/san", Backing.Sharing.SHARED)
                        .drain()
                        .steps()
                        .get(0)
                        .notices())
                .noneMatch(Assumption.DiskShared.class::isInstance);
    }

    @Test
    void aDriverDomainIsNotMovedOutOfTheWay() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, guest("db", 9))
                .with(2, guest("large", 9))
                .with(
                        1,
                        guest("router", 4),
                        guest("client", 1).plus(DomainConfig.NICS, new Nic().with(Nic.BACKEND_DOMNAME, "router")));
        Plan plan = hosts.drain();
        assertThat(plan.steps()).isEmpty();
        assertThat(plan.stranded()).map(Plan.Stranded::name).containsExactly("db");
    }

    @Test
    void aHostWhereTheGuestWouldDieAtItsNextRebootIsTheLastResort() {
        FleetFixture hosts = FleetFixture.of(3).with(0, guest("web", 4)).with(2, guest("other", 8));
        hosts.host(1).addFile("/k", Dom0File.MISSING);
        assertThat(steps(hosts.drain())).containsExactly("web h0>h2");
        Plan crowded = hosts.with(0, guest("db", 4)).drain();
        assertThat(crowded.isComplete()).isTrue();
        assertThat(crowded.steps())
                .anyMatch(step -> step.notices().stream().anyMatch(Warning.NextBootFails.class::isInstance));
    }

    @Test
    void aGuestThatCannotLeaveSendsNoOtherToSuchAHost() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, guest("web", 4), onDisk(guest("tied", 1), "/dev/vg0/a"))
                .with(2, guest("other", 8))
                .declaring(0, "/dev/vg0", Backing.Sharing.LOCAL);
        hosts.host(1).addFile("/k", Dom0File.MISSING);
        assertThat(steps(hosts.drain())).containsExactly("web h0>h2");
    }

    @Test
    void aRefusalThatComesOfANeighbourDoesNotProveThatNoPlanExists() {
        Plan plan = FleetFixture.of(3)
                .with(0, onBridge(guest("web", 1), "lan"))
                .with(1, guest("web", 1).with(CreateInfo.UUID, new UUID(7, 7)))
                .lackingBridge(2, "lan")
                .drain();
        assertThat(plan.verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void twoGuestsThatClashDoNotGoToOneHost() {
        FleetFixture hosts = FleetFixture.of(4)
                .with(0, onDisk(guest("a", 1), "/dev/vg0/x"))
                .with(1, onDisk(guest("b", 1), "/dev/vg0/x"))
                .with(3, guest("big", 10));
        assertThat(steps(hosts.fleet().drain(Set.of("h0", "h1"), NEVER))).containsExactly("a h0>h2", "b h1>h3");
    }

    @Test
    void aNameThatLooksLikeAnIdIsNotUsed() {
        assertThat(steps(FleetFixture.of(2).with(0, guest("42", 1)).drain())).containsExactly("1 h0>h1");
    }

    @Test
    void whatXenSpendsOnAGuestIsMeasuredOnTheTargetsRelease() {
        var hosts = new FleetFixture(builtIn(14), builtIn(20));
        long roomMib = Pages.toMib(hosts.fleet().members().get(1).roomPages());
        hosts.with(0, Guests.pvh("web", 8192)).with(1, Guests.of(DomainType.PV, "filler", roomMib - 8192 - 50));
        assertThat(hosts.fleet().members().get(0).heldPages())
                .isGreaterThan(hosts.fleet().members().get(1).roomPages());
        assertThat(steps(hosts.drain())).containsExactly("web h0>h1");
    }

    @Test
    void dom0IsBalloonedDownButNotStarved() {
        var balloons = new HostSettings(HostSettings.Autoballoon.ON, false, false, Policy.LIBXL, false, 60);
        long roomMib = Pages.toMib(FleetFixture.of(1).fleet().members().get(0).roomPages());
        assertThat(Stream.of(900, 1100).map(beyondFree -> new FleetFixture(builtIn(), withSettings(balloons))
                        .with(1, guest("other", 4))
                        .with(0, Guests.of(DomainType.PV, "web", roomMib - 4096 + beyondFree))
                        .drain()
                        .isComplete()))
                .containsExactly(true, false);
    }

    /** The brute force knows nothing of the planner's sizes or refusals: it tries each migration on copies. */
    @Test
    void agreesWithTryingEveryMigrationOnWhetherAPlanExists() {
        var verdicts = new EnumMap<Verdict, Integer>(Verdict.class);
        for (int seed = 0; seed < 120; seed++) {
            FleetFixture hosts = randomFleet(new SplittableRandom(seed));
            List<ScratchHost> start =
                    hosts.fleet().members().stream().map(Member::host).toList();
            Verdict verdict = hosts.drain().verdict();
            assertThat(verdict)
                    .as("seed %d", seed)
                    .isEqualTo(canBeEmptied(start, new HashSet<>()) ? Verdict.POSSIBLE : Verdict.IMPOSSIBLE);
            verdicts.merge(verdict, 1, Integer::sum);
        }
        assertThat(verdicts.values()).hasSize(2).allMatch(count -> count > 30);
    }

    private static FleetFixture randomFleet(SplittableRandom random) {
        var hosts = new FleetFixture(
                Stream.generate(() -> withCpu(20, random.nextInt(5) == 0 ? BROADWELL_WITHOUT_ADX : BROADWELL))
                        .limit(3)
                        .toArray(HostFixture[]::new));
        for (int host = 0; host < 3; host++) {
            int left = 13;
            for (int count = 0; count < 2 && left > 2; count++) {
                int gib = Math.min(left, random.nextInt(1, 7));
                DomainConfig config = guest("g" + host + count, gib);
                hosts.with(host, host < 2 && random.nextInt(4) == 0 ? onBridge(config, "lan") : config);
                left -= gib;
            }
        }
        return hosts.lackingBridge(2, "lan");
    }

    private static boolean canBeEmptied(List<ScratchHost> hosts, Set<List<Set<String>>> seen) {
        List<List<Occupancy.Tenant>> guests = hosts.stream()
                .map(host -> host.toolstack().memory().occupancy().guests())
                .toList();
        if (!seen.add(guests.stream()
                .map(each -> each.stream().map(Occupancy.Tenant::name).collect(Collectors.toSet()))
                .toList())) {
            return false;
        }
        return guests.get(0).isEmpty()
                || IntStream.range(0, 9)
                        .filter(pair -> pair / 3 != pair % 3)
                        .anyMatch(pair -> guests.get(pair / 3).stream().anyMatch(guest -> {
                            List<ScratchHost> copies =
                                    hosts.stream().map(ScratchHost::copy).toList();
                            Attempt attempt = Rehearsal.migrate(
                                    copies.get(pair / 3), guest.domid(), copies.get(pair % 3), FleetFixture.PLAIN);
                            return Refusal.of(attempt).isEmpty() && canBeEmptied(copies, seen);
                        }));
    }

    private static Refusal tie(Plan plan) {
        assertThat(plan.stranded()).hasSize(1);
        return ((Obstacle.Tied) plan.stranded().get(0).obstacle()).refusal();
    }
}
