package xlsim.cli.xl.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.TestHost;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;

/** Holds xlsim to what a real Xen made of guests from other CPUs, as {@code lab/cpus} has recorded it. */
class RecordedCpusTest {
    private static final Path RECORDED = TestHost.CONFORMANCE.resolve("cpus");

    /** QEMU does not tell Xen when an HVM guest sets XCR0, so Linux turned XSAVE off in this one, and had no AVX state to be refused. */
    private static final String ACCIDENT = "86d82201 pvh";

    @TempDir
    Path directory;

    @Test
    void realImagesAndOurOwnAreRestoredWhereTheRealOnesWere() throws IOException {
        var host = new TestHost(directory);
        int restores = 0;
        String cpu = "";
        for (String record :
                Files.readString(RECORDED.resolve("answers.txt")).split("(?m)^(?=host |saved |restore )", -1)) {
            List<String> words = List.of(record.lines().findFirst().orElse("").split(" ", -1));
            if (words.get(0).equals("host")) {
                cpu = words.get(2).split(":", -1)[1];
                String info = Files.readString(TestHost.CONFORMANCE.resolve("hosts/quad/capture/xl-info-n.txt"))
                        .replaceFirst("(hw_caps *: ).*", "$1" + words.get(2))
                        .replaceFirst("(xen_minor *: ).*", "$1" + words.get(1).substring(2));
                assertThat(host.run(List.of("host-import", "--force", "-"), info)
                                .status())
                        .isZero();
            } else if (words.get(0).equals("saved")) {
                save(
                        host,
                        words.get(1),
                        "type='" + words.get(2) + "' " + String.join(" ", words.subList(3, words.size())));
            } else if (!ACCIDENT.equals(cpu + " " + words.get(1))) {
                assertRestoredAs(record, host, words.get(1), RECORDED.resolve(words.get(1) + ".img"));
                assertRestoredAs(record, host, words.get(1), directory.resolve(words.get(1) + ".img"));
                restores++;
            }
        }
        assertThat(restores).isEqualTo(14);
    }

    @Test
    void everyFeatureHasItsNameAndItsBitInCpuidOfTheOldestRelease() {
        var host = new TestHost(directory);
        host.ok("host-init --xen 4.14");
        for (CpuFeature feature : CpuFeature.values()) {
            Dict leaf = Json.parse(host.ok("create -n -q /dev/null name='g' type='hvm' memory=64 cpuid='host,"
                            + feature.label() + "=0'"))
                    .asDict()
                    .get("b_info")
                    .asDict()
                    .get("cpuid")
                    .asDict()
                    .rows("cpuid")
                    .get(0);
            assertThat(feature.word()
                            .isIn(
                                    leaf.number("leaf"),
                                    leaf.find("subleaf") == null ? 0xffffffffL : leaf.number("subleaf")))
                    .as(feature.label())
                    .isTrue();
            assertThat(leaf.text("e" + "abcd".charAt(feature.word().register()) + "x")
                            .indexOf('0'))
                    .as(feature.label())
                    .isEqualTo(31 - feature.bit());
        }
    }

    /** The features that xlsim works out for a guest must be those that the real Xen wrote into its image. */
    private void save(TestHost host, String name, String settings) throws IOException {
        host.ok(("create -q /dev/null kernel='/k' memory=256 name='" + name + "' " + settings).strip());
        host.ok("save " + name + " " + name + ".img");
        assertThat(features(directory.resolve(name + ".img")))
                .as(name)
                .isEqualTo(features(RECORDED.resolve(name + ".img")));
    }

    private static List<Object> features(Path image) throws IOException {
        GuestCpu cpu = SaveImage.read(new ByteArrayInputStream(Files.readAllBytes(image)), "image")
                .cpu();
        return List.of(
                cpu.vendor(),
                Stream.of(CpuFeature.values())
                        .filter(feature -> feature.offer() != CpuFeature.Offer.NEVER
                                && cpu.shown().has(feature))
                        .toList());
    }

    private static void assertRestoredAs(String recorded, TestHost host, String name, Path image) {
        TestHost.Answer answer = host.run("restore " + image);
        assertThat(List.of("status " + answer.status(), firstError(answer.err())))
                .as(recorded)
                .containsExactly(
                        recorded.lines()
                                .filter(line -> line.startsWith("status "))
                                .findFirst()
                                .orElseThrow(),
                        firstError(recorded));
        host.run("destroy " + name);
    }

    private static String firstError(String text) {
        return text.lines()
                .filter(line -> line.contains(" error: "))
                .findFirst()
                .orElse("");
    }
}
