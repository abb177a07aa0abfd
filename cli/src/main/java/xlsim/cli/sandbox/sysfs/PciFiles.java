package xlsim.cli.sandbox.sysfs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Bar;
import xlsim.hypervisor.hardware.ConfigSpace;
import xlsim.hypervisor.hardware.DriverWrite;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.hardware.Reset;
import xlsim.hypervisor.hardware.Sriov;
import xlsim.hypervisor.value.Bdf;
import xlsim.libxl.api.PciApi;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.view.PciUse;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Utf8;

/** /sys/bus/pci, and pciback's parameters. */
final class PciFiles {
    private static final String BUS = "bus/pci/";
    private static final String PCIBACK = "pciback";
    private static final String OVERRIDE = "/driver_override";
    private static final String REMOVED = "/remove";
    private static final int RESOURCES = 7;
    private static final Pattern ADDRESS =
            Pattern.compile("(?:(\\p{XDigit}{1,4}):)?(\\p{XDigit}{1,2}):([01]?\\p{XDigit})\\.([0-7])");

    private final Tree tree;

    private PciFiles(Tree tree) {
        this.tree = tree;
    }

    static void add(Tree tree, Toolstack host) {
        var files = new PciFiles(tree);
        PciApi pci = host.pci();
        tree.directory(BUS + "devices");
        tree.directory(BUS + "drivers");
        tree.control(BUS + "drivers_probe", files.store(DriverWrite.File.DRIVERS_PROBE, ""));
        tree.control(BUS + "rescan", (changed, text) -> files.rescan(changed));
        tree.keptSetting(BUS + "drivers_autoprobe", "1", "(?s).+");
        for (PciFunction function : pci.tree().functions()) {
            if (!tree.kept().containsKey(device(function.bdf()) + REMOVED)) {
                files.describe(pci, function);
            }
        }
        if (pci.isPcibackLoaded()) {
            files.addDriver(PCIBACK);
            for (DriverWrite.File file :
                    List.of(DriverWrite.File.NEW_SLOT, DriverWrite.File.REMOVE_SLOT, DriverWrite.File.PERMISSIVE)) {
                tree.control(driver(PCIBACK) + "/" + Choice.label(file), files.store(file, PCIBACK));
            }
            tree.bytes(
                    driver(PCIBACK) + "/slots",
                    Utf8.encode(pci.slots().stream().map(slot -> slot + "\n").collect(Collectors.joining())));
            tree.link(driver(PCIBACK) + "/module", "module/xen_pciback");
            tree.line("module/xen_pciback/parameters/hide", pci.hideList().isEmpty() ? "(null)" : pci.hideList());
            tree.line("module/xen_pciback/parameters/passthrough", "N");
            tree.keptSetting("module/xen_pciback/parameters/permissive", "N", "[YyNn01].*");
        }
    }

    static String device(Bdf bdf) {
        return BUS + "devices/" + bdf;
    }

    /** The name comes from a dump, and is to be that of one directory. */
    private static String driver(String name) {
        return BUS + "drivers/" + name.replaceAll("[^\\w-]", "_");
    }

    private void addDriver(String name) {
        tree.control(driver(name) + "/bind", store(DriverWrite.File.BIND, name));
        tree.control(driver(name) + "/unbind", store(DriverWrite.File.UNBIND, name));
    }

    private void describe(PciApi pci, PciFunction function) {
        Bdf bdf = function.bdf();
        String path = device(bdf);
        ConfigSpace config = function.config();
        Map.of(
                        "vendor",
                        function.id(),
                        "device",
                        function.id() >>> 16,
                        "subsystem_vendor",
                        config.read(0x2c, 2),
                        "subsystem_device",
                        config.read(0x2e, 2))
                .forEach((name, id) -> tree.line(path + "/" + name, "0x" + Text.hex(id & 0xffff, 4)));
        tree.line(path + "/class", "0x" + Text.hex(config.read(0x08, 4) >>> 8, 6));
        tree.line(path + "/revision", "0x" + Text.hex(config.read(0x08, 1), 2));
        tree.line(path + "/irq", config.read(0x3c, 1));
        tree.line(path + "/numa_node", function.node());
        tree.bytes(path + "/config", config.toBytes());
        var resources = new ArrayList<>(Collections.nCopies(RESOURCES, resource(0, 0, 0)));
        function.bars()
                .forEach(bar -> resources.set(
                        bar.index(),
                        resource(
                                bar.address(),
                                bar.address() + bar.size() - 1,
                                bar.flags() | (bar.kind() == Bar.Kind.IO ? 0x100 : 0x200))));
        tree.line(path + "/resource", String.join("\n", resources));
        tree.setting(path + OVERRIDE, tree.kept().getOrDefault(path + OVERRIDE, "(null)"), (host, text) -> {
            tree.kept().compute(path + OVERRIDE, (key, old) -> text.isEmpty() ? null : text);
            return Optional.empty();
        });
        tree.control(path + REMOVED, (host, text) -> remove(host.pci(), bdf, text));
        Reset reset = pci.facts(bdf).reset().reset();
        if (reset instanceof Reset.Shared shared ? shared.listed() : !(reset instanceof Reset.Unsupported)) {
            tree.control(
                    path + "/reset",
                    (host, text) -> text.equals("1")
                            ? Optional.empty()
                            : Node.Refusal.of(Node.Refusal.EINVAL, "only 1 resets it"));
        }
        String bound = pci.use(bdf).driver();
        if (bound != null) {
            addDriver(bound);
            tree.link(path + "/driver", driver(bound));
            tree.link(driver(bound) + "/" + bdf, path);
        }
        pci.ownDriver(bdf).ifPresent(this::addDriver);
        describeVirtualFunctions(pci, function);
    }

