package xlsim.libxl.ops.provision;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.ops.device.Xenbus;
import xlsim.libxl.ops.state.Libxl;

/** Who has a volume open: a guest, or a file system of dom0's. */
final class Holders {
    private static final String NUMBER = "physical-device";

    /** A disk that dom0 serves to a guest. */
    record GuestDisk(Domain guest, String path, Xenbus.Entry entry) {
        /** The device that its backend has opened, as the hot-plug script writes it; null if QEMU serves it. */
        @Nullable
        String number() {
            return entry.backendValue(NUMBER);
        }
    }

    private final Libxl libxl;
    private final VolumeGroups groups;

    Holders(Libxl libxl) {
        this.libxl = libxl;
        groups = new VolumeGroups(libxl);
    }

    static List<GuestDisk> disks(Libxl libxl) {
        var disks = new ArrayList<GuestDisk>();
        for (Domain guest : libxl.xen().domains()) {
            for (Xenbus.Entry entry : Xenbus.list(libxl.xenstore(), guest.id(), "vbd")) {
                // For a disk that QEMU serves, the format comes first.
                String path =
                        requireNonNullElse(entry.backendValue("params"), "").replaceFirst("^\\w+:", "");
                if (entry.isInDom0() && path.startsWith("/")) {
                    disks.add(new GuestDisk(guest, path, entry));
                }
            }
        }
        return disks;
    }

    /** Why a volume cannot be taken away, if it cannot. */
    Optional<ProvisionFailure> of(VolumeGroup group, LogicalVolume volume) {
        VolumeName name = group.nameOf(volume);
        if (!volume.hasDevice()) {
            return Optional.empty();
        }
        return mountOf(name, volume)
                .map(mount -> new ProvisionFailure(ProvisionFailure.Cause.MOUNTED, name.toString(), mount.point()))
                .or(() -> guestsOf(group, volume).stream()
                        .findFirst()
                        .map(disk -> new ProvisionFailure(
                                ProvisionFailure.Cause.HELD_BY_GUEST,
                                name.toString(),
                                libxl.names().display(disk.guest().id()))));
    }

    Optional<Activity.Mount> mountOf(VolumeName name, LogicalVolume volume) {
        String number = groups.numberOf(name, volume);
        return libxl.dom0().activity().mounts().stream()
                .filter(mount -> VolumeName.ofPath(mount.source()).equals(Optional.of(name))
                        || (libxl.dom0().has(name.path())
                                && libxl.dom0().graph().deviceOf(mount).equals(number)))
                .findFirst();
    }

    /** Has the guests of a volume hold it by its number, so that they still do when it has another name. */
    void pin(VolumeGroup group, LogicalVolume volume) {
        guestsOf(group, volume).stream().filter(disk -> disk.number() != null).forEach(disk -> disk.entry()
                .setBackendValue(NUMBER, hexNumber(group, volume)));
    }

    /** A guest that opened it before the host knew its number has one that was made up. */
    private List<GuestDisk> guestsOf(VolumeGroup group, LogicalVolume volume) {
        Set<String> known =
                group.volumes().stream().map(each -> hexNumber(group, each)).collect(Collectors.toSet());
        return disks(libxl).stream()
                .filter(disk -> known.contains(disk.number())
                        ? hexNumber(group, volume).equals(disk.number())
                        : names(disk.path(), group.nameOf(volume)))
                .toList();
    }

    private boolean names(String path, VolumeName name) {
        return VolumeName.ofPath(path).equals(Optional.of(name)) || libxl.dom0().isSame(path, name.path());
    }

    private String hexNumber(VolumeGroup group, LogicalVolume volume) {
        return Xenbus.hexNumber(groups.numberOf(group.nameOf(volume), volume));
    }
}
