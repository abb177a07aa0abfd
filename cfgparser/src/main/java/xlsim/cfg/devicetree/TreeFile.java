package xlsim.cfg.devicetree;

import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import xlsim.cfg.finding.Span;
import xlsim.cfg.syntax.Encodings;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.TreeException;

/** A device tree from a file.
 *
 * @param names where each node's name stands in the text, by its path; empty for a binary file
 */
public record TreeFile(DeviceTree tree, Map<String, Span> names) {
    /** The text of the largest tree. */
    public static final int MAX_BYTES = 16 << 20;

    /** A capture is text, and so has a .dtb in hexadecimal, after a line with this and its path. */
    private static final String COPY = "xlsim-dtb ";

    private static final Pattern HEADER = Pattern.compile("(?m)^[ \\t]*+/dts-v1/");
    private static final Pattern NODE = Pattern.compile("(?m)^[ \\t]*+(?:/|&\\w++|&\\{[^}\\s]*+\\})[ \\t]*+\\{");
    private static final Pattern INCLUDE = Pattern.compile("(?m)^[ \\t]*+(?:#[ \\t]*+(?:include|define)|/include/)");

    public TreeFile {
        names = Map.copyOf(names);
    }

    public static boolean recognises(byte[] bytes) {
        if (Fdt.recognises(bytes)) {
            return true;
        }
        String text = Encodings.decode(bytes);
        return text.startsWith(COPY)
                || (text.contains("/dts-v1/") && HEADER.matcher(text).find())
                || (text.contains("};") && NODE.matcher(text).find());
    }

    /** Reads one that it {@link #recognises}, or throws a {@link TreeException}. */
    public static TreeFile read(byte[] bytes) {
        if (Fdt.recognises(bytes)) {
            return new TreeFile(Fdt.read(bytes), Map.of());
        }
        String text = Encodings.decode(bytes);
        return text.startsWith(COPY)
                ? new TreeFile(Fdt.read(unpack(text)), Map.of())
                : DtsParser.parse(text, preambleOf(text).length());
    }

    /** What a paste has before the tree, such as dtc's warnings or other commands' output. */
    public static String preamble(byte[] bytes) {
        return Fdt.recognises(bytes) ? "" : preambleOf(Encodings.decode(bytes));
    }

    private static String preambleOf(String text) {
        Matcher header = HEADER.matcher(text);
        return header.find() && !INCLUDE.matcher(text).region(0, header.start()).find()
                ? text.substring(0, header.start())
                : "";
    }

    /** The path in dom0 of the file that a capture has copied. */
    public static Optional<String> origin(byte[] bytes) {
        return Encodings.decode(bytes)
                .lines()
                .findFirst()
                .filter(line -> line.startsWith(COPY))
                .map(line -> line.substring(COPY.length()));
    }

    private static byte[] unpack(String text) {
        try {
            byte[] blob = HexFormat.of()
                    .parseHex(text.lines()
                            .skip(1)
                            .map(line -> line.replace(" ", ""))
                            .collect(Collectors.joining()));
            if (Fdt.recognises(blob)) {
                return blob;
            }
        } catch (IllegalArgumentException e) {
            // That is said below.
        }
        throw new TreeException("the copy of the tree in it is damaged");
    }
}
