package xlsim.cli.sandbox.tools.lvm;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.api.failure.ProvisionFailure;

/** LVM's commands that make, change and remove a group. */
final class GroupCommands {
    private GroupCommands() {}

    /** vgcreate makes its own physical volumes, so there is nothing to keep of one. */
    static void createPhysical(ToolCall call) {
        var lvm = new LvmCall(call, "-f,--force -Z,--zero= --dataalignment= --metadatasize= -M,--metadatatype=");
        lvm.forEach(lvm.operands(), device -> {
            lvm.change(storage -> storage.requireFreeDevice(device));
            lvm.say("Physical volume \"" + device + "\" successfully created.");
        });
        lvm.end();
    }

    static void create(ToolCall call) {
        var lvm = new LvmCall(
                call, "-s,--physicalextentsize= -f,--force -Z,--zero= --addtag= --alloc= -M,--metadatatype=");
        List<String> operands = lvm.operands();
        if (operands.size() < 2) {
            throw lvm.noSuchSyntax();
        }
        String name = operands.get(0).replaceFirst("^/dev/", "");
        long extentBytes =
                lvm.bytes("--physicalextentsize").map(LvmSize::amount).orElse(VolumeGroup.USUAL_EXTENT_BYTES);
        if (!VolumeName.isGroupName(name) || extentBytes == 0) {
            throw lvm.misused(
                    extentBytes == 0
                            ? "Physical extent size may not be zero."
                            : "Volume group name \"" + name + "\" has invalid characters.");
        }
        var devices = new LinkedHashMap<String, Long>();
        for (String device : operands.subList(1, operands.size())) {
            String file = lvm.look(storage ->
                    storage.loops().get(device) == null ? "" : storage.loops().get(device));
            devices.put(
                    device,
                    file.isEmpty() ? StorageApi.ASSUMED_DEVICE_BYTES : call.onFiles(() -> Files.size(Path.of(file))));
            if (file.isEmpty()) {
                call.out()
                        .hint("the size of " + device + " is not known, and is taken to be "
                                + LvmSize.inWords(StorageApi.ASSUMED_DEVICE_BYTES));
            }
        }
        lvm.change(storage -> storage.createGroup(name, devices, extentBytes));
        lvm.say("Volume group \"" + name + "\" successfully created");
    }

    static void remove(ToolCall call) {
        var lvm = new LvmCall(call, "-f,--force");
        lvm.forEach(lvm.operands(), operand -> {
            VolumeGroup group =
                    lvm.look(storage -> storage.group(LvmCall.nameOf(operand).group()));
            if (!group.volumes().isEmpty()
                    && !lvm.options().has("--force")
                    && !lvm.confirms("Do you really want to remove volume group \"" + group.name() + "\" containing "
                            + group.volumes().size() + " logical volumes?")) {
                lvm.complain("Volume group \"" + group.name() + "\" not removed");
            } else {
                lvm.change(storage ->
                        storage.removeGroup(group.name()).forEach(volume -> lvm.say(VolumeCommands.removed(volume))));
                lvm.say("Volume group \"" + group.name() + "\" successfully removed");
            }
        });
        lvm.end();
    }

    static void change(ToolCall call) {
        var lvm = new LvmCall(
                call, "-a,--activate,--available= --refresh -K,--ignoreactivationskip --sysinit -f,--force");
        if (!lvm.options().has("--activate", "--refresh")) {
            throw lvm.noSuchSyntax();
        }
        lvm.forEach(Reports.groups(lvm), group -> {
            List<ProvisionFailure> holders = lvm.look(storage -> group.volumes().stream()
                    .flatMap(volume -> storage.holderOf(group, volume).stream())
                    .toList());
            if (!holders.isEmpty()
                    && lvm.options()
                            .value("--activate")
                            .filter(value -> value.endsWith("n"))
                            .isPresent()) {
                holders.forEach(lvm::report);
                lvm.complain("Can't deactivate volume group \"" + group.name() + "\" with " + holders.size()
                        + " open logical volume(s)");
            } else if (lvm.options().has("--activate")) {
                group.volumes().forEach(volume -> VolumeCommands.activate(lvm, group.nameOf(volume)));
                lvm.say(lvm.look(storage -> storage.group(group.name()).volumes().stream()
                                .filter(LogicalVolume::active)
                                .count())
                        + " logical volume(s) in volume group \"" + group.name() + "\" now active");
            }
        });
        lvm.end();
    }
}
