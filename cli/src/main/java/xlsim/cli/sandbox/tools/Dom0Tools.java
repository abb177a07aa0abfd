package xlsim.cli.sandbox.tools;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.Tool;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.lvm.LvmTools;

/** The index of dom0's tools that the model answers. */
public final class Dom0Tools {
    private static final List<String> MAKING = List.of(
            "mkfs", "mkfs.ext2", "mkfs.ext3", "mkfs.ext4", "mkfs.xfs", "mkfs.btrfs", "mkfs.vfat", "mke2fs", "mkswap");
    private static final List<String> EXAMINING =
            List.of("fsck", "fsck.ext2", "fsck.ext3", "fsck.ext4", "e2fsck", "resize2fs", "tune2fs");

    /** Those that are modelled only for devices. On an image file, this machine's own can do the real thing. */
    public static final List<String> FOR_DEVICES = Stream.of(MAKING, EXAMINING, List.of("wipefs", "blkid", "blockdev"))
            .flatMap(List::stream)
            .toList();

    private static final Map<String, Tool> TOOLS = tools();

    private static final Map<String, Consumer<ToolCall>> PLUMBING = Map.of(
            "announce",
            Plumbing::announce,
            "report",
            Plumbing::report,
            "enter",
            Plumbing::enter,
            "pci-bus",
            Plumbing::pciBus,
            "load-pciback",
            Plumbing::loadPciback);

    private Dom0Tools() {}

    /** The names that programs call. */
    public static Set<String> names() {
        return TOOLS.keySet();
    }

    /** Those, and the ones that only tools.sh calls. */
    public static Set<String> allNames() {
        return Stream.concat(TOOLS.keySet().stream(), PLUMBING.keySet().stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    public static Optional<Tool> tool(String name) {
        return Optional.ofNullable(TOOLS.get(name));
    }

    public static Optional<Consumer<ToolCall>> plumbing(String name) {
        return Optional.ofNullable(PLUMBING.get(name));
    }

    /** The end of a call that a sweep makes fail. */
    public static Exit injectedFailure(ToolCall call, int status) {
        call.mark(CallEnd.Mark.CHANGE);
        call.out().hint("this call of " + call.name() + " failed because the sweep made it");
        return call.fail(
                status,
                call.name()
                        + (call.name().matches("ssh|scp")
                                ? ": connect to host port 22: Connection timed out"
                                : ": Input/output error"));
    }

    private static Map<String, Tool> tools() {
        var tools = new HashMap<>(LvmTools.all());
        MAKING.forEach(name -> tools.put(name, new Tool(FileSystemTools::make, 1)));
        EXAMINING.forEach(name -> tools.put(name, new Tool(FileSystemTools::examine, 1)));
        tools.put("wipefs", new Tool(FileSystemTools::wipe, 1));
        tools.put("blkid", new Tool(FileSystemTools::identify, 2));
        tools.put("blockdev", new Tool(FileSystemTools::blockdev, 1));
        tools.put("mount", new Tool(MountTools::mount, MountTools.FAILED));
        tools.put("umount", new Tool(MountTools::unmount, MountTools.FAILED));
        tools.put("losetup", new Tool(MountTools::losetup, 1));
        tools.put("ip", new Tool(IpTool::run, 2));
        tools.put("brctl", new Tool(BridgeTools::brctl, 1));
        tools.put("ifconfig", new Tool(BridgeTools::ifconfig, 1));
        tools.put("ovs-vsctl", new Tool(BridgeTools::openVswitch, 1));
        tools.put("systemctl", new Tool(Systemctl::run, 1));
        tools.put("service", new Tool(Systemctl::service, 1));
        tools.put("lsusb", new Tool(DeviceTools::lsusb, 1));
        tools.put("lspci", new Tool(DeviceTools::lspci, 1));
        return Map.copyOf(tools);
    }
}
