package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static xlsim.libxl.api.FleetFixture.NEVER;
import static xlsim.libxl.api.FleetFixture.guest;
import static xlsim.libxl.api.FleetFixture.onDisk;
import static xlsim.libxl.api.FleetFixture.steps;
import static xlsim.libxl.api.HostFixture.EPYC;
import static xlsim.libxl.api.HostFixture.SKYLAKE;
import static xlsim.libxl.api.HostFixture.builtIn;
import static xlsim.libxl.api.HostFixture.withCpu;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.fleet.Arrangement;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.fleet.Loss;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Obstacle;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.fleet.Refusal;
import xlsim.libxl.api.packing.Verdict;

/** Losing a host, updating all, and placing new guests. */
class FleetTest {
    @Test
    void aLossIsSurvivedIfItsGuestsStartWithNoOtherMoved() {
        List<Loss> losses = survive(FleetFixture.of(3)
                .with(0, guest("db", 10))
                .with(1, guest("small", 4))
                .with(2, guest("large", 9)));
        assertThat(losses)
                .map(loss -> loss.plan().verdict())
                .containsExactly(Verdict.IMPOSSIBLE, Verdict.POSSIBLE, Verdict.POSSIBLE);
        assertThat(steps(losses.get(2).plan())).containsExactly("large h1");
    }

    @Test
    void aGuestThatIsStartedAnewDoesNotMindTheCpuAndNeedsItsKernel() {
        var hosts = new FleetFixture(withCpu(20, SKYLAKE), withCpu(20, EPYC)).with(0, guest("web", 1));
        assertThat(steps(survive(hosts).get(0).plan())).containsExactly("web h1");
        hosts.host(1).addFile("/k", Dom0File.MISSING);
        assertThat(survive(hosts).get(0).plan().stranded())
                .map(Plan.Stranded::name)
                .containsExactly("web");
    }

    @Test
    void aLocalDiskIsLostWithItsHost() {
        Plan plan = survive(FleetFixture.of(2)
                        .with(0, onDisk(guest("web", 1), "/dev/vg0/web"))
                        .declaring(0, "/", Backing.Sharing.LOCAL))
                .get(0)
                .plan();
        assertThat(plan.stranded())
                .singleElement()
                .extracting(Plan.Stranded::obstacle)
                .isInstanceOf(Obstacle.Tied.class);
    }

    @Test
    void anArmHostDoesNotStandInForAnX86() {
        Member arm = Member.of(
                "arm",
                ScratchHost.bootArm(new TestCaller(), StoredHostFixture.SMALL, Release.DEFAULT),
                FleetFixture.PLAIN);
        var fleet = new Fleet(List.of(
                FleetFixture.of(1)
                        .with(0, Guests.pvh("web", 128))
                        .fleet()
                        .members()
                        .get(0),
                arm));
        assertThat(fleet.survive(NEVER, done -> {}).get(0).plan().verdict()).isEqualTo(Verdict.IMPOSSIBLE);
        assertThat(fleet.drain(Set.of("h0"), NEVER).verdict()).isEqualTo(Verdict.IMPOSSIBLE);
    }

    @Test
    void anUpdateBeginsWithTheEmptiestHostAndThenFillsThoseThatAreDone() {
        FleetFixture hosts =
                FleetFixture.of(3).with(0, guest("a", 6)).with(1, guest("b", 1)).with(2, guest("c", 7));
        assertThat(steps(hosts.fleet().update(null, NEVER, done -> {})))
                .containsExactly("b h1>h0", "down h1", "a h0>h1", "b h0>h1", "down h0", "c h2>h0", "down h2");
    }

    @Test
    void anUpdateBeginsWithTheOldestReleaseSoThatNoGuestGoesBack() {
        var hosts = new FleetFixture(builtIn(17), builtIn(14))
                .with(0, Guests.pvh("a", 512))
                .with(1, Guests.pvh("b", 4096));
        assertThat(steps(hosts.fleet().update(Release.DEFAULT, NEVER, done -> {})))
                .containsExactly("b h1>h0", "down h1", "b h0>h1", "a h0>h1", "down h0");
        assertThat(hosts.fleet().update(null, NEVER, done -> {}).verdict()).isEqualTo(Verdict.IMPOSSIBLE);
    }

    @Test
    void aHostThatCannotBeEmptiedIsNotTakenDown() {
        FleetFixture hosts = FleetFixture.of(2)
                .with(0, onDisk(guest("tied", 1), "/dev/vg0/a"), guest("free", 1))
                .declaring(0, "/dev/vg0", Backing.Sharing.LOCAL);
        Plan plan = hosts.fleet().update(Release.DEFAULT, NEVER, done -> {});
        assertThat(steps(plan)).containsExactly("down h1");
        assertThat(plan.stranded()).map(Plan.Stranded::name).containsExactly("tied");
        assertThat(plan.verdict()).isEqualTo(Verdict.IMPOSSIBLE);
    }

