package xlsim.hypervisor.devicetree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The flattened form of a tree, which a .dtb file has. */
public final class Fdt {
    /** Xen takes no larger one. */
    public static final int MAX_BYTES = 2 << 20;

    private static final int MAGIC = 0xd00dfeed;
    private static final int HEADER_BYTES = 40;
    private static final int END_OF_RESERVATIONS_BYTES = 16;
    private static final int VERSION = 17;
    private static final int OLDEST_VERSION = 16;

    private static final int BEGIN_NODE = 1;
    private static final int END_NODE = 2;
    private static final int PROPERTY = 3;
    private static final int NOTHING = 4;
    private static final int END = 9;

    private Fdt() {}

    public static boolean recognises(byte[] bytes) {
        return bytes.length >= Integer.BYTES && ByteBuffer.wrap(bytes).getInt() == MAGIC;
    }

    /** Throws a {@link TreeException} if a tree of a size is too large for Xen. */
    public static void requireFits(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new TreeException("it is larger than the 2 MiB that Xen takes");
        }
    }

    /** Reads one that it {@link #recognises}. Its table of reserved memory is left out. */
    public static DeviceTree read(byte[] bytes) {
        if (bytes.length < HEADER_BYTES) {
            throw new TreeException("it is cut short within its header");
        }
        ByteBuffer blob = ByteBuffer.wrap(bytes);
        long size = Integer.toUnsignedLong(blob.getInt(4));
        if (size > bytes.length) {
            throw new TreeException("it is cut short: its header gives " + size + " bytes, and it has " + bytes.length);
        }
        requireFits(size);
        if (blob.getInt(20) < OLDEST_VERSION || blob.getInt(24) > VERSION) {
            throw new TreeException(
                    "it is of version " + Integer.toUnsignedString(blob.getInt(20)) + ", and only 16 and 17 are known");
        }
        try {
            int strings = blob.getInt(12);
            return new DeviceTree(
                    readNodes(blob.limit((int) size).slice(strings, blob.getInt(32)), blob.position(blob.getInt(8))));
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw new TreeException("it is damaged: a part of it lies beyond its end");
        }
    }

    public static byte[] write(DeviceTree tree) {
        var names = new LinkedHashMap<String, Integer>();
        long structureBytes = Integer.BYTES;
        int stringBytes = 0;
        for (TreeNode node : tree.nodes()) {
            structureBytes += 2 * Integer.BYTES + padded(node.name().length() + 1);
            for (Map.Entry<String, Property> property : node.properties().entrySet()) {
                structureBytes += 3 * Integer.BYTES + padded(property.getValue().length());
                stringBytes += names.putIfAbsent(property.getKey(), stringBytes) == null
                        ? property.getKey().length() + 1
                        : 0;
            }
        }
        int structure = HEADER_BYTES + END_OF_RESERVATIONS_BYTES;
        requireFits(structure + structureBytes + stringBytes);
        int strings = structure + (int) structureBytes;
        ByteBuffer blob = ByteBuffer.allocate(strings + stringBytes);
        IntStream.of(
                        MAGIC,
                        blob.capacity(),
                        structure,
                        strings,
                        HEADER_BYTES,
                        VERSION,
                        OLDEST_VERSION,
                        0,
                        stringBytes,
                        (int) structureBytes)
                .forEach(blob::putInt);
        write(tree.root(), names, blob.position(structure));
        blob.putInt(END);
        names.keySet().forEach(name -> blob.put(name.getBytes(ISO_8859_1)).put((byte) 0));
        return blob.array();
    }

    private static void write(TreeNode node, Map<String, Integer> names, ByteBuffer blob) {
        align(blob.putInt(BEGIN_NODE).put(node.name().getBytes(ISO_8859_1)).put((byte) 0));
        node.properties()
                .forEach((name, value) -> align(blob.putInt(PROPERTY)
                        .putInt(value.length())
                        .putInt(names.getOrDefault(name, 0))
                        .put(value.bytes())));
        node.children().forEach(child -> write(child, names, blob));
        blob.putInt(END_NODE);
    }

    private static NodeDraft readNodes(ByteBuffer strings, ByteBuffer structure) {
        var top = new NodeDraft();
        var open = new ArrayDeque<>(List.of(top));
        int count = 0;
        for (int token = structure.getInt();
                token != END;
                token = align(structure).getInt()) {
            if (token == BEGIN_NODE) {
                DeviceTree.requireDepth(open.size());
                DeviceTree.requireNodes(++count);
                open.push(open.element().child(readName(structure)));
            } else if (token == END_NODE && open.size() > 1) {
                open.pop();
            } else if (token == PROPERTY && open.size() > 1) {
                int length = structure.getInt();
                String name = readName(strings.position(structure.getInt()));
                var value = new byte[Objects.checkIndex(length, structure.remaining())];
                structure.get(value);
                open.element().set(name, Property.of(value));
            } else if (token != NOTHING) {
                throw new TreeException("it is damaged at byte " + (structure.position() - Integer.BYTES));
            }
        }
        if (open.size() > 1 || top.children().size() != 1) {
            throw new TreeException("it is damaged: it does not have one whole root node");
        }
        return top.children().values().iterator().next();
    }

    private static String readName(ByteBuffer from) {
        var name = new StringBuilder();
        for (int next = from.get(); next != 0; next = from.get()) {
            if (next <= ' ' || next > '~' || next == '/' || name.length() == DeviceTree.MAX_NAME) {
                throw new TreeException("it is damaged: a name in it is too long, or has a byte that no name has");
            }
            name.append((char) next);
        }
        return name.toString();
    }

    private static ByteBuffer align(ByteBuffer buffer) {
        return buffer.position(padded(buffer.position()));
    }

    private static int padded(int bytes) {
        return (bytes + 3) & ~3;
    }
}
