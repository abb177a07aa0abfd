package xlsim.libxl.api.image;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Unpacker;
import xlsim.libxl.util.tree.Value;

/** The stored form of a guest's software, in a host and in a save image. */
public final class GuestCodec {
    private GuestCodec() {}

    public static byte[] encodeEvents(List<GuestEvent> events) {
        var out = new Packer();
        for (GuestEvent event : events) {
            out.text(event.kind().name()).text(event.detail());
        }
        return out.toBytes();
    }

    public static List<GuestEvent> decodeEvents(byte[] bytes) {
        var events = new ArrayList<GuestEvent>();
        for (var in = new Unpacker(bytes); in.hasMore(); ) {
            events.add(new GuestEvent(in.constant(GuestEvent.Kind.values()), in.text()));
        }
        return events;
    }

    /** Adds traits to a tree, unless they are those of format 1. */
    public static Dict putTraits(Dict tree, GuestTraits traits) {
        return traits.isInstant()
                ? tree
                : tree.put(
                        "traits",
                        new Dict()
                                .put("boot", traits.bootMillis())
                                .put("shutdown", traits.shutdownMillis())
                                .put("drivers", traits.drivers())
                                .put("acpi", traits.acpi()));
    }

    public static GuestTraits traitsOf(Dict tree) {
        return tree.find("traits") instanceof Dict traits
                ? new GuestTraits(
                        traits.number("boot"), traits.number("shutdown"), traits.flag("drivers"), traits.flag("acpi"))
                : GuestTraits.INSTANT;
    }

    /** Adds tasks to a tree, if there are any. */
    public static Dict putTasks(Dict tree, List<GuestTask> tasks) {
        var out = new Packer();
        for (GuestTask task : tasks) {
            out.number(task.uptimeMillis()).text(task.kind().name()).text(task.detail());
        }
        return tasks.isEmpty() ? tree : tree.put("tasks", out.toBytes());
    }

    public static List<GuestTask> tasksOf(Dict tree) {
        var tasks = new ArrayList<GuestTask>();
        for (var in = new Unpacker(
                        tree.find("tasks") == null
                                ? new byte[0]
                                : tree.get("tasks").asBytes());
                in.hasMore(); ) {
            long uptime = in.number();
            GuestTask.Kind kind = in.constant(GuestTask.Kind.values());
            boolean hasReason = kind == GuestTask.Kind.SHUT_DOWN || kind == GuestTask.Kind.FINISH_SHUTDOWN;
            tasks.add(new GuestTask(
                    uptime,
                    kind,
                    hasReason ? in.constant(ShutdownReason.values()).name() : in.text()));
        }
        return tasks;
    }

    /** Adds the processor that a guest has booted on to a tree, if there is one. */
    public static Dict putCpu(Dict tree, @Nullable GuestCpu cpu) {
        return cpu == null
                ? tree
                : tree.put(
                        "cpu",
                        new Dict()
                                .put("vendor", cpu.vendor().name())
                                .put(
                                        "words",
                                        Value.ofNumbers(cpu.shown().words().stream()
                                                .mapToInt(Integer::intValue)
                                                .toArray())));
    }

    public static @Nullable GuestCpu cpuOf(Dict tree) {
        return tree.find("cpu") instanceof Dict cpu
                ? new GuestCpu(
                        cpu.constant("vendor", Cpu.Vendor.values()),
                        new Cpu(cpu.list("words").stream().map(Value::asInt).toList()))
                : null;
    }
}
