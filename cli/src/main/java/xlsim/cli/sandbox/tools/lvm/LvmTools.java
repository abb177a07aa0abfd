package xlsim.cli.sandbox.tools.lvm;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.Tool;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.libxl.api.failure.ProvisionException;

/** The index of LVM's commands. */
public final class LvmTools {
    private static final Map<String, Consumer<ToolCall>> CHANGING = Map.ofEntries(
            Map.entry("lvcreate", LvCreate::run),
            Map.entry("lvremove", VolumeCommands::remove),
            Map.entry("lvextend", VolumeCommands::resize),
            Map.entry("lvreduce", VolumeCommands::resize),
            Map.entry("lvresize", VolumeCommands::resize),
            Map.entry("lvrename", VolumeCommands::rename),
            Map.entry("lvchange", VolumeCommands::change),
            Map.entry("lvconvert", VolumeCommands::convert),
            Map.entry("pvcreate", GroupCommands::createPhysical),
            Map.entry("vgcreate", GroupCommands::create),
            Map.entry("vgremove", GroupCommands::remove),
            Map.entry("vgchange", GroupCommands::change));

    private static final Map<String, Consumer<ToolCall>> QUERIES = Map.of(
            "lvs",
            call -> Reports.volumes(new LvmCall(call, Reports.OPTIONS)),
            "vgs",
            call -> Reports.volumeGroups(new LvmCall(call, Reports.OPTIONS)),
            "pvs",
            call -> Reports.physicalVolumes(new LvmCall(call, Reports.OPTIONS)),
            "lvdisplay",
            Displays::volumes,
            "vgdisplay",
            Displays::groups,
            "lvscan",
            Displays::scanVolumes,
            "vgscan",
            Displays::scanGroups);

    /** They have stand-ins all the same, lest this machine's own be run. */
    private static final List<String> NOT_MODELLED = List.of(
            "pvremove",
            "pvmove",
            "pvresize",
            "pvdisplay",
            "pvscan",
            "vgextend",
            "vgreduce",
            "vgrename",
            "dmsetup",
            "kpartx");

    private LvmTools() {}

    public static Map<String, Tool> all() {
        return Stream.of(CHANGING.keySet(), QUERIES.keySet(), NOT_MODELLED, List.of("lvm"))
                .flatMap(Collection::stream)
                .collect(Collectors.toUnmodifiableMap(name -> name, name -> new Tool(LvmTools::run, LvmCall.FAILED)));
    }

    private static void run(ToolCall call) {
        if (call.name().equals("lvm") && !call.arguments().isEmpty()) {
            run(call.as(call.arguments()));
            return;
        }
        if (call.name().equals("version") || call.arguments().contains("--version")) {
            call.out().line("  LVM version:     2.03.31(2) (2025-02-27)");
            return;
        }
        Consumer<ToolCall> command = CHANGING.getOrDefault(call.name(), QUERIES.get(call.name()));
        if (command == null) {
            throw call.notModelled("this command", LvmCall.MISUSED);
        }
        if (CHANGING.containsKey(call.name())) {
            call.mark(CallEnd.Mark.CHANGE);
        }
        try {
            command.accept(call);
        } catch (ProvisionException e) {
            LvmWording.report(call, e.failure());
            throw Exit.with(LvmCall.FAILED);
        }
    }
}
