package xlsim.cli.sandbox.tools.lvm;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.cli.sandbox.tools.call.PretendedFiles;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;

/** {@code lvcreate}. */
final class LvCreate {
    private static final String OPTIONS =
            "-L,--size= -l,--extents= -n,--name= -s,--snapshot -p,--permission= -a,--activate= -Z,--zero= -W,--wipesignatures= -T,--thin --thinpool= -V,--virtualsize= --addtag= -k,--setactivationskip= -K,--ignoreactivationskip --type= -c,--chunksize= -C,--contiguous= -i,--stripes= -I,--stripesize= -m,--mirrors= -r,--readahead= --alloc= --poolmetadatasize= --discards= --setautoactivation= -M,--persistent= --minor= -j,--major= --nosync";
    private static final List<String> RESERVED_STARTS = List.of("snapshot", "pvmove");
    private static final List<String> RESERVED_PARTS = List.of(
            "_cdata",
            "_cmeta",
            "_corig",
            "_cpool",
            "_cvol",
            "_wcorig",
            "_mimage",
            "_mlog",
            "_pmspare",
            "_rimage",
            "_rmeta",
            "_tdata",
            "_tmeta",
            "_vdata",
            "_imeta",
            "_iorig",
            "_vorigin");

    /** A snapshot keeps 16 bytes about each chunk of 4 KiB, and a header. */
    private static final int BYTES_PER_NOTED_BYTE = 256;

    private static final int HEADER_BYTES = 8192;

    private final LvmCall lvm;
    private final ToolOptions options;

    private LvCreate(LvmCall lvm) {
        this.lvm = lvm;
        options = lvm.options();
    }

    static void run(ToolCall call) {
        new LvCreate(new LvmCall(call, OPTIONS)).create();
    }

    /** Refuses a name that no volume may have. */
    static void requireValidName(LvmCall lvm, String name) {
        if (!VolumeName.isValid(name)) {
            throw lvm.misused("Logical volume name \"" + name + "\" is invalid.");
        }
        Stream.concat(
                        RESERVED_STARTS.stream().filter(name::startsWith).map(start -> "starting \"" + start),
                        RESERVED_PARTS.stream().filter(name::contains).map(part -> "including \"" + part))
                .findFirst()
                .ifPresent(what -> {
                    throw lvm.misused("Names " + what + "\" are reserved. Please choose a different LV name.");
                });
    }

    private void create() {
        lvm.refuse("--mirrors");
        if (!options.value("--type").orElse("linear").matches("linear|striped|snapshot|thin|thin-pool")) {
            throw lvm.call().notModelled("--type " + options.value("--type").orElseThrow(), LvmCall.MISUSED);
        }
        Optional<LvmSize> size = lvm.size();
        Optional<LvmSize> virtual = lvm.bytes("--virtualsize");
        boolean isSnapshot = options.has("--snapshot") || options.all("--type").contains("snapshot");
        String given = options.value("--name").orElse("");
        String pool = options.value("--thinpool").orElse("");
        VolumeName place = LvmCall.nameOf(options.operands().stream()
                .findFirst()
                .or(() -> Stream.of(given, pool)
                        .filter(name -> name.contains("/"))
                        .map(name -> LvmCall.nameOf(name).group())
                        .findFirst())
                .orElseThrow(lvm::noSuchSyntax));
        if (size.isEmpty() && virtual.isEmpty() && !isSnapshot) {
            throw lvm.noSuchSyntax();
        }
        if (size.filter(each -> each.amount() == 0 || each.sign() < 0).isPresent()) {
            throw lvm.misused(options.has("--size") ? "--size may not be zero." : "--extents may not be zero.");
        }
        String name = given.substring(given.lastIndexOf('/') + 1);
        if (!name.isEmpty()) {
            requireValidName(lvm, name);
        }
        VolumeGroup group = lvm.look(storage -> storage.group(place.group()));
        String poolName = pool.isEmpty() ? place.volume() : pool.substring(pool.lastIndexOf('/') + 1);
        if (isSnapshot) {
            make(group, snapshot(group, orFree(group, name), place, size));
        } else if (virtual.isPresent() && size.isEmpty()) {
            make(
                    group,
                    LogicalVolume.of(
                                    orFree(group, name),
                                    LogicalVolume.Kind.THIN,
                                    extents(group, virtual.get(), 0),
                                    LogicalVolume.BLANK)
                            .withOriginAndPool("", poolName));
        } else if (virtual.isPresent()) {
            throw lvm.call().notModelled("making a pool and a thin volume at once", LvmCall.MISUSED);
        } else if (options.has("--thin", "--thinpool") || options.all("--type").contains("thin-pool")) {
            lvm.say("Thin pool volume with chunk size 64.00 KiB can address at most <15.88 TiB of data.");
            make(
                    group,
                    LogicalVolume.of(
                            orFree(group, poolName.isEmpty() ? name : poolName),
                            LogicalVolume.Kind.THIN_POOL,
                            extents(group, size.orElseThrow(), 0),
                            LogicalVolume.BLANK));
        } else if (!place.volume().isEmpty()) {
            throw lvm.misused("Volume group name expected (no slash)");
        } else {
            make(
                    group,
                    LogicalVolume.of(
                            orFree(group, name),
                            LogicalVolume.Kind.LINEAR,
                            extents(group, size.orElseThrow(), 0),
                            LogicalVolume.BLANK));
        }
    }

