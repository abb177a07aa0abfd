package xlsim.cli.own.board;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.devicetree.DtsWriter;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.OutputFile;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Table;
import xlsim.cli.command.Trait;
import xlsim.cli.wording.BoardWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Utf8;
import xlsim.libxl.util.tree.Value;

/** {@code xl board}. */
public final class BoardCommand {
    private static final String SIGNATURE = "/* A guest's partial tree, from xl board assign */\n";

    private static final Option<String> TREE = Option.naming(
            "--tree",
            Operand.file("FILE"),
            "With assign: also write the guest's partial tree; as source if FILE ends in .dts, and otherwise compiled");
    private static final Option<Boolean> FORCE = Option.flag("--force", "Overwrite a FILE that is no partial tree");
    private static final Operand<String> PATH = Operand.text("PATH")
            .repeated()
            .completedBy((call, given) -> call
                    .host()
                    .read(host -> host.board().devices().stream()
                            .flatMap(devices -> devices.all().stream())
                            .filter(BoardDevice::hasResources)
                            .map(device ->
                                    Suggestion.of(device.path(), device.node().text("compatible")))
                            .toList())
                    .stream());

    private static final OutputFile.Kind PARTIAL_TREE =
            new OutputFile.Kind("--tree", "`xl board assign`", BoardCommand::isPartialTree);

    private BoardCommand() {}

    public static Command board() {
        Syntax syntax = Syntax.of("Show an Arm board's devices, and write a config's lines for them")
                .is(Trait.FEATURED)
                .describe(
                        "It needs the board's device tree, from `xl host-import`. `assign` prints the irqs, iomem and dtdev for some nodes and those under them. A PATH may also be an alias. On stderr it gives the marks that the host's tree still needs, and what the devices share or depend on.")
                .subcommand(
                        "list",
                        new Command(
                                Syntax.of("List the devices with their interrupts, pages and holders"),
                                call -> call.host().inspect(host -> list(call, host))))
                .subcommand(
                        "assign",
                        new Command(
                                Syntax.of("Print the lines that give devices to a guest", PATH), BoardCommand::assign))
                .options(TREE, FORCE)
                .json()
                .example("list")
                .example("assign /axi/ethernet@ff0e0000 --tree guest.dtb");
        return Command.ofSubcommands(syntax);
    }

    private static void list(Call call, Toolstack host) {
        var table = new Table("Device", "Irqs", "Pages", "Holder", "Notes");
        var rows = new ArrayList<Dict>();
        for (BoardDevice device :
                devicesOf(host).all().stream().filter(BoardDevice::hasResources).toList()) {
            List<String> guests = device.holder() == BoardDevice.Holder.XEN
                    ? List.of()
                    : host.board().guestsOf(device);
            List<String> pages =
                    device.frames().stream().map(BoardWording::entry).toList();
            String holder =
                    switch (device.holder()) {
                        case XEN -> "Xen";
                        case DOM0 -> "dom0";
                        case NOBODY -> guests.isEmpty() ? "free" : "";
                    };
            table.row(
                    device.path(),
                    orDash(device.irqs().stream().map(String::valueOf)),
                    orDash(pages.stream()),
                    orDash(Stream.concat(Stream.of(holder), guests.stream())),
                    Stream.of(
                                    device.hasIommu() ? "iommu" : "",
                                    device.node().isEnabled() ? "" : "disabled",
                                    device.relays().isEmpty() ? "" : "irqs-not-at-gic")
                            .filter(note -> !note.isEmpty())
                            .collect(Collectors.joining(" ")));
            rows.add(new Dict()
                    .put("path", device.path())
                    .put(
                            "compatible",
                            Value.ofTexts(device.node().get("compatible").strings()))
                    .put("irqs", numbers(device.irqs()))
                    .put("iomem", Value.ofTexts(pages))
                    .put(
                            "registers",
                            device.registers().stream()
                                    .map(region -> new Dict()
                                            .put("address", region.start())
                                            .put("size", region.size()))
                                    .toList())
                    .put("holder", Choice.label(device.holder()))
                    .put("guests", Value.ofTexts(guests))
                    .put("iommu", device.hasIommu())
                    .put("enabled", device.node().isEnabled()));
        }
        if (call.wantsJson()) {
            call.out().json(new Dict().put("devices", rows));
        } else {
            table.print(call.out(), "");
        }
    }

