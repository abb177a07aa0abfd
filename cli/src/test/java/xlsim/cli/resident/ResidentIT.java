package xlsim.cli.resident;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;
import xlsim.cli.command.Version;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;

class ResidentIT {
    private TestHost host;
    private Processes processes;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        assumeTrue(Processes.have("cc"), "cc is not installed");
        host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    @AfterEach
    void stop() throws Exception {
        if (processes != null) {
            processes.ok("xl resident stop");
        }
    }

    @Test
    void racingCallsStartOneResidentThatHoldsNoneOfTheirStreams() throws Exception {
        assertThat(processes.run("xl resident status").status()).isEqualTo(1);
        assertThat(processes.ok(
                        "{ for i in 1 2 3 4 5 6 7 8; do xl domid Domain-0 7>&1 & done; wait; } | sort | uniq -c"))
                .isEqualToIgnoringWhitespace("8 0");
        Dict status = Json.parse(processes.ok("xl resident status --json")).asDict();
        assertThat(status.number("calls")).isGreaterThan(8);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(
                        Path.of(status.text("socket")).getParent())))
                .isEqualTo("rwx------");
        processes.ok("XL_RESIDENT=0 xl resident stop");
        assertThat(Path.of(status.text("socket"))).doesNotExist();
    }

    @Test
    void eachCallHasItsOwnHostDirectoryAndStreams() throws Exception {
        processes.ok(
                "xl create g.cfg && XL_RESIDENT=0 xl rename g 'ä b' && mkdir sub && cd sub && XL_STATE_DIR=two xl create ../g.cfg");
        assertThat(processes.run("LC_ALL=C xl domname 1; XL_STATE_DIR=sub/two xl domname 1; xl list -l | true"))
                .isEqualTo(new TestHost.Answer(0, "ä b\ng\n", ""));
        assertThat(
                        processes.ok(
                                "xl host-export - | XL_STATE_DIR=three xl host-import -; echo kept | { xl list >/dev/null; cat; }"))
                .endsWith("1 guest\nkept\n");
        assertThat(processes.run("xl list >/dev/full").err()).contains("No space left on device");
        assertThat(
                        processes.ok(
                                "xl save 1 /dev/stdout | XL_STATE_DIR=four xl migrate-receive && XL_STATE_DIR=four xl domname 1"))
                .endsWith("ä b\n");
    }

    @Test
    void anInterruptEndsAWaitAndTheResidentCanThenLeave() throws Exception {
        processes.ok("xl create g.cfg && xl guest g hang");
        assertThat(processes.run("timeout -s INT 0.5 xl shutdown -w g").status())
                .isEqualTo(124);
        ProcessHandle resident = processes.resident();
        processes.ok("xl resident stop");
        awaitEnd(resident);
    }

    @Test
    void createInTheForegroundNamesItsOwnProcess() throws Exception {
        Process client =
                processes.builder("sh", "-c", "exec xl create -F -q g.cfg").start();
        processes.ok("until xl destroy g; do sleep 0.1; done");
        assertThat(new String(client.getErrorStream().readAllBytes(), UTF_8)).contains("[pid " + client.pid() + "]");
    }

    @Test
    void aLongPlanHoldsUpNoCommandAndEndsWithTheResident() throws Exception {
        processes.ok("xl host-init --nodes 1 --cpus 64 --memory 16T");
        ProcessHandle resident = processes.resident();
        long before = calls();
        Process plan =
                processes.builder("sh", "-c", "exec xl plan --count g.cfg").start();
        for (long asked = 1; calls() == before + asked; asked++) {
            Thread.sleep(10);
        }
        processes.ok("xl create g.cfg && xl resident stop");
        awaitEnd(resident);
        assertThat(plan.waitFor()).as("the plan was still running").isNotZero();
    }

    @Test
    void aCallWhoseResidentDiesIsNotRunAgain() throws Exception {
        processes.ok("xl fault add claim --delay 60s");
        Process client = processes.builder("sh", "-c", "exec xl create g.cfg").start();
        while (!host.load().faults().isEmpty()) {
            Thread.sleep(10);
        }
        processes.resident().destroyForcibly();
        assertThat(client.waitFor()).isEqualTo(2);
        assertThat(new String(client.getErrorStream().readAllBytes(), UTF_8)).contains("was not run again");
        assertThat(processes.ok("xl list | wc -l").strip()).isEqualTo("2");
    }

    @Test
    void statusAndStopSeeEveryResidentAndStopReturnsWhenTheyHaveGone() throws Exception {
        processes.ok("umask 022; xl list; umask 077; xl list");
        List<Dict> residents = Json.parse(processes.ok("umask 027; xl resident status --json"))
                .asDict()
                .rows("residents");
        List<ProcessHandle> handles = residents.stream()
                .map(resident -> ProcessHandle.of(resident.number("pid")).orElseThrow())
                .toList();
        assertThat(handles).hasSize(2);
        // This call never learns that it is interrupted, as it waits for its input.
        long before = calls();
        Process reader = processes.builder("sh", "-c", "exec xl check -").start();
        for (long asked = 1; calls() == before + asked; asked++) {
            Thread.sleep(10);
        }

        assertThat(processes.ok("umask 027; xl resident stop").lines()).hasSizeGreaterThanOrEqualTo(2);

        assertThat(handles)
                .allMatch(handle -> handle.info().commandLine().orElse("").isEmpty());
        reader.getOutputStream().close();
        assertThat(reader.waitFor()).isEqualTo(2);
    }

    @Test
    void aLinkToStandardInputIsTheCallersOwn() throws Exception {
        assertThat(processes.ok("xl list >/dev/null; ln -s /dev/stdin in.cfg; xl create -n in.cfg <g.cfg"))
                .contains("\"name\": \"g\"");
    }

    @Test
    void itLeavesWhenIdle() throws Exception {
        processes.ok("XL_RESIDENT_IDLE=1 xl list");
        awaitEnd(processes.resident());
        assertThat(processes.run("xl resident status").status()).isEqualTo(1);
    }

    @Test
    void aNewerBuildGetsAResidentOfItsOwn() throws Exception {
        String installed = "export XDG_CACHE_HOME=$PWD/cache; PATH=$PWD/opt/shims:$PATH; ";
        String pid = "xl list >/dev/null; xl resident status --json";
        processes.ok("mkdir opt && tar -xzf " + TestHost.PROJECT + "/cli/target/xlsim-" + Version.get()
                + ".tar.gz -C opt --strip-components 1");
        long first = Json.parse(processes.ok(installed + pid)).asDict().number("pid");
        long second = Json.parse(processes.ok(installed + "touch opt/lib/xlsim.jar; " + pid + "; xl resident stop >&2"))
                .asDict()
                .number("pid");
        assertThat(second).isNotEqualTo(first);
        awaitEnd(ProcessHandle.of(first).orElse(null));
    }

    @Test
    void aDirectoryThatOthersCanEnterIsNotUsed() throws Exception {
        assertThat(processes.ok(
                        "mkdir -m 755 $XDG_RUNTIME_DIR/xlsim-$(id -u); xl domid Domain-0; ls $XDG_RUNTIME_DIR/xlsim-*"))
                .isEqualTo("0\n");
    }

    /** A process whose parent does not reap it lingers, without a command. */
    private static void awaitEnd(ProcessHandle process) throws InterruptedException {
        for (int waited = 0;
                process != null && process.isAlive() && process.info().command().isPresent();
                waited += 20) {
            assertThat(waited).isLessThan(20_000);
            Thread.sleep(20);
        }
    }

    private long calls() throws Exception {
        return Json.parse(processes.ok("xl resident status --json")).asDict().number("calls");
    }

    @Test
    void aCommandWithSeveralThreadsMayAskWhetherItsClientHasGone() throws Exception {
        processes.ok(
                "for n in $(seq 12); do xl --on h$n host-init && xl --on h$n create g.cfg name=\\\"g$n\\\" || exit; done");
        assertThat(processes
                        .ok("for n in $(seq 40); do xl fleet survive | head -1; done")
                        .lines())
                .hasSize(40)
                .allMatch(line -> line.startsWith("The fleet survives the loss of 1"));
    }
}
