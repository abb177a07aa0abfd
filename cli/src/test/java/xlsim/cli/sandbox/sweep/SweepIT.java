package xlsim.cli.sandbox.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.Value;

class SweepIT {
    private static final Path EXAMPLES = TestHost.PROJECT.resolve("examples");
    private TestHost host;
    private Processes processes;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        assumeTrue(Processes.have("bwrap"), "bubblewrap is not installed");
        host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    /** The runs of a script's sweep, by what was injected. */
    private Map<String, Dict> sweep(String options, String script) throws Exception {
        host.write("script", script);
        TestHost.Answer answer = processes.run("xl run --sweep --json " + options + " -- sh script");
        assertThat(answer.status()).as(answer.err()).isLessThan(2);
        return Json.parse(answer.out()).asDict().rows("runs").stream()
                .collect(Collectors.toMap(run -> run.text("inject"), run -> run));
    }

    @Test
    void theCarelessExampleIsCaughtAndItsTwinPasses() throws Exception {
        host.ok("list");
        byte[] before = Files.readAllBytes(host.stateFile());
        TestHost.Answer careless = processes.run("xl run --sweep --jobs 2 -- " + EXAMPLES.resolve("careless.sh"));
        assertThat(careless.status()).isEqualTo(1);
        assertThat(careless.out())
                .containsSubsequence("Step claim fails", "guest web is missing", "xl block-attach web", "1 finding");
        assertThat(processes
                        .run("xl run --inject disk-attach:2 -- " + EXAMPLES.resolve("careless.sh"))
                        .out())
                .containsSubsequence("web is up", "half-attached", "1 suspect");
        assertThat(processes.ok("xl run --sweep -- " + EXAMPLES.resolve("careful.sh")))
                .endsWith("none suspect\n");
        assertThat(host.stateFile()).hasBinaryContent(before);
        assertThat(host.stateFile().resolveSibling("dom0")).doesNotExist();
    }

    @Test
    void aDeviceLeftInPcibackIsNamed() throws Exception {
        Dict run = sweep(
                        "",
                        "set -e; xl pci-assignable-add af:00.0; xl create -q g.cfg 'type=\"pv\"' 'pci=[\"af:00.0\"]'")
                .get("pci-attach:1");
        assertThat(run.text("outcome")).isEqualTo("left-behind");
        assertThat(run.list("left"))
                .containsExactly(Value.of("PCI device 0000:af:00.0 is in pciback, and was bound to nvme"));
    }

    @Test
    void eachGuestIsSlowHungAndWithoutDrivers() throws Exception {
        host.created("type='hvm'");
        host.created("name='bystander'");
        Map<String, Dict> runs = sweep("--kinds guests --timeout 6s", "xl shutdown -w g; true");
        assertThat(runs).containsOnlyKeys("slow:g", "hung:g", "no-drivers:g");
        assertThat(Stream.of("slow:g", "hung:g", "no-drivers:g")
                        .map(key -> runs.get(key).text("outcome")))
                .containsExactly("finished", "did-not-end", "silent-failure");
        assertThat(runs.get("hung:g").text("call")).isEqualTo("xl shutdown -w g");
        assertThat(host.guests()).containsExactly("g", "bystander");
    }

    @Test
    void aFixedSleepIsTooShortForASlowGuest() throws Exception {
        host.created("");
        assertThat(sweep("", "xl shutdown g; sleep 10; xl create -q g.cfg; true")
                        .get("slow:g")
                        .list("left"))
                .containsExactly(Value.of("guest g is missing"));
    }

    @Test
    void everyRunStartsFromTheSameFilesAndHosts() throws Exception {
        host.beside("other");
        Map<String, Dict> runs = sweep(
                "",
                "set -e; mkdir /tmp/lock.$(basename $PWD) /etc/xen/lock /run/lock/x; xl create -q g.cfg; xl migrate g other || { xl destroy g; exit 1; }; xl list");
        assertThat(runs.get("restore:1").text("outcome")).isEqualTo("rolled-back");
        assertThat(runs.get("slow:g").number("status")).isZero();
    }

    @Test
    void aHostThatTheProgramMakesAndDeletesIsJudgedToo() throws Exception {
        Dict run = sweep("", "export XL_STATE_DIR=$(mktemp -d); xl host-init; xl create -q g.cfg; rm -r $XL_STATE_DIR")
                .get("claim:1");
        assertThat(run.list("left")).singleElement().satisfies(left -> assertThat(left.asText())
                .endsWith("guest g is missing"));
    }

