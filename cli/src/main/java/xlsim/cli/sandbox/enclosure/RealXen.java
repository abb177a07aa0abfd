package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.files.Trees;
import xlsim.libxl.util.tree.Utf8;

/** Looks for a real Xen on this machine, which a program without namespaces could reach. */
public final class RealXen {
    private static final int EXAMINED_BYTES = 4096;

    private RealXen() {}

    /** What shows that there is one, if anything does. */
    public static Optional<String> sign(Invocation invocation) throws IOException {
        if (Files.exists(Path.of("/proc/xen/capabilities"))
                || (Files.isReadable(Path.of("/sys/hypervisor/type"))
                        && Trees.read(Path.of("/sys/hypervisor/type")).startsWith("xen"))) {
            return Optional.of("runs on Xen");
        }
        String builtIn = Trees.names(Path.of("/usr/lib")).stream()
                .filter(name -> name.matches("xen(-\\d.*)?"))
                .map(name -> ":/usr/lib/" + name + "/bin")
                .collect(Collectors.joining());
        for (Path xl : Bubblewrap.findIn("xl", Bubblewrap.systemPath(invocation) + builtIn)
                .toList()) {
            if (!isOurs(xl, Path.of(requireNonNull(invocation.variable(Invocation.LAUNCHER))))) {
                return Optional.of("has a real xl, " + xl);
            }
        }
        return Optional.empty();
    }

    /** Any launcher of xlsim's is, and so is a script that starts this one. */
    private static boolean isOurs(Path xl, Path launcher) throws IOException {
        if (!Files.isReadable(xl)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(xl)) {
            String start = Utf8.decode(in.readNBytes(EXAMINED_BYTES));
            return start.startsWith("#!")
                    && (start.contains("xlsim")
                            || start.contains(launcher.toString())
                            || start.contains(launcher.toRealPath().toString()));
        }
    }
}
