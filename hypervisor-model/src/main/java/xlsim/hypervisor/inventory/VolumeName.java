package xlsim.hypervisor.inventory;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A logical volume by its group's name and its own. */
public record VolumeName(String group, String volume) {
    /** The directories of /dev that belong to other things than volume groups. */
    private static final Set<String> NO_GROUPS = Set.of(
            "mapper", "disk", "block", "char", "md", "drbd", "zvol", "rbd", "cciss", "etherd", "mpath", "bcache",
            "loop", "shm", "pts", "fd", "net", "bus", "input", "xen", "dri", "snd", "cpu", "vfio");

    /** The volume that a path in /dev would be, to judge by its form. */
    public static Optional<VolumeName> ofPath(String path) {
        String[] parts = Dom0Files.normalise(path).split("/", -1);
        if (parts.length != 4 || !path.startsWith("/dev/")) {
            return Optional.empty();
        }
        // The mapper joins the two with a hyphen, and doubles those that they have.
        String[] names = parts[2].equals("mapper")
                ? Stream.of(parts[3].replace("--", "/").split("-", -1))
                        .map(name -> name.replace('/', '-'))
                        .toArray(String[]::new)
                : new String[] {parts[2], parts[3]};
        return names.length == 2 && isGroupName(names[0]) && isValid(names[1])
                ? Optional.of(new VolumeName(names[0], names[1]))
                : Optional.empty();
    }

    /** Whether LVM takes the characters of a name. */
    public static boolean isValid(String name) {
        return name.matches("[A-Za-z0-9+_.][A-Za-z0-9+_.-]{0,126}") && !name.equals(".") && !name.equals("..");
    }

    public static boolean isGroupName(String name) {
        return isValid(name) && !NO_GROUPS.contains(name);
    }

    public String path() {
        return "/dev/" + this;
    }

    public String mapperPath() {
        return "/dev/mapper/" + group.replace("-", "--") + "-" + volume.replace("-", "--");
    }

    @Override
    public String toString() {
        return group + "/" + volume;
    }
}
