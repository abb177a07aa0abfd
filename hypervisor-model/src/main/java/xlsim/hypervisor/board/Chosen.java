package xlsim.hypervisor.board;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.hardware.BootOptions;

/** What a tree tells Xen of its boot: its options, the RAM, the files that were loaded, and the guests to start. */
public final class Chosen {
    /** A file that the boot loader has put into RAM. */
    public record Module(TreeNode node, Kind kind, Optional<Region> region) {
        public enum Kind {
            KERNEL,
            RAMDISK,
            TREE,
            OTHER
        }
    }

    private Chosen() {}

    /** Xen takes {@code bootargs} only if dom0 has arguments elsewhere; that it has them is taken for granted. */
    public static BootOptions xensOptions(DeviceTree tree) {
        return new BootOptions(tree.find("/chosen")
                .map(chosen -> chosen.text(chosen.has("xen,xen-bootargs") ? "xen,xen-bootargs" : "bootargs"))
                .orElse(""));
    }

    /** Empty where the boot loader is to fill it in. */
    public static List<Region> ram(DeviceTree tree) {
        return tree.root().children().stream()
                .filter(node -> node.isOfType("memory") && node.isEnabled())
                .flatMap(node -> Addresses.registers(node).stream())
                .toList();
    }

    public static List<TreeNode> reservedMemory(DeviceTree tree) {
        return childrenOf(tree, "/reserved-memory").filter(TreeNode::isEnabled).toList();
    }

    /** The nodes of the guests that Xen starts by itself, in the order of their ids. */
    public static List<TreeNode> guests(DeviceTree tree) {
        return childrenOf(tree, "/chosen")
                .filter(node -> node.isCompatible("xen,domain"))
                .toList();
    }

    /** The modules of a guest, or for /chosen itself those of dom0. Of dom0's, the first two need not say what they are. */
    public static List<Module> modules(TreeNode owner) {
        var modules = new ArrayList<Module>();
        var unnamed = new ArrayDeque<>(
                owner.isCompatible("xen,domain")
                        ? List.<Module.Kind>of()
                        : List.of(Module.Kind.KERNEL, Module.Kind.RAMDISK));
        for (TreeNode node : owner.children()) {
            if (node.isCompatible("multiboot,module", "xen,multiboot-module")) {
                modules.add(new Module(
                        node,
                        kindOf(node).orElseGet(() -> unnamed.isEmpty() ? Module.Kind.OTHER : unnamed.remove()),
                        Addresses.written(node, "reg").stream().findFirst().filter(Region::isPossible)));
            }
        }
        return modules;
    }

    /** A guest's memory, if its node gives that in two cells. */
    public static OptionalLong kibOf(TreeNode guest) {
        return guest.get("memory").cells() < 2
                ? OptionalLong.empty()
                : OptionalLong.of(guest.get("memory").number(0, 2));
    }

    /** Whether a guest is to have xenstore, which dom0 must then serve. */
    public static boolean wantsXenstore(TreeNode guest) {
        return guest.has("xen,enhanced") && List.of("", "enabled", "legacy").contains(guest.text("xen,enhanced"));
    }

    private static Optional<Module.Kind> kindOf(TreeNode node) {
        if (node.isCompatible("multiboot,kernel", "xen,linux-zimage")) {
            return Optional.of(Module.Kind.KERNEL);
        }
        if (node.isCompatible("multiboot,ramdisk", "xen,linux-initrd")) {
            return Optional.of(Module.Kind.RAMDISK);
        }
        if (node.isCompatible("multiboot,device-tree")) {
            return Optional.of(Module.Kind.TREE);
        }
        return Optional.of(Module.Kind.OTHER).filter(any -> node.isCompatible("xen,xsm-policy"));
    }

    static Stream<TreeNode> childrenOf(DeviceTree tree, String path) {
        return tree.find(path).stream().flatMap(node -> node.children().stream());
    }
}
