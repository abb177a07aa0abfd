package xlsim.hypervisor.board;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.devicetree.Addresses;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.devicetree.References;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.hardware.BootOptions;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.Pages;

/** What Xen refuses in the guests that it starts from the tree. It panics at each, so that nothing on the board runs. */
@Counterpart({"create_domUs", "construct_domU"})
public final class Dom0less {
    private static final int SVE_STEP = 128;
    private static final int MAX_SVE_BITS = 2048;

    private final DeviceTree tree;
    private final BoardFacts facts;
    private final BoardDevices devices;
    private final BootOptions options;
    private final List<BootProblem> problems = new ArrayList<>();
    private final Set<TreeNode> passedThrough = new HashSet<>();

    private Dom0less(DeviceTree tree, BoardFacts facts) {
        this.tree = tree;
        this.facts = facts;
        options = Chosen.xensOptions(tree);
        devices = new BoardDevices(tree, options);
    }

    /** All the problems of a tree.
     *
     * @param partialTrees those that are known, by the path of their guest's node
     */
    public static List<BootProblem> problemsOf(
            DeviceTree tree, BoardFacts facts, Map<String, DeviceTree> partialTrees) {
        var boot = new Dom0less(tree, facts);
        var memory = new BootMemory(tree, facts);
        boot.checkPools();
        for (TreeNode guest : Chosen.guests(tree)) {
            boot.checkNumbers(guest);
            boot.checkFeatures(guest, memory.hasDom0());
            Optional.ofNullable(partialTrees.get(guest.path()))
                    .flatMap(partial -> partial.find("/passthrough"))
                    .stream()
                    .flatMap(TreeNode::subtree)
                    .forEach(node -> boot.checkPassthrough(guest, node));
        }
        return Stream.concat(boot.problems.stream(), memory.problems().stream())
                .distinct()
                .toList();
    }

    private void checkNumbers(TreeNode guest) {
        int most = Gic.maxVcpus(devices.gic().map(Gic::version).orElse(facts.gicVersion()));
        OptionalLong cpus = guest.cell("cpus");
        require(cpus.isPresent(), BootProblem.Cause.NO_CPUS, guest, "");
        if (cpus.orElse(1) < 1 || cpus.orElse(1) > most) {
            problems.add(new BootProblem(BootProblem.Cause.BAD_CPUS, guest.path(), "", cpus.orElse(1), most));
        }
        requireWithin(guest, "nr_spis", 0, ArmSettings.MAX_SPIS);
        requireWithin(guest, "max_grant_version", 1, options.last("gnttab").matches(".*max[-_]ver:2.*") ? 2 : 1);
        requireWithin(guest, "max_grant_frames", 1, Integer.MAX_VALUE);
        requireWithin(guest, "max_maptrack_frames", 0, Integer.MAX_VALUE);
        long sve = guest.cell("sve").orElse(0);
        require(
                sve % SVE_STEP == 0
                        && sve <= MAX_SVE_BITS
                        && (guest.get("sve").length() == 0 || guest.get("sve").cells() > 0),
                BootProblem.Cause.BAD_SVE,
                guest,
                "");
    }

    private void checkFeatures(TreeNode guest, boolean hasDom0) {
        boolean isStatic = guest.has(BootMemory.STATIC);
        boolean colors =
                options.isOn("llc-coloring") || !options.last("llc-size").isEmpty();
        require(!guest.has("direct-map") || isStatic, BootProblem.Cause.DIRECT_MAP_WITHOUT_STATIC_MEMORY, guest, "");
        require(!Chosen.wantsXenstore(guest) || hasDom0, BootProblem.Cause.XENSTORE_WITHOUT_DOM0, guest, "");
        require(!guest.has("llc-colors") || colors, BootProblem.Cause.COLORS_WITHOUT_COLORING, guest, "");
        require(!isStatic || !colors, BootProblem.Cause.COLORS_WITH_STATIC_MEMORY, guest, "");
        require(
                !guest.has("domain-cpupool")
                        || target(guest, "domain-cpupool")
                                .filter(pool -> pool.isCompatible("xen,cpupool"))
                                .isPresent(),
                BootProblem.Cause.NO_SUCH_POOL,
                guest,
                "");
        require(!isStatic || !facts.lacks("STATIC_MEMORY"), BootProblem.Cause.NOT_BUILT_IN, guest, "STATIC_MEMORY");
        require(!guest.has("sve") || !facts.lacks("ARM64_SVE"), BootProblem.Cause.NOT_BUILT_IN, guest, "ARM64_SVE");
        require(
                !guest.has("llc-colors") || !facts.lacks("LLC_COLORING"),
                BootProblem.Cause.NOT_BUILT_IN,
                guest,
                "LLC_COLORING");
        for (TreeNode channel : guest.children().stream()
                .filter(node -> node.isCompatible("xen,evtchn-v1"))
                .toList()) {
            require(
                    peerOf(channel).flatMap(this::peerOf).equals(Optional.of(channel)),
                    BootProblem.Cause.CHANNEL_WITHOUT_PEER,
                    channel,
                    "");
        }
    }

