package xlsim.cli.sandbox.enclosure;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.session.Session;

/** Gives a program dom0's tools on its PATH, and no more. In a sweep it runs in a copy of the working directory. */
final class PathOnly implements Enclosure {
    private static final int MAX_COPIED_FILES = 50_000;
    private static final long MAX_COPIED_BYTES = 1L << 30;

    private final Session session;
    private final StandIns standIns;
    private final Path original;
    private final Path working;
    private final View.Contents contents;

    PathOnly(Invocation invocation, Session session, Path directory, View.Contents contents, StandIns standIns)
            throws IOException {
        this.session = session;
        this.contents = contents;
        this.standIns = standIns;
        original = invocation.directory().toRealPath();
        working = contents.sweeps()
                ? directory.resolve("work").resolve(String.valueOf(original.getFileName()))
                : invocation.directory();
        if (contents.sweeps()) {
            requireCopiable();
            for (Path sibling : Skeleton.entries(requireNonNull(original.getParent()))) {
                Trees.link(working.resolveSibling(sibling.getFileName()), sibling);
            }
            reset();
        }
    }

    @Override
    public Session session() {
        return session;
    }

    @Override
    public void open(HostInView site, String hostName) throws IOException {
        if (site.inside().equals(contents.hosts().get(0).source())) {
            Trees.link(session.here(), site.mirror().files());
        }
    }

    @Override
    public List<String> entrance(HostInView site, String hostName) {
        return List.of("env", "XLSIM_HOSTNAME=" + hostName);
    }

    /** The tools that the user has put before the system's own stay there. */
    @Override
    public ProcessBuilder builder(HostInView site, String hostName, List<String> program) {
        ProcessBuilder builder =
                Environment.byShell(entrance(site, hostName), program).directory(working.toFile());
        Map<String, String> environment = builder.environment();
        Environment.settle(environment, session);
        var path = new ArrayList<>(Tokens.split(environment.getOrDefault("PATH", "/usr/bin:/bin"), ":"));
        path.add(
                (int) path.stream()
                        .takeWhile(directory -> !Bubblewrap.SYSTEM_DIRECTORIES.contains(directory))
                        .count(),
                standIns.systemDirectory(session).toString());
        environment.put("PATH", session.bin() + ":" + String.join(":", path));
        environment.put("PWD", working.toString());
        if (contents.sweeps()) {
            standIns.library(session)
                    .ifPresent(library ->
                            environment.merge("LD_PRELOAD", library.toString(), (old, own) -> old + ":" + own));
        }
        return builder;
    }

    @Override
    public ProcessTree processes(Process program) {
        return new ProcessTree(
                ProcLinks.PROC,
                () -> Stream.concat(Stream.of(program.toHandle()), program.descendants())
                        .filter(ProcessHandle::isAlive)
                        .map(ProcessHandle::pid)
                        .toList(),
                false,
                PathOnly::send);
    }

    @Override
    public boolean signal(Process program, ProcessTree processes, String signal) throws IOException {
        send(signal, List.of(program.pid()));
        return true;
    }

    @Override
    public void end(Process program, ProcessTree processes) {
        List<ProcessHandle> descendants = program.descendants().toList();
        program.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void keepUp(ProcessTree processes) {}

    @Override
    public void sync() {}

    @Override
    public List<ChangedFile> changes(HostInView site) throws IOException {
        return contents.sweeps() && site.inside().equals(contents.hosts().get(0).source())
                ? ChangedFile.between(filesIn(original), filesIn(working), Path::of)
                : List.of();
    }

    @Override
    public void reset() throws IOException {
        Trees.mirror(original, working);
    }

    @Override
    public void close() {}

    /** The files of the working directory or of its copy, by the paths that they have in the first. */
    private Map<String, Path> filesIn(Path directory) throws IOException {
        return Trees.files(directory, MAX_COPIED_FILES).stream()
                .collect(Collectors.toMap(
                        file -> original.resolve(directory.relativize(file)).toString(),
                        file -> file,
                        (one, other) -> one));
    }

    private void requireCopiable() throws IOException {
        List<Path> files = contents.scratch().startsWith(original) ? null : Trees.files(original, MAX_COPIED_FILES);
        if (files == null
                || files.size() >= MAX_COPIED_FILES
                || files.stream()
                                .filter(file -> !Files.isSymbolicLink(file))
                                .mapToLong(file -> file.toFile().length())
                                .sum()
                        > MAX_COPIED_BYTES) {
            throw Exit.unusable("without namespaces each run of a sweep gets a copy of the working directory, and "
                    + original + (files == null ? " has TMPDIR in it" : " is too large for that")
                    + "; start from a directory with only what the program needs");
        }
    }

    private static void send(String signal, List<Long> ids) throws IOException {
        new ProcessBuilder(
                        "/bin/sh",
                        "-c",
                        "kill -s " + signal + " "
                                + ids.stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .start()
                .onExit()
                .join();
    }
}
