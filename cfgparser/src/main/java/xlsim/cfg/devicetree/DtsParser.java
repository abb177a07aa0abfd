package xlsim.cfg.devicetree;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.cfg.finding.Span;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.TreeException;

/** Reads a tree's source as dtc does, with labels, references and nodes that amend earlier ones. */
final class DtsParser {
    private static final Pattern NAME = Pattern.compile("[\\w,.+*#?@-]{1," + DeviceTree.MAX_NAME + "}+");
    private static final Pattern LABEL = Pattern.compile("[A-Za-z_]\\w{0,254}+:");
    private static final Pattern REFERENCE = Pattern.compile("&(?:\\{[^}\\s]{1,4000}+\\}|\\w{1,255}+)");
    private static final Pattern OCTET = Pattern.compile("\\p{XDigit}{2}");

    /** A reference in a value, which is filled in once all nodes are known. */
    private record Gap(int offset, String target, boolean isPath) {}

    private final DtsScanner in;
    private final NodeDraft root = new NodeDraft();
    private final Map<String, NodeDraft> labels = new HashMap<>();
    private final IdentityHashMap<Property, List<Gap>> gaps = new IdentityHashMap<>();
    private final Map<NodeDraft, Span> names = new HashMap<>();
    private final Map<NodeDraft, String> paths = new LinkedHashMap<>();
    private long lastPhandle;

    private DtsParser(String text, int start) {
        in = new DtsScanner(text, start);
    }

    static TreeFile parse(String text, int start) {
        var parser = new DtsParser(text, start);
        while (!parser.in.isAtEnd()) {
            parser.statement();
        }
        parser.index(parser.root, "", 0);
        parser.paths.keySet().forEach(node -> List.copyOf(node.properties().entrySet())
                .forEach(property -> node.set(property.getKey(), parser.filled(property.getValue()))));
        var spans = new HashMap<String, Span>();
        parser.paths.forEach((node, path) -> spans.put(path, parser.names.getOrDefault(node, Span.NOWHERE)));
        return new TreeFile(new DeviceTree(parser.root), spans);
    }

    private void statement() {
        List<String> given = labels();
        if (in.sees("/plugin/")) {
            throw in.error(
                    "/plugin/ shows an overlay, which is no whole tree; apply it to the board's with fdtoverlay");
        }
        if (in.takes("/memreserve/")) {
            in.integer();
            in.integer();
        } else if (in.takes("/delete-node/")) {
            NodeDraft node = target(reference());
            names.keySet().forEach(parent -> parent.children().values().remove(node));
            root.children().values().remove(node);
        } else if (in.takes("/omit-if-no-ref/")) {
            reference();
        } else if (!in.takes("/dts-v1/")) {
            in.refuseDirective();
            body(in.takes("/") ? root : target(reference()), given, 0);
        }
        in.expect(";");
    }

    private void body(NodeDraft node, List<String> given, int depth) {
        DeviceTree.requireDepth(depth);
        given.forEach(label -> labels.put(label, node));
        in.expect("{");
        while (!in.takes("}")) {
            if (in.takes("/delete-node/")) {
                node.children().remove(name());
            } else if (in.takes("/delete-property/")) {
                node.properties().remove(name());
            } else {
                member(node, depth);
            }
            in.expect(";");
        }
    }

    private void member(NodeDraft node, int depth) {
        List<String> given = labels();
        int start = in.position();
        String name = name();
        if (in.sees("{")) {
            names.put(node.child(name), new Span(start, start + name.length()));
            DeviceTree.requireNodes(names.size());
            body(node.child(name), given, depth + 1);
        } else {
            node.set(name, in.takes("=") ? value() : Property.EMPTY);
        }
    }

