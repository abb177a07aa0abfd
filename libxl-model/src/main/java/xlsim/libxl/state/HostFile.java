package xlsim.libxl.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import xlsim.libxl.tree.MalformedException;

/**
 * The framing of a stored host: a header, then a snapshot, then the changes of later commands, each a record with a
 * checksum. The header says how far the file is committed, so a record that a crash cut short is never read, and a file
 * that was cut short is never mistaken for an older host.
 */
final class HostFile {
    static final int VERSION = 1;
    static final int HEADER_BYTES = 48;

    /** Far above any real host, and small enough to refuse a stray file at once. */
    static final long MAX_BYTES = 1L << 30;

    private static final byte[] MAGIC = "xlsim host\r\n\032\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
    private static final int FRAME_BYTES = 8;

    /**
     * The end of what is committed.
     *
     * @param snapshotEnd where the first record ends
     * @param chain a digest of all the records' checksums
     */
    record Header(long length, long snapshotEnd, long chain) {
        boolean sameAs(Header other) {
            return length == other.length && snapshotEnd == other.snapshotEnd && chain == other.chain;
        }

        Header after(byte[] frame) {
            long end = length + frame.length;
            return new Header(
                    end,
                    snapshotEnd == 0 ? end : snapshotEnd,
                    chained(chain, ByteBuffer.wrap(frame).getInt(4)));
        }

        byte[] toBytes() {
            ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES);
            bytes.put(MAGIC)
                    .putInt(VERSION)
                    .putLong(length)
                    .putLong(snapshotEnd)
                    .putLong(chain);
            return bytes.putInt(checksum(bytes.array(), 0, HEADER_BYTES - 4)).array();
        }
    }

    private HostFile() {}

    static boolean hasMagic(byte[] start) {
        return start.length >= MAGIC.length && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    static byte[] frame(byte[] payload) {
        return ByteBuffer.allocate(FRAME_BYTES + payload.length)
                .putInt(payload.length)
                .putInt(checksum(payload, 0, payload.length))
                .put(payload)
                .array();
    }

    /** A whole file that holds one snapshot. */
    static byte[] of(byte[] snapshot) {
        byte[] frame = frame(snapshot);
        Header header = new Header(HEADER_BYTES, 0, 0).after(frame);
        return ByteBuffer.allocate((int) header.length())
                .put(header.toBytes())
                .put(frame)
                .array();
    }

    static Header header(byte[] start) {
        int compared = Math.min(start.length, MAGIC.length);
        if (!Arrays.equals(start, 0, compared, MAGIC, 0, compared)) {
            throw new MalformedException("it is not a host that xlsim stored");
        }
        if (start.length < HEADER_BYTES) {
            throw new MalformedException("it is truncated: it ends within its header");
        }
        ByteBuffer bytes = ByteBuffer.wrap(start).position(MAGIC.length);
        int version = bytes.getInt();
        if (version > VERSION) {
            throw new MalformedException(
                    "it has format version " + version + ", which is newer than this xlsim's, " + VERSION);
        }
        var header = new Header(bytes.getLong(), bytes.getLong(), bytes.getLong());
        if (version < 1 || bytes.getInt() != checksum(start, 0, HEADER_BYTES - 4) || header.length() > MAX_BYTES) {
            throw new MalformedException("it is damaged: the checksum of its header is wrong");
        }
        return header;
    }

    /** The committed records of a whole file. */
    static List<byte[]> records(byte[] file) {
        Header header = header(file);
        if (file.length < header.length()) {
            throw new MalformedException(
                    "it is truncated: it has " + file.length + " of its " + header.length() + " bytes");
        }
        var records = new ArrayList<byte[]>();
        ByteBuffer bytes = ByteBuffer.wrap(file);
        long chain = 0;
        int position = HEADER_BYTES;
        while (position < header.length()) {
            long room = header.length() - position - FRAME_BYTES;
            int length = room < 0 ? -1 : bytes.getInt(position);
            int start = position + FRAME_BYTES;
            if (length < 0 || length > room || bytes.getInt(position + 4) != checksum(file, start, length)) {
                throw new MalformedException(
                        "it is damaged: the checksum of the record at byte " + position + " is wrong");
            }
            chain = chained(chain, bytes.getInt(position + 4));
            records.add(Arrays.copyOfRange(file, start, start + length));
            position = start + length;
        }
        if (records.isEmpty() || chain != header.chain()) {
            throw new MalformedException(
                    "it is damaged: its records are not the ones that its header has checksums of");
        }
        return records;
    }

    private static long chained(long chain, int checksum) {
        return chain * 0x9e3779b97f4a7c15L + checksum;
    }

    private static int checksum(byte[] bytes, int offset, int length) {
        var crc = new CRC32();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
