package xlsim.libxl.ops.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Storage;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.view.WrittenDisk;
import xlsim.libxl.ops.state.Libxl;

/** Which of the guests' disks other hosts have too. xl never asks: it sends a guest without its disks, and opens the same paths there. */
@OnlyInXlsim
public final class SharedDisks {
    private SharedDisks() {}

    /** The disks that dom0 serves to a guest for writing. */
    public static List<WrittenDisk> of(Libxl libxl, Domain domain) {
        var disks = new ArrayList<WrittenDisk>();
        for (Disk disk : libxl.host().config(domain).get(DomainConfig.DISKS)) {
            String path = Dom0Files.normalise(disk.get(Disk.PATH));
            if (disk.isWritable() && !path.isEmpty() && !disk.has(Disk.BACKEND_DOMNAME)) {
                disks.add(new WrittenDisk(libxl.names().display(domain.id()), path, backingOf(libxl, path)));
            }
        }
        return List.copyOf(disks);
    }

    /** Hosts that were told nothing about dom0 find everything, without saying so each time. */
    public static boolean isAnythingKnown(Libxl target, List<WrittenDisk> atSource) {
        return target.xen().dom0().inventory().hasAnything()
                || atSource.stream().anyMatch(disk -> !disk.backing().equals(Backing.UNKNOWN));
    }

    /** Holds the disks of a guest that has come from another host against those that it had there. */
    public static void review(Libxl libxl, Domain arrived, List<WrittenDisk> atSource) {
        for (WrittenDisk here : of(libxl, arrived)) {
            atSource.stream()
                    .filter(there -> there.path().equals(here.path()))
                    .findFirst()
                    .ifPresent(there -> {
                        Optional<Boolean> same = there.isSameAs(here);
                        if (same.isEmpty()) {
                            libxl.report(new Assumption.DiskShared(here.path()));
                        } else if (!same.get()) {
                            libxl.warn(new Warning.DiskNotShared(here.path(), there.backing(), here.backing()));
                        }
                    });
        }
    }

    /** What is no path, such as {@code rbd:pool/web}, names storage that QEMU or a script reaches over the network. */
    private static Backing backingOf(Libxl libxl, String path) {
        if (!path.startsWith("/")) {
            return path.contains(":") ? new Backing(Backing.Sharing.NETWORKED, path) : Backing.UNKNOWN;
        }
        Dom0Inventory inventory = libxl.xen().dom0().inventory();
        Storage storage = inventory.storage();
        if (storage.isEmpty()) {
            return Backing.UNKNOWN;
        }
        return storage.declaredFor(path)
                .or(() -> storage.declaredFor(inventory.files().realPath(path)))
                .orElseGet(
                        () -> libxl.dom0().isBlockDevice(path) ? ofDevice(inventory, path) : ofFile(inventory, path));
    }

    /** A volume that the capture does not show is what the others of its group are, if they agree. */
    private static Backing ofDevice(Dom0Inventory inventory, String path) {
        Dom0File file = inventory.files().find(path);
        Backing own = file == null ? null : inventory.storage().devices().get(file.device());
        if (own != null) {
            return own;
        }
        List<Backing> group = VolumeName.ofPath(path).stream()
                .flatMap(volume -> inventory.files().entriesOf("/dev/" + volume.group()).values().stream())
                .map(other -> inventory.storage().devices().get(other.device()))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return group.size() == 1 ? group.get(0) : Backing.UNKNOWN;
    }

    private static Backing ofFile(Dom0Inventory inventory, String path) {
        Activity.Mount mount =
                inventory.survey().activity().mountOf(inventory.files().realPath(path));
        return mount == null
                ? Backing.UNKNOWN
                : inventory.storage().mounts().getOrDefault(mount.point(), Backing.UNKNOWN);
    }
}
