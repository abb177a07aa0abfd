package xlsim.cli.host;

import java.util.StringJoiner;
import xlsim.cfg.finding.Text;
import xlsim.cli.Call;
import xlsim.cli.Command;
import xlsim.cli.Output;
import xlsim.cli.Syntax;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.topology.Topology;

/** {@code xl info} and {@code xl dmesg}. */
public final class InfoCommands {
    private static final String HARDWARE =
            "host release version machine nr_cpus max_cpu_id nr_nodes cores_per_socket threads_per_core cpu_mhz hw_caps virt_caps total_memory free_memory sharing_freed_memory sharing_used_memory outstanding_claims free_cpus";
    private static final String SOFTWARE =
            "xen_major xen_minor xen_extra xen_version xen_caps xen_scheduler xen_pagesize platform_params xen_changeset xen_commandline cc_compiler cc_compile_by cc_compile_domain cc_compile_date build_id xend_config_format";

    private InfoCommands() {}

    public static Command info() {
        Syntax syntax = Syntax.of("[FIELD]", 0)
                .describe(
                        "Memory is in MiB, and free_memory leaves out what is claimed. With FIELD, only the values of the fields whose names begin so are printed.")
                .flag("-n --numa", "Add the tables of CPUs and nodes")
                .example("-n")
                .example("free_memory");
        return new Command(syntax, call -> {
            printFields(call, HARDWARE);
            if (call.args().has("-n")) {
                printTopology(call.out(), call.xen());
            }
            printFields(call, SOFTWARE);
        });
    }

    public static Command dmesg() {
        return new Command(
                Syntax.of("", 0).flag("-c --clear", "Empty the log afterwards").example(""), call -> {
                    call.out().print(call.xen().console());
                    if (call.args().has("-c")) {
                        call.xen().setConsole("");
                    }
                });
    }

    private static void printFields(Call call, String names) {
        String wanted = call.args().has("-n") ? null : call.args().optionalOperand(0);
        for (String name : names.split(" ", -1)) {
            String value = value(call.xen(), name);
            String line = Text.left(name, 23) + ": " + value;
            if (wanted == null || line.startsWith(wanted)) {
                call.out().line(wanted == null ? line : value);
            }
        }
    }

    private static String value(Xen xen, String name) {
        Topology topology = xen.topology();
        return switch (name) {
            case "nr_cpus" -> Integer.toString(topology.onlineCpus().size());
            case "max_cpu_id" -> Integer.toString(topology.cpuSlots() - 1);
            case "nr_nodes" -> Integer.toString(topology.nodes().size());
            case "total_memory" -> Long.toString(Pages.toMib(xen.platform().totalPages()));
            case "free_memory" ->
                Long.toString(Pages.toMib(xen.memory().claims().usable(null)));
            case "sharing_freed_memory", "sharing_used_memory" -> "0";
            case "outstanding_claims" ->
                Long.toString(Pages.toMib(xen.memory().claims().outstanding().total()));
            case "free_cpus" -> Integer.toString(xen.scheduling().freeCpus().size());
            case "xen_scheduler" -> xen.platform().scheduler().label();
            case "xend_config_format" -> "4";
            default -> xen.platform().fact(name);
        };
    }

    private static void printTopology(Output out, Xen xen) {
        out.line("cpu_topology           :");
        out.line("cpu:    core    socket     node");
        for (Topology.Cpu cpu : xen.topology().cpus()) {
            out.line(Text.right(cpu.id(), 3) + ":    " + Text.right(cpu.core(), 4) + "     "
                    + Text.right(cpu.socket(), 4) + "     " + Text.right(cpu.node(), 4));
        }
        out.line("device topology        :");
        out.line("device           node");
        out.line("No device topology data available");
        out.line("numa_info              :");
        out.line("node:    memsize    memfree    distances");
        for (int id = 0; id < xen.topology().nodes().size(); id++) {
            Topology.Node node = xen.topology().nodes().get(id);
            var distances = new StringJoiner(",");
            for (int distance : node.distances()) {
                distances.add(Integer.toString(distance));
            }
            out.line(Text.right(id, 4) + ":    " + Text.right(Pages.toMib(node.spannedPages()), 6) + "     "
                    + Text.right(Pages.toMib(xen.memory().heap().freePages(id)), 6) + "      " + distances);
        }
    }
}
