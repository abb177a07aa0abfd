package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Call;
import xlsim.cli.command.CommandName;
import xlsim.cli.command.Dispatcher;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Resources;
import xlsim.cli.command.Subject;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Placeholders;
import xlsim.cli.sandbox.dom0.ProgramsMachine;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.tools.Dom0Tools;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.util.tree.Utf8;

/**
 * The programs that stand in for dom0's. Those that the model answers are the client of the resident under their own names, and
 * the others are one shell script.
 */
public final class StandIns {
    /** The variable in which the launcher names what it has compiled for this build. */
    static final String SLOT_VARIABLE = "XLSIM_SLOT";

    /** The machine's own programs that a sweep can make fail. */
    private static final List<String> FAILING = List.of(
            "cp",
            "mv",
            "dd",
            "rsync",
            "tar",
            "gzip",
            "pigz",
            "bzip2",
            "xz",
            "zstd",
            "qemu-img",
            "truncate",
            "fallocate");

    /** Those that come first on the PATH, as Xen's own do. The others give way to a user's own stand-in. */
    private static final List<String> FIRST = List.of("sleep", "sudo", "ssh", "lspci", "lsusb", "modprobe");

    private static final List<String> SCRIPTED = List.of(
            "sleep",
            "sudo",
            "ssh",
            "lspci",
            "modprobe",
            "scp",
            "su",
            "runuser",
            "iptables",
            "ip6tables",
            "udevadm",
            "lsblk");
    private static final List<String> DIRECTORIES = List.of("/usr/bin", "/usr/sbin", "/bin", "/sbin");
    private static final List<String> FROM_SOURCE = List.of("/usr/local/bin", "/usr/local/sbin");

    /** What the launcher needs to find its resident and to answer alike, whatever a program does to its environment. */
    private static final List<String> KEPT_VARIABLES = List.of("XL_SEED", "XL_HINTS", "XL_RESIDENT", "XL_JAVA_OPTS");

    private final Invocation invocation;
    private final Session outside;
    private final View.Contents contents;
    private final Set<String> xens;
    private final boolean isConfined;
    private final Set<String> scripted = new TreeSet<>(SCRIPTED);

    StandIns(Call call, Session outside, View.Contents contents) {
        invocation = call.invocation();
        this.outside = outside;
        this.contents = contents;
        xens = xens(call.dispatcher());
        isConfined = contents.isolation() instanceof Isolation.Namespaces;
        scripted.addAll(Dom0Tools.FOR_DEVICES);
        if (contents.sweeps()) {
            FAILING.stream().filter(name -> real(name).isPresent()).forEach(scripted::add);
        }
        if (contents.sweeps() && compiled("so").isPresent()) {
            scripted.remove("sleep");
        }
        if (!isConfined) {
            scripted.add("hostname");
        }
    }

    /** Whether a sweep can make a tool of some name fail. */
    public static boolean canFail(Dispatcher commands, String tool) {
        return xens(commands).contains(tool)
                || FAILING.contains(tool)
                || List.of("ssh", "scp").contains(tool)
                || Dom0Tools.names().contains(tool);
    }

    /** Whether programs can be given a sweep's time, and not only sleep. That needs a C compiler. */
    public static boolean canKeepTime(Invocation invocation) {
        return compiled(invocation, "so").isPresent();
    }

    Set<String> xens() {
        return xens;
    }

    /** The directory of the tools that are not first on the PATH. */
    Path systemDirectory(Session session) {
        return session.directory().resolve("sbin");
    }

    /** What is to be loaded into each program, if it has been compiled. */
    Optional<Path> library(Session session) {
        return compiled("so").map(any -> session.directory().resolve("preload.so"));
    }

    /** Writes the tools, for a program that has the session at some path. */
    void write(Session inside) throws IOException {
        Path client = Trees.makeDirectory(outside.bin()).resolve("xl");
        String header = "#!/bin/sh\nsession="
                + Text.shellWords(List.of(inside.directory().toString())) + "\n";
        if (compiled("client").isPresent()) {
            Trees.copy(compiled("client").get(), client);
        } else {
            writeScript(client, header + Resources.text("sandbox/client.sh"));
        }
        Placeholders.mark(client);
        if (compiled("so").isPresent()) {
            Trees.copy(compiled("so").get(), library(outside).orElseThrow());
        }
        writeScript(outside.directory().resolve("tools.sh"), header + Resources.text("sandbox/tools.sh"));
        for (String name : names()) {
            if (!name.equals("xl")) {
                Trees.link(placeOf(outside, name), Path.of(scripted.contains(name) ? "../tools.sh" : "../bin/xl"));
            }
        }
        for (String name : Dom0Tools.allNames()) {
            Trees.link(outside.directory().resolve("model/" + name), Path.of("../bin/xl"));
        }
        for (String name : Stream.of(scripted, List.of("cp", "mount", "umount", "sleep"))
                .flatMap(Collection::stream)
                .toList()) {
            Optional<Path> real = real(name);
            if (real.isPresent()) {
                Trees.link(
                        outside.directory().resolve("real/" + name),
                        Path.of((isConfined ? ProgramsMachine.OUTSIDE.toString() : "")
                                + real.get().toRealPath()));
            }
        }
        Trees.makeDirectory(isConfined ? outside.here() : outside.directory());
    }

