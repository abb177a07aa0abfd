package xlsim.cli.sandbox.session;

import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32;
import xlsim.cli.command.Invocation;
import xlsim.libxl.util.tree.Utf8;

/**
 * The directory that one {@code xl run} shares with the calls under it. A host is known in it by the path that those calls have
 * for it.
 */
public record Session(Path directory) {
    /** The variable that names the directory. */
    public static final String VARIABLE = "XLSIM_SESSION";

    /** The variable that is set if the program also has namespaces of its own. */
    public static final String VIEW_VARIABLE = "XLSIM_VIEW";

    /** The variable in which a stand-in gives the name that it was called by. */
    public static final String TOOL_VARIABLE = "XLSIM_TOOL";

    /** The variable that marks the calls of xl which one of the modelled tools makes. */
    public static final String INNER_VARIABLE = "XLSIM_INNER";

    /** The session of the {@code xl run} that a call is under. */
    public static Optional<Session> of(Invocation invocation) {
        String directory = invocation.variable(VARIABLE);
        return directory == null ? Optional.empty() : Optional.of(new Session(invocation.resolve(directory)));
    }

    /** The tools that stand in for dom0's. */
    public Path bin() {
        return directory.resolve("bin");
    }

    /** The {@link #filesOf} the host that the program is on. */
    public Path here() {
        return directory.resolve("here");
    }

    /** Where the files of a host's kernel are, if the program has been on that host. */
    public Path filesOf(Path host) {
        return directory.resolve("hosts").resolve(key(host));
    }

    /** The socket of {@link Supervision}. */
    public Path supervisor() {
        return directory.resolve("supervisor");
    }

    /** In a sweep, the socket on which waits begin and end. preload.c knows this name, and the next. */
    public Path timekeeper() {
        return directory.resolve("timekeeper");
    }

    /** In a sweep, the milliseconds that have passed in this run, and then the instant at which it began. */
    public Path skipped() {
        return directory.resolve("skipped");
    }

    /** What one run of the program leaves for the sweep. */
    public Path records() {
        return directory.resolve("records");
    }

    /** In a sweep, a copy of a host that the program has made itself, from before it changed it. */
    public Path beginOf(Path host) {
        return records().resolve(key(host)).resolve("begin");
    }

    /** The same as the program last left it, which outlasts a host that it deletes. */
    public Path endOf(Path host) {
        return records().resolve(key(host)).resolve("end");
    }

    private static String key(Path host) {
        var checksum = new CRC32();
        checksum.update(Utf8.encode(host.toString()));
        return Long.toHexString(checksum.getValue()) + "-"
                + Integer.toHexString(host.toString().hashCode());
    }
}
