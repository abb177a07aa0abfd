package xlsim.libxl.state;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import xlsim.libxl.Host;
import xlsim.libxl.tree.Packer;

/** A whole host in one file: a stored host with one snapshot, which also has the text of its xl.conf. */
public record HostExport(Host host, String conf) {
    private static final String CONF = "conf";

    public static boolean recognises(byte[] start) {
        return HostFile.hasMagic(start);
    }

    /** Reads an export, or the file in a host's folder. */
    public static HostExport read(byte[] bytes) {
        StoredParts parts;
        try (var in = new ByteArrayInputStream(bytes)) {
            parts = HostFile.records(HostFile.header(in.readNBytes(HostFile.HEADER_BYTES)), in, bytes.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Host host = StoredHost.decode(parts).host();
        host.history().setDeparture(null);
        return new HostExport(host, requireNonNullElse(parts.latest().findText(CONF), ""));
    }

    public byte[] toBytes() {
        return HostFile.of(Packer.pack(StoredHost.snapshot(host).put(CONF, conf)));
    }
}
