package xlsim.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.CallLog;
import xlsim.cli.command.CallObserver;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Invocation;

/** Enters a call in its host's log, and tells its observer. */
final class CallRecorder {
    private final List<String> arguments;
    private final CallObserver observer;
    private final @Nullable List<CallLog.Entry> held;

    /**
     * A recorder of one call.
     *
     * @param held takes the entry in place of the host's log, unless it is null
     */
    CallRecorder(List<String> arguments, CallObserver observer, @Nullable List<CallLog.Entry> held) {
        this.arguments = arguments;
        this.observer = observer;
        this.held = held;
    }

    CallObserver observer() {
        return observer;
    }

    /** Records the call as one on the host of an invocation. */
    void end(Invocation invocation, int status, List<String> faults) {
        var entry = new CallLog.Entry(arguments, status, faults);
        observer.ended(entry);
        if (held != null) {
            held.add(entry);
            return;
        }
        try {
            Path host = invocation.stateDirectory();
            if (host.resolve("host.state").toFile().exists()) {
                new CallLog(host).add(entry);
            }
        } catch (IOException | Exit notWritable) {
            // A host that can only be read is still to answer as xl does, with nothing more on stderr.
        }
    }
}
