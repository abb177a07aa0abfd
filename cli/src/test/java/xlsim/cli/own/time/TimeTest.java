package xlsim.cli.own.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.cli.Runner;
import xlsim.cli.TestHost;

@Timeout(60)
class TimeTest {
    private TestHost host;

    @BeforeEach
    void start(@TempDir Path directory) {
        host = new TestHost(directory);
        host.ok("host-clock stop");
    }

    @Test
    void aGuestThatHasRunHasCpuTimeWhichGrowsUntilItIsPaused() {
        host.created("");
        host.ok("create -p g.cfg name='never'");
        assertThat(cpuSeconds("g")).isEqualTo(0.2);
        host.ok("host-clock +100s");
        assertThat(cpuSeconds("g")).as("1% of two vCPUs").isEqualTo(2.2);
        host.ok("pause g");
        host.ok("host-clock +1h");
        assertThat(cpuSeconds("g")).isEqualTo(2.2);
        assertThat(cpuSeconds("never")).isZero();
        assertThat(host.ok("uptime g")).contains(" 1:01:40");
    }

    @Test
    void topMovesAStoppedClockAndShowsTheLoadSinceItsLastTable() {
        host.created("");
        host.ok("guest g hang");
        assertThat(host.ok("top -b -i 2 -d 30")
                        .lines()
                        .filter(line -> line.contains(" g "))
                        .map(line -> line.strip().split(" +"))
                        .map(row -> row[1] + " " + row[2] + " " + row[3]))
                .containsExactly("-----r 0 0.0", "-----r 30 100.0");
    }

    @Test
    void aBootingGuestRunsButConnectsAndBalloonsOnlyOnceItIsUp() {
        host.ok("guest-profile g boot=20s");
        host.created("disk=['/a,,xvda']");
        host.ok("mem-set g 200");
        host.ok("host-clock +19s");
        assertThat(host.ok("list g") + host.ok("block-list g"))
                .containsPattern("g +1 +256 +1 +r----- +19.2")
                .containsPattern("51712 0 +1 +1 ");
        host.ok("host-clock +1s");
        assertThat(host.ok("list g") + host.ok("block-list g"))
                .containsPattern("g +1 +200 +2 +-b----")
                .containsPattern("51712 0 +1 +4 ");
    }

    @Test
    void aBootStandsStillWhileTheGuestIsPaused() {
        host.ok("guest-profile g boot=20s");
        host.created("");
        host.ok("host-clock +5s");
        host.ok("pause g");
        host.ok("host-clock +1h");
        host.ok("unpause g");
        assertThat(host.ok("host-clock")).containsPattern("15s +g +1 +finish booting");
    }

