package xlsim.libxl.ops.state;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.dom0.DeviceGraph;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.inventory.Survey;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.util.io.LocalMachine;

/** Looks up what a config refers to in dom0. What is not known is taken to be there. */
public final class Dom0 {
    /** Where xl is usually run from, and what xm put before a disk's path. */
    private static final List<String> USUAL_PREFIXES = List.of("/dev/", "/etc/xen/", "/boot/");

    private final Libxl libxl;
    private final Dom0Inventory inventory;
    private final LocalDom0 machine;

    Dom0(Libxl libxl) {
        this.libxl = libxl;
        inventory = libxl.xen().dom0().inventory();
        machine = libxl.settings().machine();
    }

    public Survey survey() {
        return inventory.local() ? machine.survey().survey() : inventory.survey();
    }

    public Installation installation() {
        return survey().installation();
    }

    public Activity activity() {
        return survey().activity();
    }

    public DeviceGraph graph() {
        return inventory.local()
                ? new DeviceGraph(machine.survey().files(), activity())
                : libxl.xen().dom0().graph();
    }

    /** What is at a path, or null if that is not known. */
    public @Nullable Dom0File find(String path) {
        if (!path.startsWith("/")) {
            return findRelative(path);
        }
        Dom0File file = machine.asLeft(path, filesAround(path).find(path));
        return file != null && file.exists() && takenController(path, file) != null ? Dom0File.MISSING : file;
    }

    /** Whether a path is known to be missing. */
    public boolean lacks(String path) {
        Dom0File file = find(path);
        return file != null && !file.exists();
    }

    /** Whether a path is known to exist. */
    public boolean has(String path) {
        Dom0File file = find(path);
        return file != null && file.exists();
    }

    /** Whether programs can open pseudo-terminals, as they can unless devpts is known not to be mounted. */
    public boolean hasTerminals() {
        return !isSaidToLack("/dev/pts/ptmx") && !(inventory.local() && lacks("/dev/pts/ptmx"));
    }

    /** Whether a path has been named as missing, and is not just absent from a listing. */
    public boolean isSaidToLack(String path) {
        return !inventory.local() && inventory.files().files().containsKey(path) && lacks(path);
    }

    /** What is at a path that the user named. A host that knows of other things says so if it has to assume this. */
    public Dom0File stat(String path) {
        Dom0File file = find(path);
        if (file == null && !inventory.isEmpty()) {
            libxl.report(new Assumption.PathExists(path));
        }
        return file == null ? Dom0File.of(Dom0File.Kind.UNKNOWN) : file;
    }

    public FileContent contentOf(String path) {
        Dom0File file = find(path);
        return file == null ? FileContent.Plain.UNKNOWN : file.content();
    }

    /** The first bytes of a file of this machine's that stands for one of dom0's, as one at the same path does unless it is blank. */
    public Optional<byte[]> read(String path, int limit) {
        return lacks(path)
                ? Optional.empty()
                : machine.read(path, limit)
                        .filter(bytes -> !path.startsWith("/") || !Arrays.equals(bytes, new byte[bytes.length]));
    }

    /** Whether a relative path is missing from the caller's working directory. */
    public boolean lacksInWorkingDirectory(String path) {
        return !path.startsWith("/") && !machine.hasInWorkingDirectory(path);
    }

    public String realPath(String path) {
        return filesAround(path).realPath(path);
    }

    /** Whether anything is known, without which all is found. */
    public boolean isKnown() {
        return !inventory.isEmpty();
    }

    /** Whether two paths lead to the same file or device. */
    public boolean isSame(String one, String other) {
        return Dom0Files.normalise(one).equals(Dom0Files.normalise(other))
                || (isKnown() && identity(one).equals(identity(other)));
    }

    /** The guests that may have a disk at a path, or at another that leads to the same file or device. */
    public List<Domain> rivalsForDisk(String path) {
        if (!isKnown() || !libxl.hasRivals()) {
            return libxl.rivalsFor(Usage.disk(path));
        }
        if (inventory.local()) {
            return List.copyOf(libxl.xen().domains());
        }
        return Stream.concat(Stream.of(path, realPath(path)), graph().pathsOf(identity(path)).stream())
                .flatMap(alias -> libxl.rivalsFor(Usage.disk(alias)).stream())
                .distinct()
                .sorted(Comparator.comparingInt(Domain::id))
                .toList();
    }

