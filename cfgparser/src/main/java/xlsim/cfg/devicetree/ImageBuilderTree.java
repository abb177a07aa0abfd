package xlsim.cfg.devicetree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Site;
import xlsim.cfg.finding.Span;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BootProblem;
import xlsim.hypervisor.board.Chosen;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeException;

/** The tree that U-Boot gives Xen after it has run the script that ImageBuilder makes of a config. */
public final class ImageBuilderTree {
    private static final long BLOCK = 2 << 20;
    private static final long USUAL_GUEST_MIB = 512;
    private static final long USUAL_DOM0_MIB = 1024;
    private static final int MAX_GUESTS = 1000;
    private static final String PATHS = "PASSTHROUGH_PATHS";

    /** The files that a config names. */
    public interface Images {
        OptionalLong sizeOf(String name);

        /** Throws a {@link TreeException} for a file that is there and no tree. */
        Optional<DeviceTree> treeOf(String name);
    }

    private final ImageBuilderFile file;
    private final Images images;
    private final Findings findings;
    private final NodeDraft root;
    private final Map<String, DeviceTree> partialTrees = new HashMap<>();
    private final Map<String, String> settings = new HashMap<>();
    private final List<String> unread = new ArrayList<>();
    private long next;

    /** Lays the files out and adds the nodes, and reports what keeps ImageBuilder from doing so. */
    public ImageBuilderTree(ImageBuilderFile file, Images images, Findings findings) {
        this.file = file;
        this.images = images;
        this.findings = findings;
        Stream.of("MEMORY_START", "MEMORY_END", "DEVICE_TREE", "XEN")
                .filter(name -> file.get(name).isEmpty())
                .forEach(name -> refuse(name, name + " is not set", "ImageBuilder needs it"));
        long start = number("MEMORY_START", 0);
        long end = number("MEMORY_END", 0);
        Optional<DeviceTree> board = tree("DEVICE_TREE");
        root = board.map(tree -> NodeDraft.of(tree.root())).orElseGet(() -> new NodeDraft().setCells(2, 2));
        if (board.map(Chosen::ram).orElse(List.of()).isEmpty() && end > start) {
            root.setCells(2, 2)
                    .child("memory@imagebuilder")
                    .set("device_type", Property.ofStrings("memory"))
                    .set("reg", Property.ofWide(start, end - start));
        }
        next = start + 2 * BLOCK;
        addDom0();
        long guests = Math.min(MAX_GUESTS, number("NUM_DOMUS", 0));
        LongStream.range(0, guests).forEach(this::addGuest);
        file.names().stream()
                .filter(name -> name.endsWith(PATHS) || name.contains(PATHS + "["))
                .forEach(name -> mark(name, board));
        load("XEN");
        load("DEVICE_TREE");
        if (end > 0 && next > end) {
            refuse(
                    "MEMORY_END",
                    "the files reach 0x" + Long.toHexString(next) + ", which is beyond MEMORY_END",
                    "raise it, or load less");
        }
        file.names().stream()
                .filter(name -> name.matches("DOMU_\\w+\\[\\d{1,9}\\]")
                        && Long.parseLong(name.replaceAll(".*\\[|\\]", "")) >= guests)
                .limit(1)
                .forEach(name -> site(name)
                        .draft(
                                Rule.NOT_BOOTED,
                                "NUM_DOMUS is " + guests + " and the guests count from 0, so ImageBuilder ignores "
                                        + name)
                        .advice("raise NUM_DOMUS")
                        .report());
        if (!unread.isEmpty()) {
            site(unread.get(0))
                    .draft(
                            Rule.BOOT_NOT_CHECKED,
                            "the files of "
                                    + String.join(
                                            ", ", unread.stream().distinct().toList())
                                    + " are not beside this one, so their sizes and contents are not checked")
                    .report();
        }
    }

    public DeviceTree tree() {
        return new DeviceTree(root);
    }

    public Map<String, DeviceTree> partialTrees() {
        return Map.copyOf(partialTrees);
    }

    /** Where the setting stands that a problem comes of. */
    public Span spanOf(BootProblem problem) {
        String own = settings.getOrDefault(problem.path(), "");
        String likely =
                switch (problem.cause()) {
                    case BAD_CPUS -> "VCPUS";
                    case OUT_OF_MEMORY, NO_ROOM_FOR_KERNEL, STATIC_SIZE_DIFFERS -> "MEM";
                    case STATIC_MEMORY_NOT_RAM, STATIC_MEMORY_TAKEN -> "STATIC_MEM";
                    case XENSTORE_WITHOUT_DOM0 -> "ENHANCED";
                    case COLORS_WITHOUT_COLORING, COLORS_WITH_STATIC_MEMORY -> "COLORS";
                    case PASSTHROUGH_INCOMPLETE,
                            PASSTHROUGH_UNALIGNED,
                            PASSTHROUGH_NOT_FREE,
                            PASSTHROUGH_WITHOUT_IOMMU -> "PASSTHROUGH_DTB";
                    default -> "KERNEL";
                };
        return file.spanOf(problem.path().contains("/module@") ? own : own.replace("KERNEL", likely), own, "NUM_DOMUS");
    }

