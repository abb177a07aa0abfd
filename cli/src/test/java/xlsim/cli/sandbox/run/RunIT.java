package xlsim.cli.sandbox.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;

class RunIT {
    private TestHost host;
    private Processes processes;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        assumeTrue(Processes.have("bwrap"), "bubblewrap is not installed");
        host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    private TestHost.Answer run(String script) throws Exception {
        host.write("script", script);
        return processes.run("xl run -- sh -e script");
    }

    private String ok(String script) throws Exception {
        TestHost.Answer answer = run(script);
        assertThat(answer.status()).as(answer.out() + answer.err()).isZero();
        return answer.out();
    }

    @Test
    void everyToolReachesThisHostFromItsUsualPath() throws Exception {
        assertThat(ok("""
        env -i /usr/sbin/xl create -q g.cfg
        sudo -n -u root A=b /usr/local/sbin/xl domid g
        env -i /usr/bin/xenstore-read /local/domain/1/name
        /usr/sbin/xentop -bi1 | grep -c ' g '
        xen-detect
        cat /sys/hypervisor/type /sys/hypervisor/version/minor /proc/xen/capabilities
        grep -c '"name": "g"' /var/lib/xen/userdata-d.1.*.libxl-json
        lsusb -d 1209:0001
        lspci -s af:00.0 -n | cut -d' ' -f2
        id -u
        """))
                .isEqualTo(
                        "1\ng\n1\nRunning in PV context on Xen V4.20.\nxen\n20\ncontrol_d\n1\nBus 001 Device 002: ID 1209:0001 Keyboard\n0108:\n0\n");
        assertThat(host.guests()).containsExactly("g");
    }

    @Test
    void streamsWordsAndTheStatusArePassedOn() throws Exception {
        assertThat(processes.run(
                        "echo in | LC_ALL=POSIX xl run sh -c 'cat; echo \"$1 $LC_ALL\" >&2; exit 7' - \"it's --json\""))
                .isEqualTo(new TestHost.Answer(7, "in\n", "it's --json POSIX\n"));
        assertThat(processes.run("xl run -- nonsense").status()).isEqualTo(127);
    }

    @Test
    void aSignalReachesTheProgramsOwnHandler() throws Exception {
        host.write("script", "trap 'echo caught; exit 9' TERM; touch ready; while :; do sleep 0.1; done");
        assertThat(processes.ok(
                        "xl run -- sh script & until [ -e ready ]; do sleep 0.1; done; kill $!; wait $! || echo $?"))
                .isEqualTo("caught\n9\n");
    }

    @Test
    void theXlConfOfEtcXenIsTheHosts() throws Exception {
        host.write("hosts/default/xl.conf", "vif.default.bridge='old'\n");
        assertThat(ok("sed -i s/old/new/ /etc/xen/xl.conf; xl create -n g.cfg 'vif=[\"\"]'"))
                .contains("\"bridge\": \"new\"");
        assertThat(host.stateFile().resolveSibling("xl.conf")).content().contains("new");
    }

    @Test
    void aFreshHostIsThrownAway() throws Exception {
        host.created("");
        host.ok("host-export kept");
        assertThat(processes.ok("xl run --fresh desktop -- xl info nr_nodes; xl run --fresh kept -- xl destroy g"))
                .isEqualTo("1\n");
        assertThat(host.guests()).containsExactly("g");
    }

    @Test
    void sleepMovesAStoppedClockAndAConsoleFollowsItsGuest() throws Exception {
        host.ok("host-clock stop");
        host.ok("guest-profile g boot=1h");
        assertThat(ok("xl create -q g.cfg; sleep 1h 1; cat /var/log/xen/console/guest-g.log"))
                .isEqualTo("Booted\n");
        assertThat(
                        ok(
                                "xl console g | cat >seen & until [ -s seen ]; do :; done; xl shutdown g >/dev/null; wait; cat seen; tail -1 /var/log/xen/xl-g.log"))
                .isEqualTo("Booted\nShut down: poweroff\nDone. Exiting now\n");
    }

    @Test
    void sshReachesTheHostOfThatNameWithItsOwnFiles() throws Exception {
        TestHost other = host.beside("other");
        assertThat(
                        ok(
                                "ssh -o BatchMode=yes root@other -q 'cat >/etc/xen/g.cfg; env -i xl create -q /etc/xen/g.cfg' <g.cfg; test ! -e /etc/xen/g.cfg; ssh nowhere true || echo $?"))
                .isEqualTo("255\n");
        assertThat(other.guests()).containsExactly("g");
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void migrateRunsItsCommandOnlyHere() throws Exception {
        TestHost other = host.beside("other");
        host.created("");
        host.write("via", "touch used; exec ssh \"$@\"");
        host.ok("migrate -s ./via g localhost");
        assertThat(host.directory().resolve("used")).doesNotExist();
        assertThat(run("xl migrate -s false g other").err()).contains("truncated reading banner");
        other.ok("fault add restore");
        assertThat(run("xl migrate -s ssh g other").err()).contains("Migration failed, resuming at sender");
        ok("xl migrate -s '' g 'xl migrate-receive'; xl uptime g; xl migrate -p -s 'sh via' g other");
        assertThat(host.directory().resolve("used")).exists();
        assertThat(host.guests()).isEmpty();
        assertThat(other.ok("list g")).contains("--p---");
    }

    @Test
    void aTargetThatCannotStartTheGuestGivesItBack() throws Exception {
        TestHost other = host.beside("other");
        other.created("");
        host.created("");
        assertThat(run("xl migrate -s ssh g other").err()).contains("Migration failed due to problems at target");
        assertThat(List.of(host.guests(), other.guests())).containsOnly(List.of("g"));
    }

    @Test
    void aFaultThatNeverFiredIsNamed() throws Exception {
        host.ok("fault add save");
        host.ok("fault add claim --times always");
        assertThat(run("xl create g.cfg").err())
                .contains("the fault at step save never fired")
                .doesNotContain("claim never fired");
    }

    @Test
    void xlIsAmongTheProcessesUnderItsOwnName() throws Exception {
        assumeTrue(Processes.have("pgrep"), "procps is not installed");
        host.created("");
        host.ok("guest g hang");
        assertThat(
                        ok(
                                "/usr/sbin/xl shutdown -w g >/dev/null 2>&1 & until pgrep -x xl >found; do sleep 0.1; done; ps -o args= -p $!; kill $!"))
                .isEqualTo("/usr/sbin/xl shutdown -w g\n");
    }

    @Test
    void aByteThatIsNoCharacterReachesTheProgram() throws Exception {
        assertThat(processes.ok("xl run -- sh -c 'printf %s \"$1\" | od -An -tx1' - \"$(printf 'a\\351')\""))
                .isEqualTo(" 61 e9\n");
    }

    @Test
    void aRunInsideARunUsesItsHost() throws Exception {
        ok("xl run -- xl create -q g.cfg");
        assertThat(host.guests()).containsExactly("g");
    }

    @Test
    void eachHostHasItsNameAndScpCopiesBetweenThem() throws Exception {
        host.beside("other");
        assertThat(ok("""
        test "$(ssh other hostname)" != "$(hostname)"
        test "$(ssh other uname -n)" = "$(ssh other hostname)"
        scp -q g.cfg 'other:/etc/xen/a b.cfg'
        test ! -e '/etc/xen/a b.cfg'
        scp -r other:/etc/xen /srv/back
        su - root -c 'ls /srv/back/*.cfg'
        scp missing other: 2>/dev/null || echo $?
        """)).isEqualTo("/srv/back/a b.cfg\n1\n");
    }
}
