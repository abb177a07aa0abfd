package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.dom0.DeviceNodes;
import xlsim.cli.sandbox.dom0.Dom0Directories;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.cli.sandbox.dom0.ProgramsMachine;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.sysfs.FuseServer;
import xlsim.cli.sandbox.sysfs.Sysfs;
import xlsim.cli.sandbox.sysfs.SysfsCopy;
import xlsim.hypervisor.inventory.Dom0Inventory;

/**
 * Keeps a program in namespaces. A {@link Keeper} has a {@link Root} and a resident for each host. Each run has a namespace of
 * processes below the keeper's, whose first process sees all the roots, so that ssh gets from one to another through that.
 */
final class Namespaces implements Enclosure {
    /** Where a program finds the session. */
    static final Path SESSION = Path.of("/run/xlsim");

    private static final List<String> UNSHIELD = List.of("env", "--default-signal=INT,QUIT,TERM,HUP");

    /** A working directory that is one of these, or above one, would hide what makes the view a dom0. */
    private static final List<Path> DOM0S = Stream.of(
                    "/usr/sbin", "/usr/bin", "/usr/local/sbin", "/etc/xen", "/var/lib/xen", "/var/log/xen")
            .map(Path::of)
            .toList();

    private final Isolation.Namespaces tools;
    private final Invocation invocation;
    private final View.Contents contents;
    private final StandIns standIns;
    private final Path directory;
    private final Path working;
    private final Keeper keeper;
    private final ProcLinks proc;
    private final List<MountTable.Entry> machineMounts = MountTable.read(Path.of("/proc/self/mountinfo"));
    private final Map<Path, Root> roots = new HashMap<>();
    private final Set<Root> mounted = new HashSet<>();
    private final List<SysfsCopy> copies = new CopyOnWriteArrayList<>();

    Namespaces(
            Isolation.Namespaces tools,
            Invocation invocation,
            Path directory,
            View.Contents contents,
            StandIns standIns)
            throws IOException {
        this.tools = tools;
        this.invocation = invocation;
        this.directory = directory;
        this.contents = contents;
        this.standIns = standIns;
        working = invocation.directory().toRealPath();
        proc = new ProcLinks(directory.resolve("proc"));
        var given = new LinkedHashMap<>(Map.of(directory, true));
        contents.hosts().forEach(host -> given.put(host.source(), true));
        if (!isDom0s(working)) {
            given.put(working, !contents.sweeps());
        }
        keeper = new Keeper(tools.bwrap(), given, environment -> {
            Environment.settle(environment, session());
            environment.put("PATH", Bubblewrap.systemPath(invocation));
        });
    }

    /** Whether a program gets dom0's directory of a path, and not this machine's. */
    static boolean isDom0s(Path directory) {
        return DOM0S.stream().anyMatch(own -> own.startsWith(directory))
                || Dom0Directories.keeps(directory.toString())
                || List.of(Path.of("/run"), Path.of("/dev")).contains(directory)
                || directory.startsWith("/sys")
                || directory.startsWith(ProcLinks.PROC);
    }

    @Override
    public Session session() {
        return new Session(SESSION);
    }

    @Override
    public void open(HostInView site, String hostName) throws IOException {
        boolean isNew = !roots.containsKey(site.inside());
        if (isNew) {
            roots.put(site.inside(), build(site));
        }
        Root root = rootOf(site);
        List<Path> sockets =
                Sockets.in(contents.sweeps() || isDom0s(working) ? List.of() : List.of(working), root.readOnly())
                        .stream()
                        .filter(socket -> !socket.startsWith(contents.scratch()))
                        .toList();
        root.mount(table -> bind(table, site, root, sockets));
        mounted.add(root);
        sync();
        if (isNew) {
            // The resident is started from here, so that it outlasts each run and is not among the program's processes.
            keeper.attempt("[ \"${XL_RESIDENT:-}\" = 0 ] || " + Session.INNER_VARIABLE + "=1 chroot " + root.path()
                    + " " + session().bin().resolve("xl") + " help");
        }
    }

    @Override
    public List<String> entrance(HostInView site, String hostName) {
        return Stream.concat(
                        Stream.of(
                                ProgramsMachine.OUTSIDE.toString() + Layer.withRealParent(tools.nsenter()),
                                "--mount=/proc/1/ns/mnt"),
                        onHost(site, hostName, Layer.ROOT).stream())
                .toList();
    }

