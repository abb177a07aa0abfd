package xlsim.cli.sandbox.tools.lvm;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;

/** {@code lvdisplay}, {@code vgdisplay}, {@code lvscan} and {@code vgscan}. */
final class Displays {
    private static final String OPTIONS = Reports.OPTIONS + " -C,--columns -c,--colon -m,--maps -s,--short";
    private static final long SECTOR_BYTES = 512;

    private Displays() {}

    static void volumes(ToolCall call) {
        var lvm = new LvmCall(call, OPTIONS);
        if (lvm.options().has("--columns")) {
            Reports.volumes(lvm);
            return;
        }
        lvm.refuse("--maps", "--select");
        for (LvmFields.Row row : Reports.volumeRows(lvm)) {
            LogicalVolume volume = requireNonNull(row.volume());
            VolumeGroup group = row.group();
            if (lvm.options().has("--colon")) {
                call.out()
                        .line(colons(
                                group.nameOf(volume).path(),
                                group.name(),
                                volume.writable() ? 3 : 1,
                                volume.active() ? 1 : 0,
                                -1,
                                row.isOpen() ? 1 : 0,
                                group.bytesOf(volume) / SECTOR_BYTES,
                                volume.extents(),
                                -1,
                                0,
                                -1,
                                volume.active() ? 254 : -1,
                                volume.active() ? volume.minor() : -1));
            } else {
                describe(lvm, group, volume, row.isOpen());
            }
        }
        lvm.end();
    }

    static void groups(ToolCall call) {
        var lvm = new LvmCall(call, OPTIONS);
        if (lvm.options().has("--columns")) {
            Reports.volumeGroups(lvm);
            return;
        }
        lvm.refuse("--short", "--select");
        for (VolumeGroup group : Reports.groups(lvm)) {
            long open = lvm.look(storage -> group.volumes().stream()
                    .filter(volume -> storage.holderOf(group, volume).isPresent())
                    .count());
            int devices = LvmFields.devicesOf(group).size();
            long used = group.extents() - group.freeExtents();
            if (lvm.options().has("--colon")) {
                call.out()
                        .line(colons(
                                group.name(),
                                "r/w",
                                772,
                                -1,
                                0,
                                group.volumes().size(),
                                open,
                                -1,
                                0,
                                devices,
                                devices,
                                group.extents() * group.extentBytes() / 1024,
                                group.extentBytes() / 1024,
                                group.extents(),
                                used,
                                group.freeExtents(),
                                LvmFields.uuid(group.name())));
                continue;
            }
            call.out().line("  --- Volume group ---");
            print(
                    lvm,
                    22,
                    "VG Name",
                    group.name(),
                    "System ID",
                    "",
                    "Format",
                    "lvm2",
                    "Metadata Areas",
                    devices,
                    "Metadata Sequence No",
                    1 + group.volumes().size(),
                    "VG Access",
                    "read/write",
                    "VG Status",
                    "resizable",
                    "MAX LV",
                    0,
                    "Cur LV",
                    group.volumes().size(),
                    "Open LV",
                    open,
                    "Max PV",
                    0,
                    "Cur PV",
                    devices,
                    "Act PV",
                    devices);
            print(
                    lvm,
                    22,
                    "VG Size",
                    size(lvm, group, group.extents()),
                    "PE Size",
                    size(lvm, group, 1),
                    "Total PE",
                    group.extents(),
                    "Alloc PE / Size",
                    used + " / " + size(lvm, group, used),
                    "Free  PE / Size",
                    group.freeExtents() + " / " + size(lvm, group, group.freeExtents()),
                    "VG UUID",
                    LvmFields.uuid(group.name()));
            call.out().line("   ");
        }
        lvm.end();
    }

