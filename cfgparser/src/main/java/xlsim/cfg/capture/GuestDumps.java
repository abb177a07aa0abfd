package xlsim.cfg.capture;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.RtdsParams;
import xlsim.hypervisor.value.Scheduler;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Vcpu;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.config.device.RdmPolicy;
import xlsim.libxl.api.config.device.UsbDevice;
import xlsim.libxl.api.hostspec.HostCapture;

/** Puts the pools and the guests of a Xen host together from its dumps. */
final class GuestDumps {
    private final DomainDumps dumps;
    private final Platform platform;
    private final Topology topology;
    private final List<String> assumptions;

    GuestDumps(DomainDumps dumps, Topology topology, Platform platform, List<String> assumptions) {
        this.dumps = dumps;
        this.topology = topology;
        this.platform = platform;
        this.assumptions = assumptions;
    }

    List<HostCapture.Pool> pools() {
        IdSet absent = dumps.cpusInUse(Topology.MAX_CPUS).minus(topology.onlineCpus());
        if (!absent.isEmpty()) {
            assumptions.add("the figures do not add up: pools or vCPUs are on CPUs " + absent
                    + ", which `xl info` does not have; those are left out");
        }
        return dumps.poolCpus().entrySet().stream()
                .map(pool -> new HostCapture.Pool(
                        pool.getKey(),
                        Scheduler.named(requireNonNullElse(dumps.poolScheduler(pool.getKey()), ""))
                                .orElse(platform.scheduler()),
                        DomainDumps.ids(pool.getValue(), topology.cpuSlots()).and(topology.onlineCpus())))
                .toList();
    }

    List<HostCapture.Guest> guests() {
        var guests = new ArrayList<HostCapture.Guest>();
        var dying = new ArrayList<Integer>();
        var names = new HashSet<>(List.of(DomainDumps.Row.NO_NAME, "Domain-0"));
        for (DomainDumps.Row row : dumps.rows().values()) {
            if (isGuest(row)) {
                guests.add(guest(row, uniqueName(row, names)));
            } else if (row.id() > 0) {
                dying.add(row.id());
            }
        }
        if (!dying.isEmpty()) {
            assumptions.add("domain " + Notes.some(dying)
                    + (dying.size() == 1 ? " is dying or has" : " are dying or have") + " no memory, and left out");
        }
        if (!dumps.unlisted().isEmpty()) {
            assumptions.add("no `xl list` gives the memory of domain " + Notes.some(dumps.unlisted()) + ", left out");
        }
        noteBareGuests(guests);
        return guests;
    }

    /** Whether a row is that of a guest which is imported. */
    static boolean isGuest(DomainDumps.Row row) {
        return row.id() > 0
                && row.id() < XenLimits.FIRST_RESERVED_DOMID
                && row.mib() > 0
                && !row.state().endsWith("d");
    }

    static List<Vcpu> vcpus(List<DomainDumps.VcpuRow> rows, Topology topology) {
        var vcpus = new ArrayList<Vcpu>();
        for (DomainDumps.VcpuRow row : rows) {
            IdSet hard = DomainDumps.ids(row.hard(), topology.cpuSlots());
            if (!hard.intersects(topology.onlineCpus())) {
                throw new CaptureException("xl vcpu-list pins a vCPU to " + row.hard()
                        + ", where the host has no CPU; add the `xl info -n` of the same host");
            }
            vcpus.add(new Vcpu(
                    row.online(),
                    hard,
                    DomainDumps.ids(row.soft(), topology.cpuSlots()),
                    RtdsParams.DEFAULT,
                    row.timeMillis()));
        }
        return vcpus;
    }

    private void noteBareGuests(List<HostCapture.Guest> guests) {
        List<String> bare = guests.stream()
                .filter(guest -> guest.config() == null && !guest.name().equals(DomainDumps.Row.NO_NAME))
                .map(HostCapture.Guest::name)
                .toList();
        String type = HostCapture.Guest.assumedType(platform).name();
        if (!bare.isEmpty()) {
            assumptions.add(
                    bare.size() == guests.size()
                            ? "there is no `xl list -l`, so guests are " + type + " and have no devices"
                            : "`xl list -l` lacks " + Notes.some(bare) + ", taken to be " + type + " without devices");
        }
    }

