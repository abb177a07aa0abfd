package xlsim.cli.sandbox.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Arguments;
import xlsim.cli.command.BadOptionException;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.enclosure.StandIns;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.sweep.Sweep;
import xlsim.cli.wording.text.Durations;
import xlsim.libxl.util.io.Strerror;

/**
 * The arguments of {@code xl run}.
 *
 * @param fresh the preset or the file of a host to throw away, or null for the present host
 */
record RunOptions(Arguments given, @Nullable String fresh, List<Path> overlays, List<String> program) {
    static final Option<Boolean> FRESH = Option.flag(
            "--fresh",
            "Use a new host, and throw it away afterwards. It is made from a PRESET of host-init or a FILE for host-import; the default is the preset server");
    static final Option<String> OVERLAY = Option.naming(
            "--overlay",
            Operand.file("DIRECTORY"),
            "Let the program see the files under DIRECTORY as if they were installed in /, such as those of an unpacked package");
    static final Option<Boolean> ISOLATE =
            Option.flag("--isolate", "Refuse to run the program where it cannot have namespaces of its own");
    static final Option<Boolean> NO_ISOLATE = Option.flag(
            "--no-isolate",
            "Only put dom0's tools on the program's PATH, even on a machine with a real Xen. What it does to this machine stays");
    static final Option<Boolean> SWEEP = Option.flag(
            "--sweep", "Test the program's error handling: run it again with one thing going wrong each time");
    static final Option<List<Anomaly.Kind>> KINDS = Option.of(
            "--kinds",
            "LIST",
            "Let only these kinds of thing go wrong in a sweep: steps, xl, tools, guests, crash, signal",
            text -> Stream.of(text.split(",", -1))
                    .map(kind -> OwnArguments.choice("--kinds", kind.strip(), Anomaly.Kind.values()))
                    .toList());
    static final Option<Boolean> ALL =
            Option.flag("--all", "Try each pass of a loop in a sweep, and not only a sample");
    static final Option<Optional<Anomaly>> INJECT = Option.of(
            "--inject",
            "WHAT",
            "Repeat one run of a sweep, and show the program's output. WHAT is STEP:N or TOOL:N, as disk-attach:2 or lvcreate:1 fails that the Nth time; TOOL:N+ from then on; slow:GUEST, hung:GUEST, no-drivers:GUEST or crash:GUEST; signal:TOOL:N; or nothing, for the first run",
            text -> text.equals(Anomaly.NOTHING)
                    ? Optional.empty()
                    : Optional.of(Anomaly.parse(text).orElseThrow(() -> badInjection(text))));
    static final Option<Long> JOBS = Option.number("--jobs", "N", 1, 64, "Do this many runs of a sweep at once");
    static final Option<Long> WAIT_LIMIT = Option.of(
            "--wait-limit",
            "TIME",
            "Take a run of a sweep for endless once it has waited this much longer than the first, in the host's time. The default is 1h",
            text -> OwnArguments.millis("--wait-limit", text));
    static final Option<Long> TIMEOUT = Option.of(
            "--timeout",
            "TIME",
            "Also take it for endless after this much real time, and give it that long for waits that cannot be skipped",
            text -> OwnArguments.millis("--timeout", text));
    static final Option<String> JUNIT =
            Option.naming("--junit", Operands.FILE, "Also write a sweep's results to FILE as JUnit XML");
    static final Option<Boolean> FORCE =
            Option.flag("--force", "Let --junit overwrite a file that is not an earlier sweep's");

    RunOptions {
        overlays = List.copyOf(overlays);
        program = List.copyOf(program);
    }

    static Syntax syntax() {
        return Syntax.of(
                        "Run a program in a private dom0, or test its error handling",
                        Operand.file("[PRESET|FILE] --"),
                        Operand.file("COMMAND"),
                        Operand.file("ARGUMENT").optional().repeated())
                .requires(0)
                .is(Trait.UNRECORDED, Trait.FEATURED)
                .options(
                        FRESH,
                        OVERLAY,
                        ISOLATE,
                        NO_ISOLATE,
                        SWEEP,
                        KINDS,
                        ALL,
                        INJECT,
                        JOBS,
                        WAIT_LIMIT,
                        TIMEOUT,
                        JUNIT,
                        FORCE)
                .json();
    }