    static void scanVolumes(ToolCall call) {
        var lvm = new LvmCall(call, "-a,--all");
        for (LvmFields.Row row : Reports.volumeRows(lvm)) {
            LogicalVolume volume = requireNonNull(row.volume());
            String role = row.group().snapshotsOf(volume.name()).isEmpty() ? "        " : "Original";
            call.out()
                    .line("  " + (volume.active() ? "ACTIVE   " : "inactive ")
                            + (volume.kind() == LogicalVolume.Kind.SNAPSHOT ? "Snapshot" : role) + " '"
                            + row.group().nameOf(volume).path() + "' [" + size(lvm, row.group(), volume.extents())
                            + "] inherit");
        }
    }

    static void scanGroups(ToolCall call) {
        var lvm = new LvmCall(call, "--mknodes --cache");
        Reports.groups(lvm)
                .forEach(group -> lvm.say("Found volume group \"" + group.name() + "\" using metadata type lvm2"));
    }

    private static void describe(LvmCall lvm, VolumeGroup group, LogicalVolume volume, boolean isOpen) {
        boolean isSnapshot = volume.kind() == LogicalVolume.Kind.SNAPSHOT;
        long extents = group.bytesOf(volume) / group.extentBytes();
        lvm.call().out().line("  --- Logical volume ---");
        print(
                lvm,
                23,
                "LV Path",
                group.nameOf(volume).path(),
                "LV Name",
                volume.name(),
                "VG Name",
                group.name(),
                "LV UUID",
                LvmFields.uuid(group.name() + volume.minor()),
                "LV Write Access",
                volume.writable() ? "read/write" : "read only");
        if (isSnapshot || !group.snapshotsOf(volume.name()).isEmpty()) {
            print(
                    lvm,
                    23,
                    "LV snapshot status",
                    isSnapshot ? "active destination for " + volume.origin() : "source of");
            group.snapshotsOf(volume.name()).forEach(snapshot -> print(lvm, 23, "", snapshot.name() + " [active]"));
        }
        print(lvm, 23, "LV Status", volume.active() ? "available" : "NOT available");
        if (volume.active()) {
            print(lvm, 23, "# open", isOpen ? 1 : 0);
        }
        print(lvm, 23, "LV Size", size(lvm, group, extents), "Current LE", extents);
        if (isSnapshot) {
            print(
                    lvm,
                    23,
                    "COW-table size",
                    size(lvm, group, volume.extents()),
                    "COW-table LE",
                    volume.extents(),
                    "Allocated to snapshot",
                    "0.00%",
                    "Snapshot chunk size",
                    "4.00 KiB");
        }
        print(lvm, 23, "Segments", 1, "Allocation", "inherit", "Read ahead sectors", "auto");
        if (volume.active()) {
            print(lvm, 23, "- currently set to", 256, "Block device", "254:" + volume.minor());
        }
        lvm.call().out().line("   ");
    }

    /** The units are spelt out, as in 12.00 MiB. */
    private static String size(LvmCall lvm, VolumeGroup group, long extents) {
        long bytes = extents * group.extentBytes();
        if (!lvm.options().has("--units") || bytes == 0) {
            return LvmSize.inWords(bytes);
        }
        return Pattern.compile("[a-zA-Z]$")
                .matcher(Reports.size(lvm, bytes))
                .replaceAll(unit -> " "
                        + Map.of("B", "B", "S", "Se")
                                .getOrDefault(
                                        unit.group(),
                                        unit.group().toUpperCase(Locale.ROOT)
                                                + (Character.isUpperCase(
                                                                unit.group().charAt(0))
                                                        ? "B"
                                                        : "iB")));
    }

    /** Prints lines, whose labels and values take turns. */
    private static void print(LvmCall lvm, int width, Object... fields) {
        for (int i = 0; i < fields.length; i += 2) {
            lvm.call()
                    .out()
                    .line("  " + fields[i]
                            + " ".repeat(width - fields[i].toString().length()) + fields[i + 1]);
        }
    }

    private static String colons(Object... fields) {
        return Stream.of(fields).map(String::valueOf).collect(Collectors.joining(":", "  ", ""));
    }
}
