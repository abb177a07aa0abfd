package xlsim.cli.sandbox.tools.lvm;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;

/** One run of one of LVM's commands, with what they all have in common. */
final class LvmCall {
    static final int FAILED = 5;
    static final int MISUSED = 3;
    static final String NOT_PARSED = "  Error during parsing of command line.";

    private static final String COMMON =
            " -y,--yes -q,--quiet -v,--verbose -d,--debug -t,--test -h,--help --config= --commandprofile= --profile= --lockopt= --nolocking --noudevsync --readonly --ignorelockingfailure --ignoremonitoring --monitor= -A,--autobackup= --devices= --devicesfile= --reportformat= --driverloaded=";

    private final ToolCall call;
    private final ToolOptions options;
    private boolean hasFailed;

    /** Reads the arguments, by the options that the command has beside the common ones. */
    LvmCall(ToolCall call, String table) {
        this.call = call;
        options = call.options(table + COMMON);
        if (!options.areValid()) {
            throw call.fail(MISUSED, NOT_PARSED);
        }
        if (options.has("--help")) {
            throw call.notModelled("--help", MISUSED);
        }
        if (isTest()) {
            call.out()
                    .printToStderr("  TEST MODE: Metadata will NOT be updated and volumes will not be (de)activated.");
        }
    }

    ToolCall call() {
        return call;
    }

    ToolOptions options() {
        return options;
    }

    /** The operands, of which there must be some. */
    List<String> operands() {
        if (options.operands().isEmpty()) {
            throw noSuchSyntax();
        }
        return options.operands();
    }

    /** Looks at the host, which finds and keeps a group that is named for the first time. */
    <T> T look(Function<StorageApi, T> work) {
        return call.host().change(host -> work.apply(host.storage()));
    }

    /** Changes the host, or in a test a copy of it. */
    void change(Consumer<StorageApi> work) {
        if (isTest()) {
            work.accept(call.host().copy().toolstack().storage());
        } else {
            call.host().update(host -> work.accept(host.storage()));
        }
    }

    boolean isTest() {
        return options.has("--test");
    }

    void say(String text) {
        if (options.all("--quiet").size() < 2) {
            call.out().line("  " + text);
        }
    }

    boolean confirms(String question) {
        return options.has("--yes") || (options.all("--quiet").size() < 2 && call.confirms(question));
    }

    Exit fail(String... lines) {
        return call.fail(FAILED, Stream.of(lines).map(line -> "  " + line).toArray(String[]::new));
    }

    Exit misused(String line) {
        return call.fail(MISUSED, "  " + line, "  Run `" + call.name() + " --help' for more information.");
    }

    Exit noSuchSyntax() {
        return call.fail(
                MISUSED,
                "  No command with matching syntax recognised.  Run '" + call.name()
                        + " --help' for more information.");
    }

    /** Refuses those of some options that are given, as they are not modelled. */
    void refuse(String... names) {
        Stream.of(names).filter(options::has).findFirst().ifPresent(name -> {
            throw call.notModelled(name, MISUSED);
        });
    }

    /** The size that {@code --size} or {@code --extents} gives. */
    Optional<LvmSize> size() {
        return bytes("--size").or(() -> options.value("--extents").map(text -> LvmSize.ofExtents(text)
                .orElseThrow(() -> call.fail(MISUSED, "  Invalid argument for --extents: " + text, NOT_PARSED))));
    }

    Optional<LvmSize> bytes(String option) {
        return options.value(option).map(text -> LvmSize.ofBytes(text)
                .orElseThrow(() -> call.fail(
                        MISUSED,
                        "  Can't parse size argument.",
                        "  Invalid argument for " + option + ": " + text,
                        NOT_PARSED)));
    }

    /** The group and the volume that an operand names. The volume's name is empty if it names only a group. */
    static VolumeName nameOf(String operand) {
        return VolumeName.ofPath(operand).orElseGet(() -> {
            String[] parts = (operand.replaceFirst("^/dev/+", "") + "/").split("/+", 3);
            return new VolumeName(parts[0], parts[1]);
        });
    }

    /** The volume that an operand must name. */
    VolumeName volumeOf(String operand) {
        VolumeName name = nameOf(operand);
        if (name.volume().isEmpty()) {
            throw misused("Please specify a logical volume path.");
        }
        return name;
    }

    /** The volumes of an operand, which may name one, a group or a tag. */
    List<VolumeName> volumesOf(String operand) {
        VolumeName name = nameOf(operand);
        return look(storage -> {
            if (operand.startsWith("@")) {
                return storage.groups().stream()
                        .flatMap(group -> group.volumes().stream()
                                .filter(volume -> volume.tags().contains(operand.substring(1)))
                                .map(group::nameOf))
                        .toList();
            }
            // Such a path comes of an empty variable, and is no reason to assume a group.
            if (operand.startsWith("/dev//")
                    && storage.groups().stream().noneMatch(known -> known.name().equals(name.group()))) {
                throw new ProvisionException(ProvisionFailure.Cause.NO_GROUP, name.group());
            }
            VolumeGroup group = storage.group(name.group());
            return name.volume().isEmpty()
                    ? group.volumes().stream().map(group::nameOf).toList()
                    : List.of(group.nameOf(storage.volume(name)));
        });
    }

    /** Does work for each of some things. LVM goes on after one that fails, and {@link #end} then fails. */
    <T> void forEach(List<T> things, Consumer<T> work) {
        for (T thing : things) {
            try {
                work.accept(thing);
            } catch (ProvisionException e) {
                report(e.failure());
            }
        }
    }

    void report(ProvisionFailure failure) {
        hasFailed = true;
        LvmWording.report(call, failure);
    }

    /** Notes a failure with its lines, and goes on. */
    void complain(String line) {
        hasFailed = true;
        call.out().printToStderr("  " + line);
    }

    void end() {
        if (hasFailed) {
            throw Exit.with(FAILED);
        }
    }
}