    /** Whether dom0 has one of the accounts that libxl looks for by itself; empty if that is not known. */
    public Optional<Boolean> hasUser(String name) {
        if (inventory.local()) {
            return Optional.of(LocalMachine.hasUser(name));
        }
        boolean known = inventory.users().contains(name)
                || inventory.users().contains("root")
                || libxl.xen().platform().distribution().makesNoQemuAccounts();
        return known ? Optional.of(inventory.users().contains(name)) : Optional.empty();
    }

    /** The same of any account. */
    public Optional<Boolean> hasAnyUser(String name) {
        return inventory.local()
                        || inventory.users().contains(name)
                        || installation().listsAllUsers()
                ? hasUser(name)
                : Optional.empty();
    }

    /** The failure to open a path, with what is known of why. */
    public MissingFile missing(String path, Errno errno) {
        if (!path.startsWith("/")) {
            String meant = USUAL_PREFIXES.stream()
                    .map(prefix -> prefix + path)
                    .filter(this::has)
                    .findFirst()
                    .orElse("");
            return new MissingFile(path, errno, MissingFile.Reason.RELATIVE, meant);
        }
        Dom0File file = filesAround(path).find(path);
        Bdf controller = file != null && file.exists() ? takenController(path, file) : null;
        if (controller != null) {
            return new MissingFile(path, errno, MissingFile.Reason.CONTROLLER_TAKEN, controller.toString());
        }
        if (VolumeName.ofPath(path)
                .flatMap(inventory.provisioning()::volume)
                .map(volume -> !volume.active())
                .orElse(activity().inactiveVolumes().contains(Dom0Files.normalise(path)))) {
            return new MissingFile(path, errno, MissingFile.Reason.INACTIVE_VOLUME, "");
        }
        if (file != null && !file.exists() && !file.target().isEmpty()) {
            return new MissingFile(path, errno, MissingFile.Reason.DANGLING_LINK, file.target());
        }
        return new MissingFile(path, errno, neighbours(path));
    }

    /** Why a file or a device that exists cannot be opened for writing, or null if it can. */
    public @Nullable MissingFile unwritable(String path) {
        Dom0File file = find(path);
        if (file != null && file.kind() == Dom0File.Kind.BLOCK_DEVICE) {
            Activity.BlockDevice disk = graph().disk(file.device());
            return disk != null && disk.readOnly()
                    ? new MissingFile(path, Errno.EACCES, MissingFile.Reason.READ_ONLY_DEVICE, "")
                    : null;
        }
        Activity.Mount mount = file == null ? null : mountOf(path);
        if (mount != null && mount.readOnly()) {
            return new MissingFile(path, Errno.EROFS, MissingFile.Reason.READ_ONLY_MOUNT, mount.point());
        }
        // A server's refusal is another errno than an immutable file's.
        Errno errno = mount != null && mount.source().contains(":/") ? Errno.EACCES : Errno.EPERM;
        return activity().unwritable().contains(Dom0Files.normalise(path))
                ? new MissingFile(path, errno, MissingFile.Reason.IMMUTABLE, "")
                : null;
    }

    /** Why no file can be made in a directory, or null if one can. */
    public @Nullable MissingFile unusable(String directory) {
        Dom0File file = find(directory);
        if (file != null && !file.exists()) {
            return missing(directory, Errno.ENOENT);
        }
        return unwritable(directory);
    }

    /** That a path's file system is full, or null if it is not known to be. */
    public @Nullable MissingFile full(String path) {
        Activity.Mount mount = mountOf(path);
        return mount != null && mount.freeBytes() == 0
                ? new MissingFile(path, Errno.ENOSPC, MissingFile.Reason.FULL, mount.point())
                : null;
    }

    public Activity.@Nullable Mount mountOf(String path) {
        return activity().mounts().isEmpty() || !path.startsWith("/")
                ? null
                : activity().mountOf(realPath(path));
    }

