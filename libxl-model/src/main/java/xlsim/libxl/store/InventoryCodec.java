package xlsim.libxl.store;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.Storage;
import xlsim.hypervisor.inventory.Survey;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Unpacker;
import xlsim.libxl.util.tree.Value;

/** The stored form of what dom0 has: one part with the listings, one with all that is known beyond them, one for LVM and ip, and one for which storage is shared. */
final class InventoryCodec {
    /** What is known of a file beyond its listing. */
    record Detail(long size, String target, FileContent content) {}

    record Beyond(Survey survey, Set<String> declared, Map<String, Detail> details) {}

    private InventoryCodec() {}

    static Dict encodeParts(Dom0Inventory inventory) {
        var details = new TreeMap<String, Detail>();
        inventory.files().files().forEach((path, file) -> {
            if (file.size() >= 0 || !file.target().isEmpty() || file.content() != FileContent.Plain.UNKNOWN) {
                details.put(path, new Detail(file.size(), file.target(), file.content()));
            }
        });
        boolean isPlain = details.isEmpty()
                && inventory.declared().isEmpty()
                && !inventory.survey().hasAnything();
        return new Dict()
                .put(HostCodec.INVENTORY, encode(inventory))
                .put(
                        HostCodec.STORAGE,
                        inventory.storage().isEmpty()
                                ? new byte[0]
                                : Packer.pack(RecordCodec.encode(inventory.storage(), Storage.class)))
                .put(
                        HostCodec.PROVISIONING,
                        inventory.provisioning().isEmpty()
                                ? new byte[0]
                                : Packer.pack(RecordCodec.encode(inventory.provisioning(), Provisioning.class)))
                .put(
                        HostCodec.SURVEY,
                        isPlain
                                ? new byte[0]
                                : Packer.pack(RecordCodec.encode(
                                        new Beyond(inventory.survey(), inventory.declared(), details), Beyond.class)));
    }

    static Dom0Inventory decodeParts(Dict parts) {
        Dom0Inventory listed = decode(parts.get(HostCodec.INVENTORY).asBytes());
        Provisioning provisioning = unpack(parts.find(HostCodec.PROVISIONING), Provisioning.class);
        if (provisioning != null) {
            listed = listed.withProvisioning(provisioning);
        }
        Storage storage = unpack(parts.find(HostCodec.STORAGE), Storage.class);
        if (storage != null) {
            listed = listed.withStorage(storage);
        }
        Beyond beyond = unpack(parts.find(HostCodec.SURVEY), Beyond.class);
        if (beyond == null) {
            return listed;
        }
        var files = new TreeMap<>(listed.files().files());
        beyond.details()
                .forEach((path, detail) -> files.computeIfPresent(
                        path,
                        (key, file) -> new Dom0File(
                                file.kind(),
                                file.writable(),
                                file.executable(),
                                file.device(),
                                detail.size(),
                                detail.target(),
                                detail.content())));
        return listed.withFiles(new Dom0Files(listed.files().directories(), files))
                .withSurvey(beyond.survey())
                .withDeclared(beyond.declared());
    }

    /** Null for a part that is empty, or that an earlier format did not have. */
    private static <T> @Nullable T unpack(@Nullable Value part, Class<T> type) {
        return part == null || part.asBytes().length == 0
                ? null
                : RecordCodec.decode(Unpacker.unpack(part.asBytes()), type);
    }

    private static byte[] encode(Dom0Inventory inventory) {
        Dom0Links links = inventory.links();
        Dom0Files files = inventory.files();
        var out = new Packer()
                .number(inventory.local() ? 1 : 0)
                .text(links.coverage().name())
                .number(links.links().size());
        links.links().forEach((name, kind) -> out.text(name).text(kind.name()));
        out.number(inventory.users().size());
        inventory.users().forEach(out::text);
        out.number(files.directories().size());
        files.directories().forEach(out::text);
        files.files().forEach((path, file) -> out.text(path)
                .text(file.kind().name())
                .number(file.writable() ? 1 : 0)
                .number(file.executable() ? 1 : 0)
                .text(file.device()));
        return out.toBytes();
    }

    private static Dom0Inventory decode(byte[] bytes) {
        var in = new Unpacker(bytes);
        boolean local = in.number() != 0;
        Dom0Links.Coverage coverage = in.constant(Dom0Links.Coverage.values());
        var links = new TreeMap<String, Dom0Links.Kind>();
        for (int left = in.count(); left > 0; left--) {
            links.put(in.text(), in.constant(Dom0Links.Kind.values()));
        }
        var users = new TreeSet<String>();
        for (int left = in.count(); left > 0; left--) {
            users.add(in.text());
        }
        var directories = new TreeSet<String>();
        for (int left = in.count(); left > 0; left--) {
            directories.add(in.text());
        }
        var files = new TreeMap<String, Dom0File>();
        while (in.hasMore()) {
            files.put(
                    in.text(),
                    new Dom0File(in.constant(Dom0File.Kind.values()), in.number() != 0, in.number() != 0, in.text()));
        }
        return new Dom0Inventory(new Dom0Files(directories, files), new Dom0Links(coverage, links), users, local);
    }
}
