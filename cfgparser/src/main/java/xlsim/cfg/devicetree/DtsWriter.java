package xlsim.cfg.devicetree;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.TreeNode;

/** A tree as text that dtc compiles. */
public final class DtsWriter {
    private DtsWriter() {}

    public static String write(DeviceTree tree) {
        return "/dts-v1/;\n" + write(tree.root(), "");
    }

    private static String write(TreeNode node, String indent) {
        var text = new StringBuilder("\n" + indent + (node.name().isEmpty() ? "/" : node.name()) + " {\n");
        node.properties()
                .forEach((name, value) ->
                        text.append(indent + "\t" + name + (value.length() == 0 ? "" : " = " + write(value)) + ";\n"));
        node.children().forEach(child -> text.append(write(child, indent + "\t")));
        return text + indent + "};\n";
    }

    private static String write(Property value) {
        List<String> strings = value.strings();
        if (!strings.isEmpty() && strings.stream().allMatch(string -> string.matches("[ !#-\\[\\]-~]+"))) {
            return strings.stream().collect(Collectors.joining("\", \"", "\"", "\""));
        }
        return value.length() % Integer.BYTES == 0
                ? value.cells(0, value.cells()).stream()
                        .map(cell -> "0x" + Long.toHexString(cell))
                        .collect(Collectors.joining(" ", "<", ">"))
                : "[" + HexFormat.ofDelimiter(" ").formatHex(value.bytes()) + "]";
    }
}