    /** Whether a path is a block device, as one under /dev is unless it is known not to be. */
    public boolean isBlockDevice(String path) {
        Dom0File file = find(path);
        if (file != null && file.kind() != Dom0File.Kind.UNKNOWN) {
            return file.kind() == Dom0File.Kind.BLOCK_DEVICE;
        }
        return Dom0Files.normalise(path).startsWith("/dev/")
                && !Dom0Files.normalise(path).startsWith("/dev/shm/");
    }

    /** The entries of a directory that are known. */
    public SortedMap<String, Dom0File> entriesOf(String directory) {
        return (inventory.local() ? machine.survey() : inventory).files().entriesOf(Dom0Files.normalise(directory));
    }

    /**
     * Dom0's own network interfaces, without those that have gone with their PCI function. In a real dom0, those of the guests that
     * this host has had are the model's to decide.
     */
    public Dom0Links links() {
        Dom0Links links = inventory.local() ? localLinks() : inventory.links();
        for (Activity.Interface link : activity().interfaces()) {
            if (link.controller() != null && libxl.xen().dom0().isHeldByPciback(link.controller())) {
                links = links.with(link.name(), Dom0Links.Kind.MISSING);
            }
        }
        return links;
    }

    /** The controller of a USB bus if dom0 has given it up. Where it is not known which that is, all must have gone. */
    public @Nullable Bdf takenUsbController(int bus) {
        Bdf known = activity().usbControllers().get(bus);
        List<Bdf> controllers = known != null
                ? List.of(known)
                : libxl.xen().pci().functions().stream()
                        .filter(PciFunction::isUsbController)
                        .map(PciFunction::bdf)
                        .toList();
        return !controllers.isEmpty()
                        && controllers.stream().allMatch(libxl.xen().dom0()::isHeldByPciback)
                ? controllers.get(0)
                : null;
    }

    /** This machine's interfaces, and those that programs have made in the model. */
    private Dom0Links localLinks() {
        Dom0Links links = LocalMachine.links(
                machine.interfaces(), domid -> domid <= libxl.xen().lastDomid());
        for (String name : inventory.provisioning().links().keySet()) {
            Dom0Links.Kind kind = inventory.links().links().get(name);
            links = kind == null ? links : links.withOnly(name, kind);
        }
        return links;
    }

    /** The real xl looks in its working directory, for which the caller's stands. Only a survey makes a path that is not there missing. */
    private @Nullable Dom0File findRelative(String path) {
        if (inventory.local()) {
            String absolute = machine.resolve(path);
            return absolute.startsWith("/") ? find(absolute) : null;
        }
        return !survey().exists() || machine.hasInWorkingDirectory(path) ? null : Dom0File.MISSING;
    }

    private Dom0Files filesAround(String path) {
        return inventory.local() ? machine.describe(path) : inventory.files();
    }

    private String identity(String path) {
        Dom0File file = find(path);
        return file == null || file.device().isEmpty() ? realPath(path) : file.device();
    }

    /** A device that is made of several, as a mirror is, stays until all their controllers have gone. */
    private @Nullable Bdf takenController(String path, Dom0File file) {
        if (libxl.xen().dom0().slots().isEmpty() || activity().disks().isEmpty()) {
            return null;
        }
        Activity.Mount mount = file.kind() == Dom0File.Kind.REGULAR ? mountOf(path) : null;
        // What becomes of a host without its root is not modelled; taking that controller gets a warning.
        Set<Bdf> controllers = graph().controllersOf(
                        mount == null || mount.point().equals("/") ? file.device() : graph().deviceOf(mount));
        return !controllers.isEmpty()
                        && controllers.stream().allMatch(libxl.xen().dom0()::isHeldByPciback)
                ? Collections.min(controllers)
                : null;
    }

    /** The other files in the directory of a path, as far as they have been listed. */
    private List<String> neighbours(String path) {
        return inventory.local()
                ? List.of()
                : entriesOf(Dom0Files.parentOf(Dom0Files.normalise(path))).entrySet().stream()
                        .filter(entry -> entry.getValue().exists())
                        .map(Map.Entry::getKey)
                        .toList();
    }
}
