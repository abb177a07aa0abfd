package xlsim.cli.sandbox.tools.lvm;

import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.PretendedFiles;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;

/** LVM's commands that change a volume that there is. */
final class VolumeCommands {
    private VolumeCommands() {}

    static void remove(ToolCall call) {
        var lvm = new LvmCall(call, "-f,--force -S,--select= --nohistory");
        lvm.refuse("--select");
        lvm.forEach(
                lvm.operands(),
                operand -> lvm.forEach(lvm.volumesOf(operand), name -> {
                    // An origin that was named earlier has taken its snapshots with it.
                    if (lvm.look(storage ->
                            storage.group(name.group()).find(name.volume()).isPresent())) {
                        remove(lvm, name);
                    }
                }));
        lvm.end();
    }

    /** lvextend, lvreduce and lvresize. */
    static void resize(ToolCall call) {
        var lvm = new LvmCall(
                call,
                "-L,--size= -l,--extents= -f,--force -r,--resizefs -n,--nofsck --fs= --fsmode= -i,--stripes= -I,--stripesize= --alloc=");
        LvmSize size = lvm.size().orElseThrow(lvm::noSuchSyntax);
        VolumeName name = lvm.volumeOf(lvm.operands().get(0));
        new PretendedFiles(call).takeUp(name);
        VolumeGroup group = lvm.look(storage -> storage.group(name.group()));
        LogicalVolume volume = group.find(name.volume()).orElseThrow();
        long old = volume.extents();
        long amount = size.extents(group, old);
        long extents = size.sign() == 0 ? amount : old + size.sign() * amount;
        if (size.isRoundedIn(group)) {
            lvm.say("Rounding size to boundary between physical extents: "
                    + LvmSize.inWords(amount * group.extentBytes()) + ".");
        }
        requireDirection(lvm, old, extents);
        if (extents < old) {
            requireReducible(lvm, name, volume);
        }
        lvm.change(storage -> storage.resize(name, extents));
        lvm.say("Size of logical volume " + name + " changed from " + LvmSize.inWords(old * group.extentBytes()) + " ("
                + old + " extents) to " + LvmSize.inWords(extents * group.extentBytes()) + " (" + extents
                + " extents).");
        lvm.say("Logical volume " + name + " successfully resized.");
    }

    static void rename(ToolCall call) {
        var lvm = new LvmCall(call, "");
        List<String> operands = lvm.operands();
        if (operands.size() != 2 && operands.size() != 3) {
            throw lvm.noSuchSyntax();
        }
        String group = LvmCall.nameOf(operands.get(0)).group();
        List<VolumeName> names = operands.subList(operands.size() - 2, operands.size()).stream()
                .map(operand -> operand.contains("/") ? lvm.volumeOf(operand) : new VolumeName(group, operand))
                .toList();
        VolumeName from = names.get(0);
        VolumeName to = names.get(1);
        if (!from.group().equals(to.group())) {
            throw lvm.misused("Logical volume names must have the same volume group (\"" + from.group() + "\" or \""
                    + to.group() + "\")");
        }
        LvCreate.requireValidName(lvm, to.volume());
        lvm.change(storage -> storage.rename(from, to.volume()));
        lvm.say("Renamed \"" + from.volume() + "\" to \"" + to.volume() + "\" in volume group \"" + group + "\"");
    }

    static void change(ToolCall call) {
        var lvm = new LvmCall(
                call,
                "-a,--activate,--available= -p,--permission= --addtag= --deltag= --refresh -K,--ignoreactivationskip -k,--setactivationskip= -f,--force --sysinit -r,--readahead= --setautoactivation=");
        ToolOptions options = lvm.options();
        lvm.refuse("--setactivationskip");
        if (!options.has(
                "--activate",
                "--permission",
                "--addtag",
                "--deltag",
                "--refresh",
                "--readahead",
                "--setautoactivation")) {
            throw lvm.noSuchSyntax();
        }
        lvm.forEach(
                lvm.operands(),
                operand -> lvm.forEach(lvm.volumesOf(operand), name -> {
                    if (options.has("--permission", "--addtag", "--deltag")) {
                        lvm.change(storage -> storage.update(name, volume -> volume.withWritable(
                                        options.value("--permission")
                                                .map("rw"::equals)
                                                .orElse(volume.writable()))
                                .withTags(Stream.concat(volume.tags().stream(), options.all("--addtag").stream())
                                        .distinct()
                                        .filter(tag -> !options.all("--deltag").contains(tag))
                                        .toList())));
                        lvm.say("Logical volume " + name + " changed.");
                    }
                    if (options.has("--activate")
                            && (LvmCall.nameOf(operand).volume().isEmpty() || confirmsFamily(lvm, name))) {
                        activate(lvm, name);
                    }
                }));
        lvm.end();
    }

