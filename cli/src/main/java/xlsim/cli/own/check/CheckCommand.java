package xlsim.cli.own.check;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.check.Checker;
import xlsim.cfg.check.RcFile;
import xlsim.cfg.check.Upgrade;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;

/** {@code xl check}. */
public final class CheckCommand {

    private static final Completer CODES =
            (call, given) -> Stream.of(Rule.values()).map(rule -> Suggestion.of(rule.code(), rule.summary()));
    private static final Option<Boolean> STRICT = Option.flag("--strict", "Exit with status 1 for warnings too");
    private static final Option<List<Rule>> IGNORE = Option.of(
                    "--ignore",
                    "CODE",
                    "Do not report or fix this code; separate several with commas",
                    CheckCommand::rules)
            .completedBy(CODES);
    private static final Option<Boolean> NO_RC = Option.flag("--no-rc", "Do not read any " + RcFile.NAME + " file");
    private static final Option<Boolean> ONLY_CONFIGS =
            Option.flag("--only-configs", "Skip each FILE that a search of its directory would skip");
    private static final Option<List<Rule>> EXPLAIN = Option.of(
                    "--explain",
                    "CODE",
                    "Say what a code means; `all` lists the codes",
                    code -> code.equals("all") ? List.of(Rule.values()) : List.of(rule(code)))
            .completedBy(CODES);
    private static final Option<Report.Format> FORMAT = Option.choice(
            "--format", "FORMAT", Report.Format.values(), "text (the default), gcc (for editors), json or sarif");
    private static final Option<Boolean> FIX =
            Option.flag("--fix", "Fix the mistakes whose correction is certain, in the files themselves");
    private static final Option<Boolean> DIFF = Option.flag("--diff", "Print the fixes as a patch, and change no file");
    private static final Option<Boolean> HOST = Option.flag(
            "--host", "Also try each guest on a copy of the simulated host; one that is running, at its next start");

    private static final Option<Release> XEN =
            Option.release("--xen", "Check for this release of Xen; the default is 4.20, or with --host the host's");
    private static final Option<Machine> ARCH = Option.choice(
            "--arch", "ARCH", Machine.values(), "Check for hosts of this architecture: x86 (the default) or arm64");
    private static final Option<Release> TO =
            Option.release("--to", "Also report what an upgrade to this release would break or change");

    private enum Machine {
        X86,
        ARM64
    }

    private final Call call;
    private final Report.Format format;

    private CheckCommand(Call call) {
        this.call = call;
        format = call.wantsJson() ? Report.Format.JSON : call.args().get(FORMAT).orElse(Report.Format.TEXT);
    }

    public static Command check() {
        Syntax syntax = Syntax.of(
                        "Find what xl would refuse, ignore or misread in configs",
                        Operand.file("FILE|DIR").repeated())
                .requires(0)
                .is(Trait.FEATURED)
                .describe("It searches a DIR for configs, reads standard input for -, and needs no host. "
                        + "A FILE may also be a device tree with xen,domain nodes or an ImageBuilder config, in which it finds what would make Xen panic. "
                        + "An error means that the guest would not start. A warning means that xl accepts the file, but something in it does not do what it seems to. "
                        + "Each finding has a code. To ignore a code on one line, put `# xlsim: ignore CODE` at the end of that line or alone above it. "
                        + "To ignore it in a project, put `ignore=CODE` in a file named " + RcFile.NAME
                        + " in the configs' directory or above it. "
                        + "The exit status is 1 if there are errors, and 2 if a file cannot be read or fixed.")
                .options(STRICT, IGNORE, NO_RC, ONLY_CONFIGS, EXPLAIN, FORMAT, FIX, DIFF, HOST, XEN, ARCH, TO)
                .json()
                .example("/etc/xen")
                .example("--fix --diff web.cfg")
                .example("--xen 4.17 --to 4.20 /etc/xen");
        return new Command(syntax, call -> new CheckCommand(call).run());
    }

    private void run() {
        if (format == Report.Format.JSON) {
            call.out().expectJson();
        }
        if (call.args().has(EXPLAIN)) {
            explain(call.args().get(EXPLAIN).orElseThrow());
            return;
        }
        if (call.args().operands().isEmpty()) {
            throw Exit.unusable("name the configs to check, or a directory of them");
        }
        if (call.args().has(HOST) && call.args().has(XEN)) {
            throw Exit.unusable("--host checks for the host's own release, so it cannot be used with --xen");
        }
        if (call.args().has(HOST) && call.args().has(ARCH)) {
            throw Exit.unusable("--host checks for the host's own architecture, so it cannot be used with --arch");
        }
        var report = new Report(call.out(), format);
        call.args().operands().forEach(new FileChecks(call, task(report), report)::checkOperand);
        report.finish(call.args().has(DIFF));
        if (report.hasFailures()) {
            throw Exit.with(2);
        }
        throw Exit.with(report.errors() > 0 || (call.args().has(STRICT) && report.warnings() > 0) ? 1 : 0);
    }

    private FileChecks.Task task(Report report) {
        Checker checker = call.args().has(HOST)
                ? CreateChecks.onHost(call, report::addTrial)
                : onAnyHost(call.args().get(XEN).orElse(Release.DEFAULT));
        return new FileChecks.Task(
                checker,
                call.args().has(HOST)
                        ? call.host().read(host -> host.board().get().facts())
                        : BoardFacts.UNKNOWN,
                call.args().get(TO).map(to -> upgrade(checker.release(), to)).orElse(null),
                call.args().all(IGNORE).stream().flatMap(List::stream).collect(Collectors.toUnmodifiableSet()),
                !call.args().has(NO_RC),
                call.args().has(ONLY_CONFIGS),
                fixing());
    }

    private FileChecks.Fixing fixing() {
        if (call.args().has(DIFF)) {
            return FileChecks.Fixing.SHOW;
        }
        return call.args().has(FIX) ? FileChecks.Fixing.WRITE : FileChecks.Fixing.NONE;
    }

    private Upgrade upgrade(Release from, Release to) {
        if (!from.isBefore(to)) {
            throw Exit.unusable(
                    "--to takes a later release than " + from + "; say with --xen which one you have today");
        }
        return new Upgrade(onAnyHost(from), onAnyHost(to));
    }

    private Checker onAnyHost(Release release) {
        boolean isArm = call.args().has(HOST)
                ? call.host().read(host -> host.host().platform().architecture().isArm())
                : call.args().get(ARCH).equals(Optional.of(Machine.ARM64));
        return CreateChecks.onAnyHost(call.host(), release, isArm ? Architecture.ARM64 : Architecture.UNKNOWN);
    }

    private void explain(List<Rule> rules) {
        if (format == Report.Format.JSON) {
            call.out()
                    .json(new Dict()
                            .put(
                                    "rules",
                                    rules.stream()
                                            .map(rule -> new Dict()
                                                    .put("code", rule.code())
                                                    .put("severity", Choice.label(rule.severity()))
                                                    .put("summary", rule.summary())
                                                    .put("explanation", rule.explanation()))
                                            .toList()));
            return;
        }
        for (Rule rule : rules) {
            call.out()
                    .print(Text.wrap(
                            rule.code() + " (" + Choice.label(rule.severity()) + "): " + rule.summary()
                                    + (rules.size() == 1 ? " " + rule.explanation() : ""),
                            80));
        }
    }

    private static Rule rule(String code) {
        return OwnArguments.choice("a code", code, Rule.values());
    }

    private static List<Rule> rules(String codes) {
        return Tokens.split(codes, ",").stream().map(CheckCommand::rule).toList();
    }
}
