package xlsim.cfg.capture.dom0;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Storage;

/** Works out which of dom0's disks and file systems other hosts may have too. */
final class StorageRecords {
    /** In sysfs, the disks of iSCSI, Fibre Channel and NVMe over fabrics, and the devices of DRBD, Ceph, NBD and AoE. */
    private static final Pattern NETWORKED_PLACE =
            Pattern.compile("/session\\d+/|/rport-|/nvme-fabrics/|/(drbd|rbd|nbd)\\d+$|/etherd!");

    /** Those of SATA, of NVMe on the PCI bus, of USB and of SD cards, and ZFS's volumes. A SAS or RAID controller may lead to either. */
    private static final Pattern LOCAL_PLACE =
            Pattern.compile("/ata\\d+/|/nvme/nvme\\d|/usb\\d+/|/mmc_host/|/(zd|ram|zram)\\d+$");

    private static final Pattern NETWORKED_SOURCE = Pattern.compile("^//|:/");
    private static final Set<String> CLUSTER_TYPES = Set.of("ocfs2", "gfs2", "gpfs");
    private static final Set<String> ONE_HOST_TYPES =
            Set.of("ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "jfs", "reiserfs", "vfat", "tmpfs");
    private static final int MAX_DEPTH = 16;

    private final Map<String, String> places = new HashMap<>();
    private final Map<String, String> ids = new HashMap<>();
    private final Map<String, String> types = new HashMap<>();

    /** Takes a record, and returns whether it is only for this reader. */
    boolean read(Fields record) {
        switch (record.word()) {
            case "disk-id" -> ids.put(record.get(1), record.get(2).strip());
            case "file-system" -> types.put(record.get(1), record.get(2));
            case "disk" -> {
                places.put(record.get(1), record.get(4));
                return false;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    Storage storage(Dom0Files files, Activity activity) {
        var byName = new HashMap<String, Activity.BlockDevice>();
        activity.disks().forEach(disk -> byName.put(disk.name(), disk));
        var known = new HashMap<String, Backing>();
        var devices = new HashMap<String, Backing>();
        activity.disks().forEach(disk -> devices.put(disk.device(), of(disk.name(), byName, known, 0)));
        var mounts = new HashMap<String, Backing>();
        for (Activity.Mount mount : activity.mounts()) {
            mounts.put(mount.point(), of(mount, devices.get(mount.deviceAmong(files))));
        }
        devices.values().removeIf(Backing.UNKNOWN::equals);
        mounts.values().removeIf(Backing.UNKNOWN::equals);
        return new Storage(devices, mounts, new TreeMap<>());
    }

    /** An ordinary file system is one host's even on a shared disk, as no second host may mount it. */
    private Backing of(Activity.Mount mount, @Nullable Backing device) {
        String type = types.getOrDefault(mount.device(), "");
        if (ONE_HOST_TYPES.contains(type)) {
            return Backing.LOCAL;
        }
        if (CLUSTER_TYPES.contains(type)) {
            return new Backing(Backing.Sharing.NETWORKED, device == null ? "" : device.identity());
        }
        if (NETWORKED_SOURCE.matcher(mount.source()).find()) {
            return new Backing(Backing.Sharing.NETWORKED, mount.source());
        }
        // The captures of an earlier xlsim have no types.
        return type.isEmpty() && device != null && device.sharing() != Backing.Sharing.NETWORKED
                ? Backing.LOCAL
                : Backing.UNKNOWN;
    }

    private Backing of(String name, Map<String, Activity.BlockDevice> byName, Map<String, Backing> known, int depth) {
        Activity.BlockDevice disk = byName.get(name);
        if (disk == null || depth > MAX_DEPTH) {
            return Backing.UNKNOWN;
        }
        Backing backing = known.get(name);
        if (backing == null) {
            backing = of(
                    disk,
                    disk.parts().stream()
                            .map(part -> of(part, byName, known, depth + 1))
                            .toList());
            known.put(name, backing);
        }
        return backing;
    }

    /** DRBD is networked although it is made of local disks. Any other device is what its parts are. */
    private Backing of(Activity.BlockDevice disk, List<Backing> parts) {
        String place = places.getOrDefault(disk.name(), "");
        if (NETWORKED_PLACE.matcher(place).find()
                && (parts.isEmpty() || disk.name().startsWith("drbd"))) {
            return new Backing(Backing.Sharing.NETWORKED, ids.getOrDefault(disk.name(), ""));
        }
        if (LOCAL_PLACE.matcher(place).find() || parts.contains(Backing.LOCAL)) {
            return Backing.LOCAL;
        }
        if (parts.isEmpty()) {
            return new Backing(Backing.Sharing.UNKNOWN, ids.getOrDefault(disk.name(), ""));
        }
        boolean networked = parts.stream().allMatch(part -> part.sharing() == Backing.Sharing.NETWORKED);
        List<String> identities =
                parts.stream().map(Backing::identity).distinct().sorted().toList();
        return new Backing(
                networked ? Backing.Sharing.NETWORKED : Backing.Sharing.UNKNOWN,
                identities.contains("") ? "" : String.join(" and ", identities));
    }
}
