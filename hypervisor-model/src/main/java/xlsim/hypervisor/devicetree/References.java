package xlsim.hypervisor.devicetree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The properties that name other nodes by their phandles. */
public record References(DeviceTree tree) {
    /** The lists whose entries have arguments, each with the property of the target that counts those. */
    private static final Map<String, String> COUNTS = Map.ofEntries(
            Map.entry("clocks", "#clock-cells"),
            Map.entry("assigned-clocks", "#clock-cells"),
            Map.entry("assigned-clock-parents", "#clock-cells"),
            Map.entry("resets", "#reset-cells"),
            Map.entry("power-domains", "#power-domain-cells"),
            Map.entry("dmas", "#dma-cells"),
            Map.entry("phys", "#phy-cells"),
            Map.entry("iommus", "#iommu-cells"),
            Map.entry("mboxes", "#mbox-cells"),
            Map.entry("pwms", "#pwm-cells"),
            Map.entry("interconnects", "#interconnect-cells"),
            Map.entry("io-channels", "#io-channel-cells"),
            Map.entry("msi-parent", "#msi-cells"),
            Map.entry("hwlocks", "#hwlock-cells"));

    private static final Pattern GPIOS = Pattern.compile("(.*-)?gpios?");
    private static final Pattern PLAIN = Pattern.compile(
            "pinctrl-\\d+|.*-supply|phy-handle|memory-region|nvmem-cells|remote-endpoint|operating-points-v2");

    /** One entry of such a property. */
    public record Reference(String property, TreeNode target, List<Long> arguments) {
        public Reference {
            arguments = List.copyOf(arguments);
        }
    }

    /** Those in the properties of the common bindings. A vendor's own cannot be told from numbers. */
    public List<Reference> of(TreeNode node) {
        return node.properties().keySet().stream()
                .flatMap(property -> in(node, property).stream())
                .toList();
    }

    public List<Reference> in(TreeNode node, String property) {
        if (GPIOS.matcher(property).matches() && !node.has("gpio-hog") && !property.endsWith("nr-gpios")) {
            return in(node, property, "#gpio-cells");
        }
        return COUNTS.containsKey(property) || PLAIN.matcher(property).matches()
                ? in(node, property, COUNTS.getOrDefault(property, ""))
                : List.of();
    }

    /** The entries of a property, up to the first that names no node. A phandle of 0 stands for a gap. */
    public List<Reference> in(TreeNode node, String property, String count) {
        Property value = node.get(property);
        var references = new ArrayList<Reference>();
        int at = 0;
        while (at < value.cells()) {
            long phandle = value.cell(at++);
            TreeNode target = tree.byPhandle(phandle).orElse(null);
            int arguments = target == null ? 0 : target.cellCount(count, 0);
            if ((target == null && phandle != 0) || at + arguments > value.cells()) {
                break;
            }
            if (target != null) {
                references.add(new Reference(property, target, value.cells(at, arguments)));
            }
            Addresses.requireFew(node, property, references.size());
            at += arguments;
        }
        return references;
    }
}
