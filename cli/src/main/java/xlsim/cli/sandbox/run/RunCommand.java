package xlsim.cli.sandbox.run;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.enclosure.Bubblewrap;
import xlsim.cli.sandbox.enclosure.Isolation;
import xlsim.cli.sandbox.enclosure.Mount;
import xlsim.cli.sandbox.enclosure.Program;
import xlsim.cli.sandbox.enclosure.RealXen;
import xlsim.cli.sandbox.enclosure.Supervisor;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.sweep.Sweep;
import xlsim.cli.sandbox.sweep.SweepReport;
import xlsim.cli.sandbox.sweep.SweepResult;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.fault.Fault;
import xlsim.libxl.api.hostspec.Preset;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.schema.Choice;

/** {@code xl run}. */
public final class RunCommand {
    private static final int MAX_HOSTS_BESIDE = 32;
    private static final int STOPPED = 130;

    private final Call call;
    private final RunOptions options;
    private final Path scratch;

    private RunCommand(Call call, RunOptions options, Path scratch) {
        this.call = call;
        this.options = options;
        this.scratch = scratch;
    }

    public static Command run() {
        Syntax syntax = RunOptions.syntax()
                .describe(
                        "The program finds xl and dom0's other tools at their usual paths, and this host's files, volumes, bridges and sysfs. What it writes outside the working directory and Xen's own is thrown away, and there is no network. That guards against accidents, and is no security boundary. The exit status is the program's. "
                                + "With --sweep, the program is run on copies of the host: first with nothing going wrong, and then once for each thing that can. The exit status is 1 if the program hides a failure, leaves a guest half done or never ends, and 2 if it could not be tested.")
                .example("-- ./start-guests.sh")
                .example("--fresh desktop -- bash")
                .example("--isolate --sweep --junit sweep.xml -- ./start-guests.sh")
                .lenient();
        return new Command(syntax, call -> {
            var junit = new JunitFile(call);
            try {
                start(call, junit);
            } catch (Exit exit) {
                junit.ended(exit);
                throw exit;
            }
        });
    }

    private static void start(Call call, JunitFile junit) {
        RunOptions options = RunOptions.read(call);
        Invocation invocation = call.invocation();
        if (invocation.variable(Invocation.LAUNCHER) == null || !(invocation.out() instanceof FileOutputStream)) {
            throw Exit.unusable(
                    "run needs a process of its own, to share its input and output with the program; start it with the xl launcher, not from a batch, the shell or Java");
        }
        if (invocation.variable(Invocation.LOST_DIRECTORY) != null) {
            throw Exit.unusable("the working directory has been deleted, or cannot be reached by its path");
        }
        if (Session.of(invocation).isPresent()
                && (options.sweeps() || !options.overlays().isEmpty())) {
            throw Exit.unusable((options.sweeps() ? "a sweep cannot be run" : "--overlay cannot be used")
                    + " under another `xl run`");
        }
        options.given()
                .get(RunOptions.JUNIT)
                .ifPresent(name -> junit.begin(name, options.given().has(RunOptions.FORCE)));
        try (var scratch = new Scratch(invocation)) {
            new RunCommand(call, options, scratch.path()).start(junit);
        } catch (IOException e) {
            throw Exit.unusable("cannot set up the program's dom0: "
                    + (e instanceof FileSystemException failure ? failure.getFile() + ": " : "") + Strerror.of(e));
        }
    }

    private void start(JunitFile junit) throws IOException {
        Optional<Session> outer = Session.of(call.invocation());
        Isolation isolation = outer.isPresent() ? requireOuterIsolation() : isolation();
        List<Mount> hosts = options.fresh() == null ? presentHosts() : List.of(freshHost(options.fresh()));
        if (outer.isPresent()) {
            throw Exit.with(NestedRun.run(
                    call,
                    outer.get(),
                    options.fresh() == null
                            ? call.host().directory().path()
                            : hosts.get(0).source(),
                    options.program()));
        }
        Path working = call.invocation().directory().toRealPath();
        if (isolation instanceof Isolation.Namespaces && !options.sweeps() && View.replaces(working)) {
            call.out()
                    .hint("the program has dom0's " + working
                            + " as its working directory, and cannot write to this machine's");
        }
        call.out().flushWithHints();
        var contents =
                new View.Contents(isolation, hosts, options.overlays(), options.program(), options.sweeps(), scratch);
        if (options.sweeps()) {
            sweep(contents, junit);
        } else {
            runOnce(contents);
        }
    }

    /** The best that there is, unless the user wants the other, or it is not safe here. */
    private Isolation isolation() throws IOException {
        boolean isAskedFor = options.given().has(RunOptions.NO_ISOLATE);
        Isolation isolation =
                isAskedFor ? new Isolation.PathOnly("--no-isolate is given", "") : Bubblewrap.probe(call.invocation());
        if (!(isolation instanceof Isolation.PathOnly weak)) {
            return isolation;
        }
        if (options.given().has(RunOptions.ISOLATE) || !options.overlays().isEmpty()) {
            throw Exit.unusable((options.overlays().isEmpty() ? "--isolate" : "--overlay") + " needs namespaces, but "
                    + weak.obstacle() + (isAskedFor ? "" : "; " + weak.remedy()));
        }
        if (!isAskedFor) {
            Optional<String> xen = RealXen.sign(call.invocation());
            if (xen.isPresent()) {
                throw Exit.unusable("this machine " + xen.get() + ", which the program could reach, as "
                        + weak.obstacle() + "; " + weak.remedy() + "; --no-isolate runs it all the same");
            }
            call.out()
                    .printOwnError(
                            weak.obstacle()
                                    + "; so the program is not isolated: it gets dom0's tools only on its PATH, and what it does to this machine's files stays");
            call.out().printOwnError("to isolate it: " + weak.remedy() + "; --isolate refuses to go on without");
        }
        return isolation;
    }

