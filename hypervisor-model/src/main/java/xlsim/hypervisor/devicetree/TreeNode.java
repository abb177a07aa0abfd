package xlsim.hypervisor.devicetree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a {@link DeviceTree}. */
public final class TreeNode {
    /** More than any binding gives an address or a specifier. */
    private static final int MAX_CELLS = 16;

    private final String name;
    private final @Nullable TreeNode parent;
    private final Map<String, Property> properties;
    private final List<TreeNode> children;

    TreeNode(String name, @Nullable TreeNode parent, NodeDraft draft, int depth) {
        DeviceTree.requireDepth(depth);
        this.name = name;
        this.parent = parent;
        properties = Collections.unmodifiableMap(new LinkedHashMap<>(draft.properties()));
        var all = new ArrayList<TreeNode>();
        children = Collections.unmodifiableList(all);
        draft.children().forEach((childName, child) -> all.add(new TreeNode(childName, this, child, depth + 1)));
    }

    /** With its unit address. */
    public String name() {
        return name;
    }

    public String path() {
        if (parent == null) {
            return "/";
        }
        return (parent.parent == null ? "" : parent.path()) + "/" + name;
    }

    public Optional<TreeNode> parent() {
        return Optional.ofNullable(parent);
    }

    public List<TreeNode> children() {
        return children;
    }

    /** Itself and all that is under it, parents first. */
    public Stream<TreeNode> subtree() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(TreeNode::subtree));
    }

    public boolean isWithin(TreeNode other) {
        return equals(other) || (parent != null && parent.isWithin(other));
    }

    public Map<String, Property> properties() {
        return properties;
    }

    public boolean has(String property) {
        return properties.containsKey(property);
    }

    /** A property, which is empty if it is missing. */
    public Property get(String property) {
        return properties.getOrDefault(property, Property.EMPTY);
    }

    /** The first cell of a property. */
    public OptionalLong cell(String property) {
        return get(property).cells() == 0
                ? OptionalLong.empty()
                : OptionalLong.of(get(property).cell(0));
    }

    /** The first string of a property, or the empty one. */
    public String text(String property) {
        return get(property).strings().stream().findFirst().orElse("");
    }

    /** A property such as #size-cells. */
    public int cellCount(String property, int usual) {
        long count = cell(property).orElse(usual);
        if (count > MAX_CELLS) {
            throw new TreeException(
                    property + " of " + path() + " is " + count + ", which is more than any binding has");
        }
        return (int) count;
    }

    public boolean isCompatible(String... models) {
        return get("compatible").strings().stream().anyMatch(List.of(models)::contains);
    }

    public boolean isEnabled() {
        return !has("status") || List.of("okay", "ok").contains(text("status"));
    }

    public boolean isOfType(String type) {
        return text("device_type").equals(type);
    }
}
