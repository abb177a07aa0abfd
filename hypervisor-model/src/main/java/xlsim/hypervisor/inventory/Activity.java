package xlsim.hypervisor.inventory;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.value.Bdf;

/**
 * What dom0 is doing with its disks and its network.
 *
 * @param ports the TCP ports that dom0's own programs listen on
 * @param usbControllers the controller of each USB bus
 * @param swaps the paths that it swaps to
 * @param inactiveVolumes the paths that logical volumes would have if they were active
 * @param unwritable the files that not even root may write to
 * @param logs the last lines of Xen's recent logs, by their paths
 */
public record Activity(
        List<Mount> mounts,
        List<BlockDevice> disks,
        List<Interface> interfaces,
        Addresses addresses,
        List<Port> ports,
        Map<Integer, Bdf> usbControllers,
        Set<String> swaps,
        Set<String> inactiveVolumes,
        Set<String> unwritable,
        SortedMap<String, String> logs) {
    public static final Activity UNKNOWN = new Activity(
            List.of(),
            List.of(),
            List.of(),
            Addresses.UNKNOWN,
            List.of(),
            Map.of(),
            Set.of(),
            Set.of(),
            Set.of(),
            new TreeMap<>());

    /** How far the interfaces' addresses tell where a program can listen. */
    public enum Addresses {
        UNKNOWN,
        LISTED,
        /** They are listed, and a program may listen on any other too. */
        ANY_BINDS
    }

    /**
     * A mounted file system.
     *
     * @param device its major and minor number
     * @param freeBytes what root can still write; 0 without a free inode, and -1 if that is not known
     */
    public record Mount(String point, String source, String device, boolean readOnly, boolean noExec, long freeBytes) {
        /** Its block device. Btrfs has a number of its own, so the source counts first. */
        public String deviceAmong(Dom0Files files) {
            Dom0File file = files.find(source);
            return file == null || file.device().isEmpty() ? device : file.device();
        }
    }

    /**
     * A block device of the kernel.
     *
     * @param controller the PCI function that it hangs on, if any
     * @param file the file behind a loop device, or the empty string
     * @param parts the names of the devices that it is made of, or is a partition of
     */
    public record BlockDevice(
            String name,
            String device,
            boolean readOnly,
            @Nullable Bdf controller,
            String file,
            List<String> parts) {
        public BlockDevice {
            parts = List.copyOf(parts);
        }
    }

    /**
     * A network interface of dom0's own.
     *
     * @param lower the interfaces that it sends through: a bridge's ports, a bond's members or a VLAN's parent
     */
    public record Interface(String name, @Nullable Bdf controller, List<String> lower, List<String> addresses) {
        public Interface {
            lower = List.copyOf(lower);
            addresses = List.copyOf(addresses);
        }

        public boolean hasIpv4Address() {
            return addresses.stream().anyMatch(address -> !address.contains(":"));
        }
    }

    public record Port(String address, int port, String program) {}

    public Activity {
        mounts = List.copyOf(mounts);
        disks = List.copyOf(disks);
        interfaces = List.copyOf(interfaces);
        ports = List.copyOf(ports);
        usbControllers = Map.copyOf(usbControllers);
        swaps = Set.copyOf(swaps);
        inactiveVolumes = Set.copyOf(inactiveVolumes);
        unwritable = Set.copyOf(unwritable);
        logs = Collections.unmodifiableSortedMap(new TreeMap<>(logs));
    }

    /** The file system that a path without links is on. A later mount hides an earlier one. */
    public @Nullable Mount mountOf(String realPath) {
        Mount found = null;
        for (Mount mount : mounts) {
            if (Dom0Files.isUnder(realPath, mount.point())) {
                found = found == null || mount.point().length() >= found.point().length() ? mount : found;
            }
        }
        return found;
    }

    public Optional<Interface> interfaceNamed(String name) {
        return interfaces.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    public Activity withInterfaces(List<Interface> others) {
        return new Activity(
                mounts, disks, others, addresses, ports, usbControllers, swaps, inactiveVolumes, unwritable, logs);
    }

    public Activity withStorage(List<Mount> otherMounts, List<BlockDevice> otherDisks) {
        return new Activity(
                otherMounts,
                otherDisks,
                interfaces,
                addresses,
                ports,
                usbControllers,
                swaps,
                inactiveVolumes,
                unwritable,
                logs);
    }
}
