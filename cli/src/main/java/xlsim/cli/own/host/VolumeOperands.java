package xlsim.cli.own.host;

import java.util.TreeMap;
import xlsim.cli.command.Exit;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.util.tree.Dict;

/** Volume groups and volumes as {@code xl host-dom0} takes and shows them. */
final class VolumeOperands {
    private VolumeOperands() {}

    /** Takes an operand such as vg0:500G. */
    static void addGroup(StorageApi storage, String operand) {
        String name = operand.replaceFirst("^/dev/", "").replaceFirst(":[^:]*$", "");
        if (!VolumeName.isGroupName(name) || !operand.contains(":")) {
            throw Exit.unusable(
                    "a volume group is given as NAME:SIZE, such as vg0:500G, and \"" + operand + "\" is not");
        }
        storage.declareGroup(name, bytesOf(operand));
    }

    /** Takes an operand such as vg0/web:20G. */
    static void addVolume(StorageApi storage, String operand) {
        VolumeName name = VolumeName.ofPath(
                        "/dev/" + operand.replaceFirst("^/dev/", "").replaceFirst(":[^:]*$", ""))
                .filter(any -> operand.contains(":"))
                .orElseThrow(() -> Exit.unusable(
                        "a volume is given as GROUP/NAME:SIZE, such as vg0/web:20G, and \"" + operand + "\" is not"));
        storage.declareVolume(name, bytesOf(operand));
    }

    /** An inventory without the groups whose directories are at or under a path. */
    static Dom0Inventory forget(Dom0Inventory known, String path) {
        var groups = new TreeMap<>(known.provisioning().groups());
        boolean isAll = path.equals("/") || path.equals("/dev");
        groups.keySet().removeIf(name -> isAll || path.equals("/dev/" + name));
        return known.withProvisioning(new Provisioning(
                groups,
                known.provisioning().allGroups()
                        && groups.equals(known.provisioning().groups())
                        && !isAll,
                known.provisioning().links()));
    }

    static String describe(VolumeGroup group) {
        return group.name() + ": " + Text.count(group.volumes().size(), "volume") + ", "
                + Text.bytes(group.freeExtents() * group.extentBytes()) + " free"
                + (group.assumed() ? " (assumed)" : "");
    }

    static Dict toJson(VolumeGroup group) {
        return new Dict()
                .put("name", group.name())
                .put("assumed", group.assumed())
                .put("size_bytes", group.extents() * group.extentBytes())
                .put("free_bytes", group.freeExtents() * group.extentBytes())
                .put(
                        "volumes",
                        group.volumes().stream()
                                .map(volume -> new Dict()
                                        .put("name", volume.name())
                                        .put("size_bytes", volume.extents() * group.extentBytes())
                                        .put("active", volume.active())
                                        .put("origin", volume.origin().isEmpty() ? null : volume.origin()))
                                .toList());
    }

    private static long bytesOf(String operand) {
        long pages = OwnArguments.pages("the size", operand.substring(operand.lastIndexOf(':') + 1));
        if (pages == 0) {
            throw Exit.unusable("the size in \"" + operand + "\" is zero");
        }
        return pages << Pages.SHIFT;
    }
}