    @Counterpart("btcpupools_dtb_parse")
    private void checkPools() {
        var taken = new HashSet<TreeNode>();
        for (TreeNode pool : Chosen.childrenOf(tree, "/chosen")
                .filter(node -> node.isCompatible("xen,cpupool"))
                .toList()) {
            List<References.Reference> cpus = new References(tree).in(pool, "cpupool-cpus", "");
            require(
                    !cpus.isEmpty()
                            && cpus.stream().allMatch(cpu -> cpu.target().isOfType("cpu")),
                    BootProblem.Cause.POOL_WITHOUT_CPUS,
                    pool,
                    "");
            cpus.forEach(cpu -> require(
                    taken.add(cpu.target()),
                    BootProblem.Cause.CPU_IN_TWO_POOLS,
                    pool,
                    cpu.target().path()));
        }
    }

    @Counterpart("handle_passthrough_prop")
    private void checkPassthrough(TreeNode guest, TreeNode node) {
        boolean isForced = node.has("xen,force-assign-without-iommu");
        Optional<BoardDevice> device = tree.find(node.text("xen,path")).flatMap(devices::of);
        require(
                node.has("xen,path") ? node.has("xen,reg") && device.isPresent() : !node.has("xen,reg") || isForced,
                BootProblem.Cause.PASSTHROUGH_INCOMPLETE,
                guest,
                node.path());
        Property ranges = node.get("xen,reg");
        require(
                IntStream.range(0, ranges.cells())
                        .allMatch(cell -> isHighCell(node, cell) || ranges.cell(cell) % (1 << Pages.SHIFT) == 0),
                BootProblem.Cause.PASSTHROUGH_UNALIGNED,
                guest,
                node.path());
        device.filter(any -> node.has("xen,reg")).ifPresent(own -> {
            boolean isFree = passedThrough.add(own.node()) && own.holder() == BoardDevice.Holder.NOBODY;
            require(
                    isFree || (own.irqs().isEmpty() && !own.hasIommu()),
                    BootProblem.Cause.PASSTHROUGH_NOT_FREE,
                    guest,
                    own.path());
            require(own.hasIommu() || isForced, BootProblem.Cause.PASSTHROUGH_WITHOUT_IOMMU, guest, node.path());
        });
    }

    /** Each entry of xen,reg is a host address, a size and a guest address. */
    private static boolean isHighCell(TreeNode node, int cell) {
        TreeNode bus = node.parent().orElse(node);
        int address = Addresses.addressCells(bus);
        int size = Addresses.sizeCells(bus);
        int place = 1 + cell % Math.max(1, 2 * address + size);
        return place != address && place != address + size && place != 2 * address + size;
    }

    private Optional<TreeNode> peerOf(TreeNode channel) {
        return channel.get("xen,evtchn").cells() < 2
                ? Optional.empty()
                : tree.byPhandle(channel.get("xen,evtchn").cell(1));
    }

    private Optional<TreeNode> target(TreeNode node, String property) {
        return tree.byPhandle(node.cell(property).orElse(0));
    }

    private void requireWithin(TreeNode guest, String property, long least, long most) {
        long given = guest.cell(property).orElse(least);
        if (given < least || given > most) {
            problems.add(new BootProblem(
                    BootProblem.Cause.BAD_NUMBER, guest.path(), property, given, given < least ? least : most));
        }
    }

    private void require(boolean holds, BootProblem.Cause cause, TreeNode node, String other) {
        if (!holds) {
            problems.add(BootProblem.of(cause, node, other));
        }
    }
}
