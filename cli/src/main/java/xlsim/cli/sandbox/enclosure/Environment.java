package xlsim.cli.sandbox.enclosure;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import xlsim.cli.command.Invocation;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.wording.text.Text;

/** The environment that a program starts with. */
public final class Environment {
    /** What the launcher has told this process, and what leads to this machine's own things. */
    private static final List<String> LAUNCHERS = List.of(
            "XLSIM_LC_ALL",
            "XLSIM_TERMINALS",
            "XLSIM_PID",
            StandIns.SLOT_VARIABLE,
            Session.TOOL_VARIABLE,
            Invocation.NAME,
            Invocation.LAUNCHER);

    private static final List<String> MACHINES =
            List.of("TMPDIR", "XDG_RUNTIME_DIR", "SSH_AUTH_SOCK", "DBUS_SESSION_BUS_ADDRESS");

    private Environment() {}

    /** Makes this process's environment that of a program in a session. */
    public static void settle(Map<String, String> environment, Session session) {
        environment.put("LC_ALL", environment.getOrDefault("XLSIM_LC_ALL", ""));
        environment.remove("LC_ALL", "");
        environment.keySet().removeAll(LAUNCHERS);
        environment.put(Session.VARIABLE, session.directory().toString());
        if (session.directory().equals(Namespaces.SESSION)) {
            environment.keySet().removeAll(MACHINES);
            environment.put(Session.VIEW_VARIABLE, "1");
        }
    }

    /**
     * Has a shell start a program, which finds it on its own PATH. The words go by the environment, lest a script that
     * looks for itself with {@code pgrep -f} find bubblewrap too.
     */
    public static ProcessBuilder byShell(List<String> wrappers, List<String> program) {
        var builder = new ProcessBuilder(Stream.concat(
                        wrappers.stream(),
                        Stream.of("/bin/sh", "-c", "eval \"unset XLSIM_PROGRAM; exec $XLSIM_PROGRAM\"", "sh"))
                .toList());
        builder.environment().put("XLSIM_PROGRAM", Text.shellWords(program));
        return builder;
    }
}
