package xlsim.cli.own.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.command.XlConfFile;
import xlsim.cli.wording.Descriptions;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.hostspec.MachineSize;
import xlsim.libxl.api.hostspec.Preset;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Utf8;
import xlsim.libxl.util.tree.Value;

/** {@code xl host-init}, and the replacing of a host. */
public final class HostCommands {
    static final Option<Boolean> FORCE =
            Option.flag("--force", "Replace a host that has guests, or that cannot be read");
    private static final Option<Long> NODES =
            Option.number("--nodes", "N", 0, Integer.MAX_VALUE, "Number of NUMA nodes, 1 to 64");
    private static final Option<Long> CPUS = Option.number("--cpus", "N", 0, Integer.MAX_VALUE, "Total number of CPUs");
    private static final Option<Long> MEMORY = Option.size("--memory", "Total memory, such as 64G");

    private static final Option<Release> XEN =
            Option.release("--xen", "The release of Xen, 4.14 to 4.22; 4.20 if not given");

    private static final Operand<Preset> PRESET = Operand.choice("PRESET", "the preset", Preset.values())
            .optional()
            .completedBy((call, given) -> Stream.of(Preset.values())
                    .map(preset -> Suggestion.of(Choice.label(preset), Descriptions.of(preset))));

    private HostCommands() {}

    public static Command init() {
        var presets = new StringJoiner("; ", "The presets are ", ".");
        for (Preset each : Preset.values()) {
            presets.add(Choice.label(each) + " (" + Descriptions.of(each) + ")");
        }
        Syntax syntax = Syntax.of("Replace the host with a new one that has no guests", PRESET)
                .is(Trait.FEATURED, Trait.MAKES_HOST)
                .describe(
                        "The host is the directory that XL_STATE_DIR names. If it has guests, --force is needed. Its faults, profiles and clock are reset too, and its xl.conf is kept. "
                                + presets + " The options change the preset's size.")
                .options(NODES, CPUS, MEMORY, XEN, FORCE)
                .json()
                .example("")
                .example("--force")
                .example("--nodes 4 --cpus 64 --memory 512G");
        return new Command(syntax, call -> {
            Preset preset = call.args().find(PRESET).orElse(Preset.SERVER);
            MachineSize base = preset.size();
            MachineSize size;
            try {
                size = new MachineSize(
                        call.args().get(NODES).map(Long::intValue).orElse(base.nodes()),
                        call.args().get(CPUS).map(Long::intValue).orElse(base.cpus()),
                        call.args().get(MEMORY).orElse(base.pages()));
            } catch (IllegalArgumentException e) {
                throw Exit.unusable(requireNonNull(e.getMessage()));
            }
            Release release = call.args().get(XEN).orElse(Release.DEFAULT);
            if (preset.architecture().isArm() && size.nodes() > 1) {
                throw Exit.unusable("Xen on Arm has one NUMA node");
            }
            ScratchHost host = preset.architecture().isArm()
                    ? ScratchHost.bootArm(call.host(), size, release)
                    : ScratchHost.boot(call.host(), size, release);
            replace(call, host, null);
            announce(call, host.toolstack(), ImportNotes.NONE);
        });
    }

    /** Stores a new host, and its xl.conf if it brings one, unless that would end guests without {@code --force}. */
    static void replace(Call call, ScratchHost host, @Nullable String conf) {
        try {
            call.host().directory().replace(call.host(), host, call.args().has(FORCE));
        } catch (LibxlException e) {
            throw Exit.refused(e);
        }
        if (conf != null) {
            writeConf(call, conf);
        }
    }

    /** Makes a text the host's xl.conf. One that says something else is kept as xl.conf.old. */
    static void writeConf(Call call, String conf) {
        Path path = call.host().directory().path().resolve(XlConfFile.NAME);
        byte[] bytes = Utf8.encode(conf);
        try {
            byte[] old = Files.exists(path) ? call.files().readBytes(path, Source.MAX_BYTES) : new byte[0];
            if (Arrays.equals(old, bytes)) {
                return;
            }
            if (old.length > 0) {
                call.files().write(path.resolveSibling(XlConfFile.NAME + ".old"), old);
                call.out().hint("the xl.conf that was there is kept as " + path + ".old");
            }
            call.files().write(path, bytes);
        } catch (IOException e) {
            throw Exit.unusable("the host is stored, but its " + path + " cannot be written: " + Strerror.of(e));
        }
    }

    static void announce(Call call, Toolstack host, ImportNotes notes) {
        if (call.wantsJson()) {
            call.out().json(toJson(call, host, notes));
            return;
        }
        HostSummary summary = HostSummary.of(host);
        call.out()
                .line("Host " + summary.name() + ": " + Text.count(summary.nodes(), "node") + ", "
                        + Text.count(summary.cpus(), "CPU") + ", " + Pages.toMib(summary.totalPages())
                        + " MiB of which " + Pages.toMib(summary.freePages()) + " are free"
                        + (summary.guests() == 0 ? "" : ", " + Text.count(summary.guests(), "guest")));
        notes.print(call.out());
        DeviceListing.printProblems(call.out(), host);
    }

    static Dict toJson(Call call, Toolstack host, ImportNotes notes) {
        HostSummary summary = HostSummary.of(host);
        return summary.toJson()
                .put("directory", call.host().directory().path().toString())
                .put("total_mib", Pages.toMib(summary.totalPages()))
                .put("free_mib", Pages.toMib(summary.freePages()))
                .put("guests", summary.guests())
                .put("assumptions", Value.ofTexts(notes.assumptions()))
                .put("skipped", Value.ofTexts(notes.skipped()))
                .put("changes", Value.ofTexts(notes.changes()))
                .put("settings", Value.ofTexts(notes.settings()))
                .put("differences", Value.ofTexts(notes.differences()))
                .put("pciback_warnings", Value.ofTexts(DeviceListing.problems(host)));
    }
}
