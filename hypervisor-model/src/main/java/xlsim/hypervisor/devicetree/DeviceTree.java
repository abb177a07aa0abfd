package xlsim.hypervisor.devicetree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A whole tree. Its limits are far above any board's, and keep the work on a hostile one small. */
public final class DeviceTree {
    public static final int MAX_NODES = 20_000;
    public static final int MAX_NAME = 255;

    private static final int MAX_DEPTH = 64;

    private final TreeNode root;
    private final List<TreeNode> nodes;
    private final Map<Long, TreeNode> phandles = new HashMap<>();

    public DeviceTree(NodeDraft draft) {
        root = new TreeNode("", null, draft, 0);
        nodes = root.subtree().toList();
        requireNodes(nodes.size());
        for (TreeNode node : nodes) {
            node.cell(node.has("phandle") ? "phandle" : "linux,phandle")
                    .ifPresent(phandle -> phandles.putIfAbsent(phandle, node));
        }
    }

    public static void requireDepth(int depth) {
        if (depth > MAX_DEPTH) {
            throw new TreeException("its nodes are nested more than " + MAX_DEPTH + " deep");
        }
    }

    public static void requireNodes(int count) {
        if (count > MAX_NODES) {
            throw new TreeException("it has more than " + MAX_NODES + " nodes, which no board has");
        }
    }

    public TreeNode root() {
        return root;
    }

    /** Parents first. */
    public List<TreeNode> nodes() {
        return nodes;
    }

    public Optional<TreeNode> byPhandle(long phandle) {
        return Optional.ofNullable(phandles.get(phandle));
    }

    /** The node of a whole path, with every unit address. As in Xen, the case does not count. */
    public Optional<TreeNode> find(String path) {
        Optional<TreeNode> node = Optional.of(root).filter(any -> path.startsWith("/"));
        for (String name :
                path.length() <= 1 ? new String[0] : path.substring(1).split("/", -1)) {
            node = node.flatMap(parent -> parent.children().stream()
                    .filter(child -> child.name().equalsIgnoreCase(name))
                    .findFirst());
        }
        return node;
    }

    /** The node of a path, an alias or, if the tree has kept them, a label. */
    public Optional<TreeNode> resolve(String name) {
        return find(name).or(() -> Stream.of("/aliases", "/__symbols__")
                .flatMap(table -> find(table).stream())
                .flatMap(table -> find(table.text(name)).stream())
                .findFirst());
    }

    /** Whether it is one that Xen has made for a domain, and not one that Xen was given. */
    public boolean isMadeByXen() {
        return root.children().stream().anyMatch(node -> node.isCompatible("xen,xen"));
    }
}
