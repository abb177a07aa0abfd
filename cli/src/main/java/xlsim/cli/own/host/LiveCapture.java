package xlsim.cli.own.host;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import xlsim.cfg.capture.dom0.Dom0Dump;
import xlsim.cli.command.Call;
import xlsim.cli.command.CaptureScript;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Option;
import xlsim.cli.command.Subprocess;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.util.io.Strerror;

/** Runs the capture script on a real host, which keeps nothing of it, and takes what it prints. */
public final class LiveCapture {
    public static final Option<String> SSH = Option.text(
            "--ssh",
            "[USER@]HOST",
            "Capture that host through your own ssh. A user other than root needs sudo without a password");

    /** The script comes on standard input, which sudo must not use up. */
    private static final String REMOTE =
            "sh -c 'if [ \"$(id -u)\" != 0 ] && sudo -n true </dev/null 2>/dev/null; then exec sudo -n sh -s -- -; fi; exec sh -s -- -'";

    private LiveCapture() {}

    public static ImportFiles over(Call call, String destination) {
        return ImportFiles.of(call, fetch(call.invocation(), destination));
    }

    /** The files of a host's capture, by their names. Several threads may fetch at once. */
    static Map<String, String> fetch(Invocation invocation, String destination) {
        if (destination.isEmpty() || destination.startsWith("-")) {
            throw Exit.unusable("--ssh takes [USER@]HOST, and \"" + destination
                    + "\" is none; options for ssh go into ~/.ssh/config");
        }
        return take(invocation, List.of("ssh", "-T", "--", destination, REMOTE), destination);
    }

    /** Captures the machine that xlsim runs on. */
    public static ImportFiles here(Call call) {
        return ImportFiles.of(call, take(call.invocation(), List.of("sh", "-s", "--", "-"), "this machine"));
    }

    private static Map<String, String> take(Invocation invocation, List<String> command, String what) {
        Subprocess done;
        try {
            done = Subprocess.run(invocation, command, CaptureScript.whole(), Dom0Dump.MAX_BYTES);
        } catch (IOException e) {
            throw Exit.unusable("cannot capture " + what + ": " + Strerror.of(e));
        }
        if (done.cutOff()) {
            throw Exit.unusable("cannot capture " + what + ": it prints more than " + Text.bytes(Dom0Dump.MAX_BYTES));
        }
        Map<String, String> files =
                done.status() == 0 ? ImportFiles.split("the capture of " + what, done.out()) : Map.of();
        List<String> said = done.err()
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.replaceFirst("^capture: ", ""))
                .toList();
        if (files.isEmpty()) {
            throw Exit.unusable("cannot capture " + what + ": "
                    + (said.isEmpty()
                            ? "it ended with status " + done.status() + ", and without a capture"
                            : String.join("; ", said.subList(Math.max(0, said.size() - 3), said.size()))));
        }
        return files;
    }
}
