package xlsim.cli.sandbox.facts;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.domain.DeviceKey;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Device;
import xlsim.libxl.api.view.DeviceInfo;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.api.view.PciUse;
import xlsim.libxl.api.view.UsbInfo;
import xlsim.libxl.api.view.XenbusInfo;
import xlsim.libxl.api.view.XenstoreNode;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.schema.Field;

/**
 * What the model has of a host that a script may have changed, without addresses that are drawn by chance, or dom0's memory.
 * @param assumed the volumes that the host has found rather than been told of, and which were there all along
 * @param missing those that it knows not to be there
 * @param users the guest that has each path as a disk
 */
public record HostFacts(
        Map<Thing, State> states,
        Set<Thing> assumed,
        Set<Thing> missing,
        Map<String, String> users,
        Map<String, DomainType> guests,
        Map<Integer, String> names) {
    private static final long MEMORY_SLACK_MIB = 16;
    private static final List<String> LIBXLS_OWN = List.of("/local/domain", "/local/pool", "/vm", "/libxl");
    private static final EnumSet<DeviceKey> LISTED_SINGLY = EnumSet.of(DeviceKey.DISK, DeviceKey.VIF, DeviceKey.USBDEV);

    /** The facts of a host, by the name that it has in every run. */
    public static HostFacts of(String key, Toolstack host) {
        var reader = new Reader(key, host);
        host.domains().list().stream().filter(domain -> domain.id() != 0).forEach(reader::addGuest);
        reader.addDevices();
        reader.addStorage();
        host.pools().list().forEach(pool -> reader.addOther("pool " + pool.name(), "on CPUs " + pool.cpus()));
        host.network().links().forEach(reader::addLink);
        reader.addXenstore("", host.xenstore().tree("/").orElseThrow());
        Set<Thing> missing = host.host().inventory().files().files().subMap("/dev/", "/dev0").entrySet().stream()
                .filter(file -> !file.getValue().exists())
                .flatMap(file -> VolumeName.ofPath(file.getKey()).stream())
                .map(name -> new Thing(key, Thing.Kind.VOLUME, name.toString()))
                .collect(Collectors.toUnmodifiableSet());
        return new HostFacts(
                Collections.unmodifiableMap(reader.states),
                Set.copyOf(reader.assumed),
                missing,
                Map.copyOf(reader.users),
                Collections.unmodifiableMap(reader.guests),
                Map.copyOf(reader.names));
    }

    /** A guest that is migrating has its name with an ending. */
    public static String plainName(String guest) {
        return guest.replaceFirst("--(incoming|migratedaway)$", "");
    }

    /** One name for all the paths of a volume. */
    static String placeOf(String path) {
        return VolumeName.ofPath(path).map(VolumeName::path).orElse(path);
    }

    private static final class Reader {
        private final String key;
        private final Toolstack host;
        private final Map<Thing, State> states = new LinkedHashMap<>();
        private final Set<Thing> assumed = new HashSet<>();
        private final Map<String, String> users = new HashMap<>();
        private final Map<String, DomainType> guests = new LinkedHashMap<>();
        private final Map<Integer, String> names = new HashMap<>();

        Reader(String key, Toolstack host) {
            this.key = key;
            this.host = host;
        }

        void addGuest(DomainInfo guest) {
            String name = guest.displayName();
            guests.put(name, guest.type());
            names.put(guest.id(), name);
            states.put(
                    new Thing(key, Thing.Kind.GUEST, name),
                    new State(
                            "guest " + name,
                            state(guest),
                            guest.isRunnable() && guest.built() ? State.Role.RUNNING : State.Role.STOPPED,
                            plainName(name)));
            if (guest.dying()) {
                return;
            }
            states.put(
                    new Thing(key, Thing.Kind.GUEST_LIFE, name),
                    new State(
                            "guest " + name,
                            "restarted",
                            State.Role.OTHER,
                            Integer.toString(guest.id()),
                            name,
                            List.of(),
                            0));
            BiConsumer<String, String> part = (what, text) -> addPart(Thing.Kind.GUEST_PART, name, what, text);
            part.accept("memory", memoryMib(guest) + " MiB");
            part.accept("number of vCPUs", Integer.toString(guest.onlineVcpus()));
            part.accept("pool", host.pools().nameOf(guest.poolId()));
            part.accept(
                    "pinning",
                    "CPUs "
                            + Text.joined(guest.vcpus().stream()
                                    .map(vcpu -> Text.ids(
                                            vcpu.hard(),
                                            host.host().topology().onlineCpus().size()))
                                    .distinct()
                                    .toList()));
            part.accept(
                    "CPU share",
                    "weight " + guest.creditParams().weight() + " and cap "
                            + guest.creditParams().cap());
            addDevices(
                    guest,
                    DomainConfig.DISKS,
                    (index, disk) -> "disk " + disk.recordedValue("dev"),
                    disk -> disk.recordedValue("params"));
            addDevices(
                    guest,
                    DomainConfig.NICS,
                    (index, nic) -> "network interface " + (index + 1),
                    nic -> nic.recordedValue("bridge"));
            DomainConfig config = host.domains().storedConfig(guest.id());
            GuestFile.disksOf(config).forEach(path -> users.put(placeOf(path), plainName(name)));
            for (DeviceKey kind : EnumSet.complementOf(LISTED_SINGLY)) {
                if (!config.get(kind.list()).isEmpty()) {
                    addPart(
                            Thing.Kind.GUEST_DEVICE,
                            name,
                            "number of " + kind.plural(),
                            Integer.toString(config.get(kind.list()).size()));
                }
            }
        }

        /** A guest that is within a few pages of its target has reached it. */
        private long memoryMib(DomainInfo guest) {
            long has = Pages.toMib(guest.pages());
            long target = Stream.of("target", "videoram")
                            .flatMap(key ->
                                    host.xenstore().read("/local/domain/" + guest.id() + "/memory/" + key).stream())
                            .filter(kib -> kib.matches("\\d{1,15}"))
                            .mapToLong(Long::parseLong)
                            .sum()
                    >> 10;
            return Math.abs(has - target) <= MEMORY_SLACK_MIB ? target : has;
        }

        void addDevices() {
            for (Bdf bdf : host.pci().tree().addresses()) {
                PciUse use = host.pci().use(bdf);
                addDevice(
                        "PCI device " + bdf,
                        use.isWithGuest() ? "with guest " + use.guestName() : bound(use),
                        use.guestName());
            }
            for (UsbInfo usb : host.host().usbDevices()) {
                String guest = usb.guest() == null ? "" : usb.guest().displayName();
                addDevice(
                        "USB device " + usb.device().busid(),
                        guest.isEmpty() ? "dom0's" : "with guest " + guest,
                        guest);
            }
        }

        /** Where a thing is mounted is often a name that is drawn by chance. */
        void addStorage() {
            StorageApi storage = host.storage();
            Set<String> mounted = storage.mounts().stream()
                    .map(Activity.Mount::source)
                    .collect(Collectors.toCollection(TreeSet::new));
            for (VolumeGroup group : storage.groups()) {
                for (LogicalVolume volume : group.volumes()) {
                    VolumeName name = group.nameOf(volume);
                    boolean isSnapshot = !volume.origin().isEmpty();
                    String text = (isSnapshot
                                    ? "a snapshot of " + volume.origin()
                                    : Text.bytes(group.bytesOf(volume)) + " large")
                            + (volume.active() ? "" : " and inactive")
                            + (mounted.remove(name.mapperPath()) ? " and mounted" : "");
                    List<String> places = List.of(name.path(), new VolumeName(group.name(), volume.origin()).path());
                    var thing = new Thing(key, Thing.Kind.VOLUME, name.toString());
                    states.put(
                            thing,
                            new State(
                                    "volume " + name,
                                    text,
                                    isSnapshot ? State.Role.SNAPSHOT : State.Role.VOLUME,
                                    "",
                                    "",
                                    places,
                                    0));
                    if (group.assumed() && host.host().inventory().files().find(name.path()) == null) {
                        assumed.add(thing);
                    }
                }
            }
            Stream.concat(
                            mounted.stream()
                                    .filter(source -> source.contains("/"))
                                    .map(source -> "the mount of " + source),
                            storage.loops().values().stream().map(file -> "the loop device of " + file))
                    .forEach(name -> states.put(
                            new Thing(key, Thing.Kind.OTHER, name),
                            new State(
                                    name,
                                    "in use",
                                    State.Role.SNAPSHOT,
                                    "",
                                    "",
                                    List.of(name.substring(name.indexOf(" of ") + " of ".length())),
                                    0)));
        }

        /** A bridge that is only assumed comes and goes with its guests, and so does a guest's own interface. */
        void addLink(NetworkLink link) {
            if (host.host().inventory().links().links().containsKey(link.name())) {
                String text = (link.up() ? "up" : "down")
                        + (link.master().isEmpty() ? "" : " in " + link.master())
                        + (link.addresses().isEmpty() ? "" : " with " + Text.joined(link.addresses()));
                states.put(
                        new Thing(key, Thing.Kind.LINK, link.name()),
                        new State("interface " + link.name(), text, State.Role.OTHER, ""));
            }
        }

        void addOther(String name, String text) {
            states.put(new Thing(key, Thing.Kind.OTHER, name), new State(name, text, State.Role.OTHER, ""));
        }

        void addXenstore(String parent, List<XenstoreNode> nodes) {
            for (XenstoreNode node : nodes) {
                String path = parent + "/" + node.name();
                if (!LIBXLS_OWN.contains(path)) {
                    if (!node.value().isEmpty()) {
                        addOther("xenstore's " + path, "\"" + Thing.withoutTimes(node.value()) + "\"");
                    }
                    addXenstore(path, node.children());
                }
            }
        }

        private <D extends Device<D>> void addDevices(
                DomainInfo guest,
                Field<DomainConfig, List<D>> kind,
                BiFunction<Integer, XenbusInfo, String> label,
                Function<XenbusInfo, String> source) {
            List<XenbusInfo> devices = host.devices().list(guest.id(), kind).stream()
                    .map(DeviceInfo::xenbus)
                    .filter(Objects::nonNull)
                    .toList();
            for (int i = 0; i < devices.size(); i++) {
                XenbusInfo device = devices.get(i);
                boolean whole = host.xenstore()
                                .read(device.backendPath() + "/hotplug-status")
                                .orElse("")
                                .equals("connected")
                        || !device.backendPath().matches(".*/backend/(vbd|vif)/.*");
                addPart(
                        Thing.Kind.GUEST_DEVICE,
                        guest.displayName(),
                        label.apply(i, device),
                        (whole ? "attached to " : "half-attached to ")
                                + (source.apply(device).isEmpty()
                                        ? "nothing"
                                        : Thing.withoutTimes(source.apply(device))));
            }
        }

        private void addPart(Thing.Kind kind, String guest, String part, String text) {
            states.put(
                    new Thing(key, kind, guest, part),
                    new State("guest " + guest + ": " + part, text, State.Role.OTHER, plainName(guest)));
        }

        private void addDevice(String name, String text, String guest) {
            states.put(
                    new Thing(key, Thing.Kind.HOST_DEVICE, name),
                    new State(name, text, State.Role.OTHER, plainName(guest)));
        }

        private static String bound(PciUse use) {
            if (use.driver() == null) {
                return "without a driver";
            }
            return (use.heldByPciback() ? "in " : "bound to ") + use.driver();
        }

        private static String state(DomainInfo guest) {
            if (guest.dying() || !guest.built()) {
                return guest.dying() ? "dying" : "half-built";
            }
            if (guest.shutdownReason() != null) {
                return "shut down (" + Choice.hyphenated(guest.shutdownReason()) + ")";
            }
            return guest.isPaused() ? "paused" : "running";
        }
    }
}