    private void addDom0() {
        NodeDraft chosen = root.child("chosen").setCells(2, 2);
        String given = file.get("XEN_CMD").orElse("");
        String options =
                given + (given.contains("dom0_mem=") ? "" : " dom0_mem=" + number("DOM0_MEM", USUAL_DOM0_MIB) + "M");
        boolean hasColors = file.names().stream().anyMatch(name -> name.contains("_COLORS"));
        chosen.set("xen,xen-bootargs", Property.ofStrings(options + (hasColors ? " llc-coloring" : "")));
        addModule(chosen, "/chosen", "DOM0_KERNEL", "multiboot,kernel");
        addModule(chosen, "/chosen", "DOM0_RAMDISK", "multiboot,ramdisk");
    }

    private void addGuest(long index) {
        UnaryOperator<String> own = key -> "DOMU_" + key + "[" + index + "]";
        String path = "/chosen/domU" + index;
        settings.put(path, own.apply("KERNEL"));
        NodeDraft guest = root.child("chosen")
                .child("domU" + index)
                .setCells(2, 2)
                .set("compatible", Property.ofStrings("xen,domain"))
                .set("memory", Property.ofWide(number(own.apply("MEM"), USUAL_GUEST_MIB) * 1024))
                .set("cpus", Property.ofCells(number(own.apply("VCPUS"), 1)));
        List<String> banks = file.words(own.apply("STATIC_MEM"));
        if (!banks.isEmpty()) {
            guest.set(
                    "xen,static-mem",
                    Property.ofWide(banks.stream()
                            .mapToLong(word -> number(own.apply("STATIC_MEM"), word))
                            .toArray()));
        }
        if (file.get(own.apply("ENHANCED")).equals(Optional.of("1"))) {
            guest.set("xen,enhanced", Property.EMPTY);
        }
        file.get(own.apply("COLORS")).ifPresent(colors -> guest.set("llc-colors", Property.ofStrings(colors)));
        addModule(guest, path, own.apply("KERNEL"), "multiboot,kernel");
        addModule(guest, path, own.apply("RAMDISK"), "multiboot,ramdisk");
        addModule(guest, path, own.apply("PASSTHROUGH_DTB"), "multiboot,device-tree");
        tree(own.apply("PASSTHROUGH_DTB"))
                .filter(any -> !unread.contains("DEVICE_TREE"))
                .ifPresent(partial -> {
                    partialTrees.put(path, partial);
                    // ImageBuilder marks the nodes that a partial tree names.
                    partial.nodes().stream()
                            .filter(node -> node.has("xen,path"))
                            .forEach(node -> root.find(node.text("xen,path"))
                                    .ifPresent(host -> host.set(BoardDevice.MARK, Property.EMPTY)));
                });
    }

    private void addModule(NodeDraft owner, String path, String setting, String kind) {
        if (file.get(setting).isPresent()) {
            Region region = load(setting);
            String name = "module@" + Long.toHexString(region.start());
            owner.child(name)
                    .set("compatible", Property.ofStrings(kind, "multiboot,module"))
                    .set("reg", Property.ofWide(region.start(), region.size()));
            settings.put(path + "/" + name, setting);
        }
    }

    /** Each file begins at the block after the last. */
    private Region load(String setting) {
        OptionalLong size = file.get(setting).map(images::sizeOf).orElse(OptionalLong.of(1));
        if (size.isEmpty()) {
            unread.add(setting);
        }
        var region = new Region(next, Math.max(1, size.orElse(1)));
        next = (region.end() + BLOCK - 1) / BLOCK * BLOCK;
        return region;
    }

    private void mark(String setting, Optional<DeviceTree> board) {
        for (String path : file.words(setting)) {
            root.find(path).ifPresent(node -> node.set(BoardDevice.MARK, Property.EMPTY));
            if (board.isPresent() && root.find(path).isEmpty()) {
                refuse(
                        setting,
                        "the board's tree has no node " + path,
                        "give its whole path, as `xl board list` shows it");
            }
        }
    }

    private Optional<DeviceTree> tree(String setting) {
        try {
            Optional<DeviceTree> tree = file.get(setting).flatMap(images::treeOf);
            if (tree.isEmpty() && file.get(setting).isPresent()) {
                unread.add(setting);
            }
            return tree;
        } catch (TreeException e) {
            refuse(setting, "the file of " + setting + " cannot be used: " + e.getMessage(), "");
            unread.add(setting);
            return Optional.empty();
        }
    }

    private long number(String setting, long usual) {
        return file.get(setting).map(word -> number(setting, word, usual)).orElse(usual);
    }

    private long number(String setting, String word) {
        return number(setting, word, 0);
    }

    /** What bash would have to work out is not. */
    private long number(String setting, String word, long usual) {
        OptionalLong number = ImageBuilderFile.number(word);
        if (number.isEmpty() && word.contains("$")) {
            site(setting)
                    .draft(Rule.BOOT_NOT_CHECKED, setting + " is worked out by bash, so it is taken to be " + usual)
                    .report();
        } else if (number.isEmpty()) {
            refuse(setting, setting + " is no number", "write digits alone; memory is in MiB");
        }
        return number.orElse(usual);
    }

    private void refuse(String setting, String message, String advice) {
        site(setting).draft(Rule.BAD_BOOT_FILE, message).advice(advice).record(1);
    }

    private Site site(String setting) {
        return findings.at(file.spanOf(setting));
    }
}
