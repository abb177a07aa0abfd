package xlsim.libxl.ops.provision;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.ops.state.Libxl;

/**
 * Finds dom0's volume groups, and keeps its files in step with them. A host that was not told its groups has those that are
 * named, with the volumes that its guests and its files show.
 */
public final class VolumeGroups {
    public static final long ASSUMED_FREE_BYTES = 1L << 40;
    public static final long ASSUMED_VOLUME_BYTES = 10L << 30;

    /** The device mapper's major number is chosen at boot, and is this on most hosts. */
    private static final String MAPPER = "254:";

    private final Libxl libxl;

    public VolumeGroups(Libxl libxl) {
        this.libxl = libxl;
    }

    /** The groups that are known, and those that the guests and the files show. */
    public SortedMap<String, VolumeGroup> all() {
        return all(List.of());
    }

    /** Whether {@link #remember} would learn anything. */
    public boolean hasNews(Collection<String> morePaths) {
        return !all(morePaths).equals(inventory().provisioning().groups());
    }

    /** Keeps the volumes that are used now, or that some paths name, so that they outlast their guests. */
    public void remember(Collection<String> morePaths) {
        if (hasNews(morePaths)) {
            Provisioning known = inventory().provisioning();
            setInventory(
                    inventory().withProvisioning(new Provisioning(all(morePaths), known.allGroups(), known.links())));
        }
    }

    /** The group of a name, which is assumed and kept unless it is known that there is none. */
    public VolumeGroup named(String name) {
        remember(List.of());
        VolumeGroup group = inventory().provisioning().groups().get(name);
        if (group == null) {
            if (!mayHave(name)) {
                throw new ProvisionException(ProvisionFailure.Cause.NO_GROUP, name);
            }
            group = assumed(name);
            setInventory(inventory().withProvisioning(inventory().provisioning().with(group)));
        }
        return group;
    }

    /** Takes a group's size as a fact. From then on it has no volumes but those that it has and those that are made, and no other group is assumed. */
    public void declare(String name, long bytes) {
        VolumeGroup old = all().getOrDefault(name, assumed(name));
        VolumeGroup group = VolumeGroup.of(name, old.devices(), old.extentBytes(), bytes / old.extentBytes(), false);
        // The made-up sizes would eat the room that was given.
        store(group.withVolumes(old.volumes().stream()
                .map(volume -> old.assumed() && volume.fileSystem().equals(LogicalVolume.UNKNOWN)
                        ? volume.withExtents(1)
                        : volume)
                .toList()));
        Provisioning known = inventory().provisioning();
        setInventory(inventory().withProvisioning(new Provisioning(known.groups(), true, known.links())));
    }

    /** Takes a volume and its size as a fact. */
    public void declare(VolumeName name, long bytes) {
        VolumeGroup group = all().getOrDefault(name.group(), assumed(name.group()));
        LogicalVolume volume = group.find(name.volume())
                .orElse(LogicalVolume.of(name.volume(), LogicalVolume.Kind.LINEAR, 0, LogicalVolume.UNKNOWN));
        long growth = group.extentsFor(bytes) - volume.extents();
        store(group.with(volume.withExtents(group.extentsFor(bytes)))
                .withExtents(group.extents() + (group.assumed() ? growth : 0), group.hiddenExtents()));
    }

    /** Stores a group, gives its new volumes their numbers, and makes dom0's files show what has changed in it. */
    void store(VolumeGroup changed) {
        remember(List.of());
        VolumeGroup old = inventory().provisioning().groups().get(changed.name());
        VolumeGroup group = numbered(
                changed, takenMinors(inventory().provisioning().groups().values()));
        Dom0Files files = inventory().files();
        for (LogicalVolume volume : old == null ? List.<LogicalVolume>of() : old.volumes()) {
            if (group.find(volume.name()).filter(LogicalVolume::hasDevice).isEmpty()) {
                files = withDevice(files, group.nameOf(volume), volume, Dom0File.MISSING);
            }
        }
        for (LogicalVolume volume : group.volumes()) {
            VolumeName name = group.nameOf(volume);
            Dom0File known = files.find(name.path());
            boolean isAssumed =
                    group.assumed() && old != null && old.find(volume.name()).equals(Optional.of(volume));
            if (volume.hasDevice() ? !isAssumed && (known == null || !known.exists()) : known == null) {
                files = withDevice(files, name, volume, volume.hasDevice() ? device(volume) : Dom0File.MISSING);
            }
        }
        if (!group.assumed() && !files.directories().contains("/dev/" + group.name())) {
            var listed = new TreeSet<>(files.directories());
            listed.add("/dev/" + group.name());
            files = new Dom0Files(
                    listed,
                    files.with("/dev/" + group.name(), Dom0File.of(Dom0File.Kind.DIRECTORY))
                            .files());
        }
        setInventory(inventory()
                .withFiles(files)
                .withProvisioning(inventory().provisioning().with(group)));
    }

    /** Forgets a group that has no volumes left. */
    void delete(String name) {
        setInventory(inventory()
                .withFiles(inventory().files().with("/dev/" + name, Dom0File.MISSING))
                .withProvisioning(inventory().provisioning().withoutGroup(name)));
    }

    /** Notes that a volume is not there, as one that could not be made is not. */
    void noteMissing(VolumeName name) {
        setInventory(inventory()
                .withFiles(inventory()
                        .files()
                        .with(name.path(), Dom0File.MISSING)
                        .with(name.mapperPath(), Dom0File.MISSING)));
    }

