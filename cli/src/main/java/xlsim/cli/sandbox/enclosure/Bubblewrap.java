package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Invocation;
import xlsim.libxl.util.tree.Utf8;

/** Finds out whether bubblewrap can make a view here, and if not what would help. */
public final class Bubblewrap {
    /** Where the views are put together, in the namespace of a {@link Keeper}. */
    static final Path STAGING = Path.of("/dev/view");

    static final List<String> SYSTEM_DIRECTORIES =
            List.of("/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin");

    private static final String NAMESPACES =
            "--unshare-user --uid 0 --gid 0 --cap-add ALL --unshare-pid --unshare-net --unshare-ipc --unshare-uts --die-with-parent";
    private static final String MACHINE =
            "--ro-bind / / --proc /proc --dev /dev --dev-bind-try /dev/fuse /dev/fuse --tmpfs " + STAGING
                    + " --chdir /";

    private static final int NO_OVERLAY = 90;

    /** It says which namespace it is in, as a program of that name that makes none must not be believed. */
    private static final String PROBE = """
            readlink /proc/self/ns/mnt
            cd "$1" && mkdir a b c d && mount -n -t overlay -o userxattr,lowerdir=a,upperdir=b,workdir=c overlay d || exit "$2"
            (exec 7<>/dev/fuse && mount -n -i -t fuse -o fd=7,rootmode=40000,user_id=0,group_id=0 sysfs a) 2>/dev/null && echo fuse
            env --default-signal=INT true 2>/dev/null && echo signals
            exit 0
            """;

    private static final String IN_DOCKER =
            "in Docker, start the container with --security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt systempaths=unconfined, which GitLab's runner takes as security_opt";
    private static final String ON_UBUNTU =
            "on Ubuntu and GitHub's runners, AppArmor forbids it until `sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0`";

    private Bubblewrap() {}

    /** The best isolation that there is here. */
    public static Isolation probe(Invocation invocation) throws IOException {
        Optional<Path> bwrap = find("bwrap", invocation);
        Optional<Path> nsenter = find("nsenter", invocation);
        if (bwrap.isEmpty() || nsenter.isEmpty()) {
            return new Isolation.PathOnly(
                    (bwrap.isEmpty() ? "bwrap" : "nsenter") + " is not installed",
                    "install the package " + (bwrap.isEmpty() ? "bubblewrap" : "util-linux") + "; " + ON_UBUNTU + "; "
                            + IN_DOCKER);
        }
        var builder = new ProcessBuilder(Stream.concat(
                                keeper(bwrap.get()).stream(),
                                Stream.of(
                                        "--",
                                        "/bin/sh",
                                        "-c",
                                        PROBE,
                                        "sh",
                                        STAGING.toString(),
                                        Integer.toString(NO_OVERLAY)))
                        .toList())
                .redirectErrorStream(true);
        builder.environment().put("PATH", systemPath(invocation));
        Process probe = builder.start();
        List<String> said =
                Utf8.decode(probe.getInputStream().readAllBytes()).lines().toList();
        int status = probe.onExit().join().exitValue();
        if (status == NO_OVERLAY) {
            return new Isolation.PathOnly(
                    "overlayfs cannot be mounted in a namespace here (" + said.get(Math.min(1, said.size() - 1)) + ")",
                    "that needs Linux 5.11 or later, and mount from util-linux; " + ON_UBUNTU);
        }
        String own = Files.readSymbolicLink(Path.of("/proc/self/ns/mnt")).toString();
        if (status != 0 || said.stream().noneMatch(line -> line.startsWith("mnt:") && !line.equals(own))) {
            return new Isolation.PathOnly(
                    "bubblewrap cannot make namespaces here (" + (said.isEmpty() ? "status " + status : said.get(0))
                            + ")",
                    ON_UBUNTU + "; " + IN_DOCKER);
        }
        return new Isolation.Namespaces(bwrap.get(), nsenter.get(), said.contains("fuse"), said.contains("signals"));
    }

    /** The command line for the namespaces that a view is made in, up to its further options. */
    static List<String> keeper(Path bwrap) {
        return Stream.concat(Stream.of(bwrap.toString()), Tokens.split(NAMESPACES + " " + MACHINE, " ").stream())
                .toList();
    }

    /** A PATH that finds the machine's own mount and dd, whatever the user has put before them. */
    static String systemPath(Invocation invocation) {
        return String.join(":", SYSTEM_DIRECTORIES) + ":" + requireNonNullElse(invocation.variable("PATH"), "");
    }

    /** A program on the caller's PATH, or else in the system's directories. */
    static Optional<Path> find(String name, Invocation invocation) {
        return findIn(
                        name,
                        requireNonNullElse(invocation.variable("PATH"), "") + ":"
                                + String.join(":", SYSTEM_DIRECTORIES))
                .findFirst();
    }

    static Stream<Path> findIn(String name, String path) {
        return Tokens.split(path, ":").stream()
                .filter(directory -> directory.startsWith("/"))
                .map(directory -> Path.of(directory, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file));
    }
}
