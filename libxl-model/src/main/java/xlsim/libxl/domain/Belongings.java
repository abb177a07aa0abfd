package xlsim.libxl.domain;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.CreateInfo;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.device.Disk;
import xlsim.libxl.config.device.Nic;

/** What no two guests should share, though xl does not check; and an index of which guest of a host has each. */
public final class Belongings {
    public enum Kind {
        NAME,
        UUID,
        MAC,
        DISK,
        PCI
    }

    /** One such thing, as a config writes it. */
    public record Item(Kind kind, String value) {
        /** What an index knows it by. A record's own hash code is slow to link. */
        public String key() {
            return kind.name() + " " + value;
        }
    }

    private final Map<String, Set<Integer>> holders = new HashMap<>();
    private final Map<Integer, List<Item>> held = new HashMap<>();
    private boolean built;

    /** The UUID, the MAC addresses and the writable disks of a config. */
    public static List<Item> of(DomainConfig config) {
        var items = new ArrayList<Item>();
        if (config.has(CreateInfo.UUID)) {
            items.add(new Item(Kind.UUID, config.get(CreateInfo.UUID).toString()));
        }
        for (Nic nic : config.get(DomainConfig.NICS)) {
            if (nic.has(Nic.MAC)) {
                items.add(new Item(Kind.MAC, nic.get(Nic.MAC).toString()));
            }
        }
        for (Disk disk : config.get(DomainConfig.DISKS)) {
            // The same path in a driver domain is another disk.
            if (disk.isWritable() && !disk.get(Disk.PATH).isEmpty()) {
                items.add(new Item(
                        Kind.DISK,
                        disk.get(Disk.PATH)
                                + (disk.has(Disk.BACKEND_DOMNAME) ? " in " + disk.get(Disk.BACKEND_DOMNAME) : "")));
            }
        }
        return items;
    }

    /** A domain that has an item, or null. The index is made when it is first asked. */
    public @Nullable Domain holder(Libxl libxl, Item item) {
        if (!built) {
            built = true;
            for (Domain domain : libxl.xen().domains()) {
                update(domain.id(), SavedConfigs.load(libxl, domain));
            }
        }
        Set<Integer> domids = holders.get(item.key());
        return domids == null ? null : libxl.xen().find(domids.iterator().next());
    }

    /** Notes a domain's config, or with null that the domain is gone. */
    public void update(int domid, @Nullable DomainConfig config) {
        if (!built) {
            return;
        }
        for (Item item : requireNonNullElse(held.remove(domid), List.<Item>of())) {
            Set<Integer> domids = holders.get(item.key());
            if (domids != null && domids.remove(domid) && domids.isEmpty()) {
                holders.remove(item.key());
            }
        }
        if (config != null) {
            List<Item> items = of(config);
            held.put(domid, items);
            for (Item item : items) {
                holders.putIfAbsent(item.key(), new LinkedHashSet<>());
                requireNonNull(holders.get(item.key())).add(domid);
            }
        }
    }
}
