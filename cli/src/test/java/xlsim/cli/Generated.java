package xlsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Committed files that follow from the code. */
public final class Generated {
    private Generated() {}

    /** Fails if a file is stale, or with {@code -Dupdate} rewrites it. */
    public static void check(String file, String text) throws IOException {
        Path path = TestHost.PROJECT.resolve(file);
        if (System.getProperty("update") != null) {
            Files.createDirectories(path.getParent());
            Files.writeString(path, text);
        }
        assertThat(Files.readString(path))
                .as("%s is stale; `mvn test -Dupdate` rewrites it", file)
                .isEqualTo(text);
    }

    /** Likewise for the lines between a comment with BEGIN and a name, and the next with END. */
    public static void checkPart(String file, String name, String text) throws IOException {
        Matcher part = Pattern.compile("(?ms)(^\\S+ BEGIN " + name + "\\b[^\n]*\n).*?(^\\S+ END\\b)")
                .matcher(Files.readString(TestHost.PROJECT.resolve(file)));
        check(file, part.replaceFirst("$1" + Matcher.quoteReplacement(text) + "$2"));
        assertThat(Files.readString(TestHost.PROJECT.resolve(file))).contains(text);
    }
}
