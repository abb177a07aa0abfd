package xlsim.libxl.api;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.api.view.WrittenDisk;
import xlsim.libxl.ops.device.SharedDisks;
import xlsim.libxl.ops.provision.Lvm;
import xlsim.libxl.ops.provision.Mounts;
import xlsim.libxl.ops.provision.VolumeGroups;
import xlsim.libxl.ops.state.Libxl;

/** Dom0's volumes, mounts and loop devices. What is refused throws a {@link ProvisionException}. Sizes of volumes are in extents. */
@OnlyInXlsim
public final class StorageApi {
    /** The size of a device that is not known. */
    public static final long ASSUMED_DEVICE_BYTES = VolumeGroups.ASSUMED_FREE_BYTES;

    private final Libxl libxl;
    private final VolumeGroups groups;
    private final Lvm lvm;
    private final Mounts mounts;

    StorageApi(Libxl libxl) {
        this.libxl = libxl;
        groups = new VolumeGroups(libxl);
        lvm = new Lvm(libxl);
        mounts = new Mounts(libxl);
    }

    /** The groups that are known, and those that the guests' disks show. */
    public List<VolumeGroup> groups() {
        return List.copyOf(groups.all().values());
    }

    /** The group of a name. A host that was not told its groups finds it, and keeps it. */
    public VolumeGroup group(String name) {
        return groups.named(name);
    }

    /** The paths of the disks that dom0 serves to its guests. */
    public List<String> guestsDisks() {
        return groups.guestsDisks();
    }

    /** The disks that a guest writes to, with what is known of who else has them. */
    public List<WrittenDisk> writtenBy(int domid) {
        return SharedDisks.of(libxl, libxl.domain(domid));
    }

    /** Those of all guests. */
    public List<WrittenDisk> written() {
        return libxl.xen().domains().stream()
                .flatMap(domain -> SharedDisks.of(libxl, domain).stream())
                .toList();
    }

    /** Whether {@link #remember} would learn anything. */
    public boolean hasNews(Collection<String> morePaths) {
        return groups.hasNews(morePaths);
    }

    /** Keeps the volumes that the guests use, or that some paths name, so that they outlast their guests. */
    public void remember(Collection<String> morePaths) {
        groups.remember(morePaths);
    }

    public void declareGroup(String name, long bytes) {
        groups.declare(name, bytes);
    }

    public void declareVolume(VolumeName name, long bytes) {
        groups.declare(name, bytes);
    }

    public void requireFreeDevice(String device) {
        lvm.requireFreeDevice(device);
    }

    /** Makes a group of some devices, each with its size in bytes. */
    public void createGroup(String name, Map<String, Long> devices, long extentBytes) {
        lvm.createGroup(name, devices, extentBytes);
    }

    /** Removes a group, and returns the names of the volumes that went with it. */
    public List<String> removeGroup(String name) {
        return lvm.removeGroup(name);
    }

    public LogicalVolume volume(VolumeName name) {
        return lvm.get(name);
    }

    /** Who has a volume open, if anyone has. */
    public Optional<ProvisionFailure> holderOf(VolumeGroup group, LogicalVolume volume) {
        return lvm.holderOf(group, volume);
    }

    /** Refuses a volume that cannot be made. */
    public void requireRoom(String group, LogicalVolume volume) {
        lvm.requireRoom(group, volume);
    }

    public void create(String group, LogicalVolume volume) {
        lvm.create(group, volume);
    }

    public void resize(VolumeName name, long extents) {
        lvm.resize(name, extents);
    }

    public void rename(VolumeName name, String to) {
        lvm.rename(name, to);
    }

    public void setActive(VolumeName name, boolean active) {
        lvm.setActive(name, active);
    }

    /** Changes a volume's permission, tags or contents. */
    public void update(VolumeName name, UnaryOperator<LogicalVolume> change) {
        lvm.update(name, change);
    }

    /** Refuses a volume that cannot be removed, and returns all that would go with it. */
    public List<LogicalVolume> requireRemovable(VolumeName name) {
        return lvm.requireRemovable(name);
    }

    /** Removes a volume, and returns the names of all that went. */
    public List<String> remove(VolumeName name) {
        return lvm.remove(name);
    }

    /** Merges a snapshot into its origin, and returns that. */
    public VolumeName merge(VolumeName snapshot) {
        return lvm.merge(snapshot);
    }

    /** The volume whose device a path is, if it is one. */
    public Optional<VolumeName> volumeAt(String path) {
        return mounts.volumeAt(path);
    }

    /** Whether a path in /dev is a device, or may be assumed to be one. */
    public boolean hasDevice(String path) {
        return mounts.hasDevice(path);
    }

    public void requireFormattable(String path) {
        mounts.requireFormattable(path);
    }

    public List<Activity.Mount> mounts() {
        return mounts.activity().mounts();
    }

    /** Mounts what holds a file system, and returns the source as the kernel lists it. */
    public String mount(String source, String fileSystem, String point, boolean readOnly) {
        return mounts.mount(source, fileSystem, point, readOnly);
    }

    /** The last mount at a point, or of a source. */
    public Activity.Mount mountOf(String pointOrSource) {
        return mounts.find(pointOrSource);
    }

    public void unmount(Activity.Mount mount, boolean withThoseUnder) {
        mounts.unmount(mount, withThoseUnder);
    }

    /** The file behind each loop device, by the device's path. */
    public SortedMap<String, String> loops() {
        return mounts.loops();
    }

    public String firstFreeLoop() {
        return mounts.firstFreeLoop();
    }

    public void attachLoop(String device, String file, boolean readOnly) {
        mounts.attach(device, file, readOnly);
    }

    public void detachLoop(String device) {
        mounts.detach(device);
    }
}
