package xlsim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The version that was built. */
public final class Version {
    private Version() {}

    public static String get() {
        return Resources.text("version.txt").strip();
    }
}
