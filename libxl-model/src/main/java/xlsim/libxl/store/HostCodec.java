package xlsim.libxl.store;

import java.util.ArrayList;
import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.failure.FileDefect;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.MalformedException;
import xlsim.libxl.util.tree.Packer;

/**
 * The stored form of a whole host: parts by name. A change has the same shape as a snapshot, and holds only the parts
 * that changed.
 */
public final class HostCodec {
    static final String FREE = "free/";
    static final String DOMAIN = "domain/";
    static final String INVENTORY = "inventory";
    static final String SURVEY = "survey";
    static final String PROVISIONING = "provisioning";
    static final String STORAGE = "storage";
    private static final int PARTS_PER_RECORD = 100;

    private HostCodec() {}

    /**
     * A host of its own that is equal to another. The parts that do not grow with the guests go through their stored
     * form; the domains and xenstore share what they can with the original. Several readers may copy a host at once.
     */
    public static Host copyOf(Host host) {
        return copyOf(host, host.xen().platform());
    }

    /** The same on another platform. */
    public static Host copyOf(Host host, Platform platform) {
        Xen xen = host.xen();
        var free = new ArrayList<FrameRange>();
        for (int node = 0; node < xen.topology().nodes().size(); node++) {
            free.addAll(xen.memory().heap().freeRanges(node));
        }
        var copy = new Host(new Xen(xen.topology(), platform, free));
        decodeFixedParts(copy, putFixedParts(new Dict(), host));
        copy.xen().dom0().shareInventory(xen.dom0());
        copy.xen().setBoard(xen.board());
        copy.copyDomains(host);
        return copy;
    }

    /** All the parts of a host. They share nothing that can change with it. */
    public static Dict snapshot(Host host) {
        Xen xen = host.xen();
        Dict parts = putFixedParts(new Dict().put("machine", MachineCodec.encode(xen)), host)
                .put("xenstore", XenStoreCodec.encode(xen.xenstore()));
        if (!xen.board().equals(Board.UNKNOWN)) {
            parts.put(BoardCodec.PART, BoardCodec.encode(xen.board()));
        }
        if (xen.dom0().inventory().hasAnything()) {
            parts.putAll(InventoryCodec.encodeParts(xen.dom0().inventory()));
        }
        for (int node = 0; node < xen.topology().nodes().size(); node++) {
            parts.put(FREE + node, Ranges.encode(xen.memory().heap().freeRanges(node)));
        }
        for (Domain domain : xen.domains()) {
            parts.put(DOMAIN + domain.id(), DomainCodec.encode(host, domain));
        }
        return parts;
    }

    /** A snapshot in records of a few parts each, so that a large one is never in memory twice. */
    static List<byte[]> snapshotRecords(Host host) {
        Dict parts = snapshot(host);
        var records = new ArrayList<byte[]>();
        var record = new Dict();
        for (String name : List.copyOf(parts.asMap().keySet())) {
            record.put(name, parts.remove(name));
            if (record.asMap().size() == PARTS_PER_RECORD || parts.asMap().isEmpty()) {
                records.add(Packer.pack(record));
                record = new Dict();
            }
        }
        return records;
    }

    /** The parts that are small enough to be encoded by every command, to see whether they changed. */
    static Dict smallParts(Host host) {
        return new Dict()
                .put("shared", SharedCodec.encode(host))
                .put("bindings", HardwareCodec.encodeBindings(host.xen()))
                .put("slots", HardwareCodec.encodeSlots(host.xen().dom0()))
                .put("history", SharedCodec.encode(host.history()))
                .put("clock", TimeCodec.encodeClock(host))
                .put("profiles", TimeCodec.encodeProfiles(host.profiles()));
    }

    /** The host of a snapshot and the changes after it. The domains' parts are used up. */
    static Host decode(StoredParts parts) {
        try {
            return build(parts.latest(), parts.writes());
        } catch (MalformedException | IllegalArgumentException | IndexOutOfBoundsException | HypercallException e) {
            throw new DefectException(new FileDefect.Malformed(String.valueOf(e.getMessage())));
        }
    }

    private static Host build(Dict parts, List<byte[]> writes) {
        List<String> names = List.copyOf(parts.asMap().keySet());
        var free = new ArrayList<FrameRange>();
        for (String name : names) {
            if (name.startsWith(FREE)) {
                free.addAll(Ranges.decode(parts.get(name)));
            }
        }
        var host = new Host(MachineCodec.decode(parts.get("machine").asDict(), free));
        decodeFixedParts(host, parts);
        if (parts.find(BoardCodec.PART) != null) {
            host.xen().setBoard(BoardCodec.decode(parts.get(BoardCodec.PART).asDict()));
        }
        if (parts.find(INVENTORY) != null) {
            host.xen().dom0().setInventory(InventoryCodec.decodeParts(parts));
        }
        for (String name : names) {
            if (name.startsWith(DOMAIN) && parts.find(name) != null) {
                DomainCodec.decode(host, parts.remove(name).asBytes());
            }
        }
        if (host.xen().find(0) == null) {
            throw new MalformedException("it has no dom0");
        }
        XenStoreCodec.decode(host.xen().xenstore(), parts.get("xenstore").asBytes());
        for (byte[] changes : writes) {
            XenStoreCodec.applyChanges(host.xen().xenstore(), changes);
        }
        return host;
    }

    private static Dict putFixedParts(Dict parts, Host host) {
        return parts.put("generation", host.generation())
                .put("devices", HardwareCodec.encodeDevices(host.xen()))
                .put("console", host.xen().console().text())
                .putAll(smallParts(host));
    }

    private static void decodeFixedParts(Host host, Dict parts) {
        host.setGeneration(parts.number("generation"));
        host.xen().console().setText(parts.text("console"));
        HardwareCodec.decodeDevices(host.xen(), parts.get("devices").asBytes());
        HardwareCodec.decodeBindings(host.xen(), parts.get("bindings").asBytes());
        SharedCodec.decode(host.history(), parts.get("history").asBytes());
        SharedCodec.decode(host, parts.get("shared").asBytes());
        // Without this part, the slots are the functions that pciback holds.
        if (parts.find("slots") != null) {
            HardwareCodec.decodeSlots(host.xen().dom0(), parts.get("slots").asBytes());
        }
        if (parts.find("clock") != null) {
            TimeCodec.decodeClock(host, parts.get("clock").asBytes());
        }
        if (parts.find("profiles") != null) {
            host.setProfiles(TimeCodec.decodeProfiles(parts.get("profiles").asBytes()));
        }
    }
}