    @Override
    public ProcessBuilder builder(HostInView site, String hostName, List<String> program) {
        var command = new ArrayList<>(tools.canResetSignals() ? Keeper.SHIELD : List.<String>of());
        command.addAll(List.of(
                tools.nsenter().toString(),
                "-t",
                Long.toString(keeper.pid()),
                "--preserve-credentials",
                "-U",
                "-m",
                "-p",
                "-n",
                "-i",
                "-u"));
        command.addAll(List.of(
                tools.bwrap().toString(),
                "--cap-add",
                "ALL",
                "--dev-bind",
                "/",
                "/",
                "--unshare-pid",
                "--unshare-ipc",
                "--proc",
                "/proc",
                "--"));
        command.addAll(onHost(site, hostName, working));
        command.addAll(tools.canResetSignals() ? UNSHIELD : List.of());
        ProcessBuilder builder = Environment.byShell(command, program);
        Map<String, String> environment = builder.environment();
        Environment.settle(environment, session());
        environment.merge(
                "PATH", session().bin().toString(), (old, bin) -> bin + ":" + old + ":/usr/local/sbin:/usr/sbin:/sbin");
        return builder;
    }

    @Override
    public ProcessTree processes(Process program) {
        Path kernel = keeper.outside(ProcLinks.PROC);
        return new ProcessTree(
                kernel,
                () -> Trees.names(kernel).stream()
                        .filter(name -> Character.isDigit(name.charAt(0)))
                        .map(Long::parseLong)
                        .toList(),
                true,
                (signal, ids) -> keeper.attempt("kill -s " + signal + " "
                        + ids.stream().map(String::valueOf).collect(Collectors.joining(" "))));
    }

    @Override
    public boolean signal(Process program, ProcessTree processes, String signal) throws IOException {
        return processes.send(signal, task -> task.ownId() == ProcessTree.PROGRAM);
    }