    /** Writes what the client needs to know on a host. See client.c for the form. */
    void describe(HostInView site, Session inside) throws IOException {
        String launcher = requireNonNull(invocation.variable(Invocation.LAUNCHER));
        String home = System.getProperty("java.home");
        var variables = new ArrayList<>(List.of(
                "!" + Invocation.LAUNCHER + "=" + launcher,
                "!" + Invocation.NAME + "=xl",
                "!" + Session.VARIABLE + "=" + inside.directory(),
                "!JAVA_HOME=" + home,
                "!XDG_CACHE_HOME="
                        + requireNonNullElse(
                                invocation.variable("XDG_CACHE_HOME"),
                                requireNonNullElse(invocation.variable("HOME"), "/nonexistent") + "/.cache"),
                "?XL_STATE_DIR=" + site.inside()));
        if (isConfined) {
            variables.add("!" + Session.VIEW_VARIABLE + "=1");
        }
        KEPT_VARIABLES.stream()
                .filter(name -> invocation.variable(name) != null)
                .forEach(name -> variables.add("?" + name + "=" + invocation.variable(name)));
        Trees.write(
                site.mirror().files().resolve("client"),
                Stream.concat(
                                Stream.of(launcher, "built", System.getProperty("java.class.path"), home + "/bin/java"),
                                variables.stream())
                        .map(field -> field + "\0")
                        .collect(Collectors.joining()));
        Trees.write(
                site.mirror().files().resolve("client.sh"),
                "set_variables() {\n"
                        + variables.stream()
                                .map(variable -> "    variable " + Text.shellWords(List.of(variable)) + "\n")
                                .collect(Collectors.joining())
                        + "}\n");
        Trees.write(site.mirror().files().resolve("path"), site.inside() + "\n");
    }

    /** Puts each where a dom0 has it. A script of an overlay's may stand in for any that is not first on the PATH. */
    void addTo(Layer layer) throws IOException {
        var inside = new Session(Namespaces.SESSION);
        for (String name : names()) {
            Stream<String> directories =
                    Stream.concat(DIRECTORIES.stream(), xens.contains(name) ? FROM_SOURCE.stream() : Stream.empty());
            for (Path path : directories
                    .map(directory -> Layer.withRealParent(Path.of(directory, name)))
                    .distinct()
                    .toList()) {
                if (isFirst(name) || !isScript(layer.at(path))) {
                    layer.addLink(path, placeOf(inside, name));
                }
            }
        }
        Optional<Path> library = library(inside);
        if (library.isPresent()) {
            Path list = Path.of("/etc/ld.so.preload");
            Files.writeString(
                    layer.prepare(list),
                    (Files.isReadable(list) ? Trees.read(list) + "\n" : "") + library.get() + "\n");
        }
    }

    private static Set<String> xens(Dispatcher commands) {
        return Stream.concat(
                        Stream.of("xl", "xen"),
                        commands.names().stream()
                                .filter(name -> name.subject() == Subject.TOOLS)
                                .map(CommandName::label))
                .collect(Collectors.toUnmodifiableSet());
    }

    private List<String> names() {
        return Stream.of(xens, scripted, Dom0Tools.names())
                .flatMap(Collection::stream)
                .distinct()
                .toList();
    }

    private boolean isFirst(String name) {
        return xens.contains(name) || FIRST.contains(name);
    }

    private Path placeOf(Session session, String name) {
        return (isFirst(name) ? session.bin() : systemDirectory(session)).resolve(name);
    }

    /** The program of a name that an overlay or this machine has. */
    private Optional<Path> real(String name) {
        String overlaid = contents.overlays().stream()
                .flatMap(overlay -> DIRECTORIES.stream().map(directory -> overlay + directory + ":"))
                .collect(Collectors.joining());
        return Bubblewrap.findIn(
                        name, overlaid + String.join(":", DIRECTORIES) + ":" + Bubblewrap.systemPath(invocation))
                .findFirst();
    }

    private Optional<Path> compiled(String extension) {
        return compiled(invocation, extension);
    }

    private static Optional<Path> compiled(Invocation invocation, String extension) {
        return Optional.ofNullable(invocation.variable(SLOT_VARIABLE))
                .map(slot -> Path.of(slot + "." + extension))
                .filter(Files::isRegularFile);
    }

    private static boolean isScript(Path file) throws IOException {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Utf8.decode(in.readNBytes(2)).equals("#!");
        }
    }

    private static void writeScript(Path file, String text) throws IOException {
        Trees.write(file, text);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