    /** Without two dashes, the command begins at the first word that is no option. */
    static RunOptions read(Call call) {
        List<String> words = call.args().operands();
        int dashes = words.isEmpty() || !words.get(0).startsWith("-") ? -1 : words.indexOf("--");
        Arguments given;
        try {
            given = Arguments.ofOwn(syntax(), dashes < 0 ? words : words.subList(0, dashes), dashes >= 0);
        } catch (BadOptionException e) {
            throw Exit.unusable(e.getMessage() + "; `xl help run` lists the options");
        }
        if (given.has(Option.HELP)) {
            throw call.usage(0);
        }
        if (given.has(Option.JSON)) {
            call.out().expectJson();
        }
        List<String> before = dashes < 0 ? List.of() : given.operands();
        List<String> program = dashes < 0 ? given.operands() : words.subList(dashes + 1, words.size());
        if (before.size() > (given.has(FRESH) ? 1 : 0)) {
            throw Exit.unusable(
                    "\"" + before.get(before.size() - 1)
                            + "\" is before the two dashes, where only options and the PRESET or FILE of --fresh may be; the program goes after them");
        }
        if (program.isEmpty()) {
            throw Exit.unusable("name the program to run, as in `xl run -- ./script`");
        }
        var options = new RunOptions(
                given,
                given.has(FRESH) ? before.stream().findFirst().orElse("server") : null,
                given.all(OVERLAY).stream().map(name -> directory(call, name)).toList(),
                withRawBytes(program));
        if (given.has(ISOLATE) && given.has(NO_ISOLATE)) {
            throw Exit.unusable("--isolate and --no-isolate do not go together");
        }
        given.get(INJECT)
                .flatMap(anomaly -> anomaly)
                .filter(anomaly -> !toolOf(anomaly)
                        .map(tool -> StandIns.canFail(call.dispatcher(), tool))
                        .orElse(true))
                .ifPresent(anomaly -> {
                    throw badInjection(anomaly.text());
                });
        Stream.of(KINDS, ALL, JOBS, WAIT_LIMIT, TIMEOUT, JUNIT, FORCE, Option.JSON)
                .filter(option -> given.has(option) && !options.sweeps())
                .findFirst()
                .ifPresent(option -> {
                    throw Exit.unusable(option.names().get(0) + " goes with --sweep");
                });
        return options;
    }

    boolean sweeps() {
        return given.has(SWEEP) || given.has(INJECT);
    }

    /** The options that another run needs to be like one of this sweep. */
    List<String> setting() {
        var words = new ArrayList<>(fresh == null ? List.<String>of() : List.of("--fresh", fresh));
        given.all(OVERLAY).forEach(name -> words.addAll(List.of("--overlay", name)));
        Stream.of(ISOLATE, NO_ISOLATE)
                .filter(given::has)
                .forEach(option -> words.add(option.names().get(0)));
        Stream.of(WAIT_LIMIT, TIMEOUT).forEach(option -> given.get(option)
                .ifPresent(millis -> words.addAll(List.of(option.names().get(0), Durations.format(millis)))));
        return List.copyOf(words);
    }

    Sweep.Plan plan() {
        List<Anomaly.Kind> kinds =
                given.all(KINDS).stream().flatMap(List::stream).toList();
        return new Sweep.Plan(
                Set.copyOf(kinds.isEmpty() ? List.of(Anomaly.Kind.values()) : kinds),
                given.has(ALL),
                given.get(JOBS).orElse(1L).intValue(),
                given.get(WAIT_LIMIT).orElse(TimeUnit.HOURS.toMillis(1)),
                given.get(TIMEOUT).orElse(null),
                given.has(INJECT),
                given.get(INJECT).flatMap(anomaly -> anomaly).orElse(null));
    }

    private static Optional<String> toolOf(Anomaly anomaly) {
        if (anomaly instanceof Anomaly.Signal signal) {
            return Optional.of(signal.tool());
        }
        if (anomaly instanceof Anomaly.Outage outage) {
            return Optional.of(outage.tool());
        }
        return anomaly instanceof Anomaly.FailingCall failing ? Optional.of(failing.tool()) : Optional.empty();
    }

    private static Exit badInjection(String text) {
        return Exit.unusable(
                "--inject takes STEP:N with a step of `xl fault steps`, TOOL:N or TOOL:N+ with a tool such as xl or lvcreate, slow:GUEST, hung:GUEST, no-drivers:GUEST, crash:GUEST or signal:TOOL:N, not \""
                        + text + "\"");
    }

    /** The JVM has replaced each byte that is not UTF-8, and the kernel still has them. The program's words are the last. */
    private static List<String> withRawBytes(List<String> program) {
        if (program.stream().noneMatch(word -> word.contains("\ufffd"))) {
            return program;
        }
        try {
            List<String> all = List.of(Trees.read(Path.of("/proc/self/cmdline")).split("\0", -1));
            return all.size() > program.size() ? all.subList(all.size() - 1 - program.size(), all.size() - 1) : program;
        } catch (IOException unknown) {
            return program;
        }
    }

    private static Path directory(Call call, String name) {
        try {
            Path path = call.invocation().resolve(name).toRealPath();
            if (!Files.isDirectory(path)) {
                throw Exit.unusable("--overlay takes a directory, and " + name + " is none");
            }
            return path;
        } catch (IOException e) {
            throw Exit.unusable("cannot use " + name + ": " + Strerror.of(e));
        }
    }
}