    @Test
    void theJunitFileKeepsTextAsTextAndReplacesNoOther() throws Exception {
        host.write("script", "printf '<b>&\\001'; xl create -q g.cfg; true");
        assertThat(processes.run("xl run --sweep --junit g.cfg -- sh script").err())
                .contains("g.cfg was not written by a sweep");
        assertThat(host.directory().resolve("g.cfg")).hasContent(TestHost.GUEST);
        assertThat(processes.run("xl run --sweep --junit no/out.xml -- touch ran"))
                .isEqualTo(new TestHost.Answer(2, "", "xl: cannot write no/out.xml: No such file or directory\n"));
        assertThat(host.directory().resolve("ran")).doesNotExist();
        host.write("out.xml", "mine");
        processes.run("xl run --inject claim:1 --force --junit out.xml -- sh script");
        processes.run("xl run --sweep --junit out.xml -- sh script '<&'");
        Element suite = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(host.directory().resolve("out.xml").toFile())
                .getDocumentElement();
        assertThat(List.of(suite.getAttribute("name"), suite.getAttribute("tests"), suite.getAttribute("failures")))
                .containsExactly("sh script '<&'", "6", "3");
        assertThat(suite.getElementsByTagName("system-out").item(0).getTextContent())
                .startsWith("<b>&\\x01");
    }

    @ParameterizedTest
    @CsvSource({"true, without a call of xl", "xl destroy nobody, exits with 1 even when nothing goes wrong"})
    void aCleanRunThatShowsNothingIsNoPass(String program, String reason) throws Exception {
        TestHost.Answer answer = processes.run("xl run --fresh --sweep -- " + program);
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.err()).contains(reason);
    }

    @Test
    void theRepeatLineIsTheSameCommand() throws Exception {
        String report = processes
                .run("xl run --sweep --kinds steps -- sh -c 'xl create -q g.cfg\necho \"it'\\''s done\"'")
                .out();
        String repeat = report.lines()
                .filter(line -> line.startsWith("  repeat"))
                .findFirst()
                .orElseThrow();
        assertThat(processes.run(repeat.replace("repeat", "")).out())
                .containsSubsequence("it's done", "guest g is missing");
    }

    @Test
    void theWorkingDirectoryIsAsItWasForEveryRunAndAfterwards() throws Exception {
        Map<String, Dict> runs = sweep(
                "",
                "set -e; mkdir lock; xl create -q -p g.cfg; rm g.cfg; xl block-attach g /a.img,raw,xvdb,rw || true; xl unpause g; rmdir lock");
        assertThat(runs.get("disk-attach:1").text("outcome")).isEqualTo("silent-failure");
        assertThat(host.directory().resolve("g.cfg")).exists();
        assertThat(host.directory().resolve("lock")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"hung:wbe", "disk-attach:9", "lvcreate:1", "crash:wbe", "signal:xl:5"})
    void anInjectionThatNeverFiresIsNoPass(String injection) throws Exception {
        TestHost.Answer answer = processes.run("xl run --inject " + injection + " -- xl create -q g.cfg");
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.out() + answer.err()).containsAnyOf("never came about", "meets no guest wbe");
    }

    @Test
    void aSweepThatCannotStartReplacesTheOldJunitFile() throws Exception {
        processes.ok("xl run --sweep --junit r.xml -- xl create -q g.cfg");
        assertThat(processes.run("xl run --sweep --junit r.xml -- false").status())
                .isEqualTo(2);
        assertThat(host.directory().resolve("r.xml")).content().contains("errors=\"1\"");
    }

    @Test
    void aLoopIsSampledAndItsBugIsOneFinding() throws Exception {
        host.write("script", "for i in $(seq 12); do xl create -q g.cfg \"name='g$i'\"; done; true");
        assertThat(processes.run("xl run --sweep -- sh script").out())
                .contains("1 finding", "--all")
                .satisfies(report -> assertThat(report.lines()).hasSizeLessThan(12));
    }

    @Test
    void aStoppedSweepReportsWhatItHas() throws Exception {
        host.write("script", "for i in $(seq 60); do xl create -q g.cfg \"name='g$i'\"; done; true");
        TestHost.Answer answer = processes.run(
                "xl run --sweep --all --jobs 1 --json -- sh script >out 2>progress & until grep -q . progress || [ -s out ]; do sleep 0.1; done; kill $!; wait $!; status=$?; cat out; exit $status");
        assertThat(answer.status()).isNotZero();
        Dict result = Json.parse(answer.out()).asDict();
        assertThat(result.get("complete").asFlag()).isFalse();
        assertThat(result.rows("findings")).hasSize(1);
    }
}
