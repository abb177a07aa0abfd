package xlsim.cli.sandbox.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;

/** What a program can see and change of this machine. */
class IsolationIT {
    private TestHost host;
    private Processes processes;
    private Path elsewhere;

    @BeforeEach
    void start(@TempDir Path directory, @TempDir Path other) throws IOException {
        assumeTrue(Processes.have("bwrap"), "bubblewrap is not installed");
        host = new TestHost(directory);
        elsewhere = other;
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    private void install(String name, String script) {
        assertThat(host.write("bin/" + name, "#!/bin/sh\n" + script + "\n")
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    private void refuseNamespaces() {
        install("bwrap", "echo 'bwrap: setting up uid map: Permission denied' >&2; exit 1");
    }

    @Test
    void allCanBeWrittenAndOnlyTheWorkingDirectoryAndXensOwnAreKept() throws Exception {
        Path old = Files.writeString(elsewhere.resolve("old"), "a\n");
        host.write(
                "script",
                "echo b >>" + old + "; cat " + old + "; find " + elsewhere
                        + " -type f | wc -l; mkdir /srv/xlsim-it; touch kept /etc/xen/kept /usr/lib/xlsim-it /etc/xlsim-it ~/.xlsim-it");
        assertThat(processes.ok("xl run -- sh -e script")).isEqualTo("a\nb\n1\n");
        assertThat(old).hasContent("a\n");
        assertThat(host.directory().resolve("kept")).exists();
        assertThat(host.stateFile().resolveSibling("dom0/etc/xen/kept")).exists();
        assertThat(Stream.of("/srv/xlsim-it", "/usr/lib/xlsim-it", "/etc/xlsim-it")
                        .map(Path::of))
                .noneMatch(Files::exists);
    }

    @Test
    void anOverlayIsSeenWholeAndStaysAsItIs() throws Exception {
        host.write("o/etc/xen/auto/g.cfg", TestHost.GUEST);
        Path state = host.write("o/var/lib/tool/state", "old\n");
        host.write("o/usr/lib/python3/dist-packages/mine.py", "print('found')\n");
        assertThat(
                        processes.ok(
                                "xl run --overlay o -- sh -ec 'xl create -q /etc/xen/auto/g.cfg; echo new >/var/lib/tool/state; find /usr/lib/python3 -name mine.py -type f'"))
                .isEqualTo("/usr/lib/python3/dist-packages/mine.py\n");
        assertThat(host.guests()).containsExactly("g");
        assertThat(state).hasContent("old\n");
    }

    @Test
    void thisMachinesSocketsAreOutOfReach() throws Exception {
        assumeTrue(Processes.have("socat"), "socat is not installed");
        for (Path directory : List.of(elsewhere, host.directory())) {
            try (var server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
                server.bind(UnixDomainSocketAddress.of(directory.resolve("socket")))
                        .configureBlocking(false);
                assertThat(processes
                                .run("xl run -- socat -u /dev/null UNIX-CONNECT:" + directory.resolve("socket"))
                                .err())
                        .contains("connect(");
                assertThat(server.accept()).isNull();
            }
        }
    }

    @Test
    void withoutNamespacesThePathStillLeadsToTheTools() throws Exception {
        refuseNamespaces();
        TestHost other = host.beside("other");
        host.write(
                "script",
                "sudo xl create -q g.cfg; ssh other xl create -q $PWD/g.cfg; lvcreate -L 1G -n g vg0; exit 5");
        TestHost.Answer answer = processes.run("xl run -- sh -e script");
        assertThat(answer.err()).contains("Permission denied", "AppArmor", "Docker", "GitLab");
        assertThat(answer.status()).isEqualTo(5);
        assertThat(List.of(host.guests(), other.guests())).containsOnly(List.of("g"));
    }

    @Test
    void aSweepWithoutNamespacesSaysSoAndLeavesTheWorkingDirectory() throws Exception {
        refuseNamespaces();
        host.write("script", "mkdir lock || exit; xl create -q g.cfg; rm g.cfg");
        Dict result = Json.parse(processes
                        .run("xl run --sweep --json --junit r.xml -- sh script")
                        .out())
                .asDict();
        assertThat(result.get("isolated").asFlag()).isFalse();
        assertThat(result.rows("findings")).hasSize(1);
        assertThat(host.directory().resolve("r.xml")).content().contains("name=\"isolated\" value=\"false\"");
        assertThat(host.directory().resolve("g.cfg")).exists();
        assertThat(host.directory().resolve("lock")).doesNotExist();
    }

    @Test
    void isolationCanBeDemanded() throws Exception {
        refuseNamespaces();
        TestHost.Answer answer = processes.run("xl run --isolate -- touch ran");
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.err()).contains("Permission denied");
        assertThat(host.directory().resolve("ran")).doesNotExist();
    }

    @Test
    void besideARealXlTheWeakerModeMustBeAskedFor() throws Exception {
        refuseNamespaces();
        Files.copy(Path.of("/bin/true"), elsewhere.resolve("xl"), StandardCopyOption.COPY_ATTRIBUTES);
        String path = "PATH=$PATH:" + elsewhere + "; ";
        assertThat(processes.run(path + "xl run -- touch ran").err()).contains(elsewhere + "/xl", "--no-isolate");
        assertThat(host.directory().resolve("ran")).doesNotExist();
        processes.ok(path + "xl run --no-isolate -- touch ran");
        assertThat(host.directory().resolve("ran")).exists();
    }
}