    /** Makes a volume active or not, as {@code --activate} says. A thin snapshot is passed over unless that is overridden. */
    static void activate(LvmCall lvm, VolumeName name) {
        boolean active = lvm.options().value("--activate").orElseThrow().endsWith("y");
        new PretendedFiles(lvm.call()).takeUp(name);
        if (!active
                || lvm.options().has("--ignoreactivationskip")
                || !LvmFields.isSkipped(lvm.look(storage -> storage.volume(name)))) {
            lvm.change(storage -> storage.setActive(name, active));
        }
    }

    static void convert(ToolCall call) {
        if (call.arguments().stream().noneMatch(word -> word.matches("--merge(snapshot|thin)?"))) {
            throw call.notModelled("anything but --merge", LvmCall.MISUSED);
        }
        var lvm = new LvmCall(call, "--merge --mergesnapshot --mergethin -b,--background -i,--interval= -f,--force");
        lvm.forEach(lvm.operands(), operand -> {
            VolumeName name = lvm.volumeOf(operand);
            VolumeGroup group = lvm.look(storage -> storage.group(name.group()));
            LogicalVolume snapshot = lvm.look(storage -> storage.volume(name));
            if (group.find(snapshot.origin())
                    .flatMap(origin -> lvm.look(storage -> storage.holderOf(group, origin)))
                    .isPresent()) {
                throw call.notModelled("a merge that waits until its origin is closed", LvmCall.FAILED);
            }
            lvm.change(storage -> storage.merge(name));
            lvm.say("Merging of volume " + name + " started.");
            lvm.say("Merge of snapshot into logical volume " + name.group() + "/" + snapshot.origin()
                    + " has finished.");
            lvm.say(removed(name.volume()));
        });
        lvm.end();
    }

    static String removed(String volume) {
        return "Logical volume \"" + volume + "\" successfully removed.";
    }

    private static void remove(LvmCall lvm, VolumeName name) {
        new PretendedFiles(lvm.call()).takeUp(name);
        List<LogicalVolume> all = lvm.look(storage -> storage.requireRemovable(name));
        String what = all.size() > 1
                ? "origin logical volume " + name + " with " + (all.size() - 1) + " snapshot(s)"
                : "logical volume " + name;
        if (all.stream().anyMatch(LogicalVolume::active)
                && !lvm.options().has("--force")
                && !lvm.confirms("Do you really want to remove active " + what + "?")) {
            lvm.complain("Logical volume " + name + " not removed.");
        } else {
            lvm.change(storage -> storage.remove(name).forEach(volume -> lvm.say(removed(volume))));
        }
    }

    private static void requireDirection(LvmCall lvm, long old, long extents) {
        if (extents == old) {
            lvm.say("New size (" + extents + " extents) matches existing size (" + old + " extents).");
            lvm.call().mark(CallEnd.Mark.NEEDLESS);
            throw lvm.fail("No size change.");
        }
        if (extents <= 0) {
            throw lvm.fail("Unable to reduce below 1 extent.");
        }
        if (lvm.call().name().equals(extents < old ? "lvextend" : "lvreduce")) {
            throw lvm.fail("New size given (" + extents + " extents) not " + (extents < old ? "larger" : "less")
                    + " than existing size (" + old + " extents)");
        }
    }

    /** A file system is taken to fill its volume. */
    private static void requireReducible(LvmCall lvm, VolumeName name, LogicalVolume volume) {
        if (volume.fileSystem().equals(LogicalVolume.BLANK)) {
            lvm.say("No file system found on " + name.path() + ".");
        } else if (!lvm.options().has("--force", "--resizefs", "--fs")
                && !lvm.confirms("Do you really want to reduce " + name + "?")) {
            throw lvm.fail("Logical volume " + name + " NOT reduced.");
        }
    }

    private static boolean confirmsFamily(LvmCall lvm, VolumeName name) {
        LogicalVolume volume = lvm.look(storage -> storage.volume(name));
        if (volume.kind() != LogicalVolume.Kind.SNAPSHOT) {
            return true;
        }
        int others = lvm.look(storage ->
                        storage.group(name.group()).snapshotsOf(volume.origin()).size())
                - 1;
        if (lvm.options().has("--force")
                || lvm.confirms("Change of snapshot " + name + " will also change its origin " + name.group() + "/"
                        + volume.origin() + (others > 0 ? " and " + others + " other snapshot(s)" : "")
                        + ". Proceed?")) {
            return true;
        }
        lvm.complain("Logical volume " + name + " not changed.");
        return false;
    }
}