    private static void assign(Call call) {
        Optional<String> name = call.args().get(TREE);
        Optional<OutputFile> file = name.map(given ->
                OutputFile.checked(call, given, PARTIAL_TREE, call.args().has(FORCE)));
        if (file.filter(OutputFile::isStandardOutput).isPresent()) {
            throw Exit.unusable("the lines go to standard output, so --tree needs a file");
        }
        Toolstack host = call.host().copy().toolstack();
        BoardDevices board = devicesOf(host);
        var assignment = new Assignment(
                board,
                call.args().operands().stream().map(path -> find(board, path)).toList(),
                host.host().platform().hasIommu());
        if (assignment.irqs().isEmpty()
                && assignment.mappings().isEmpty()
                && assignment.dtdev().isEmpty()) {
            throw Exit.refused("no interrupt at the GIC and no page belongs to "
                    + Text.joined(call.args().operands())
                    + "; a device on a bus such as I2C goes to a guest with its controller");
        }
        boolean isSource = name.orElse("").endsWith(".dts");
        file.ifPresent(output -> output.write(
                isSource
                        ? Utf8.encode(SIGNATURE + DtsWriter.write(PartialTree.of(assignment)))
                        : Fdt.write(PartialTree.of(assignment))));
        print(
                call,
                assignment,
                name.map(given -> isSource ? given.replaceFirst("s$", "b") : given),
                new AssignmentNotes(assignment, host).all());
    }

    private static void print(Call call, Assignment assignment, Optional<String> tree, List<String> notes) {
        List<String> iomem =
                assignment.mappings().stream().map(Assignment.Mapping::entry).toList();
        List<String> marks = assignment.marks().stream()
                .map(path -> "&{" + path + "} { " + BoardDevice.MARK + "; };")
                .toList();
        if (call.wantsJson()) {
            call.out()
                    .json(new Dict()
                            .put("irqs", numbers(assignment.irqs()))
                            .put("iomem", Value.ofTexts(iomem))
                            .put("dtdev", Value.ofTexts(assignment.dtdev()))
                            .put("device_tree", tree.orElse(null))
                            .put("marks", Value.ofTexts(marks))
                            .put("notes", Value.ofTexts(notes)));
            return;
        }
        printList(call, "irqs", assignment.irqs().stream().map(String::valueOf).toList());
        printList(call, "iomem", iomem.stream().map(BoardCommand::quoted).toList());
        printList(
                call,
                "dtdev",
                assignment.dtdev().stream().map(BoardCommand::quoted).toList());
        tree.ifPresent(name -> call.out().line("device_tree = " + quoted(name)));
        marks.forEach(mark -> call.out().printOwnError("add to the host's tree, and reboot: " + mark));
        notes.forEach(call.out()::printOwnError);
        if (assignment.needsDom0()) {
            call.out()
                    .hint(
                            "dom0 keeps what the devices depend on, and must leave it on; boot it with clk_ignore_unused and pd_ignore_unused");
        }
    }

    private static void printList(Call call, String key, List<String> items) {
        if (!items.isEmpty()) {
            call.out().line(key + " = [ " + String.join(", ", items) + " ]");
        }
    }

    private static BoardDevices devicesOf(Toolstack host) {
        return host.board()
                .devices()
                .orElseThrow(
                        () -> Exit.refused(
                                host.host().platform().architecture().isArm()
                                        ? "the board's device tree is not known; give its .dtb to `xl host-import`"
                                        : "this is no Arm host; make one with `xl host-init arm`, and give the board's .dtb to `xl host-import`"));
    }

    private static BoardDevice find(BoardDevices board, String path) {
        BoardDevice device = board.tree()
                .resolve(path.length() > 1 ? path.replaceFirst("/$", "") : path)
                .flatMap(board::of)
                .orElseThrow(() -> Exit.refused("the board has no device " + path + "; "
                        + board.meantBy(path)
                                .map(meant -> "did you mean " + meant + "?")
                                .orElse("`xl board list` shows their paths")));
        if (device.holder() == BoardDevice.Holder.XEN) {
            throw Exit.refused("Xen keeps " + device.path() + " for itself, so no guest can have it");
        }
        return device;
    }

    private static boolean isPartialTree(byte[] start) {
        try {
            return Fdt.recognises(start)
                    ? Fdt.read(start).root().children().stream()
                            .map(TreeNode::name)
                            .toList()
                            .equals(List.of("gic", "passthrough"))
                    : Utf8.decode(start).startsWith(SIGNATURE);
        } catch (TreeException larger) {
            return false;
        }
    }

    private static Value numbers(List<Integer> irqs) {
        return Value.ofNumbers(irqs.stream().mapToInt(Integer::intValue).toArray());
    }

    private static String quoted(String text) {
        return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
    }

    private static String orDash(Stream<String> words) {
        String joined = words.filter(word -> !word.isEmpty()).collect(Collectors.joining(" "));
        return joined.isEmpty() ? "-" : joined;
    }
}