    @Test
    void newGuestsGoWhereThereIsMostRoom() {
        assertThat(steps(FleetFixture.of(3)
                        .with(0, guest("a", 3))
                        .with(2, guest("b", 1))
                        .place(guest("small", 1), guest("large", 2))
                        .plan()))
                .containsExactly("large h1", "small h2");
    }

    @Test
    void theOnlyHoleForAnotherHostsGuestIsKeptFree() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, guest("db", 10))
                .with(1, guest("a", 2))
                .with(2, guest("b", 3), guest("c", 2));
        assertThat(steps(hosts.place(guest("new", 2)).plan())).containsExactly("new h2");
    }

    @Test
    void aGuestThatWouldCostTheFleetItsReserveIsStranded() {
        Arrangement placed = FleetFixture.of(2)
                .with(0, guest("a", 6))
                .with(1, guest("b", 6))
                .place(guest("new", 4), guest("tiny", 1));
        assertThat(placed.unsurvivedBefore()).isEmpty();
        assertThat(placed.plan().verdict()).isEqualTo(Verdict.IMPOSSIBLE);
        assertThat(steps(placed.plan())).containsExactly("tiny h0");
        assertThat(((Obstacle.NoHost) placed.plan().stranded().get(0).obstacle()).refusals())
                .hasSize(2)
                .allMatch(refused -> refused.refusal() instanceof Refusal.Endangers);
    }

    @Test
    void aFleetWithoutAReserveGetsItsGuestsAndIsToldWhatThatCosts() {
        Arrangement placed = FleetFixture.of(3)
                .with(0, guest("db", 10))
                .with(1, guest("a", 5))
                .with(2, guest("b", 5))
                .place(guest("new", 8));
        assertThat(placed.plan().isComplete()).isTrue();
        assertThat(placed.unsurvivedBefore()).containsExactly("h0");
        assertThat(placed.unsurvivedAfter()).containsExactly("h1", "h2");
    }

    @Test
    void guestsThatFitOnlyInOneWayAreAllPlaced() {
        Plan plan = FleetFixture.of(2)
                .with(0, guest("a", 7))
                .with(1, guest("b", 8))
                .place(guest("five", 5), guest("three", 3), guest("other", 3))
                .plan();
        assertThat(steps(plan)).containsExactly("five h1", "three h0", "other h0");
    }

    @Test
    void whenTheTimeIsUpOnlyTheRoomiestHostIsTriedAndNothingIsRuledOut() {
        FleetFixture hosts = FleetFixture.of(3)
                .with(0, guest("db", 10))
                .with(1, guest("a", 2))
                .with(2, guest("b", 3), guest("c", 2));
        assertThat(hosts.fleet()
                        .place(List.of(FleetFixture.newcomer(guest("new", 2))), NEVER.atOnce())
                        .plan()
                        .verdict())
                .isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void aGuestThatFitsNowhereIsSetAgainstTheRoomiestHost() {
        Plan plan = FleetFixture.of(2)
                .with(0, guest("a", 5))
                .with(1, guest("b", 4))
                .place(guest("huge", 12))
                .plan();
        Obstacle.Shortfall nearest = ((Obstacle.NoHost) plan.stranded().get(0).obstacle()).nearest();
        assertThat(List.of(nearest.host(), nearest.neededPages() / Pages.PER_GIB, nearest.roomPages() / Pages.PER_GIB))
                .containsExactly("h1", 12L, 9L);
    }

    @Test
    void aGuestThatRunsAlreadyIsNotStartedAgain() {
        assertThat(FleetFixture.of(2)
                        .with(1, guest("web", 1))
                        .place(guest("web", 1))
                        .plan()
                        .stranded())
                .containsExactly(new Plan.Stranded("web", "", new Obstacle.NameTaken("h1")));
    }

    @Test
    void aSharedDiskThatIsWrittenFromTwoHostsIsFoundAndNeverPlanned() {
        FleetFixture hosts = FleetFixture.of(3).with(0, onDisk(guest("a", 1), "/dev/san/x"));
        hosts.declaring(0, "/dev/san", Backing.Sharing.SHARED);
        assertThat(hosts.place(onDisk(guest("b", 1), "/dev/san/x")).plan().steps())
                .isEmpty();
        assertThat(hosts.with(2, onDisk(guest("b", 1), "/dev/san/x")).fleet().doubleWrites())
                .map(write -> write.host() + " " + write.otherHost() + " " + write.otherGuest())
                .containsExactly("h2 h0 a");
        assertThat(hosts.declaring(2, "/dev/san", Backing.Sharing.LOCAL).fleet().doubleWrites())
                .isEmpty();
    }

    private static List<Loss> survive(FleetFixture hosts) {
        return hosts.fleet().survive(NEVER, done -> {});
    }
}