    private void describeVirtualFunctions(PciApi pci, PciFunction function) {
        Sriov sriov = Sriov.of(function);
        if (sriov == null || function.isVirtual()) {
            return;
        }
        String path = device(function.bdf());
        List<Bdf> virtual = pci.tree().virtualFunctions(function.bdf());
        tree.line(path + "/sriov_totalvfs", sriov.total());
        tree.setting(
                path + "/sriov_numvfs",
                virtual.size(),
                (host, text) -> text.matches("\\d{1,5}")
                        ? host.pci()
                                .setVirtualFunctions(function.bdf(), Integer.parseInt(text))
                                .map(refusal -> worded(refusal, host.pci(), function.bdf()))
                        : Node.Refusal.of(Node.Refusal.EINVAL, "that is no count"));
        for (int i = 0; i < virtual.size(); i++) {
            tree.link(path + "/virtfn" + i, device(virtual.get(i)));
            tree.link(device(virtual.get(i)) + "/physfn", path);
        }
    }

    /** A function that is removed loses its driver, and is out of sight until the bus is scanned. */
    private Optional<Node.Refusal> remove(PciApi pci, Bdf bdf, String text) {
        if (!text.matches("\\d+")) {
            return Node.Refusal.of(Node.Refusal.EINVAL, "that is no number");
        }
        String bound = pci.use(bdf).driver();
        boolean removes = !text.matches("0+");
        Optional<Node.Refusal> refusal =
                removes && bound != null ? write(pci, DriverWrite.File.UNBIND, bound, bdf) : Optional.empty();
        if (removes && refusal.isEmpty()) {
            tree.kept().remove(device(bdf) + OVERRIDE);
            tree.kept().put(device(bdf) + REMOVED, text);
        }
        return refusal;
    }

    private Optional<Node.Refusal> rescan(Toolstack host) {
        host.pci().tree().addresses().stream()
                .filter(bdf -> tree.kept().remove(device(bdf) + REMOVED) != null)
                .forEach(bdf -> write(host.pci(), DriverWrite.File.DRIVERS_PROBE, "", bdf));
        return Optional.empty();
    }

    /** Only pciback's lists parse an address, and take one without its segment or of no device. The others look a name up. */
    private Node.Store store(DriverWrite.File file, String driver) {
        boolean isSlot = file == DriverWrite.File.NEW_SLOT || file == DriverWrite.File.REMOVE_SLOT;
        boolean parses = isSlot || file == DriverWrite.File.PERMISSIVE;
        return (host, text) -> {
            Matcher address = ADDRESS.matcher(text);
            if (!address.lookingAt()) {
                return Node.Refusal.of(
                        parses ? Node.Refusal.EINVAL : Node.Refusal.ENODEV,
                        "that is no address of the form 0000:00:00.0");
            }
            IntUnaryOperator field =
                    group -> address.group(group) == null ? 0 : Integer.parseInt(address.group(group), 16);
            Bdf bdf = Bdf.of(field.applyAsInt(1), field.applyAsInt(2), field.applyAsInt(3), field.applyAsInt(4));
            boolean exists = host.pci().use(bdf).exists()
                    && !tree.kept().containsKey(device(bdf) + REMOVED)
                    && (parses || bdf.toString().equals(text));
            return exists || isSlot
                    ? write(host.pci(), file, driver, bdf)
                    : Node.Refusal.of(Node.Refusal.ENODEV, "no device has that address, in the form 0000:00:00.0");
        };
    }

    private Optional<Node.Refusal> write(PciApi pci, DriverWrite.File file, String driver, Bdf bdf) {
        String override = tree.kept().get(device(bdf) + OVERRIDE);
        if (override != null && file == DriverWrite.File.BIND && !override.equals(driver)) {
            return Node.Refusal.of(Node.Refusal.ENODEV, "its driver_override names " + override);
        }
        return pci.write(new DriverWrite(file, driver, bdf, PCIBACK.equals(override)))
                .map(refusal -> worded(refusal, pci, bdf));
    }

    private static Node.Refusal worded(DriverWrite.Refusal refusal, PciApi pci, Bdf bdf) {
        PciUse use = pci.use(bdf);
        return switch (refusal) {
            case NOT_A_SLOT -> new Node.Refusal(Node.Refusal.ENOENT, "it is not among the slots");
            case NOT_HELD -> new Node.Refusal(Node.Refusal.ENODEV, "pciback does not hold it");
            case NOT_BOUND_TO_IT -> new Node.Refusal(Node.Refusal.ENODEV, "it is not bound to that driver");
            case WITH_GUEST ->
                new Node.Refusal(
                        Node.Refusal.EBUSY, "a guest has it, and would lose it without warning; that is not modelled");
            case ALREADY_BOUND -> new Node.Refusal(Node.Refusal.EBUSY, "it is bound to " + use.driver());
            case NEEDS_SLOT -> new Node.Refusal(Node.Refusal.ENODEV, "it must be written to new_slot first");
            case FOREIGN_DRIVER ->
                new Node.Refusal(
                        Node.Refusal.ENODEV,
                        "its driver is " + pci.ownDriver(bdf).orElseThrow());
            case TOO_MANY_VIRTUAL -> new Node.Refusal(Node.Refusal.ERANGE, "that is more than its sriov_totalvfs");
            case HAS_VIRTUAL -> new Node.Refusal(Node.Refusal.EBUSY, "it has virtual functions already; write 0 first");
            case NO_OWN_DRIVER ->
                new Node.Refusal(Node.Refusal.ENOENT, "only its own driver can make virtual functions");
        };
    }

    private static String resource(long start, long end, long flags) {
        return "0x" + Text.hex(start, 16) + " 0x" + Text.hex(end, 16) + " 0x" + Text.hex(flags, 16);
    }
}
