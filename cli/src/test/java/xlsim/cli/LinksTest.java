package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No page of the manual has a link that leads nowhere, and each is reached from the README. */
class LinksTest {
    private static final Pattern CODE = Pattern.compile("(?ms)^```.*?^```$|``[^\\n]*?``|`[^`\\n]*`");
    private static final Pattern LINK = Pattern.compile("\\]\\(([^)\\s]+)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(TestHost.PROJECT.resolve("docs"))) {
            return Stream.concat(Stream.of("README.md", "lab/README.md").map(TestHost.PROJECT::resolve), docs.sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndToAHeadingInIt(Path page) {
        assertThat(deadLinks(page)).isEmpty();
    }

    @Test
    void aMissingFileAndAMissingHeadingAreBothFound(@TempDir Path directory) throws IOException {
        Path page = Files.writeString(
                directory.resolve("a.md"),
                "## What `xl` can't do\n[a](#what-xl-cant-do) [b](a.md#gone) [c](b.md) `[d](e.md)`\n```sh\n# gone\n```\n");
        assertThat(deadLinks(page)).containsExactly("a.md#gone", "b.md");
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        assertThat(links(TestHost.PROJECT.resolve("README.md"))
                        .map(link -> TestHost.PROJECT.resolve(link.split("#", -1)[0])))
                .containsAll(pages().stream()
                        .filter(page -> !page.endsWith("README.md"))
                        .toList());
    }

    private static List<String> deadLinks(Path page) {
        return links(page)
                .filter(link -> {
                    String[] parts = link.split("#", 2);
                    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                    return !Files.exists(target)
                            || (parts.length == 2 && !anchors(target).contains(parts[1]));
                })
                .toList();
    }

    private static Stream<String> links(Path page) {
        return LINK.matcher(CODE.matcher(read(page)).replaceAll(""))
                .results()
                .map(link -> link.group(1))
                .filter(link -> !link.startsWith("https://"));
    }

    /** As GitHub makes them of the headings. */
    private static List<String> anchors(Path page) {
        return HEADING.matcher(read(page).replaceAll("(?ms)^```.*?^```$", ""))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String read(Path page) {
        try {
            return Files.readString(page);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