    private Property value() {
        var bytes = new ByteArrayOutputStream();
        var own = new ArrayList<Gap>();
        do {
            labels();
            if (in.takes("\"")) {
                bytes.writeBytes(in.string());
                bytes.write(0);
            } else if (in.takes("[")) {
                for (labels(); !in.takes("]"); labels()) {
                    bytes.write(Integer.parseInt(in.take(OCTET).orElseThrow(() -> in.expected("a byte")), 16));
                }
            } else if (in.sees("&")) {
                own.add(new Gap(bytes.size(), reference(), true));
            } else {
                cells(bytes, own);
            }
            labels();
        } while (in.takes(","));
        Property value = Property.of(bytes.toByteArray());
        if (!own.isEmpty()) {
            gaps.put(value, own);
        }
        return value;
    }

    private void cells(ByteArrayOutputStream bytes, List<Gap> own) {
        long bits = in.takes("/bits/") ? in.integer() : Integer.SIZE;
        if (!List.of(8L, 16L, 32L, 64L).contains(bits)) {
            throw in.error("/bits/ takes 8, 16, 32 or 64");
        }
        in.expect("<");
        for (labels(); !in.takes(">"); labels()) {
            if (in.sees("&")) {
                own.add(new Gap(bytes.size(), reference(), false));
            } else {
                long number = in.integer();
                if (bits < Long.SIZE && number >> bits != 0 && number >> bits != -1) {
                    throw in.error("0x" + Long.toHexString(number) + " does not fit into a cell of " + bits + " bits");
                }
                bytes.write(
                        ByteBuffer.allocate(Long.BYTES).putLong(number).array(),
                        Long.BYTES - (int) bits / Byte.SIZE,
                        (int) bits / Byte.SIZE);
            }
        }
    }

    private List<String> labels() {
        var given = new ArrayList<String>();
        do {
            in.takes("/omit-if-no-ref/ ");
        } while (in.take(LABEL).map(label -> given.add(label.replace(":", ""))).orElse(false));
        return given;
    }

    private String name() {
        in.takes("/omit-if-no-ref/");
        in.refuseDirective();
        return in.take(NAME).orElseThrow(() -> in.expected("the name of a node or a property"));
    }

    private String reference() {
        return in.take(REFERENCE).orElseThrow(() -> in.expected("a node")).replaceAll("[&{}]", "");
    }

    private NodeDraft target(String reference) {
        return (reference.startsWith("/") ? root.find(reference) : Optional.ofNullable(labels.get(reference)))
                .orElseThrow(() -> missing(reference));
    }

    private void index(NodeDraft node, String path, int depth) {
        DeviceTree.requireDepth(depth);
        paths.put(node, path.isEmpty() ? "/" : path);
        lastPhandle = Math.max(lastPhandle, phandleOf(node).orElse(0L));
        node.children().forEach((name, child) -> index(child, path + "/" + name, depth + 1));
    }

    private Property filled(Property value) {
        if (!gaps.containsKey(value)) {
            return value;
        }
        byte[] written = value.bytes();
        var bytes = new ByteArrayOutputStream();
        int from = 0;
        for (Gap gap : gaps.get(value)) {
            NodeDraft target = target(gap.target());
            String path = Optional.ofNullable(paths.get(target)).orElseThrow(() -> missing(gap.target()));
            if (!gap.isPath() && phandleOf(target).isEmpty()) {
                target.set("phandle", Property.ofCells(++lastPhandle));
            }
            bytes.write(written, from, gap.offset() - from);
            bytes.writeBytes((gap.isPath()
                            ? Property.ofStrings(path)
                            : Property.ofCells(phandleOf(target).orElseThrow()))
                    .bytes());
            from = gap.offset();
            Fdt.requireFits(bytes.size());
        }
        bytes.write(written, from, written.length - from);
        return Property.of(bytes.toByteArray());
    }

    private static Optional<Long> phandleOf(NodeDraft node) {
        return Stream.of("phandle", "linux,phandle")
                .map(name -> node.properties().getOrDefault(name, Property.EMPTY))
                .filter(value -> value.cells() > 0)
                .map(value -> value.cell(0))
                .findFirst();
    }

    private static TreeException missing(String reference) {
        return new TreeException("it refers to " + reference
                + ", which is no node of its own, so it is only a part of a tree; give the whole one, or its .dtb");
    }
}