    /** Without a size it is a thin one, which is not active unless it is asked to be. */
    private LogicalVolume snapshot(VolumeGroup group, String name, VolumeName originName, Optional<LvmSize> size) {
        if (originName.volume().isEmpty()) {
            throw lvm.misused("The origin name should include the volume group.");
        }
        if (group.find(originName.volume()).isEmpty()) {
            lvm.change(storage -> storage.requireRoom(
                    group.name(),
                    LogicalVolume.of(name, LogicalVolume.Kind.SNAPSHOT, 0, "")
                            .withOriginAndPool(originName.volume(), "")));
        }
        new PretendedFiles(lvm.call()).takeUp(originName);
        LogicalVolume origin = lvm.look(storage -> storage.volume(originName));
        if (size.isEmpty()) {
            if (origin.kind() != LogicalVolume.Kind.THIN) {
                throw lvm.fail("Please specify either size or extents with snapshots.");
            }
            return LogicalVolume.of(name, LogicalVolume.Kind.THIN, origin.extents(), "")
                    .withOriginAndPool(origin.name(), origin.pool())
                    .withActive(options.has("--ignoreactivationskip")
                            || options.all("--setactivationskip").contains("n"));
        }
        long bytes = group.bytesOf(origin);
        long most = group.extentsFor(bytes + bytes / BYTES_PER_NOTED_BYTE + HEADER_BYTES);
        long extents = extents(group, size.get(), origin.extents())
                + (size.get().percentOf().equals("O") ? most - origin.extents() : 0);
        if (extents > most && size.get().percentOf().isEmpty()) {
            lvm.say("Reducing COW size " + LvmSize.inWords(extents * group.extentBytes())
                    + " down to maximum usable size " + LvmSize.inWords(most * group.extentBytes()) + ".");
        }
        return LogicalVolume.of(name, LogicalVolume.Kind.SNAPSHOT, Math.min(extents, most), "")
                .withOriginAndPool(origin.name(), "")
                .withActive(origin.active());
    }

    private long extents(VolumeGroup group, LvmSize size, long origin) {
        long extents = size.extents(group, origin);
        if (size.isRoundedIn(group)) {
            lvm.say("Rounding up size to full physical extent " + LvmSize.inWords(extents * group.extentBytes()));
        }
        if (extents == 0) {
            throw lvm.fail("Calculated size of logical volume is 0 extents. Needs to be larger.");
        }
        return extents;
    }

    private void make(VolumeGroup group, LogicalVolume plain) {
        boolean isActive = plain.active()
                && options.value("--activate")
                        .filter(value -> value.endsWith("n"))
                        .isEmpty();
        LogicalVolume volume = plain.withActive(isActive)
                .withWritable(!options.all("--permission").contains("r"))
                .withTags(options.all("--addtag"));
        VolumeName name = group.nameOf(volume);
        lvm.change(storage -> storage.requireRoom(group.name(), volume));
        if (volume.kind() == LogicalVolume.Kind.LINEAR) {
            wipe(group, name);
        } else if (volume.kind() == LogicalVolume.Kind.THIN
                && group.volumes().stream()
                                        .filter(each -> each.pool().equals(volume.pool()))
                                        .mapToLong(LogicalVolume::extents)
                                        .sum()
                                + volume.extents()
                        > group.find(volume.pool()).orElseThrow().extents()) {
            lvm.say("WARNING: You have not turned on protection against thin pools running out of space.");
            lvm.say(
                    "WARNING: Set activation/thin_pool_autoextend_threshold below 100 to trigger automatic extension of thin pools before they get full.");
        }
        lvm.change(storage -> storage.create(group.name(), volume));
        if (!lvm.isTest()) {
            new PretendedFiles(lvm.call()).renew(name, true);
        }
        lvm.say("Logical volume \"" + volume.name() + "\" created.");
    }

    /** LVM asks before it wipes the file system that an earlier volume has left in the same place. */
    private void wipe(VolumeGroup group, VolumeName name) {
        String stale = group.staleSignature();
        if (options.all("--zero").contains("n")) {
            lvm.call().out().printToStderr("  WARNING: Logical volume " + name + " not zeroed.");
        } else if (!stale.isEmpty() && !options.all("--wipesignatures").contains("n")) {
            int offset = Map.of("swap", 4086, "xfs", 0, "btrfs", 65600).getOrDefault(stale, 1080);
            if (!lvm.confirms("WARNING: " + stale + " signature detected on " + name.path() + " at offset " + offset
                    + ". Wipe it?")) {
                lvm.call()
                        .out()
                        .hint(
                                "a volume that was removed has left its file system there; `lvcreate -y` wipes that without asking");
                throw lvm.fail(
                        "Aborted wiping of " + stale + ".",
                        "1 existing signature left on the device.",
                        "Failed to wipe signatures on logical volume " + name + ".",
                        "Aborting. Failed to wipe start of new LV.");
            }
            lvm.say("Wiping " + stale + " signature on " + name.path() + ".");
        }
    }

    private static String orFree(VolumeGroup group, String name) {
        return name.isEmpty()
                ? IntStream.iterate(0, next -> next + 1)
                        .mapToObj(number -> "lvol" + number)
                        .filter(free -> group.find(free).isEmpty())
                        .findFirst()
                        .orElseThrow()
                : name;
    }
}
