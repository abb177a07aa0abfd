package xlsim.cli.sandbox.tools.lvm;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Utf8;

/** The fields that LVM's reports can show. */
final class LvmFields {
    /**
     * One line of a report.
     *
     * @param volume null in a report of groups or of physical volumes
     * @param device the physical volume's, or the group's first
     */
    record Row(VolumeGroup group, @Nullable LogicalVolume volume, boolean isOpen, String device) {}

    enum Type {
        TEXT,
        NUMBER,
        BYTES
    }

    /**
     * One column.
     *
     * @param width the least that it has
     */
    record Column(String name, String heading, int width, Type type, Function<Row, Object> value) {}

    private static final List<Column> ALL = List.of(
            ofVolume("lv_name", "LV", 4, Type.TEXT, (row, volume) -> volume.name()),
            ofVolume("lv_full_name", "LV", 4, Type.TEXT, (row, volume) -> row.group()
                    .nameOf(volume)),
            ofVolume(
                    "lv_path",
                    "Path",
                    0,
                    Type.TEXT,
                    (row, volume) -> volume.kind() == LogicalVolume.Kind.THIN_POOL
                            ? ""
                            : row.group().nameOf(volume).path()),
            ofVolume("lv_dm_path", "DMPath", 0, Type.TEXT, (row, volume) -> row.group()
                    .nameOf(volume)
                    .mapperPath()),
            ofVolume(
                    "lv_uuid",
                    "LV UUID",
                    0,
                    Type.TEXT,
                    (row, volume) -> uuid(row.group().name() + volume.minor())),
            ofVolume("lv_attr", "Attr", 0, Type.TEXT, LvmFields::attributes),
            ofVolume(
                    "lv_size",
                    "LSize",
                    0,
                    Type.BYTES,
                    (row, volume) -> volume.extents() * row.group().extentBytes()),
            ofVolume("lv_active", "Active", 0, Type.TEXT, (row, volume) -> volume.active() ? "active" : ""),
            ofVolume("lv_device_open", "DevOpen", 10, Type.NUMBER, LvmFields::openness),
            ofVolume(
                    "lv_permissions",
                    "LPerms",
                    0,
                    Type.TEXT,
                    (row, volume) -> volume.writable() ? "writeable" : "read-only"),
            ofVolume("lv_kernel_major", "KMaj", 0, Type.NUMBER, (row, volume) -> volume.active() ? 254 : -1),
            ofVolume("lv_kernel_minor", "KMin", 0, Type.NUMBER, (row, volume) -> volume.active() ? volume.minor() : -1),
            ofVolume("lv_tags", "LV Tags", 0, Type.TEXT, (row, volume) -> String.join(",", volume.tags())),
            ofVolume("origin", "Origin", 0, Type.TEXT, (row, volume) -> volume.origin()),
            ofVolume("pool_lv", "Pool", 0, Type.TEXT, (row, volume) -> volume.pool()),
            ofVolume(
                    "segtype",
                    "Type",
                    0,
                    Type.TEXT,
                    (row, volume) ->
                            volume.kind() == LogicalVolume.Kind.SNAPSHOT ? "linear" : Choice.hyphenated(volume.kind())),
            ofVolume(
                    "data_percent",
                    "Data%",
                    6,
                    Type.TEXT,
                    (row, volume) -> volume.active() && volume.kind() != LogicalVolume.Kind.LINEAR ? "0.00" : ""),
            ofVolume(
                    "snap_percent",
                    "Snap%",
                    6,
                    Type.TEXT,
                    (row, volume) -> volume.active() && volume.kind() == LogicalVolume.Kind.SNAPSHOT ? "0.00" : ""),
            ofVolume(
                    "metadata_percent",
                    "Meta%",
                    6,
                    Type.TEXT,
                    (row, volume) -> volume.active() && volume.kind() == LogicalVolume.Kind.THIN_POOL ? "0.00" : ""),
            ofVolume("move_pv", "Move", 0, Type.TEXT, (row, volume) -> ""),
            ofVolume("mirror_log", "Log", 0, Type.TEXT, (row, volume) -> ""),
            ofVolume("copy_percent", "Cpy%Sync", 0, Type.TEXT, (row, volume) -> ""),
            ofVolume("convert_lv", "Convert", 0, Type.TEXT, (row, volume) -> ""),
            ofGroup("vg_name", "VG", Type.TEXT, VolumeGroup::name),
            ofGroup("vg_uuid", "VG UUID", Type.TEXT, group -> uuid(group.name())),
            ofGroup("vg_attr", "Attr", Type.TEXT, group -> "wz--n-"),
            ofGroup("vg_size", "VSize", Type.BYTES, group -> group.extents() * group.extentBytes()),
            ofGroup("vg_free", "VFree", Type.BYTES, group -> group.freeExtents() * group.extentBytes()),
            ofGroup("vg_extent_size", "Ext", Type.BYTES, VolumeGroup::extentBytes),
            ofGroup("vg_extent_count", "#Ext", Type.NUMBER, VolumeGroup::extents),
            ofGroup("vg_free_count", "Free", Type.NUMBER, VolumeGroup::freeExtents),
            ofGroup("vg_tags", "VG Tags", Type.TEXT, group -> ""),
            ofGroup("pv_count", "#PV", Type.NUMBER, group -> devicesOf(group).size()),
            ofGroup("lv_count", "#LV", Type.NUMBER, group -> group.volumes().size()),
            ofGroup("snap_count", "#SN", Type.NUMBER, group -> group.volumes().stream()
                    .filter(volume -> volume.kind() == LogicalVolume.Kind.SNAPSHOT)
                    .count()),
            new Column("pv_name", "PV", 10, Type.TEXT, Row::device),
            ofGroup("pv_fmt", "Fmt", Type.TEXT, group -> "lvm2"),
            ofGroup("pv_attr", "Attr", Type.TEXT, group -> "a--"),
            ofGroup(
                    "pv_size",
                    "PSize",
                    Type.BYTES,
                    group -> group.extents() / devicesOf(group).size() * group.extentBytes()),
            ofGroup(
                    "pv_free",
                    "PFree",
                    Type.BYTES,
                    group -> group.freeExtents() / devicesOf(group).size() * group.extentBytes()));

