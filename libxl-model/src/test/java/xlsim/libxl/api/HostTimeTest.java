package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static xlsim.libxl.api.Guests.failureOf;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.HostClock;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.view.UpcomingEvent;

class HostTimeTest {
    private static final long NEW_YEAR = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

    private StoredHostFixture host;

    @BeforeEach
    void boot(@TempDir Path directory) {
        host = StoredHostFixture.small(directory);
    }

    @Test
    void aStoppedClockGoesOnFromWhereItStood() {
        host.create(Guests.pvh("g", 64));
        host.sleep(1000);
        host.hostClock().stop();
        host.sleep(5000);
        assertThat(host.elapsedMillis()).isEqualTo(1000);
        assertThat(host.<Boolean>read(toolstack -> toolstack.clock().isStopped()))
                .isTrue();
        host.hostClock().run();
        host.sleep(200);
        assertThat(host.elapsedMillis()).isEqualTo(1200);
    }

    @Test
    void aSeededHostWithoutAPastStopsAtTheStartOf2026() {
        host.hostClock().stop();
        assertThat(host.<Long>read(toolstack -> toolstack.clock().millis())).isEqualTo(NEW_YEAR);
        assertThat(host.<OptionalLong>read(toolstack -> toolstack.domains().startSeconds(0)))
                .hasValue(NEW_YEAR / 1000);
    }

    @Test
    void sleepingMovesAStoppedClockAndOtherwiseTakesRealTime() {
        host.hostClock().sleep(100);
        host.create(Guests.pvh("g", 64));
        host.hostClock().stop();
        host.hostClock().sleep(5000);
        assertThat(host.realElapsedMillis()).isEqualTo(100);
        assertThat(host.elapsedMillis()).isEqualTo(5100);
    }

    @Test
    void waitingForAGuestMovesAStoppedClockToItsNextEvent() {
        host.putProfile(GuestProfiles.bootingIn("g", 7000));
        int guest = host.create(Guests.pvh("g", 64));
        host.hostClock().stop();
        host.hostClock().awaitEventOf(List.of(0, guest));
        assertThat(host.elapsedMillis()).isEqualTo(7000);
        assertThat(host.domain(guest).phase()).isEqualTo(GuestPhase.RUNNING);
        host.hostClock().awaitEventOf(List.of(guest));
        assertThat(host.elapsedMillis()).isEqualTo(7000);
        assertThat(host.realElapsedMillis()).isEqualTo(Caller.POLL_MILLIS);
    }

    @Test
    void theClockIsNotMovedPastItsLastInstant() {
        assertThat(failureOf(() -> host.hostClock().advance(HostClock.LATEST)))
                .isEqualTo(new HostFailure.ClockOverflow());
        assertThat(host.elapsedMillis()).isZero();
    }

    @Test
    void whatIsUpcomingIsInOrderAndLeavesOutPausedGuests() {
        GuestTask late = GuestProfiles.printAfter(900, "late");
        GuestTask early = GuestProfiles.printAfter(200, "early");
        host.putProfile(GuestProfiles.acting("a", late));
        host.putProfile(GuestProfiles.acting("[bc]", early));
        Stream.of("a", "b", "c").forEach(name -> host.create(Guests.pvh(name, 64)));
        host.run(toolstack -> toolstack.domains().pause(3));
        host.sleep(100);
        assertThat(host.<List<UpcomingEvent>>read(toolstack -> toolstack.clock().upcoming()))
                .containsExactly(
                        new UpcomingEvent(StoredHostFixture.START_MILLIS + 200, 2, "b", early),
                        new UpcomingEvent(StoredHostFixture.START_MILLIS + 900, 1, "a", late));
    }

    @Test
    void movingTheClockGoesThroughEveryRestartOnTheWay() {
        startRebootingEvery(1000, "g");
        host.hostClock().advance(250_500);
        assertThat(host.guests()).containsExactly("251 g");
        assertThat(host.warnings()).isEmpty();
    }

    @Test
    void aMoveThatBringsTooManyRestartsIsRefusedAndNamesTheBusiestGuest() {
        startRebootingEvery(1000, "slow");
        startRebootingEvery(10, "fast");
        assertThat(failureOf(() -> host.hostClock().advance(1_000_000)))
                .isEqualTo(new HostFailure.TooManyRestarts(999 + 99_999, 100_000, "fast"));
        assertThat(host.elapsedMillis()).isZero();
    }

    @Test
    void ofRestartsThatAreLongOverdueOnlyTheLastIsDone() {
        startRebootingEvery(1000, "g");
        host.sleep(5_000_000);
        assertThat(host.guests()).containsExactly("2 g");
        assertThat(host.warnings()).containsExactly(new Warning.RestartsSkipped("g", 4999));
    }

    private void startRebootingEvery(long millis, String name) {
        host.putProfile(GuestProfiles.acting(name, GuestProfiles.shutDownAfter(millis, ShutdownReason.REBOOT)));
        host.start(Guests.pvh(name, 64));
    }
}
