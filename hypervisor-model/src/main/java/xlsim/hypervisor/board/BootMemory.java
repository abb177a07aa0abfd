package xlsim.hypervisor.board;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.Pages;

/** Whether the modules, dom0 and the guests that Xen starts fit into a board's RAM. Amounts are KiB. */
@Counterpart({"add_boot_module", "allocate_memory", "place_modules"})
final class BootMemory {
    static final String STATIC = "xen,static-mem";

    private static final long MIB = 1024;
    private static final long USUAL_DOM0 = 512 * MIB;
    private static final long BLOCK = 2 * MIB;
    private static final long FIRST_BANK = 3072 * MIB;
    private static final long HUGE = 1L << 46;

    /** Xen and its tree are two of its 32. */
    private static final int MAX_MODULES = 30;

    /** Xen's image and heap, and what each page costs in its frame table. */
    private static final long XEN = 8 * MIB;

    private static final long PAGES_PER_TABLE_PAGE = 73;

    /** A lower number in a module's name is only there to tell it from the others. */
    private static final long LEAST_ADDRESS = 1 << 20;

    private final DeviceTree tree;
    private final FrameSet ram;
    private final List<Chosen.Module> dom0s;
    private final List<BootProblem> problems = new ArrayList<>();

    /** What lies at a fixed place, with its node. */
    private final Map<Region, TreeNode> placed = new LinkedHashMap<>();

    BootMemory(DeviceTree tree, BoardFacts facts) {
        this.tree = tree;
        List<FrameRange> banks = Chosen.ram(tree).stream().map(Region::frames).toList();
        ram = FrameSet.of(facts.ram().isEmpty() ? banks : facts.ram());
        dom0s = tree.find("/chosen").map(Chosen::modules).orElse(List.of());
    }

    boolean hasDom0() {
        return find(dom0s, Chosen.Module.Kind.KERNEL).isPresent();
    }

    List<BootProblem> problems() {
        List<TreeNode> guests = Chosen.guests(tree);
        Chosen.reservedMemory(tree).forEach(node -> Addresses.written(node, "reg").stream()
                .filter(Region::isPossible)
                .forEach(region -> placed.put(region, node)));
        guests.forEach(this::placeStaticMemory);
        var loaded = new HashSet<List<Object>>();
        Stream.concat(dom0s.stream(), guests.stream().flatMap(guest -> Chosen.modules(guest).stream()))
                .forEach(module -> place(module, loaded));
        var free = FrameSet.of(ram.ranges());
        placed.keySet().forEach(region -> free.remove(region.frames()));
        long dom0 = hasDom0() ? dom0Kib() : 0;
        long left = Pages.toKib(free.pages() - ram.pages() / PAGES_PER_TABLE_PAGE) - XEN - dom0 - dom0 / 256;
        for (TreeNode guest : guests) {
            long kib = checkSize(guest);
            long taken = (guest.has(STATIC) ? 0 : kib)
                    + guest.cell("xen,domain-p2m-mem-mb")
                                    .orElse(guest.cell("cpus").orElse(1) + 1 + kib / 256 / MIB)
                            * MIB;
            if (taken > left && ram.pages() > 0) {
                problems.add(new BootProblem(
                        BootProblem.Cause.OUT_OF_MEMORY, guest.path(), "", kib, Math.max(0, left - (taken - kib))));
            } else {
                left -= taken;
            }
        }
        return problems;
    }

    /** Two guests may name one kernel. Any other module that meets something is dropped, and then missed. */
    private void place(Chosen.Module module, Set<List<Object>> loaded) {
        TreeNode node = module.node();
        Region region = module.region().orElse(null);
        if (region == null) {
            // The EFI loader fills that in.
            if (!node.has("xen,uefi-binary")) {
                problems.add(BootProblem.of(BootProblem.Cause.MODULE_WITHOUT_REG, node));
            }
            return;
        }
        if (!loaded.add(List.of(module.kind(), region))) {
            return;
        }
        if (loaded.size() == MAX_MODULES + 1) {
            problems.add(
                    new BootProblem(BootProblem.Cause.TOO_MANY_MODULES, node.path(), "", loaded.size(), MAX_MODULES));
        }
        Matcher unit = Pattern.compile(".*@(?:0x)?(\\p{XDigit}{1,14})").matcher(node.name());
        long named = unit.matches() ? Long.parseLong(unit.group(1), 16) : 0;
        if (named >= LEAST_ADDRESS && named != region.start()) {
            problems.add(new BootProblem(BootProblem.Cause.MODULE_ELSEWHERE, node.path(), "", region.start(), named));
        }
        place(node, region, BootProblem.Cause.MODULE_NOT_IN_RAM, BootProblem.Cause.MODULES_OVERLAP);
    }

