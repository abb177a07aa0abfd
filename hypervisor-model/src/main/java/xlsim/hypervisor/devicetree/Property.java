package xlsim.hypervisor.devicetree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The value of a property: bytes, which hold cells of 32 bits or strings. */
public final class Property {
    public static final Property EMPTY = new Property(new byte[0]);

    private final byte[] bytes;

    private Property(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Property of(byte[] bytes) {
        return new Property(bytes.clone());
    }

    public static Property ofCells(long... cells) {
        ByteBuffer buffer = ByteBuffer.allocate(Integer.BYTES * cells.length);
        LongStream.of(cells).forEach(cell -> buffer.putInt((int) cell));
        return new Property(buffer.array());
    }

    /** Numbers of two cells each. */
    public static Property ofWide(long... numbers) {
        return ofCells(LongStream.of(numbers)
                .flatMap(number -> LongStream.of(number >>> Integer.SIZE, number))
                .toArray());
    }

    public static Property ofStrings(String... strings) {
        return new Property((String.join("\0", strings) + "\0").getBytes(UTF_8));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public int length() {
        return bytes.length;
    }

    /** How many whole cells it has. */
    public int cells() {
        return bytes.length / Integer.BYTES;
    }

    public long cell(int index) {
        return Integer.toUnsignedLong(ByteBuffer.wrap(bytes).getInt(Integer.BYTES * index));
    }

    public List<Long> cells(int from, int count) {
        return IntStream.range(from, from + count).mapToObj(this::cell).toList();
    }

    /** The number that some cells make. Of more than two, the last two count. */
    public long number(int from, int count) {
        return cells(from, count).stream().reduce(0L, (high, low) -> high << Integer.SIZE | low);
    }

    /** Its strings; none unless it ends as a string does. */
    public List<String> strings() {
        return bytes.length == 0 || bytes[bytes.length - 1] != 0
                ? List.of()
                : List.of(new String(bytes, 0, bytes.length - 1, UTF_8).split("\0", -1));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Property property && Arrays.equals(bytes, property.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
