package xlsim.cli.own.check;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.check.Checker;
import xlsim.cfg.check.Fixer;
import xlsim.cfg.check.Upgrade;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.tree.Utf8;

/** Reads, fixes and checks the files of one run, and puts what comes of each into the report. */
final class FileChecks {
    /** What is done about the mistakes that have a fix. */
    enum Fixing {
        NONE,
        SHOW,
        WRITE
    }

    /**
     * What the options ask for.
     *
     * @param readsRc whether a project's .xlcheckrc adds to the ignored codes
     * @param onlyConfigs whether a file that is named is skipped if a search would skip it
     */
    record Task(
            Checker checker,
            BoardFacts board,
            @Nullable Upgrade upgrade,
            Set<Rule> ignored,
            boolean readsRc,
            boolean onlyConfigs,
            Fixing fixing) {}

    private static final String STDIN = "-";

    private final Call call;
    private final Task task;
    private final Report report;
    private final RcFiles rcFiles;

    /** The name under which each file was checked, by its inode. */
    private final Map<Object, String> checked = new HashMap<>();

    FileChecks(Call call, Task task, Report report) {
        this.call = call;
        this.task = task;
        this.report = report;
        rcFiles = new RcFiles(call.files(), call.invocation().directory());
    }

    /** Checks a file, standard input, or the configs anywhere under a directory. */
    void checkOperand(String operand) {
        Path path = call.invocation().resolve(operand);
        if (operand.isEmpty()) {
            report.addFailure(new FileFailure(FileFailure.Action.READ, "\"\"", "the name is empty"));
        } else if (operand.equals(STDIN)) {
            check(operand, null);
        } else if (Files.isDirectory(path)) {
            checkDirectory(operand, path);
        } else if (task.onlyConfigs() && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            checkFound(ConfigFinder.consider(call.files(), path, operand));
        } else {
            check(operand, path);
        }
    }

    private void checkDirectory(String operand, Path directory) {
        ConfigFinder.Found found = ConfigFinder.search(call.files(), directory, operand);
        if (found.configs().isEmpty() && found.failures().isEmpty()) {
            report.addFailure(new FileFailure(FileFailure.Action.CHECK, operand, "there is no config in it"));
        }
        checkFound(found);
    }

    private void checkFound(ConfigFinder.Found found) {
        found.skipped().forEach(report::addSkipped);
        found.failures().forEach(report::addFailure);
        for (ConfigFinder.Config config : found.configs()) {
            excluder(config.path())
                    .ifPresentOrElse(
                            rc -> report.addSkipped(new ConfigFinder.Skipped(config.name(), "excluded by " + rc)),
                            () -> check(config.name(), config.path()));
        }
    }

    /** The name of the .xlcheckrc that excludes a file. */
    private Optional<String> excluder(Path path) {
        try {
            Optional<RcFiles.Found> rc = rcOf(path);
            return rc.isPresent() && rc.get().excludes(path) ? rc.map(RcFiles.Found::name) : Optional.empty();
        } catch (IOException saidWhenItIsChecked) {
            return Optional.empty();
        }
    }

    /** Checks a file, or without a path standard input. */
    private void check(String name, @Nullable Path path) {
        try {
            if (isRepeated(name, path)) {
                return;
            }
            int limit = name.matches("(?s).*\\.dt[bs]") ? TreeFile.MAX_BYTES : Source.MAX_BYTES;
            byte[] bytes = path == null
                    ? call.files().readOperand(STDIN, limit)
                    : call.files().readBytes(path, limit);
            Source source = Source.of(name, Utf8.decode(bytes));
            Optional<RcFiles.Found> rc = rcOf(path);
            if (BootChecks.recognises(bytes)) {
                checkBoot(
                        BootChecks.sourceOf(name, bytes),
                        bytes,
                        path,
                        rc.map(found -> found.content().ignored()).orElse(Set.of()));
            } else if (rc.isEmpty()) {
                check(source, path, Set.of());
            } else {
                checkUnder(rc.get(), source, path);
            }
        } catch (IOException e) {
            report.addFailure(new FileFailure(FileFailure.Action.READ, name, Strerror.of(e)));
        }
    }

    private void checkBoot(Source source, byte[] bytes, @Nullable Path path, Set<Rule> projectIgnores) {
        Path directory = path == null ? call.invocation().directory() : path.resolveSibling("");
        report.add(
                source,
                without(
                        projectIgnores,
                        without(
                                task.ignored(),
                                new BootChecks(call.files(), directory, task.board()).check(source, bytes))));
    }

    /** A link to a config, as in /etc/xen/auto, is not a second guest. */
    private boolean isRepeated(String name, @Nullable Path path) throws IOException {
        Object identity = path == null
                ? STDIN
                : requireNonNullElse(
                        Files.readAttributes(path, BasicFileAttributes.class).fileKey(), path);
        String first = checked.putIfAbsent(identity, name);
        if (first != null && !first.equals(name)) {
            report.addSkipped(new ConfigFinder.Skipped(name, "the same file as " + first));
        }
        return first != null;
    }

    private Optional<RcFiles.Found> rcOf(@Nullable Path path) throws IOException {
        if (!task.readsRc()) {
            return Optional.empty();
        }
        return path == null ? rcFiles.ofWorkingDirectory() : rcFiles.of(path);
    }

    /** Under a broken .xlcheckrc nothing is checked, as --fix could change what that was meant to protect. */
    private void checkUnder(RcFiles.Found rc, Source source, @Nullable Path path) {
        List<String> mistakes = rc.content().mistakes();
        if (mistakes.isEmpty()) {
            report.addIgnored(rc.name(), check(source, path, rc.content().ignored()));
            return;
        }
        String more = mistakes.size() == 1 ? "" : ", and there are " + mistakes.size() + " mistakes in all";
        report.addFailure(new FileFailure(FileFailure.Action.USE, rc.name(), mistakes.get(0) + more));
        report.addSkipped(new ConfigFinder.Skipped(source.name(), rc.name() + " cannot be used"));
    }

    /** Returns how many findings are left out for the project's sake. */
    private int check(Source source, @Nullable Path path, Set<Rule> projectIgnores) {
        Source current = task.fixing() == Fixing.NONE ? source : fix(source, path, projectIgnores);
        List<Finding> all = findings(current, true);
        List<Finding> shown = without(projectIgnores, all);
        report.add(current, shown);
        return all.size() - shown.size();
    }

    /** Returns the source as it is in its file afterwards. */
    private Source fix(Source source, @Nullable Path path, Set<Rule> projectIgnores) {
        String fixed = Fixer.fix(source, each -> without(projectIgnores, findings(each, false)));
        if (fixed.equals(source.text())) {
            return source;
        }
        if (task.fixing() == Fixing.SHOW || path == null) {
            report.addDiff(Patch.of(source.name(), source.text(), fixed));
            return source;
        }
        try {
            InPlaceFile.rewrite(path, Utf8.encode(source.text()), Utf8.encode(fixed));
        } catch (IOException e) {
            report.addFailure(new FileFailure(FileFailure.Action.FIX, source.name(), Strerror.of(e)));
            return source;
        }
        report.addFixed(source.name());
        return Source.of(source.name(), fixed);
    }

    private List<Finding> findings(Source source, boolean remembers) {
        List<Finding> today = task.checker().check(source, remembers);
        Upgrade upgrade = task.upgrade();
        return without(task.ignored(), upgrade == null ? today : upgrade.review(source, today));
    }

    private static List<Finding> without(Set<Rule> rules, List<Finding> findings) {
        return findings.stream()
                .filter(finding -> !rules.contains(finding.rule()))
                .toList();
    }
}
