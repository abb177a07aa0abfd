package xlsim.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.TestHost;

class ProgressTest {
    private static final String CLEARED = "\r\u001b[K";

    @TempDir
    Path directory;

    @Test
    void theLineChangesEveryTenthOfASecondAndIsCleared() {
        var err = new ByteArrayOutputStream();
        var out = new Output(new Invocation(
                Map.of("XLSIM_TERMINALS", "2"),
                directory,
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                err));
        var millis = new AtomicLong();
        try (var progress = new Progress(out, () -> millis.get() * 1_000_000)) {
            for (; millis.get() < 250; millis.incrementAndGet()) {
                progress.show(millis::toString);
            }
        }
        assertThat(err.toString(UTF_8)).isEqualTo("\r0\u001b[K\r100\u001b[K\r200\u001b[K" + CLEARED);
    }

    @Test
    void aCountShowsProgressOnlyWhereStandardErrorIsATerminal() {
        var host = new TestHost(directory);
        host.write("g.cfg", TestHost.GUEST.replace("256", "20000"));
        host.environment().put("XLSIM_TERMINALS", "01");
        assertThat(host.run("plan --count g.cfg").err()).isEmpty();
        host.environment().put("XLSIM_TERMINALS", "2");
        TestHost.Answer answer = host.run("plan --count g.cfg");
        assertThat(answer.err()).startsWith("\rCounting: 0 guests so far").endsWith(CLEARED);
        assertThat(answer.out()).startsWith("6 more of g fit");
    }
}
