package xlsim.hypervisor.devicetree;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A node that is being read or put together. */
public final class NodeDraft {
    private final Map<String, Property> properties = new LinkedHashMap<>();
    private final Map<String, NodeDraft> children = new LinkedHashMap<>();

    /** A copy of a node and all that is under it. */
    public static NodeDraft of(TreeNode node) {
        var draft = new NodeDraft();
        draft.properties.putAll(node.properties());
        node.children().forEach(child -> draft.children.put(child.name(), of(child)));
        return draft;
    }

    public Map<String, Property> properties() {
        return properties;
    }

    public Map<String, NodeDraft> children() {
        return children;
    }

    public NodeDraft set(String name, Property value) {
        properties.put(name, value);
        return this;
    }

    /** Says how many cells the addresses and sizes of its children have. */
    public NodeDraft setCells(int address, int size) {
        return set("#address-cells", Property.ofCells(address)).set("#size-cells", Property.ofCells(size));
    }

    /** The child of a name, which is made if need be. */
    public NodeDraft child(String name) {
        return children.computeIfAbsent(name, any -> new NodeDraft());
    }

    /** The node at a path below this one. */
    public Optional<NodeDraft> find(String path) {
        Optional<NodeDraft> node = Optional.of(this);
        for (String name : path.split("/", -1)) {
            node = name.isEmpty() ? node : node.map(parent -> parent.children.get(name));
        }
        return node;
    }
}
