package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Debian's own programs that drive xl, unmodified under {@code xl run}. XLSIM_DEBIAN_PACKAGES names a directory into
 * which their packages are unpacked, as .ci/run does.
 */
class DebianProgramsIT {
    private static final String PACKAGES = System.getenv("XLSIM_DEBIAN_PACKAGES");
    private static final Path DRIVERS = TestHost.PROJECT.resolve("cli/src/test/resources/drivers");
    private static final String AGENT =
            "agent() { OCF_ROOT=/usr/lib/ocf HA_RSCTMP=/tmp HA_LOGFILE=/tmp/log OCF_RESOURCE_INSTANCE=g OCF_RESKEY_CRM_meta_timeout=20000 OCF_RESKEY_xmfile=$PWD/g.cfg OCF_RESKEY_name=g /usr/lib/ocf/resource.d/heartbeat/Xen $1; }; ";
    private TestHost host;
    private Processes processes;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        assumeTrue(PACKAGES != null, "XLSIM_DEBIAN_PACKAGES is not set");
        host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    /** Runs a script that stops at its first failure, on the host of a name. */
    private String run(String on, String script) throws Exception {
        host.write("script", "set -e\n" + script);
        return processes.ok("XL_STATE_DIR=$PWD/hosts/" + on + " xl run --overlay " + PACKAGES + " -- sh script");
    }

    @Test
    void pacemakersAgentStartsMonitorsMigratesAndStops() throws Exception {
        TestHost other = host.beside("other");
        assertThat(run("default", AGENT + "agent monitor || echo $?; agent start; agent monitor"))
                .as("OCF_NOT_RUNNING")
                .isEqualTo("7\n");
        assertThat(host.guests()).containsExactly("g");
        run("default", AGENT + "export OCF_RESKEY_CRM_meta_migrate_target=other; agent migrate_to");
        assertThat(host.guests()).isEmpty();
        assertThat(other.guests()).containsExactly("g");
        assertThat(run("other", AGENT + "agent migrate_from; agent stop; cat /var/log/xen/xl-g.log"))
                .contains("has shut down, reason code 0");
        assertThat(other.guests()).isEmpty();
    }

    @Test
    void pacemakersAgentDestroysAGuestThatHangs() throws Exception {
        host.created("");
        host.ok("guest g hang");
        host.ok("host-clock stop");
        assertThat(run("default", AGENT + "agent stop; cat /var/log/xen/xl-g.log"))
                .contains("has been destroyed")
                .doesNotContain("has shut down");
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void xendomainsStartsSavesAndRestores() throws Exception {
        assertThat(
                        run(
                                "default",
                                "for g in a b; do (cat g.cfg; echo \"name='$g'\") >/etc/xen/$g.cfg; ln -s /etc/xen/$g.cfg /etc/xen/auto; done; /etc/init.d/xendomains start >&2; /usr/lib/xen-common/bin/xen-init-list"))
                .isEqualTo("1 a\n2 b\n");
        host.ok("mem-set a 200");
        assertThat(run("default", "/etc/init.d/xendomains stop >&2; ls /var/lib/xen/save"))
                .isEqualTo("a\nb\n");
        assertThat(host.guests()).isEmpty();
        run("default", "/etc/init.d/xendomains start");
        assertThat(host.guests()).containsExactly("a", "b");
        assertThat(host.ok("list a") + host.ok("console a")).contains(" 200 ", "Resumed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"xen-pvm", "xen-hvm"})
    void ganetiTakesAnInstanceThroughItsLife(String kind) throws Exception {
        TestHost other = host.beside("other");
        host.write("password", "secret\n");
        String ganeti = "/usr/bin/python3 " + DRIVERS.resolve("drive_ganeti.py") + " " + kind;
        assertThat(run("default", "$g start; $g list; $g reboot; $g balloon".replace("$g", ganeti)))
                .isEqualTo("web 32\n");
        assertThat(host.ok("list web")).containsPattern("web +2 +300 ");
        run(
                "default",
                "$g info >config; ssh other \"cd $PWD; $g accept\"; $g migrate; ssh other \"cd $PWD; $g arrived <config\"; $g left; test ! -e /etc/xen/web"
                        .replace("$g", ganeti));
        assertThat(host.guests()).isEmpty();
        assertThat(other.guests()).containsExactly("web");
        run("other", "test -e /etc/xen/web; " + ganeti + " stop");
        assertThat(other.guests()).isEmpty();
        assertThat(other.ok("calls")).containsPattern("0 +- +xl shutdown -w web");
    }

    /** There is no network, so the system is copied from a tree in which each program does nothing. */
    @Test
    void xenToolsCreatesAndBootsAGuestAndDeletesItOnlyOnceItIsDown() throws Exception {
        host.write("copy.conf", "install-method = copy\ninstall-source = /srv/system\n");
        String system = """
mkdir -p /srv/system/bin /srv/system/usr/bin /srv/system/etc/ssh /srv/system/boot/grub /srv/system/dev
cp --parents $(ldd /bin/true | grep -o '/[^ ]*') /srv/system
for program in bin/ls bin/cp usr/bin/apt-get usr/bin/apt-cache; do cp /bin/true /srv/system/$program; done
""";
        run(
                "default",
                system
                        + "xen-create-image --config $PWD/copy.conf --hostname t --lvm vg0 --dhcp --size 2G --swap 128M --memory 256M --dist bookworm --pygrub --mirror http://localhost/ --boot; test -e /etc/xen/t.cfg");
        assertThat(host.ok("list t") + host.ok("block-list t")).contains(" 256 ", "/vbd/1/");
        run("default", "xen-delete-image --lvm vg0 t || true; test -b /dev/vg0/t-disk");
        run(
                "default",
                "xl shutdown -w t; xen-delete-image --lvm vg0 t; test ! -e /etc/xen/t.cfg; test ! -e /dev/vg0/t-disk");
    }

    private String sweep(String options, String script) throws Exception {
        host.write("script", script);
        TestHost.Answer answer =
                processes.run("xl run --sweep " + options + " --overlay " + PACKAGES + " -- sh script");
        assertThat(answer.status()).as(answer.out() + answer.err()).isEqualTo(1);
        return answer.out();
    }

    @Test
    void pacemakersAgentTakesAFailingXlForAStoppedGuest() throws Exception {
        host.created("");
        assertThat(sweep("--kinds xl", AGENT + "agent stop")).contains("guest g is still there, running");
    }

    @Test
    void pacemakersAgentWaitsForeverForAGuestThatCrashed() throws Exception {
        assertThat(sweep("--kinds crash --wait-limit 2m", AGENT + "agent start"))
                .contains("Guest g crashes, and the program does not end");
    }

    @Test
    void xendomainsLeavesABrokenImage() throws Exception {
        host.created("");
        assertThat(sweep("--kinds steps", "/etc/init.d/xendomains stop"))
                .contains("save image /var/lib/xen/save/g is broken");
    }

    @Test
    void fusionInventoryFindsTheGuests() throws Exception {
        host.created("uuid='11111111-2222-3333-4444-555555555555'");
        host.ok("pause g");
        assertThat(run("default", "perl " + DRIVERS.resolve("drive_fusioninventory.pl")))
                .isEqualTo("g paused 256 2 11111111-2222-3333-4444-555555555555\n");
    }
}