    private Isolation requireOuterIsolation() {
        if (options.given().has(RunOptions.ISOLATE) && call.invocation().variable(Session.VIEW_VARIABLE) == null) {
            throw Exit.unusable("--isolate needs namespaces, but this is under an `xl run` that has none");
        }
        return new Isolation.PathOnly("it is under another `xl run`", "");
    }

    private void runOnce(View.Contents contents) throws IOException {
        InternalCaller caller = InternalCaller.outside(call.invocation(), call.dispatcher()::clock, problem -> {
            synchronized (call) {
                call.out().hint(problem);
                call.out().flushWithHints();
            }
        });
        try (var view = new View(call, caller, scratch.resolve("1"), contents)) {
            var supervisor = new Supervisor(view);
            view.serve(supervisor);
            Dom0Mirror own = view.sites().get(0).mirror();
            List<Fault> before = own.read(host -> host.faults().list());
            int status = Program.runInForeground(view);
            view.learn();
            if (own.host().exists()) {
                warnOfUnfired(before, own.read(host -> host.faults().list()), supervisor.faults());
            }
            throw Exit.with(status);
        }
    }

    /** A fault that fires a set number of times shows it by its count. */
    private void warnOfUnfired(List<Fault> before, List<Fault> after, Set<String> fired) {
        for (Fault fault : after) {
            if (!fired.contains(fault.step().label())
                    || (fault.times() != Fault.ALWAYS && (before.contains(fault) || fault.after() > 0))) {
                call.out()
                        .printOwnError("warning: the fault at step "
                                + fault.step().label() + (fault.domain() == null ? "" : " of " + fault.domain())
                                + " never fired, so the program was not tested against it");
            }
        }
    }

    private void sweep(View.Contents contents, JunitFile junit) throws IOException {
        if (contents.hosts().stream().anyMatch(host -> scratch.startsWith(host.source()))) {
            throw Exit.unusable(
                    "a sweep copies the host's directory, so TMPDIR cannot be inside it; set TMPDIR to another directory");
        }
        SweepResult result = new Sweep(call, contents, options.plan()).run();
        String launcher =
                String.valueOf(Path.of(requireNonNull(call.invocation().variable(Invocation.LAUNCHER)))
                        .getFileName());
        var report = new SweepReport(
                result,
                Stream.concat(Stream.of(launcher, "run"), options.setting().stream())
                        .toList());
        if (options.given().has(Option.JSON)) {
            call.out().json(report.toJson());
        } else if (!junit.isStandardOutput()) {
            report.print(call.out());
        }
        junit.finish(report);
        if (result.isStopped()) {
            throw Exit.with(STOPPED);
        }
        if (!result.hasFindings() && result.doubt().isPresent()) {
            throw Exit.unusable(result.doubt().get());
        }
        throw Exit.with(result.hasFindings() ? 1 : 0);
    }

    /** This host, and those beside it, which {@code migrate} and {@code ssh} reach. */
    private List<Mount> presentHosts() throws IOException {
        HostDirectory own = call.host().directory();
        call.host().read(Toolstack::clock);
        Path real = own.path().toRealPath();
        List<Path> beside = Trees.names(real.resolveSibling(".")).stream()
                .map(real::resolveSibling)
                .filter(other -> !other.equals(real)
                        && Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                        && Files.isWritable(other.resolve(own.file().getFileName())))
                .toList();
        if (beside.size() > MAX_HOSTS_BESIDE) {
            call.out()
                    .hint("the program can reach only the first " + MAX_HOSTS_BESIDE + " of the " + beside.size()
                            + " hosts beside " + real);
        }
        return Stream.concat(Stream.of(real), beside.stream().limit(MAX_HOSTS_BESIDE))
                .map(path -> new Mount(path, path))
                .toList();
    }

    private Mount freshHost(String source) {
        boolean preset = new Choice<>(Preset.values()).labels().contains(source);
        if (!preset && !Files.exists(call.invocation().resolve(source))) {
            throw Exit.unusable("--fresh takes a file or one of " + Text.joined(new Choice<>(Preset.values()).labels())
                    + ", and there is no " + source);
        }
        Path host = scratch.resolve("fresh/default");
        Invocation quiet = call.invocation()
                .withVariable("XL_STATE_DIR", host.toString())
                .withStreams(
                        InputStream.nullInputStream(),
                        OutputStream.nullOutputStream(),
                        call.invocation().err());
        if (call.dispatcher().run(List.of(preset ? "host-init" : "host-import", "--", source), quiet) != 0) {
            throw Exit.with(2);
        }
        return new Mount(host, Path.of("/run/xlsim-hosts/default"));
    }
}