    @Test
    void aShutdownRequestWaitsForTheBootAndThenForTheGuestToGoDown() {
        host.ok("guest-profile g boot=20s shutdown=10s");
        host.created("");
        long start = now();
        assertThat(host.run("shutdown g")).isEqualTo(new TestHost.Answer(0, "", "Shutting down domain 1\n"));
        assertThat(now() - start).isEqualTo(20_000);
        assertThat(host.guests()).containsExactly("g");
        assertThat(host.run("shutdown -w g").err())
                .contains("Domain 1 has been shut down, reason code 0")
                .doesNotContain("does not answer");
        assertThat(now() - start).isEqualTo(30_000);
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void aRequestTimesOutOnASlowBootAndIsObeyedAfterIt() {
        host.ok("guest-profile g boot=90s");
        host.created("");
        long start = now();
        assertThat(host.refused("shutdown g")).contains("didn't acknowledge", "still booting");
        assertThat(now() - start).isEqualTo(60_000);
        host.ok("host-clock +30s");
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void aBootingHvmGuestHasNoDriversYetAndLosesItsButton() {
        host.ok("guest-profile g boot=20s");
        host.created("type='hvm'");
        assertThat(host.refused("shutdown g")).contains("PV control interface not available");
        host.ok("shutdown -F g");
        host.ok("host-clock +1m");
        assertThat(host.guests()).containsExactly("g");
        host.ok("shutdown g");
        assertThat(host.guests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"drivers=no, '', true", "boot=0, xen_platform_pci=0, true", "drivers=no acpi=no, '', false"})
    void aGuestWithoutDriversObeysOnlyThePowerButtonAndThatOnlyWithAcpi(String profile, String setting, boolean obeys) {
        host.ok("guest-profile * " + profile);
        host.created("type='hvm'\n" + setting);
        assertThat(host.refused("shutdown g")).contains("shutdown failed (rc=-10)");
        host.ok("shutdown -F g");
        assertThat(host.guests().isEmpty()).isEqualTo(obeys);
    }

    @Test
    void timedActsHappenInTheFirstCommandThatFindsThemDueAndStartAnewAfterAReboot() {
        host.ok("guest-profile g print=5s:login: reboot=1m");
        host.created("");
        host.ok("host-clock +10s");
        assertThat(host.ok("console g")).endsWith("login:\n");
        host.ok("host-clock +3m");
        assertThat(host.ok("domid g")).isEqualTo("4\n");
        assertThat(host.ok("uptime g")).contains(" 0:00:10");
    }

    @Test
    void aProfileReachesAGuestThatRunsAndALaterOneOverridesIt() {
        host.created("");
        host.ok("host-clock +1h");
        host.ok("guest-profile [a-h] crash=30s shutdown=5s");
        host.ok("guest-profile * shutdown=7s");
        host.ok("shutdown g");
        assertThat(host.ok("host-clock")).containsPattern("(?s)7s +g +1 +poweroff.*30s +g +1 +crash");
        assertThat(host.ok("guest-profile g")).isEqualTo("[a-h] shutdown=5s crash=30s\n* shutdown=7s\n");
        host.ok("guest-profile --clear");
        assertThat(host.ok("host-clock") + host.ok("guest-profile")).doesNotContain("crash");
    }

    @Test
    void aGuestTakesWhatItWasAboutToDoToAnotherHost() {
        host.ok("guest-profile g shutdown=10s poweroff=1m");
        host.created("");
        host.ok("host-clock +20s");
        TestHost other = host.beside("other");
        other.ok("host-clock stop");
        other.ok("host-clock +9h");
        host.ok("migrate g other");
        assertThat(other.ok("host-clock")).containsPattern("40s +g +1 +poweroff");
    }

    @Test
    void createInTheForegroundMovesAStoppedClockToItsGuestsEnd() {
        host.ok("guest-profile g crash=2h");
        host.write("g.cfg", TestHost.GUEST);
        long start = now();
        assertThat(host.run("create -F g.cfg").err()).contains("reason code 3");
        assertThat(now() - start).isEqualTo(7_200_000);
    }

    @Test
    void onARunningClockAWaitTakesItsRealTime() {
        var real = new Runner();
        host.ok("host-init");
        host.ok("guest-profile g boot=200ms shutdown=200ms");
        host.write("g.cfg", TestHost.GUEST);
        long start = System.currentTimeMillis();
        assertThat(host.run(real, List.of("create", "g.cfg"), "").status()).isZero();
        assertThat(host.run(real, List.of("shutdown", "-w", "g"), "").status()).isZero();
        assertThat(System.currentTimeMillis() - start).isGreaterThanOrEqualTo(400);
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void aFaultsDelayMovesAStoppedClock() {
        host.ok("fault add claim --delay 1h");
        long start = now();
        assertThat(host.create("").status()).isNotZero();
        assertThat(now() - start).isEqualTo(3_600_000);
    }

    @Test
    void readingAnIdleHostWritesNothingHoweverMuchTimeHasPassed() throws IOException {
        host.ok("host-clock run");
        host.ok("guest-profile g crash=30d");
        host.created("");
        host.created("name='h'");
        host.ok("destroy h");
        byte[] before = Files.readAllBytes(host.stateFile());
        var later = new Runner(Clock.offset(TestHost.CLOCK, Duration.ofDays(2)));
        assertThat(host.run(later, List.of("uptime", "g"), "").out()).contains("2 days");
        assertThat(host.stateFile()).hasBinaryContent(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            host-clock 90s                 | say stop, run
            host-clock +soon               | such as 500ms
            host-clock +-5s                | such as 500ms
            guest-profile boot=1s          | name the guests first
            guest-profile g boots=1s       | one of the keys
            guest-profile g drivers=maybe  | yes or no
            guest-profile g reboot=0s      | at least 1s
            guest-profile g print=hello    | TIME:TEXT
            """)
    void aBadArgumentIsRefusedByName(String command, String words) {
        assertThat(host.run(command))
                .satisfies(answer -> assertThat(answer.status()).isEqualTo(2), answer -> assertThat(answer.err())
                        .contains(words));
    }

    private long now() {
        return host.json("host-clock").number("time_ms");
    }

    private double cpuSeconds(String name) {
        String[] words = host.ok("list " + name).strip().split("\\s+");
        return Double.parseDouble(words[words.length - 1]);
    }

    @Test
    void theOlderNamesAndTheMergedCommandsDoTheSame() {
        host.ok("guest g* boot=20s");
        host.ok("guest-profile db drivers=no");
        assertThat(host.ok("guest")).isEqualTo("g* boot=20s\ndb drivers=no\n").isEqualTo(host.ok("guest-profile"));
        host.ok("guest --clear db");
        host.created("");
        host.ok("host-clock --if-stopped +5s");
        host.ok("host-skip 5");
        assertThat(host.ok("host-clock")).containsPattern("10s +g +1 +finish booting");
        host.ok("host-clock run");
        assertThat(host.run("host-clock --if-stopped +5s").status()).isEqualTo(1);
        assertThat(host.refused("host-clock --if-stopped stop")).contains("goes with a time");
    }
}