    /** Makes a volume that was only assumed a file that the host knows, with a number. */
    void noteDevice(VolumeName name, LogicalVolume volume) {
        if (inventory().files().find(name.path()) == null) {
            setInventory(inventory().withFiles(withDevice(inventory().files(), name, volume, device(volume))));
        }
    }

    /** A volume's major and minor number. */
    String numberOf(VolumeName name, LogicalVolume volume) {
        Dom0File file = inventory().files().find(name.path());
        return file == null || file.device().isEmpty() ? MAPPER + volume.minor() : file.device();
    }

    private SortedMap<String, VolumeGroup> all(Collection<String> morePaths) {
        Dom0Files files = inventory().files();
        var groups = new TreeMap<>(inventory().provisioning().groups());
        // What the host has since been told is missing has gone.
        groups.replaceAll((name, group) -> group.withVolumes(group.volumes().stream()
                .filter(volume -> !volume.hasDevice()
                        || !lacks(files, group.nameOf(volume).path()))
                .toList()));
        Set<String> inactive = inventory().survey().activity().inactiveVolumes();
        Stream.of(files.files().subMap("/dev/", "/dev0").keySet(), guestsDisks(), morePaths, inactive)
                .flatMap(Collection::stream)
                .forEach(path -> VolumeName.ofPath(path).ifPresent(name -> {
                    VolumeGroup group = groups.get(name.group());
                    boolean exists = group == null
                            ? inactive.contains(path) || (mayHave(name.group()) && mayBeDevice(files, path))
                            : mayBeDevice(files, path) && !lacks(files, name.path());
                    if (exists && (group == null || group.find(name.volume()).isEmpty())) {
                        groups.put(
                                name.group(), withFound(group == null ? assumed(name.group()) : group, name.volume()));
                    }
                }));
        Set<Integer> taken = takenMinors(groups.values());
        groups.replaceAll((name, group) -> numbered(group, taken));
        return Collections.unmodifiableSortedMap(groups);
    }

    /** A group that is assumed grows by what is found in it. */
    private VolumeGroup withFound(VolumeGroup group, String name) {
        long extents = group.assumed() ? group.extentsFor(ASSUMED_VOLUME_BYTES) : 1;
        boolean active =
                !inventory().survey().activity().inactiveVolumes().contains(new VolumeName(group.name(), name).path());
        return group.with(LogicalVolume.of(name, LogicalVolume.Kind.LINEAR, extents, LogicalVolume.UNKNOWN)
                        .withActive(active))
                .withExtents(group.extents() + (group.assumed() ? extents : 0), group.hiddenExtents());
    }

    /** A volume has the number that its file has, or else the first that is free. */
    private VolumeGroup numbered(VolumeGroup group, Set<Integer> taken) {
        return group.withVolumes(group.volumes().stream()
                .map(volume -> {
                    if (volume.minor() >= 0) {
                        return volume;
                    }
                    Dom0File file =
                            inventory().files().find(group.nameOf(volume).path());
                    int minor = file != null && !file.device().isEmpty()
                            ? minorOf(file.device())
                            : IntStream.iterate(0, next -> next + 1)
                                    .filter(next -> !taken.contains(next))
                                    .findFirst()
                                    .orElseThrow();
                    taken.add(minor);
                    return volume.withMinor(minor);
                })
                .toList());
    }

    private Set<Integer> takenMinors(Collection<VolumeGroup> groups) {
        var taken = new HashSet<Integer>();
        groups.forEach(group -> group.volumes().forEach(volume -> taken.add(volume.minor())));
        inventory().files().files().subMap("/dev/", "/dev0").forEach((path, file) -> {
            if (!file.device().isEmpty() && (file.device().startsWith(MAPPER) || path.startsWith("/dev/dm-"))) {
                taken.add(minorOf(file.device()));
            }
        });
        return taken;
    }

    public List<String> guestsDisks() {
        return Holders.disks(libxl).stream().map(Holders.GuestDisk::path).toList();
    }

    private boolean mayHave(String group) {
        return !inventory().provisioning().allGroups()
                && VolumeName.isGroupName(group)
                && !lacks(inventory().files(), "/dev/" + group);
    }

    private static boolean mayBeDevice(Dom0Files files, String path) {
        Dom0File file = files.find(path);
        return file == null || file.kind() == Dom0File.Kind.BLOCK_DEVICE || file.kind() == Dom0File.Kind.UNKNOWN;
    }

    private static boolean lacks(Dom0Files files, String path) {
        Dom0File file = files.find(path);
        return file != null && !file.exists();
    }

    private static int minorOf(String number) {
        return Integer.parseInt(number.substring(number.indexOf(':') + 1));
    }

    private static VolumeGroup assumed(String name) {
        return VolumeGroup.of(
                name,
                List.of(),
                VolumeGroup.USUAL_EXTENT_BYTES,
                ASSUMED_FREE_BYTES / VolumeGroup.USUAL_EXTENT_BYTES,
                true);
    }

    private static Dom0File device(LogicalVolume volume) {
        return new Dom0File(Dom0File.Kind.BLOCK_DEVICE, true, false, MAPPER + volume.minor());
    }

    /** The two names of a volume are links to the device mapper's own. */
    private static Dom0Files withDevice(Dom0Files files, VolumeName name, LogicalVolume volume, Dom0File file) {
        String node = volume.node();
        Dom0File link = file.exists() ? file.withTarget(node) : file;
        Dom0Files linked = files.with(name.path(), link).with(name.mapperPath(), link);
        return file.exists() ? linked.with(node, file) : linked.without(node);
    }

    private Dom0Inventory inventory() {
        return libxl.xen().dom0().inventory();
    }

    private void setInventory(Dom0Inventory inventory) {
        libxl.xen().dom0().setInventory(inventory);
    }
}
