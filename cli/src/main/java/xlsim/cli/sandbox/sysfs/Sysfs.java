package xlsim.cli.sandbox.sysfs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.hypervisor.hardware.HostUsbDevice;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.view.UsbInfo;

/** What dom0's kernel shows of Xen and of a host's devices, and what it does with a write. */
public final class Sysfs {
    /** The directories that are this machine's own, such as the CPUs and control groups that programs size themselves by. */
    public static final List<String> MACHINES = List.of("devices/system", "fs", "kernel");

    private static final long SECTOR_BYTES = 512;

    private final Dom0Mirror mirror;
    private final Map<String, String> kept = new ConcurrentHashMap<>();
    private @Nullable Tree tree;
    private String stamp = "";

    public Sysfs(Dom0Mirror mirror) {
        this.mirror = mirror;
    }

    /** The files that can be read of a host's PCI devices, by their paths. */
    public static Map<String, byte[]> pciDevices(Toolstack host) {
        var tree = new Tree(Map.of());
        PciFiles.add(tree, host);
        var files = new HashMap<String, byte[]>();
        tree.nodes().forEach((path, node) -> {
            if (node instanceof Node.Attribute file && file.content() != null) {
                files.put(path, file.content().array());
            }
        });
        return Map.copyOf(files);
    }

    /** Forgets what programs have written that only sysfs keeps. */
    public synchronized void reset() {
        kept.clear();
        tree = null;
    }

    /** The entries as they are now. It is another tree only if the host has changed. */
    synchronized Tree tree() throws IOException {
        if (tree == null || (mirror.host().exists() && !stamp.equals(mirror.stamp()))) {
            tree = mirror.read(host -> {
                stamp = mirror.stamp();
                return describe(host);
            });
        }
        return tree;
    }

    /** Does a write, or returns why it fails. */
    synchronized Optional<Node.Refusal> write(Node.Store store, String text) {
        tree = null;
        return mirror.host().change(mirror.caller(), host -> store.write(host, text.replaceFirst("\\n\\z", "")));
    }

    /** Says why a write has failed, or would have. */
    void explain(String path, String text, Node.Refusal refusal, boolean hasFailed) {
        mirror.caller()
                .problems()
                .accept((hasFailed ? "" : "on a real host, ") + "writing " + text.strip() + " to "
                        + path.replaceFirst("^.*/([^/]+/[^/]+)$", "$1") + " fails: " + refusal.reason());
    }

    private Tree describe(Toolstack host) {
        var all = new Tree(kept);
        MACHINES.forEach(all::directory);
        addXen(all, host);
        PciFiles.add(all, host);
        addUsb(all, host);
        addLinks(all, host);
        addVolumes(all, host);
        return all;
    }

    private static void addXen(Tree tree, Toolstack host) {
        Map<String, String> info = host.host().platform().info().fields();
        tree.line("hypervisor/type", "xen");
        tree.line("hypervisor/uuid", host.domains().get(0).uuid());
        tree.line("hypervisor/guest_type", host.domains().get(0).type());
        Map.of(
                        "version/major",
                        "xen_major",
                        "version/minor",
                        "xen_minor",
                        "version/extra",
                        "xen_extra",
                        "properties/capabilities",
                        "xen_caps",
                        "compilation/compiler",
                        "cc_compiler",
                        "compilation/compiled_by",
                        "cc_compile_by",
                        "compilation/compile_date",
                        "cc_compile_date")
                .forEach((file, field) -> tree.line("hypervisor/" + file, info.getOrDefault(field, "")));
        tree.line("hypervisor/properties/pagesize", "1000");
        tree.directory("bus/xen-backend/drivers/vbd");
        tree.directory("bus/xen-backend/drivers/vif");
    }

    private static void addUsb(Tree tree, Toolstack host) {
        tree.directory("bus/usb/devices");
        for (UsbInfo usb : host.host().usbDevices()) {
            HostUsbDevice device = usb.device();
            String path = "bus/usb/devices/" + device.busid().replace('/', '_');
            String[] id = (device.id() + ":").split(":", -1);
            Map.of(
                            "busnum",
                            device.bus(),
                            "devnum",
                            device.address(),
                            "idVendor",
                            id[0],
                            "idProduct",
                            id[1],
                            "product",
                            device.description(),
                            "bDeviceClass",
                            device.hub() ? "09" : "00")
                    .forEach((name, value) -> tree.line(path + "/" + name, value));
            for (String name : device.interfaces()) {
                String own = "bus/usb/devices/" + name.replace('/', '_');
                tree.directory(own);
                String driver = usb.drivers().get(name);
                if (driver != null) {
                    String drivers = "bus/usb/drivers/" + driver.replace('/', '_');
                    tree.link(own + "/driver", drivers);
                    tree.link(drivers + "/" + name.replace('/', '_'), own);
                }
            }
        }
    }

    private static void addLinks(Tree tree, Toolstack host) {
        for (NetworkLink link : host.network().links()) {
            String path = "class/net/" + link.name();
            boolean isLoopback = link.isLoopback();
            Map.of(
                            "address",
                            link.mac(),
                            "ifindex",
                            link.index(),
                            "type",
                            isLoopback ? 772 : 1,
                            "operstate",
                            link.up() ? "up" : "down",
                            "carrier",
                            link.up() ? 1 : 0,
                            "flags",
                            link.up() ? "0x1003" : "0x1002")
                    .forEach((name, value) -> tree.line(path + "/" + name, value));
            Stream.of("bytes", "packets", "errors", "dropped")
                    .forEach(counter -> Stream.of("/statistics/rx_", "/statistics/tx_")
                            .forEach(way -> tree.line(path + way + counter, 0)));
            tree.setting(path + "/mtu", link.mtu(), (changed, text) -> {
                if (!text.matches("\\d{2,5}")) {
                    return Node.Refusal.of(Node.Refusal.EINVAL, "that is no MTU");
                }
                changed.network().update(link.name(), old -> old.withMtu(Integer.parseInt(text)));
                return Optional.empty();
            });
            if (link.isBridge()) {
                tree.directory(path + "/brif");
                tree.line(path + "/bridge/bridge_id", "8000." + link.mac().replace(":", ""));
                Map.of(
                                "stp_state",
                                "0",
                                "forward_delay",
                                "1500",
                                "ageing_time",
                                "30000",
                                "vlan_filtering",
                                "0",
                                "multicast_snooping",
                                "1")
                        .forEach((name, usual) -> tree.keptSetting(path + "/bridge/" + name, usual, "\\d+"));
            }
            if (!link.master().isEmpty()) {
                tree.link(path + "/master", "class/net/" + link.master());
                tree.link(path + "/brport/bridge", "class/net/" + link.master());
                tree.link("class/net/" + link.master() + "/brif/" + link.name(), path + "/brport");
            }
        }
    }

    private static void addVolumes(Tree tree, Toolstack host) {
        tree.directory("block");
        tree.directory("class/block");
        for (VolumeGroup group : host.storage().groups()) {
            group.volumes().stream().filter(LogicalVolume::hasDevice).forEach(volume -> {
                String path = "block/dm-" + volume.minor();
                tree.line(path + "/size", group.bytesOf(volume) / SECTOR_BYTES);
                tree.line(path + "/ro", volume.writable() ? 0 : 1);
                tree.line(
                        path + "/dm/name",
                        Path.of(group.nameOf(volume).mapperPath()).getFileName());
                tree.link("class/" + path, path);
            });
        }
    }
}
