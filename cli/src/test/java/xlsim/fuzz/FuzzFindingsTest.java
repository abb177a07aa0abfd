package xlsim.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.cli.TestHost;

/** The inputs with which the fuzzer found a fault, by target. */
class FuzzFindingsTest {
    private static final Path FINDINGS = TestHost.PROJECT.resolve("cli/src/test/resources/fuzz");

    static List<Path> findings() throws IOException {
        try (Stream<Path> files = Files.walk(FINDINGS)) {
            return files.filter(Files::isRegularFile)
                    .map(FINDINGS::relativize)
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("findings")
    void isHandledOrRefused(Path finding) {
        assertThat(catchThrowableOfType(
                        Throwable.class,
                        () -> Targets.run(
                                finding.getName(0).toString(), Files.readAllBytes(FINDINGS.resolve(finding)))))
                .isNull();
    }
}
