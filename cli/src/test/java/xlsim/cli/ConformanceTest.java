package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.hypervisor.inventory.Provisioning;

/** Replays the transcripts of the real xl. */
@Execution(ExecutionMode.CONCURRENT)
class ConformanceTest {
    /** A socket in a directory that the capture has not seen, and a race that is run only when a profile asks for it. */
    private static final List<String> DIFFERENT =
            List.of("/root/case/nobody.sock", "xl reboot -w linux; xl domid linux");

    /** LVM's help, the lab's lack of lvmpolld, and sysfs, which is there only under {@code xl run}. */
    private static final List<String> DIFFERENT_IN_TEXT = List.of(
            "lvcreate -L 8M -n x",
            "lvremove",
            "lvconvert --merge vg1/snap | grep -v Merged",
            "ls /sys/class/net/br5/brif");

    static List<String> transcripts() {
        return namesIn("cases");
    }

    @ParameterizedTest
    @MethodSource("transcripts")
    void onAHostThatEachCommandLoads(String name, @TempDir Path directory) throws Exception {
        Transcript.check(
                TestHost.CONFORMANCE.resolve("cases").resolve(name), directory, () -> new Runner(TestHost.CLOCK));
    }

    @ParameterizedTest
    @MethodSource("transcripts")
    void onAHostThatStaysLoaded(String name, @TempDir Path directory) throws Exception {
        var resident = new Runner(TestHost.CLOCK);
        Transcript.check(TestHost.CONFORMANCE.resolve("cases").resolve(name), directory, () -> resident);
    }

    static List<String> releases() {
        return namesIn("releases");
    }

    @ParameterizedTest
    @MethodSource("releases")
    void onAHostOfItsOwnRelease(String name, @TempDir Path directory) throws Exception {
        var resident = new Runner(TestHost.CLOCK);
        Transcript.check(TestHost.CONFORMANCE.resolve("releases").resolve(name), directory, () -> resident);
    }

    static List<String> deep() {
        return namesIn("deep");
    }

    @ParameterizedTest
    @MethodSource("deep")
    void onAHostThatKnowsItsDom0(String name, @TempDir Path directory) throws Exception {
        Transcript recorded =
                Transcript.read(TestHost.CONFORMANCE.resolve("deep").resolve(name));
        var deep = new Transcript(recorded.host() + "-deep", recorded.files(), recorded.exchanges());
        var shell = new InProcessShell(deep.prepare(directory), () -> new Runner(TestHost.CLOCK));

        for (Transcript.Exchange exchange : deep.exchanges()) {
            TestHost.Answer ours = shell.run(exchange.command);
            if (DIFFERENT.stream().anyMatch(exchange.command::contains)) {
                assertThatThrownBy(() -> exchange.check(ours))
                        .as("%s agrees now", exchange.command)
                        .isInstanceOf(AssertionError.class);
            } else {
                exchange.check(ours);
            }
        }
    }

    static List<String> arm() {
        return namesIn("arm");
    }

    @ParameterizedTest
    @MethodSource("arm")
    void onAnArmHost(String name, @TempDir Path directory) throws Exception {
        Transcript.check(
                TestHost.CONFORMANCE.resolve("arm").resolve(name), directory, () -> new Runner(TestHost.CLOCK));
    }

    static List<String> tools() {
        return namesIn("tools");
    }

    @ParameterizedTest
    @MethodSource("tools")
    void dom0sOtherToolsAnswerAsTheRealOnes(String name, @TempDir Path directory) throws Exception {
        Transcript recorded =
                Transcript.read(TestHost.CONFORMANCE.resolve("tools").resolve(name));
        TestHost host = recorded.prepare(directory);
        // The lab has no volume group. Its /dev/vg0 is only two links, which a listing cannot tell from one.
        host.change(model -> model.xen()
                .dom0()
                .setInventory(model.xen()
                        .dom0()
                        .inventory()
                        .withProvisioning(new Provisioning(new TreeMap<>(), true, new TreeMap<>()))));
        var shell = new InProcessShell(host).withDom0Tools();
        var softly = new SoftAssertions();
        for (Transcript.Exchange exchange : recorded.exchanges()) {
            TestHost.Answer ours = shell.run(exchange.command);
            var inLab = new TestHost.Answer(
                    ours.status(),
                    ours.out(),
                    ours.err().replace(directory.toRealPath().toString(), "/root/case"));
            if (!DIFFERENT_IN_TEXT.contains(exchange.command)) {
                softly.check(() -> exchange.check(inLab));
            } else if (!exchange.command.contains("/sys/")) {
                softly.assertThat(ours.status()).as(exchange.command).isEqualTo(exchange.status);
            }
        }
        softly.assertAll();
    }

    private static List<String> namesIn(String directory) {
        return Stream.of(TestHost.CONFORMANCE.resolve(directory).toFile().list())
                .sorted()
                .toList();
    }
}
