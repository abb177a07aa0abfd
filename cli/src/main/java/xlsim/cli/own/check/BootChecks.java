package xlsim.cli.own.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import xlsim.cfg.check.Checker;
import xlsim.cfg.devicetree.ImageBuilderFile;
import xlsim.cfg.devicetree.ImageBuilderTree;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Site;
import xlsim.cfg.finding.Source;
import xlsim.cfg.finding.Span;
import xlsim.cfg.syntax.Encodings;
import xlsim.cli.command.UserFiles;
import xlsim.cli.wording.Message;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.board.BootProblem;
import xlsim.hypervisor.board.Chosen;
import xlsim.hypervisor.board.Dom0less;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.libxl.util.tree.Utf8;

/** Checks what Xen on Arm boots with: a device tree that starts guests, or the ImageBuilder config that makes one. */
record BootChecks(UserFiles files, Path directory, BoardFacts facts) implements ImageBuilderTree.Images {
    static boolean recognises(byte[] bytes) {
        return TreeFile.recognises(bytes) || ImageBuilderFile.recognises(Utf8.decode(bytes));
    }

    /** A compiled tree has no text to point into. */
    static Source sourceOf(String name, byte[] bytes) {
        return Source.of(name, Fdt.recognises(bytes) ? "" : Encodings.decode(bytes));
    }

    List<Finding> check(Source source, byte[] bytes) {
        var findings = new Findings(source);
        try {
            if (TreeFile.recognises(bytes)) {
                TreeFile file = TreeFile.read(bytes);
                checkTree(findings, file);
            } else {
                var built = new ImageBuilderTree(new ImageBuilderFile(source.text()), this, findings);
                Dom0less.problemsOf(built.tree(), facts, built.partialTrees())
                        .forEach(problem -> report(findings.at(built.spanOf(problem)), problem));
            }
        } catch (TreeException e) {
            Message message = Message.onlyHint(String.valueOf(e.getMessage()));
            findings.anywhere()
                    .draft(Rule.BAD_BOOT_FILE, "the tree cannot be read: " + message.cause())
                    .advice(message.remedy().orElse(""))
                    .record(1);
        }
        return Checker.shown(source, findings.all());
    }

    @Override
    public OptionalLong sizeOf(String name) {
        try {
            return OptionalLong.of(Files.size(directory.resolve(name)));
        } catch (IOException | InvalidPathException missing) {
            return OptionalLong.empty();
        }
    }

    @Override
    public Optional<DeviceTree> treeOf(String name) {
        try {
            byte[] bytes = Files.isRegularFile(directory.resolve(name))
                    ? files.readBytes(directory.resolve(name), TreeFile.MAX_BYTES)
                    : null;
            if (bytes != null && !Fdt.recognises(bytes)) {
                throw new TreeException("it is no compiled tree");
            }
            return Optional.ofNullable(bytes).map(Fdt::read);
        } catch (IOException | InvalidPathException unreadable) {
            return Optional.empty();
        }
    }

    private void checkTree(Findings findings, TreeFile file) {
        DeviceTree tree = file.tree();
        Function<String, Site> site = path -> findings.at(file.names().getOrDefault(path, Span.NOWHERE));
        List<TreeNode> guests = Chosen.guests(tree);
        Dom0less.problemsOf(tree, facts, Map.of()).forEach(problem -> report(site.apply(problem.path()), problem));
        tree.nodes().stream()
                .filter(node -> node.isCompatible("xen,domain") && !guests.contains(node))
                .forEach(node -> site.apply(node.path())
                        .draft(
                                Rule.NOT_BOOTED,
                                node.path() + " is not directly under /chosen, so Xen does not start it")
                        .advice("move it there")
                        .report());
        if (guests.isEmpty()) {
            findings.anywhere()
                    .draft(
                            Rule.BOOT_NOT_CHECKED,
                            tree.isMadeByXen()
                                    ? "this is the tree that Xen has made for dom0, which has no xen,domain nodes"
                                    : "the tree has no xen,domain node under /chosen, so there is no guest to check")
                    .advice(
                            tree.isMadeByXen()
                                    ? "check the one that the boot loader gives Xen"
                                    : "to check configs against a board's tree, use `xl host-import` and `xl check --host`")
                    .report();
        } else if (Chosen.ram(tree).isEmpty() && facts.ram().isEmpty()) {
            findings.anywhere()
                    .draft(
                            Rule.BOOT_NOT_CHECKED,
                            "the tree does not give the board's RAM, so it is not known whether the guests fit")
                    .advice("fill in its memory node as the boot loader would")
                    .report();
        }
    }

    private static void report(Site site, BootProblem problem) {
        Message message = Message.onlyHint(BootWording.of(problem));
        site.draft(Rule.BOOT_PANICS, problem.path() + ": " + message.cause())
                .advice(message.remedy().orElseThrow())
                .record(1);
    }
}
