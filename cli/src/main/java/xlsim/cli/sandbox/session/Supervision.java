package xlsim.cli.sandbox.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.fault.Step;

/** What the calls of a program ask of the {@code xl run} that it is under. */
public interface Supervision {
    /**
     * What a call is told as it begins.
     *
     * @param fails whether it is to fail, and do nothing
     * @param anomaly that of this run of a sweep
     */
    record Ticket(long number, boolean fails, @Nullable Anomaly anomaly) {}

    /**
     * The way to a host.
     *
     * @param host its directory
     * @param command the words that run a program there, which follows them
     */
    record Entrance(Path host, String hostName, List<String> command) {
        public Entrance {
            command = List.copyOf(command);
        }
    }

    Ticket begin(CallStart call) throws IOException;

    /** A call has reached a step. The result is whether that is to fail. */
    boolean failsAt(long call, Step step) throws IOException;

    /** A call has found the guest that is to crash running in some domain. The result is whether it is to crash now. */
    boolean crashes(Path host, int domid) throws IOException;

    void end(long call, CallEnd end) throws IOException;

    /** Notes that the program uses a host, and returns whether that is new. */
    boolean use(Path host) throws IOException;

    /** The hosts that the program has used, in the order it came to them. */
    List<Path> usedHosts() throws IOException;

    /** Makes a host ready to be entered, by its directory's name or its own; empty if there is none such. */
    Optional<Entrance> enter(String name) throws IOException;
}