    private void placeStaticMemory(TreeNode guest) {
        List<Region> banks = Addresses.written(guest, STATIC);
        for (Region bank : banks) {
            if (bank.isPossible() && (bank.start() | bank.size()) % (1 << Pages.SHIFT) == 0) {
                place(guest, bank, BootProblem.Cause.STATIC_MEMORY_NOT_RAM, BootProblem.Cause.STATIC_MEMORY_TAKEN);
            } else {
                problems.add(BootProblem.of(BootProblem.Cause.STATIC_MEMORY_NOT_RAM, guest));
            }
        }
        long kib = banks.stream()
                .filter(Region::isPossible)
                .mapToLong(bank -> bank.size() / 1024)
                .sum();
        if (guest.has(STATIC) && Chosen.kibOf(guest).orElse(kib) != kib) {
            problems.add(new BootProblem(
                    BootProblem.Cause.STATIC_SIZE_DIFFERS,
                    guest.path(),
                    "",
                    Chosen.kibOf(guest).orElse(0),
                    kib));
        }
    }

    private void place(TreeNode node, Region region, BootProblem.Cause outside, BootProblem.Cause taken) {
        if (ram.pages() > 0
                && FrameRange.total(ram.within(region.frames()))
                        < region.frames().pages()) {
            problems.add(BootProblem.of(outside, node));
        }
        placed.entrySet().stream()
                .filter(other -> other.getKey().overlaps(region))
                .findFirst()
                .ifPresent(other -> problems.add(
                        BootProblem.of(taken, node, other.getValue().path())));
        placed.putIfAbsent(region, node);
    }

    /** Refuses memory that does not hold the guest's kernel, tree and ramdisk, each in whole blocks, and returns it. */
    private long checkSize(TreeNode guest) {
        List<Chosen.Module> modules = Chosen.modules(guest);
        if (find(modules, Chosen.Module.Kind.KERNEL).isEmpty()) {
            problems.add(BootProblem.of(BootProblem.Cause.NO_KERNEL, guest));
        }
        OptionalLong given = Chosen.kibOf(guest);
        if (given.isEmpty()) {
            problems.add(BootProblem.of(BootProblem.Cause.NO_MEMORY, guest));
            return 0;
        }
        long kib = given.getAsLong() < 0 ? HUGE : Math.min(HUGE, given.getAsLong());
        long needed = BLOCK
                + Math.max(BLOCK, blocksOf(modules, Chosen.Module.Kind.KERNEL))
                + blocksOf(modules, Chosen.Module.Kind.RAMDISK);
        // The tree and the ramdisk go at the very end, and must begin after the kernel's last block.
        if (Math.min(kib, FIRST_BANK) <= needed) {
            problems.add(new BootProblem(BootProblem.Cause.NO_ROOM_FOR_KERNEL, guest.path(), "", kib, needed));
        }
        return kib;
    }

    private static long blocksOf(List<Chosen.Module> modules, Chosen.Module.Kind kind) {
        return find(modules, kind)
                .flatMap(Chosen.Module::region)
                .map(region -> (region.size() + (BLOCK << 10) - 1) / (BLOCK << 10) * BLOCK)
                .orElse(0L);
    }

    private static Optional<Chosen.Module> find(List<Chosen.Module> modules, Chosen.Module.Kind kind) {
        return modules.stream().filter(module -> module.kind() == kind).findFirst();
    }

    private long dom0Kib() {
        Matcher size = Pattern.compile("(?i)(\\d{1,9})([kmg]?).*")
                .matcher(Chosen.xensOptions(tree).last("dom0_mem"));
        return size.matches()
                ? Long.parseLong(size.group(1))
                        << (10 * Math.max(0, "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT))))
                : USUAL_DOM0;
    }
}