    private LvmFields() {}

    /** The column of a name, which may lack the prefix of its report, such as {@code lv_}. */
    static Optional<Column> named(String prefix, String name) {
        String plain = name.strip().toLowerCase(Locale.ROOT);
        return Stream.of(plain, prefix + plain)
                .flatMap(wanted -> ALL.stream()
                        .filter(column -> column.name().equals(wanted)
                                || column.name().replace("_", "").equals(wanted)))
                .findFirst();
    }

    /** A group that was assumed is on a device that nobody has named. */
    static List<String> devicesOf(VolumeGroup group) {
        return group.devices().isEmpty() ? List.of("[unknown]") : group.devices();
    }

    /** Whether it is a thin snapshot that has not been asked to be active. */
    static boolean isSkipped(LogicalVolume volume) {
        return volume.kind() == LogicalVolume.Kind.THIN && !volume.origin().isEmpty() && !volume.active();
    }

    /** Something that looks like one of LVM's ids, and is the same each time. */
    static String uuid(String seed) {
        return UUID.nameUUIDFromBytes(Utf8.encode(seed))
                .toString()
                .replace("-", "")
                .replaceFirst("(.{6})(.{4})(.{4})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-$5-$6-");
    }

    private static String attributes(Row row, LogicalVolume volume) {
        boolean isOrigin = !row.group().snapshotsOf(volume.name()).isEmpty();
        boolean hasThin = row.group().volumes().stream()
                .anyMatch(each -> each.active() && each.pool().equals(volume.name()));
        String kindAndTarget =
                switch (volume.kind()) {
                    case LINEAR -> isOrigin ? "os-" : "---";
                    case SNAPSHOT -> "ss-";
                    case THIN_POOL -> "ttz";
                    case THIN -> "Vtz";
                };
        return kindAndTarget.charAt(0)
                + (volume.writable() ? "wi-" : "ri-")
                + (volume.active() ? "a" : "-")
                + (row.isOpen() || hasThin ? "o" : "-")
                + kindAndTarget.substring(1)
                + (isSkipped(volume) ? "-k" : "--");
    }

    private static String openness(Row row, LogicalVolume volume) {
        if (!volume.active()) {
            return "unknown";
        }
        return row.isOpen() ? "open" : "";
    }

    private static Column ofVolume(
            String name, String heading, int width, Type type, BiFunction<Row, LogicalVolume, Object> value) {
        return new Column(
                name, heading, width, type, row -> row.volume() == null ? "" : value.apply(row, row.volume()));
    }

    private static Column ofGroup(String name, String heading, Type type, Function<VolumeGroup, Object> value) {
        return new Column(name, heading, 0, type, row -> value.apply(row.group()));
    }
}
