package xlsim.cfg.capture.dom0;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import xlsim.cfg.syntax.Tokens;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;

/** The records about LVM's groups and volumes. */
final class VolumeRecords {
    private final List<Fields> groups = new ArrayList<>();
    private final Map<String, List<Fields>> volumes = new HashMap<>();
    private final Map<String, List<String>> devices = new HashMap<>();
    private boolean all;

    /** Takes a record, and returns whether it is one of these. */
    boolean read(Fields record) {
        switch (record.word()) {
            case "all-volume-groups" -> all = true;
            case "volume-group" -> {
                if (!VolumeName.isValid(record.get(1))
                        || record.number(2) <= 0
                        || record.number(4) > record.number(3)) {
                    throw new IllegalArgumentException("it is no volume group");
                }
                groups.add(record);
            }
            case "physical-volume" ->
                devices.computeIfAbsent(record.get(1), name -> new ArrayList<>())
                        .add(record.get(2));
            case "volume" -> {
                if (!VolumeName.isValid(record.get(2))
                        || record.get(3).length() < 2
                        || record.number(4) < 0
                        || record.from(5).size() < 3) {
                    throw new IllegalArgumentException("it is no logical volume");
                }
                volumes.computeIfAbsent(record.get(1), name -> new ArrayList<>())
                        .add(record);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    Provisioning provisioning(Dom0Files files, Activity activity) {
        var found = new TreeMap<String, VolumeGroup>();
        for (Fields record : groups) {
            String name = record.get(1);
            VolumeGroup empty = VolumeGroup.of(
                    name, devices.getOrDefault(name, List.of()), record.number(2), record.number(3), false);
            VolumeGroup group = empty.withVolumes(volumes.getOrDefault(name, List.of()).stream()
                    .map(volume -> volume(empty, volume, files, activity))
                    .toList());
            found.put(name, group.withExtents(group.extents(), Math.max(0, group.freeExtents() - record.number(4))));
        }
        return new Provisioning(found, all, new TreeMap<>());
    }

    /** The fields are the group, the name, lv_attr, the bytes, the origin, the pool and the tags. */
    private static LogicalVolume volume(VolumeGroup group, Fields record, Dom0Files files, Activity activity) {
        String path = new VolumeName(group.name(), record.get(2)).path();
        Dom0File file = files.find(path);
        LogicalVolume.Kind kind =
                switch (record.get(3).charAt(0)) {
                    case 's', 'S' -> LogicalVolume.Kind.SNAPSHOT;
                    case 't' -> LogicalVolume.Kind.THIN_POOL;
                    case 'V' -> LogicalVolume.Kind.THIN;
                    default -> LogicalVolume.Kind.LINEAR;
                };
        return new LogicalVolume(
                record.get(2),
                kind,
                group.extentsFor(record.number(4)),
                record.get(5),
                record.get(6),
                -1,
                !activity.inactiveVolumes().contains(path),
                record.get(3).charAt(1) == 'w',
                file != null && file.content() == FileContent.Plain.ZEROS ? LogicalVolume.BLANK : LogicalVolume.UNKNOWN,
                Tokens.split(record.get(7), ","));
    }
}
