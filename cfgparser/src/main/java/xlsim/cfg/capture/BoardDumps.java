package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.board.Gic;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.hardware.BootOptions;

/** What the dumps of an Arm host say of its board: its trees, the options of Xen's build, and some lines of the log. */
public final class BoardDumps {
    private static final Pattern OPTION = Pattern.compile("CONFIG_(\\w+)=y\\s*");
    private static final Pattern OF_XEN =
            Pattern.compile("CONFIG_(SCHED_CREDIT2?|SCHED_NULL|SCHED_RTDS|SCHED_ARINC653)=y\\s*");
    private static final Pattern GIC = BootFacts.line("GICv([23]): (\\d{1,4}) lines.*");
    private static final Pattern COMPATIBLE = BootFacts.line("GICv3 compatible with GICv2.*");
    private static final Pattern TEE = BootFacts.line("Using TEE mediator for (OP-TEE|FF-A)");
    private static final Pattern DOM0 = BootFacts.line("\\*\\*\\* LOADING DOMAIN 0 \\*\\*\\*");
    private static final Pattern SILO = BootFacts.line("Initialising XSM SILO mode");

    private final List<String> assumptions;
    private final List<String> skipped;
    private final Set<String> build = new TreeSet<>();
    private final List<String> dom0s = new ArrayList<>();
    private @Nullable DeviceTree tree;

    BoardDumps(List<String> assumptions, List<String> skipped) {
        this.assumptions = assumptions;
        this.skipped = skipped;
    }

    /** Takes a file that {@link TreeFile#recognises}. */
    public void addTree(String name, byte[] bytes) {
        try {
            DeviceTree given = TreeFile.read(bytes).tree();
            if (given.isMadeByXen()) {
                dom0s.add(name);
                skipped.add(name + ", which is the tree that Xen has made for dom0");
                return;
            }
            if (tree != null) {
                throw new TreeException("a board has one tree, and another is given too");
            }
            if (given.find("/cpus").isEmpty() && Gic.of(given).isEmpty()) {
                throw new TreeException(
                        "it has no CPUs and no GIC, so it is no board's whole tree, but an overlay or a guest's partial one");
            }
            if (Board.UNKNOWN.withTree(given).read(new BootOptions("")).gic().isEmpty()) {
                assumptions.add(
                        name
                                + " has no GIC that Xen drives, so Xen does not boot on this board, and no device has an interrupt here");
            }
            TreeFile.origin(bytes)
                    .ifPresent(path -> assumptions.add("Xen is taken to have been given the tree in " + path
                            + ", without what the boot loader may change in it"));
            tree = given;
        } catch (TreeException e) {
            throw new CaptureException("cannot use " + name + ": " + e.getMessage());
        }
    }

    /** The tree that Xen was given. */
    public Optional<DeviceTree> tree() {
        return Optional.ofNullable(tree);
    }

    /** Why the only tree among the dumps is of no use, if that is so. */
    public Optional<String> wrongTree() {
        return dom0s.stream()
                .filter(any -> tree == null)
                .findFirst()
                .map(
                        name -> name
                                + " is the tree that dom0 sees, from which Xen has taken xen,passthrough, iommus and its own devices; import the .dtb that the boot loader gives Xen");
    }

    /** Takes the options of Xen's build, and returns whether a dump has them. */
    boolean read(Dump dump) {
        return dump.has(OF_XEN)
                && build.addAll(dump.matching(OPTION).stream()
                        .map(option -> option.group(1))
                        .toList());
    }

    Board describe(BootLog log) {
        Dump lines = BootLog.ownLines(log.dump());
        Optional<Matcher> gic = lines.first(GIC);
        int version = gic.map(found -> Integer.parseInt(found.group(1))).orElse(0);
        boolean lacksTee = (version != 0 && lines.has(DOM0)) || (!build.isEmpty() && !build.contains("TEE"));
        BoardFacts.Tee tee = lines.first(TEE)
                .map(found -> BoardFacts.Tee.valueOf(found.group(1).replace("-", "")))
                .orElse(lacksTee ? BoardFacts.Tee.NONE : BoardFacts.Tee.UNKNOWN);
        var board = new Board(
                new BoardFacts(
                        version,
                        version == 2 || lines.has(COMPATIBLE),
                        gic.map(found -> Integer.parseInt(found.group(2))).orElse(0),
                        tee,
                        lines.has(SILO),
                        new BootFacts(log).armRam(),
                        build),
                new byte[0]);
        if (tree == null) {
            assumptions.add(wrongTree()
                            .orElse(
                                    "the board's device tree is not among the dumps; import the .dtb that the boot loader gives Xen")
                    + ". Until then, the irqs, iomem and dtdev of a config are taken to be free");
        }
        return tree().map(board::withTree).orElse(board);
    }
}
