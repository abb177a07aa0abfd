package xlsim.cli.sandbox.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.cli.TestHost;
import xlsim.cli.command.CallLog;
import xlsim.libxl.util.tree.Value;

class CallsTest {
    private TestHost host;

    @BeforeEach
    void start(@TempDir Path directory) {
        host = new TestHost(directory);
        host.created("");
    }

    @Test
    void callsAreListedWithTheirStatusesAndFaults() {
        host.ok("fault add disk-attach");
        host.refused("block-attach g /a.img,raw,xvdb,rw");
        host.refused("stop g");
        host.ok("xenstore-read name");
        assertThat(host.ok("calls")).isEqualTo("""
        Status  Faults       Call
             0  -            xl create g.cfg
             0  -            xl fault add disk-attach
             1  disk-attach  xl block-attach g /a.img,raw,xvdb,rw
             1  -            xl stop g
             0  -            xenstore-read name
        """);
        assertThat(host.ok("calls --clear") + host.ok("calls")).isEmpty();
    }

    @Test
    void anArgumentComesBackAsItWasGiven() {
        String odd = "a\tb\n%09 '\u001b[0m";
        host.run(List.of("domid", odd, ""), "");
        assertThat(host.json("calls").rows("calls").get(1).list("arguments"))
                .containsExactly(Value.of("domid"), Value.of(odd), Value.of(""));
        assertThat(host.ok("calls")).doesNotContain("\u001b").hasLineCount(3);
    }

    @Test
    void theLogIsBoundedAndKeepsTheLatest() throws IOException {
        var log = new CallLog(host.directory());
        for (int i = 0; i < 1000; i++) {
            log.add(new CallLog.Entry(List.of(Integer.toString(i), "x".repeat(100_000)), 0, List.of()));
        }
        List<CallLog.Entry> kept = log.read();
        assertThat(kept).hasSizeBetween(120, 260);
        assertThat(kept.get(kept.size() - 1).arguments().get(0)).isEqualTo("999");
    }

    @Test
    void hostSkipMovesOnlyAStoppedClock() {
        assertThat(host.run("host-skip 5").status()).isEqualTo(1);
        host.ok("host-clock stop");
        host.ok("host-skip 1m 30");
        assertThat(host.ok("uptime g")).contains("0:01:30");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      run                             | name the program
      run desktop -- true             | launcher
      run --sweep desktop -- true     | "desktop" is before the two dashes
      run --jobs 2 -- true            | --jobs goes with --sweep
      run --inject claim:0 -- true    | --inject takes STEP:N
      run --overlay g.cfg -- true     | takes a directory
      run --bogus -- true             | there is no option --bogus
      """)
    void runNamesWhatIsWrongWithItsArguments(String command, String reason) {
        TestHost.Answer answer = host.run(command);
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.err()).contains(reason);
    }
}
