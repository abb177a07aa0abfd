package xlsim.cli.own.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;
import xlsim.cli.own.doctor.SampleCapture;
import xlsim.libxl.util.tree.Json;

/** Captures over a real sshd on loopback. The host behind it is this machine, with an xl that answers from recordings. */
class SshIT {
    private static final Path SSHD = Path.of("/usr/sbin/sshd");

    @TempDir
    Path directory;

    private TestHost host;
    private Processes shell;
    private Process server;

    @BeforeEach
    void startServer() throws Exception {
        assumeTrue(Files.isExecutable(SSHD) && Processes.have("ssh"), "OpenSSH is not installed");
        host = new TestHost(directory);
        shell = new Processes(host);
        int port;
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        // An sshd that root starts needs this directory, which its service would make.
        shell.ok(
                "[ $(id -u) != 0 ] || mkdir -p /run/sshd; mkdir -p remote/home; for key in host user; do ssh-keygen -qt ed25519 -N '' -f $key; done");
        host.write("sshd_config", """
    ListenAddress 127.0.0.1:%2$d
    HostKey %1$s/host
    AuthorizedKeysFile %1$s/user.pub
    PidFile none
    StrictModes no
    UsePAM no
    PasswordAuthentication no
    KbdInteractiveAuthentication no
    ForceCommand cd %1$s/remote/home && echo Welcome && HOME=$PWD TMPDIR=$PWD PATH=%1$s/remote:$PATH sh -c "$SSH_ORIGINAL_COMMAND"
    """.formatted(directory, port));
        host.write("known_hosts", "[127.0.0.1]:" + port + " " + Files.readString(directory.resolve("host.pub")));
        host.write("ssh_config", """
    Host xen1 xen2
                IdentityFile %1$s/user
    Host *
        HostName 127.0.0.1
        Port %2$d
        IdentityFile %1$s/host
        IdentityAgent none
        UserKnownHostsFile %1$s/known_hosts
        BatchMode yes
    """.formatted(directory, port));
        // ssh finds a user's config through the account, and not through HOME.
        install("bin/ssh", "exec " + shell.ok("command -v ssh").strip() + " -F " + directory + "/ssh_config \"$@\"");
        install("remote/sudo", "exit 1");
        install("remote/xl", """
    cd %s
    case $* in
        'info -n') cat xl-info-n.txt ;;
        'list -l') cat xl-list-l.json ;;
        list*) cat xl-list.txt ;;
    esac""".formatted(SampleCapture.EXAMPLE));
        server = shell.builder(SSHD.toString(), "-De", "-f", directory + "/sshd_config")
                .start();
        assertThat(server.errorReader().readLine()).contains("listening on 127.0.0.1");
    }

    @AfterEach
    void stopServer() {
        if (server != null) {
            server.destroy();
        }
    }

    @Test
    void aHostIsImportedInOneStepAndKeepsNothingOfIt() throws Exception {
        assertThat(shell.ok("xl host-import --ssh xen1")).startsWith("Host xen1: 1 node, 8 CPUs");
        assertThat(shell.ok("xl list")).contains("\nmail ", "\nwiki ");
        assertThat(shell.ok("xl host-show")).contains("Captured ");
        assertThat(directory.resolve("remote/home")).isEmptyDirectory();
    }

    @Test
    void severalHostsAreImportedBesideThisOneAlthoughOneFails() throws Exception {
        TestHost.Answer answer = shell.run("xl host-import --ssh xen1 stranger \"$(id -un)@xen2\"");
        assertThat(answer.out()).startsWith("Imported 2 of 3 hosts into ");
        assertThat(answer.err())
                .startsWith("xl: stranger: cannot capture stranger: ")
                .contains("Permission denied");
        assertThat(answer.status()).isEqualTo(1);
        assertThat(shell.ok("xl --on xen2 list")).contains("\nmail ");
        assertThat(host.stateFile()).doesNotExist();
        assertThat(Json.parse(shell.run("xl host-import --json --ssh xen1 --ssh xen2")
                                .out())
                        .asDict()
                        .rows("failed"))
                .hasSize(2)
                .allMatch(failed -> failed.text("error").contains("--force"));
        assertThat(Json.parse(shell.ok("xl host-import --json --force --ssh xen1 --ssh xen2"))
                        .asDict()
                        .rows("hosts"))
                .hasSize(2);
        assertThat(shell.run("xl host-import --ssh a@xen1 b@xen1").err()).contains("a name of its own");
    }

    @Test
    void doctorExaminesAHostAndStoresNone() throws Exception {
        TestHost.Answer answer = shell.run("xl doctor --ssh \"$(id -un)@xen1\"");
        assertThat(answer.out()).startsWith("Host xen1, 4 guests: ");
        assertThat(answer.status()).isEqualTo(1);
        assertThat(host.stateFile()).doesNotExist();
    }

    @Test
    void whatSshSaysOfARefusalIsPassedOn() throws Exception {
        TestHost.Answer answer = shell.run("xl host-import --ssh stranger");
        assertThat(answer.err()).startsWith("xl: cannot capture stranger: ").contains("Permission denied");
        assertThat(answer.status()).isEqualTo(2);
        assertThat(shell.run("xl host-import --ssh=-V").err()).contains("--ssh takes [USER@]HOST");
    }

    private void install(String path, String script) {
        host.write(path, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true);
    }
}
