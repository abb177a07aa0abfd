package xlsim.libxl.ops.provision;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.ops.state.Libxl;

/** Dom0's mounts and loop devices. Nothing keeps dom0 from mounting or formatting what a guest has open. */
public final class Mounts {
    private static final String LOOP = "/dev/loop";

    private final Libxl libxl;
    private final VolumeGroups groups;

    public Mounts(Libxl libxl) {
        this.libxl = libxl;
        groups = new VolumeGroups(libxl);
    }

    /** The volume whose device a path is, if it is one. */
    public Optional<VolumeName> volumeAt(String path) {
        return groups.all().values().stream()
                .flatMap(group -> group.volumes().stream()
                        .filter(volume -> volume.hasDevice()
                                && (path.equals(volume.node())
                                        || VolumeName.ofPath(path).equals(Optional.of(group.nameOf(volume)))))
                        .map(group::nameOf))
                .findFirst();
    }

    /** Refuses a device or an image that cannot be given a new file system. */
    public void requireFormattable(String path) {
        Optional<VolumeName> name = volumeAt(path);
        requireDevice(path);
        Optional<Activity.Mount> mount = name.isPresent()
                ? new Holders(libxl).mountOf(name.get(), new Lvm(libxl).get(name.get()))
                : activity().mounts().stream()
                        .filter(each -> each.source().equals(path))
                        .findFirst();
        if (mount.isPresent()) {
            throw new ProvisionException(
                    ProvisionFailure.Cause.MOUNTED, path, mount.get().point());
        }
        if (name.isPresent() && !new Lvm(libxl).get(name.get()).writable()) {
            throw new ProvisionException(ProvisionFailure.Cause.READ_ONLY, path);
        }
    }

    /**
     * Mounts a device, an image or a share, and returns the source as the kernel lists it.
     *
     * @param fileSystem what it holds, in the terms of {@link LogicalVolume#fileSystem}
     */
    public String mount(String source, String fileSystem, String point, boolean readOnly) {
        requireDevice(source);
        Optional<VolumeName> name = volumeAt(source);
        String listed = name.map(VolumeName::mapperPath).orElse(source);
        if (fileSystem.equals(LogicalVolume.BLANK) || fileSystem.equals("swap")) {
            throw new ProvisionException(ProvisionFailure.Cause.NO_FILE_SYSTEM, listed, fileSystem);
        }
        if (listed.contains("/")
                && activity().mounts().stream()
                        .anyMatch(mount ->
                                mount.point().equals(point) && mount.source().equals(listed))) {
            throw new ProvisionException(ProvisionFailure.Cause.MOUNTED, listed, point);
        }
        name.ifPresent(volume -> groups.noteDevice(volume, new Lvm(libxl).get(volume)));
        String number = name.map(volume -> groups.numberOf(volume, new Lvm(libxl).get(volume)))
                .orElse("0:0");
        set(
                Stream.concat(
                                activity().mounts().stream(),
                                Stream.of(new Activity.Mount(point, listed, number, readOnly, false, -1)))
                        .toList(),
                activity().disks());
        return listed;
    }

    /** The last mount at a point, or of a source. */
    public Activity.Mount find(String pointOrSource) {
        String source = volumeAt(pointOrSource).map(VolumeName::mapperPath).orElse(pointOrSource);
        return activity().mounts().stream()
                .filter(mount ->
                        mount.point().equals(pointOrSource) || mount.source().equals(source))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new ProvisionException(ProvisionFailure.Cause.NOT_MOUNTED, pointOrSource));
    }

    /**
     * Takes a mount away.
     *
     * @param withThoseUnder whether the mounts under it go too, rather than keep it busy
     */
    public void unmount(Activity.Mount mount, boolean withThoseUnder) {
        var left = new ArrayList<>(activity().mounts());
        int place = left.lastIndexOf(mount);
        left.remove(place);
        // An earlier one is only hidden by it.
        List<Activity.Mount> under = left.stream()
                .skip(place)
                .filter(each -> each.point().startsWith(mount.point().replaceFirst("/?$", "/")))
                .toList();
        if (mount.point().equals("/") || (!under.isEmpty() && !withThoseUnder)) {
            throw new ProvisionException(
                    ProvisionFailure.Cause.MOUNT_IS_BUSY,
                    mount.point(),
                    under.isEmpty() ? "" : under.get(0).point());
        }
        left.removeAll(under);
        set(left, activity().disks());
    }

    /** The file behind each loop device, by the device's path. */
    public SortedMap<String, String> loops() {
        var loops = new TreeMap<String, String>();
        activity().disks().stream()
                .filter(disk -> !disk.file().isEmpty())
                .forEach(disk -> loops.put("/dev/" + disk.name(), disk.file()));
        return Collections.unmodifiableSortedMap(loops);
    }

    public String firstFreeLoop() {
        return IntStream.iterate(0, next -> next + 1)
                .mapToObj(number -> LOOP + number)
                .filter(path -> !loops().containsKey(path))
                .findFirst()
                .orElseThrow();
    }

    /** Puts a file behind a device such as /dev/loop0. */
    public void attach(String device, String file, boolean readOnly) {
        if (loops().containsKey(device)) {
            throw new ProvisionException(ProvisionFailure.Cause.LOOP_IS_BUSY, device);
        }
        String number = "7:" + device.substring(LOOP.length());
        set(
                activity().mounts(),
                Stream.concat(
                                activity().disks().stream(),
                                Stream.of(new Activity.BlockDevice(
                                        device.substring("/dev/".length()), number, readOnly, null, file, List.of())))
                        .toList());
        Dom0Inventory known = libxl.xen().dom0().inventory();
        libxl.xen()
                .dom0()
                .setInventory(known.withFiles(
                        known.files().with(device, new Dom0File(Dom0File.Kind.BLOCK_DEVICE, true, false, number))));
    }

    public void detach(String device) {
        if (!loops().containsKey(device)) {
            throw new ProvisionException(ProvisionFailure.Cause.LOOP_IS_FREE, device);
        }
        set(
                activity().mounts(),
                activity().disks().stream()
                        .filter(disk -> !device.equals("/dev/" + disk.name()))
                        .toList());
    }

    /** A path in a group that is known is a device only if the group has that volume. */
    public boolean hasDevice(String path) {
        return volumeAt(path).isPresent()
                || !(libxl.dom0().lacks(path)
                        || VolumeName.ofPath(path)
                                .filter(name -> groups.all().containsKey(name.group()))
                                .isPresent());
    }

    private void requireDevice(String path) {
        if (path.startsWith("/dev/") && !hasDevice(path)) {
            throw new ProvisionException(ProvisionFailure.Cause.NO_DEVICE, path);
        }
    }

    public Activity activity() {
        return libxl.xen().dom0().inventory().survey().activity();
    }

    private void set(List<Activity.Mount> mounts, List<Activity.BlockDevice> disks) {
        Dom0Inventory known = libxl.xen().dom0().inventory();
        libxl.xen()
                .dom0()
                .setInventory(
                        known.withSurvey(known.survey().withActivity(activity().withStorage(mounts, disks))));
    }
}
