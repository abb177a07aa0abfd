package xlsim.cli.xl.host;

import java.util.StringJoiner;
import xlsim.cfg.catalogue.lines.ArmLine;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.Output;
import xlsim.cli.command.Syntax;
import xlsim.cli.wording.Message;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.view.HostMemory;

/** {@code xl info} and {@code xl dmesg}. */
public final class InfoCommands {
    private static final String HARDWARE =
            "host release version machine nr_cpus max_cpu_id nr_nodes cores_per_socket threads_per_core cpu_mhz hw_caps virt_caps total_memory free_memory sharing_freed_memory sharing_used_memory outstanding_claims free_cpus";
    private static final String SOFTWARE =
            "xen_major xen_minor xen_extra xen_version xen_caps xen_scheduler xen_pagesize platform_params xen_changeset xen_commandline cc_compiler cc_compile_by cc_compile_domain cc_compile_date build_id";

    private static final Option<Boolean> NUMA = Option.flag("-n --numa", "Add the tables of CPUs and nodes");
    private static final Option<Boolean> XENSTORE = Option.flag(
                    "-x --xenstore", "Add the features of xenstore; the modelled one has none")
            .since(Change.XENSTORE_FEATURES);
    private static final Option<Boolean> CLEAR = Option.flag("-c --clear", "Empty the log afterwards");

    private static final Operand<String> FIELD = Operand.text("FIELD")
            .optional()
            .completedBy(new Completer.Words(Tokens.split(HARDWARE + " " + SOFTWARE, " ")));

    private InfoCommands() {}

    public static Command info() {
        Syntax syntax = Syntax.of("Show the host's hardware and Xen's version", FIELD)
                .describe(
                        "Memory is in MiB, and free_memory leaves out what is claimed. With FIELD, only the values of the fields whose names begin with it are printed.")
                .options(NUMA, XENSTORE)
                .example("-n")
                .example("free_memory");
        return Command.reading(syntax, (call, host) -> {
            Platform platform = host.host().platform();

            printFields(
                    call,
                    host,
                    platform.architecture().isArm() && platform.release().has(Change.SVE)
                            ? HARDWARE.replace("virt_caps", "virt_caps arm_sve_vector_length")
                            : HARDWARE);
            if (call.args().has(NUMA)) {
                printTopology(call, host);
            }
            printFields(
                    call,
                    host,
                    SOFTWARE + (call.args().has(XENSTORE) ? " xenstore_features" : "") + " xend_config_format");
        });
    }

    public static Command dmesg() {
        return new Command(Syntax.of("Show Xen's log").options(CLEAR).example(""), call -> call.host()
                .run(call.args().has(CLEAR), host -> {
                    call.out().print(host.host().readConsole());
                    if (call.args().has(CLEAR)) {
                        host.host().clearConsole();
                    }
                }));
    }

    private static void printFields(Call call, Toolstack host, String names) {
        String wanted = call.args().has(NUMA) ? null : call.args().find(FIELD).orElse(null);
        for (String name : names.split(" ", -1)) {
            String value = value(host, name);
            String line = Text.left(name, 23) + ": " + value;
            if (wanted == null || line.startsWith(wanted)) {
                call.out().line(wanted == null ? line : value);
            }
        }
    }

    private static String value(Toolstack host, String name) {
        Topology topology = host.host().topology();
        return switch (name) {
            case "nr_cpus" -> Integer.toString(topology.onlineCpus().size());
            case "max_cpu_id" -> Integer.toString(topology.cpuSlots() - 1);
            case "nr_nodes" -> Integer.toString(topology.nodes().size());
            case "total_memory" ->
                Long.toString(Pages.toMib(host.host().platform().totalPages()));
            case "free_memory" ->
                Long.toString(Pages.toMib(host.memory().ofHost().freePages()));
            case "sharing_freed_memory", "sharing_used_memory" -> "0";
            case "outstanding_claims" ->
                Long.toString(Pages.toMib(host.memory().ofHost().claimedPages()));
            case "free_cpus" -> Integer.toString(host.pools().freeCpus().size());
            case "xen_scheduler" -> host.host().platform().scheduler().label();
            case "arm_sve_vector_length" ->
                host.host().platform().info().fields().getOrDefault(name, "0");
            case "xenstore_features" -> "0x00000000";
            case "xend_config_format" -> "4";
            default -> host.host().platform().info().field(name);
        };
    }

    private static void printTopology(Call call, Toolstack host) {
        Output out = call.out();
        out.line("cpu_topology           :");
        out.line("cpu:    core    socket     node");
        for (Topology.Cpu cpu : host.host().topology().cpus()) {
            out.line(Text.right(cpu.id(), 3) + ":    " + Text.right(cpu.core(), 4) + "     "
                    + Text.right(cpu.socket(), 4) + "     " + Text.right(cpu.node(), 4));
        }
        if (host.host().platform().architecture().isArm()) {
            call.log().print(Message.of(ArmLine.NO_PCI_TOPOLOGY, Errno.ENOSYS));
            out.printError(ArmLine.PCI_TOPOLOGY_FAILED.with());
        } else {
            out.line("device topology        :");
            out.line("device           node");
            out.line("No device topology data available");
        }
        out.line("numa_info              :");
        out.line("node:    memsize    memfree    distances");
        HostMemory memory = host.memory().ofHost();
        for (int id = 0; id < host.host().topology().nodes().size(); id++) {
            Topology.Node node = host.host().topology().nodes().get(id);
            var distances = new StringJoiner(",");
            for (int distance : node.distances()) {
                distances.add(Integer.toString(distance));
            }
            out.line(Text.right(id, 4) + ":    " + Text.right(Pages.toMib(node.spannedPages()), 6) + "     "
                    + Text.right(Pages.toMib(memory.nodes().get(id).freePages()), 6) + "      " + distances);
        }
    }
}
