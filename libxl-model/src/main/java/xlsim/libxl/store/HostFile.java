package xlsim.libxl.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import xlsim.libxl.api.failure.FileDefect;
import xlsim.libxl.util.tree.MalformedException;
import xlsim.libxl.util.tree.Unpacker;

/**
 * The framing of a stored host: a header, then a snapshot, then the changes of later commands, each a record with a
 * checksum. The header says how far the file is committed, so a record that a crash cut short is never read, and a file
 * that was cut short is never mistaken for an older host.
 */
final class HostFile {
    static final int VERSION = 5;
    static final int HEADER_BYTES = 48;

    /** Far above any real host, and small enough to refuse a stray file at once. */
    static final long MAX_BYTES = 1L << 30;

    private static final byte[] MAGIC = "xlsim host\r\n\032\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
    static final int FRAME_BYTES = 8;

    /**
     * The end of what is committed.
     *
     * @param snapshotEnd where the snapshot's records end
     * @param chain a digest of all the records' checksums
     */
    record Header(long length, long snapshotEnd, long chain) {
        boolean sameAs(Header other) {
            return length == other.length && snapshotEnd == other.snapshotEnd && chain == other.chain;
        }

        Header after(byte[] frame) {
            return new Header(
                    length + frame.length,
                    snapshotEnd,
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

    /**
     * The pieces of a whole file that holds a snapshot: the header, and a frame for each record. The list is used up.
     */
    static List<byte[]> of(List<byte[]> snapshot) {
        var pieces = new ArrayList<byte[]>();
        var header = new Header(HEADER_BYTES, 0, 0);
        while (!snapshot.isEmpty()) {
            byte[] frame = frame(snapshot.remove(0));
            header = header.after(frame);
            pieces.add(frame);
        }
        pieces.add(0, new Header(header.length(), header.length(), header.chain()).toBytes());
        return pieces;
    }

    /** A whole file that holds one record. */
    static byte[] of(byte[] record) {
        List<byte[]> pieces = of(new ArrayList<>(List.of(record)));
        return ByteBuffer.allocate(HEADER_BYTES + pieces.get(1).length)
                .put(pieces.get(0))
                .put(pieces.get(1))
                .array();
    }

    static Header header(byte[] start) {
        int compared = Math.min(start.length, MAGIC.length);
        if (!Arrays.equals(start, 0, compared, MAGIC, 0, compared)) {
            throw new DefectException(new FileDefect.NotAHost());
        }
        if (start.length < HEADER_BYTES) {
            throw new DefectException(new FileDefect.HeaderTruncated());
        }
        ByteBuffer bytes = ByteBuffer.wrap(start).position(MAGIC.length);
        int version = bytes.getInt();
        if (version > VERSION) {
            throw new DefectException(new FileDefect.Newer(version, VERSION));
        }
        var header = new Header(bytes.getLong(), bytes.getLong(), bytes.getLong());
        if (version < 1 || bytes.getInt() != checksum(start, 0, HEADER_BYTES - 4) || header.length() > MAX_BYTES) {
            throw new DefectException(new FileDefect.HeaderChecksum());
        }
        return header;
    }

    /** Reads the committed records that follow a header into one set of parts, in a file of some size. */
    static StoredParts records(Header header, InputStream in, long size) throws IOException {
        if (size < header.length()) {
            throw new DefectException(new FileDefect.Truncated(size, header.length()));
        }
        var parts = new StoredParts();
        long chain = 0;
        long position = HEADER_BYTES;
        while (position < header.length()) {
            long room = header.length() - position - FRAME_BYTES;
            ByteBuffer frame = ByteBuffer.wrap(in.readNBytes(FRAME_BYTES));
            int length = room < 0 || frame.limit() < FRAME_BYTES ? -1 : frame.getInt(0);
            var record = new byte[length < 0 || length > room ? 0 : length];
            if (in.readNBytes(record, 0, record.length) != length || frame.getInt(4) != checksum(record, 0, length)) {
                throw new DefectException(new FileDefect.RecordChecksum(position));
            }
            chain = chained(chain, frame.getInt(4));
            try {
                parts.add(Unpacker.unpack(record).asDict());
            } catch (MalformedException e) {
                throw new DefectException(new FileDefect.Malformed(String.valueOf(e.getMessage())));
            }
            position += FRAME_BYTES + length;
        }
        if (position == HEADER_BYTES || chain != header.chain()) {
            throw new DefectException(new FileDefect.ForeignRecords());
        }
        return parts;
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