    private String uniqueName(DomainDumps.Row row, Set<String> taken) {
        // On Arm, Xen can start guests by itself, and those have no names.
        if (taken.add(row.name())
                || (row.name().equals(DomainDumps.Row.NO_NAME)
                        && platform.architecture().isArm())) {
            return row.name();
        }
        String name = "domain-" + row.id();
        assumptions.add("domain " + row.id() + " is listed as " + row.name()
                + ", which is no name of its own, so it is called " + name);
        return name;
    }

    private HostCapture.Guest guest(DomainDumps.Row row, String name) {
        DomainConfig listed = dumps.config(row.id());
        List<Vcpu> vcpus = vcpus(dumps.vcpus(row.id()), topology);
        return new HostCapture.Guest(
                row.id(),
                name,
                row.mib(),
                listed == null ? null : withSlots(withoutUnknownUsb(listed), row.id()),
                nodes(row, vcpus),
                row.pool(),
                row.vcpus(),
                vcpus,
                row.timeMillis(),
                row.state().charAt(2) == 'p',
                shutdownReason(row.state()));
    }

    /** The fourth letter of a state says whether the guest has shut down, and the fifth why. */
    private static @Nullable ShutdownReason shutdownReason(String state) {
        if (state.charAt(3) != 's') {
            return null;
        }
        return Stream.of(ShutdownReason.values())
                .filter(reason -> reason.letter() == state.charAt(4))
                .findFirst()
                .orElse(ShutdownReason.POWEROFF);
    }

    /** The node affinity that was listed, or else the nodes that the vCPUs prefer. */
    private NodeSet nodes(DomainDumps.Row row, List<Vcpu> vcpus) {
        NodeSet nodes = NodeSet.EMPTY;
        if (row.nodes() != null) {
            nodes = NodeSet.of(
                    DomainDumps.ids(row.nodes(), topology.nodes().size()).toArray());
        } else {
            for (Vcpu vcpu : vcpus) {
                nodes = nodes.or(topology.nodesOf(
                        vcpu.hard().intersects(vcpu.soft()) ? vcpu.hard().and(vcpu.soft()) : vcpu.hard()));
            }
        }
        return nodes.isEmpty() ? topology.allNodes() : nodes;
    }

    private DomainConfig withoutUnknownUsb(DomainConfig config) {
        List<UsbDevice> known = config.get(DomainConfig.USB_DEVICES).stream()
                .filter(device -> device.has(UsbDevice.HOSTBUS))
                .toList();
        if (known.size() < config.get(DomainConfig.USB_DEVICES).size()) {
            assumptions.add("`xl list -l` does not say which USB devices guest " + config.name()
                    + " has, so they are left out");
        }
        return config.with(DomainConfig.USB_DEVICES, known);
    }

    /** The config with the virtual slots that {@code xl pci-list} showed. */
    private DomainConfig withSlots(DomainConfig config, int domid) {
        Map<Bdf, Integer> slots = dumps.slots(domid);
        if (slots.isEmpty()) {
            return config;
        }
        var devices = new ArrayList<PciDevice>();
        slots.forEach((bdf, vdevfn) -> {
            PciDevice known = config.get(DomainConfig.PCI_DEVICES).stream()
                    .filter(device -> device.bdf().equals(bdf))
                    .findFirst()
                    .orElse(new PciDevice().with(PciDevice.RDM_POLICY, RdmPolicy.RELAXED));
            devices.add(known.withBdf(bdf).with(PciDevice.VFUNC_MASK, 1).with(PciDevice.VDEVFN, vdevfn));
        });
        return config.with(DomainConfig.PCI_DEVICES, devices);
    }
}
