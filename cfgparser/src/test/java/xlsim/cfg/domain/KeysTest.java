package xlsim.cfg.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.RefusedException;
import xlsim.cfg.finding.Source;
import xlsim.libxl.host.Preset;
import xlsim.libxl.tree.Json;

class KeysTest {
    static List<String> keys() {
        return Keys.all().stream().map(Key::name).toList();
    }

    /** Either the config or the findings must show that the key was read. */
    @ParameterizedTest
    @MethodSource("keys")
    void everyKeyHasAnEffect(String name) {
        Key key = Keys.named(name);
        String type = key.guests() == Key.Guests.PV ? "pv" : key.guests() == Key.Guests.PVH ? "pvh" : "hvm";
        String base = "name='a'; type='" + type
                + "'; kernel='/k'; uuid='11111111-2222-3333-4444-555555555555'; pci=['00:01.0']; spice=1\n";
        var values = new ArrayList<>(List.of("0", "1", "7", "'x'", "['x']", "['1']"));
        key.words().forEach(word -> values.add("'" + word + "'"));
        assertThat(values.stream().map(value -> outcome(base + name + "=" + value + "\n")))
                .anyMatch(outcome -> !outcome.equals(outcome(base)));
    }

    private static String outcome(String text) {
        var findings = new Findings(Source.of("t.cfg", text));
        try {
            var context = new Binder.Context(
                    new XlConf(), Preset.DESKTOP.shape().describe(0).topology(), new SplittableRandom(1), false);
            return Json.oneLine(Binder.bind(findings, context).config().toTree())
                    + findings.all().stream()
                            .flatMap(finding -> finding.xlLines().stream())
                            .toList();
        } catch (RefusedException e) {
            return "refused";
        }
    }
}
