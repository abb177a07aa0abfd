package xlsim.libxl.state;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import xlsim.libxl.Host;
import xlsim.libxl.tree.Packer;
import xlsim.libxl.tree.Unpacker;

/** A whole host in one file: a stored host with one snapshot, which also has the text of its xl.conf. */
public record HostExport(Host host, String conf) {
    private static final String CONF = "conf";

    public static boolean recognises(byte[] start) {
        return HostFile.hasMagic(start);
    }

    /** Reads an export, or the file in a host's folder. */
    public static HostExport read(byte[] bytes) {
        List<byte[]> records = HostFile.records(bytes);
        Host host = StoredHost.decode(records).host();
        host.history().setDeparture(null);
        return new HostExport(
                host,
                requireNonNullElse(Unpacker.unpack(records.get(0)).asFields().findText(CONF), ""));
    }

    public byte[] toBytes() {
        return HostFile.of(Packer.pack(StoredHost.snapshot(host).put(CONF, conf)));
    }
}
