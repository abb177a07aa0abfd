package xlsim.cli.sandbox.enclosure;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import xlsim.cli.command.Call;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.dom0.Learning;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.cli.sandbox.session.SupervisionServer;
import xlsim.cli.sandbox.sysfs.Sysfs;
import xlsim.libxl.api.Hosts;
import xlsim.libxl.util.tree.Utf8;

/**
 * A dom0 for a program to run in, once or again and again, with the hosts beside it. Its own files are in a directory that is
 * thrown away. The thread that makes it must outlive it.
 */
public final class View implements Closeable {
    /** A socket's path has at most 107 bytes, and the session's are up to this much longer than the view's. */
    private static final int MAX_PATH_LENGTH = 80;

    private static final String BUILT_IN_NAME = "xlsim";

    /**
     * What a view shows.
     *
     * @param hosts the program's own host, and then those beside it
     * @param sweeps whether it is for a sweep, whose hosts are copies and whose working directory is thrown away too
     * @param scratch the directory of all that this {@code xl run} throws away
     */
    public record Contents(
            Isolation isolation,
            List<Mount> hosts,
            List<Path> overlays,
            List<String> program,
            boolean sweeps,
            Path scratch) {
        public Contents {
            hosts = List.copyOf(hosts);
            overlays = List.copyOf(overlays);
            program = List.copyOf(program);
        }

        public Contents withHosts(List<Mount> others) {
            return new Contents(isolation, others, overlays, program, sweeps, scratch);
        }
    }

    private final Contents contents;
    private final Session session;
    private final StandIns standIns;
    private final Enclosure enclosure;
    private final List<HostInView> sites = new ArrayList<>();
    private final List<HostInView> open = new CopyOnWriteArrayList<>();
    private final List<Closeable> parts = new ArrayList<>();

    /** The session by a path that is short enough for its sockets. */
    private final Session reachable;

    public View(Call call, InternalCaller caller, Path directory, Contents contents) throws IOException {
        this.contents = contents;
        session = new Session(Files.createDirectories(directory.resolve("session")));
        reachable = Utf8.encode(directory.toString()).length <= MAX_PATH_LENGTH ? session : shortened(session);
        standIns = new StandIns(call, session, contents);
        enclosure = contents.isolation() instanceof Isolation.Namespaces tools
                ? new Namespaces(tools, call.invocation(), directory, contents, standIns)
                : new PathOnly(call.invocation(), reachable, directory, contents, standIns);
        parts.add(enclosure);
        standIns.write(enclosure.session());
        for (Mount host : contents.hosts()) {
            Path inside = enclosure instanceof Namespaces ? host.target() : host.source();
            var mirror = new Dom0Mirror(new Hosts().at(host.source()), session.filesOf(inside), caller);
            sites.add(new HostInView(inside, String.valueOf(host.target().getFileName()), mirror, new Sysfs(mirror)));
        }
    }

    /** Whether a working directory is dom0's in a view, so that a program cannot write to this machine's. */
    public static boolean replaces(Path directory) {
        return Namespaces.isDom0s(directory);
    }

    public Session session() {
        return reachable;
    }

    /** All hosts, the program's own first. */
    public List<HostInView> sites() {
        return List.copyOf(sites);
    }

    /** Those that the program has been on. */
    public List<HostInView> openSites() {
        return List.copyOf(open);
    }

    /** Begins to answer the calls of programs. */
    public void serve(Supervision supervision) throws IOException {
        parts.add(new SupervisionServer(reachable, supervision));
    }

    /** Starts the program on its own host. */
    public Program start(UnaryOperator<ProcessBuilder> streams) throws IOException {
        HostInView own = sites.get(0);
        open(own);
        ProcessBuilder builder = enclosure.builder(own, hostName(own), contents.program());
        builder.environment().put("XL_STATE_DIR", own.inside().toString());
        return new Program(enclosure, streams.apply(builder).start());
    }

    /** Opens the host that has a name, or whose directory has. */
    Optional<Supervision.Entrance> enter(String name) throws IOException {
        Optional<HostInView> found =
                sites.stream().filter(site -> site.name().equals(name)).findFirst();
        for (HostInView site : found.isPresent() ? List.<HostInView>of() : sites) {
            String own = site.mirror().host().exists() ? hostName(site) : "";
            if (found.isEmpty()
                    && (own.equals(name) || own.startsWith(name + ".") || name.startsWith(site.name() + "."))) {
                found = Optional.of(site);
            }
        }
        if (found.isEmpty()) {
            return Optional.empty();
        }
        open(found.get());
        return Optional.of(new Supervision.Entrance(
                found.get().inside(), hostName(found.get()), enclosure.entrance(found.get(), hostName(found.get()))));
    }

    /** What programs have changed on a host, outside the directories that it keeps. */
    public List<ChangedFile> changes(HostInView site) throws IOException {
        return open.contains(site) ? enclosure.changes(site) : List.of();
    }

    /** Takes up what has been written to sysfs, where that is not done at once. */
    public void sync() throws IOException {
        enclosure.sync();
    }

    /** Brings the files of the hosts up to their present. */
    public void refresh() throws IOException {
        for (HostInView site : open) {
            site.mirror().refresh();
        }
    }

    /** Has the hosts learn what the program has left, once that has ended. */
    public void learn() throws IOException {
        sync();
        refresh();
        for (HostInView site : open) {
            if (site.mirror().host().exists()) {
                new KeptOverlay(site.mirror().directories()).remove();
                Learning.from(site.mirror(), changes(site));
            }
        }
    }

    /** Makes a host's own directories as a program finds them. */
    public static void prepare(Dom0Mirror mirror, List<Path> overlays) throws IOException {
        var overlay = new KeptOverlay(mirror.directories());
        overlay.remove();
        mirror.directories().make(mirror.read(host -> host.host().inventory()));
        overlay.install(overlays);
        mirror.rememberVolumes(mirror.read(host -> GuestFile.allDisks(host, mirror.directories())));
    }

    /** Throws away what a program has left. The hosts are not its to set back. */
    public synchronized void reset() throws IOException {
        enclosure.reset();
        open.forEach(site -> site.sysfs().reset());
        open.clear();
        Trees.delete(session.records());
    }

    @Override
    public void close() throws IOException {
        for (Closeable part : parts) {
            part.close();
        }
    }

    private synchronized void open(HostInView site) throws IOException {
        if (!open.contains(site)) {
            if (!contents.sweeps()) {
                prepare(site.mirror(), contents.overlays());
            }
            site.mirror().enter();
            standIns.describe(site, enclosure.session());
            enclosure.open(site, hostName(site));
            open.add(site);
        }
    }

    /** Hosts that would have the same name go by their directories'. */
    private String hostName(HostInView site) throws IOException {
        String own = ownName(site);
        boolean isShared =
                !site.equals(sites.get(0)) && (own.equals(BUILT_IN_NAME) || own.equals(ownName(sites.get(0))));
        return Stream.of(isShared ? site.name() : own)
                .filter(name -> name.matches("[\\w.-]{1,64}"))
                .findFirst()
                .orElse(BUILT_IN_NAME);
    }

    private static String ownName(HostInView site) throws IOException {
        return site.mirror().read(host -> host.host().platform().hostName());
    }

    private Session shortened(Session tooLong) throws IOException {
        Path directory = Files.createTempDirectory(Path.of("/tmp"), "xlsim-link");
        parts.add(() -> Trees.delete(directory));
        return new Session(Files.createSymbolicLink(directory.resolve("session"), tooLong.directory()));
    }
}