    /** All end with the first process of their namespace, which is the last to go. */
    @Override
    public void end(Process program, ProcessTree processes) throws IOException {
        while (processes.send("KILL", task -> true) || program.isAlive()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    @Override
    public void keepUp(ProcessTree processes) throws IOException {
        proc.keepAheadOf(processes.tasks());
        sync();
    }

    @Override
    public void sync() throws IOException {
        for (SysfsCopy copy : copies) {
            copy.sync();
        }
    }

    @Override
    public List<ChangedFile> changes(HostInView site) throws IOException {
        return rootOf(site).changes();
    }

    @Override
    public void reset() throws IOException {
        for (Root root : mounted) {
            root.unmount();
        }
        mounted.clear();
        for (SysfsCopy copy : copies) {
            copy.reset();
        }
        proc.reset();
    }

    @Override
    public void close() throws IOException {
        keeper.close();
        for (SysfsCopy copy : copies) {
            copy.close();
        }
    }

    private List<String> onHost(HostInView site, String hostName, Path from) {
        return List.of(
                tools.bwrap().toString(),
                "--cap-add",
                "ALL",
                "--dev-bind",
                rootOf(site).path().toString(),
                "/",
                "--bind",
                "/proc",
                ProcLinks.KERNEL.toString(),
                "--unshare-uts",
                "--hostname",
                hostName,
                "--chdir",
                from.toString(),
                "--");
    }

    private Root build(HostInView site) throws IOException {
        Path staging = Bubblewrap.STAGING.resolve(Integer.toString(roots.size()));
        var root = new Root(keeper, staging, machineMounts);
        Layer layer = root.layer();
        var avoided = new HashSet<>(Set.of(Path.of("/run"), Path.of("/etc/xen"), contents.scratch()));
        Root.KERNELS.forEach(name -> avoided.add(Layer.ROOT.resolve(name)));
        machineMounts.stream()
                .filter(mount -> mount.type().matches("autofs|nfs.*|cifs|smb.*|fuse.*|9p|ceph"))
                .forEach(mount -> avoided.add(mount.point()));
        Skeleton.addTo(layer, avoided);
        ProgramsMachine.describe(site.mirror().files(), root.path(), root.layerPath(), working);
        for (Path overlay : contents.overlays()) {
            layer.addOverlay(overlay);
        }
        standIns.addTo(layer);
        new KnownFiles(layer, needed(), standIns.xens())
                .add(
                        site.mirror()
                                .read(host -> host.host().inventory().local()
                                        ? Dom0Inventory.UNKNOWN
                                        : host.host().inventory()),
                        site.mirror()
                                .read(host -> host.host().inventory().local()
                                        ? Set.of()
                                        : GuestFile.allDisks(host, site.mirror().directories())));
        for (Path path : Stream.concat(
                        Stream.of(
                                working,
                                SESSION,
                                Path.of("/run/lock"),
                                Path.of("/tmp"),
                                Path.of("/var/tmp"),
                                Path.of("/mnt"),
                                Path.of("/srv"),
                                invocation.resolve(requireNonNullElse(invocation.variable("HOME"), "/root"))),
                        Stream.concat(
                                Dom0Directories.NAMES.stream().map(Layer.ROOT::resolve),
                                contents.hosts().stream().map(Mount::target)))
                .toList()) {
            layer.addDirectory(path);
        }
        for (Path path : List.of(contents.scratch(), Path.of("/.dockerenv"))) {
            layer.hide(path);
        }
        if (contents.sweeps() && !isDom0s(working) && (working.startsWith("/run") || working.startsWith("/dev"))) {
            root.addOverlay(working, keeper.placeOf(working));
        }
        root.plan(kernels(site, root, staging));
        return root;
    }

    /** The directories of the user's that the host's own listings must not hide. */
    private List<Path> needed() {
        return Stream.concat(
                        Stream.of(
                                requireNonNull(invocation.variable(Invocation.LAUNCHER)),
                                System.getProperty("java.home"),
                                System.getProperty("java.class.path")),
                        contents.program().stream().filter(word -> word.matches("[^\\x00\\n\\udc80-\\udcff]{1,1000}")))
                .map(working::resolve)
                .filter(path -> Files.exists(path) && !isDom0s(path.normalize()))
                .map(Path::normalize)
                .collect(Collectors.toCollection(
                        () -> new ArrayList<>(isDom0s(working) ? List.of() : List.of(working))));
    }

    private MountTable kernels(HostInView site, Root root, Path staging) throws IOException {
        var table = new MountTable();
        Path files = keeper.placeOf(site.mirror().files());
        table.bindReadOnly(keeper.placeOf(directory.resolve("proc")), root.at(ProcLinks.PROC));
        table.bindTree(ProcLinks.PROC, root.at(ProcLinks.KERNEL));
        table.bind(files.resolve("dev"), root.at(Path.of("/dev")));
        Stream.concat(DeviceNodes.MACHINES.stream(), Stream.of("pts"))
                .map(Path.of("/dev")::resolve)
                .forEach(node -> table.bindFile(node, root.at(node)));
        if (tools.hasFuse()) {
            FuseRelay.start(keeper, staging, root.at(Path.of("/sys")), new FuseServer(site.sysfs()));
        } else {
            var copy = new SysfsCopy(
                    site.sysfs(),
                    site.mirror().files().resolve("sys"),
                    site.mirror().files().resolve("writable"),
                    session().here().resolve("writable"));
            copy.sync();
            copies.add(copy);
            table.bindReadOnly(files.resolve("sys"), root.at(Path.of("/sys")));
        }
        Sysfs.MACHINES.stream()
                .map(Path.of("/sys")::resolve)
                .filter(Files::isDirectory)
                .forEach(path -> table.bindTree(path, root.at(path)));
        return table;
    }

    private void bind(MountTable table, HostInView site, Root root, List<Path> sockets) {
        if (!contents.sweeps() && !isDom0s(working)) {
            table.bindTree(keeper.placeOf(working), root.at(working));
        }
        table.bind(keeper.placeOf(directory.resolve("session")), root.at(SESSION));
        table.bind(keeper.placeOf(site.mirror().files()), root.at(session().here()));
        contents.hosts().forEach(host -> table.bind(keeper.placeOf(host.source()), root.at(host.target())));
        Dom0Directories.NAMES.forEach(name -> table.bind(
                keeper.placeOf(site.mirror().directories().resolve(name)), root.at(Layer.ROOT.resolve(name))));
        sockets.forEach(socket -> table.bindFile(Path.of("/dev/null"), root.at(socket)));
    }

    private Root rootOf(HostInView site) {
        return requireNonNull(roots.get(site.inside()));
    }
}
