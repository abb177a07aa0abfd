package xlsim.cli.own.check;

import xlsim.cli.wording.BoardWording;
import xlsim.hypervisor.board.BootProblem;

/** The words for what stops Xen's boot: what is wrong with a node, and after a semicolon what to do. */
final class BootWording {
    private BootWording() {}

    static String of(BootProblem problem) {
        String other = problem.other();
        long given = problem.given();
        long limit = problem.limit();
        return switch (problem.cause()) {
            case NO_CPUS -> "the guest has no property cpus; add such as cpus = <1>";
            case BAD_CPUS ->
                "the guest has " + given + " vCPUs; give it 1 to " + limit + ", which is what the board's GIC serves";
            case NO_MEMORY ->
                "the guest has no property memory of two cells; give it KiB in two, such as memory = <0 0x40000> for 256 MiB";
            case OUT_OF_MEMORY ->
                "the guest is to have " + size(given) + " of memory, and about " + size(limit)
                        + " is left after Xen, dom0, the modules and the guests before it; lower its memory, or dom0_mem";
            case NO_ROOM_FOR_KERNEL ->
                "the guest's memory of " + size(given)
                        + " does not hold its kernel, tree and ramdisk; give it more than " + size(limit)
                        + ", in KiB in a tree and in MiB for ImageBuilder";
            case STATIC_SIZE_DIFFERS ->
                "the guest's memory is " + size(given) + ", and its xen,static-mem adds up to " + size(limit)
                        + "; make the two equal";
            case STATIC_MEMORY_NOT_RAM ->
                "its xen,static-mem is not whole pages of the board's RAM; correct it, in the cells that /chosen gives";
            case STATIC_MEMORY_TAKEN -> "its xen,static-mem overlaps " + other + "; move one of them";
            case DIRECT_MAP_WITHOUT_STATIC_MEMORY ->
                "direct-map needs static memory; add xen,static-mem, or drop direct-map";
            case NOT_BUILT_IN ->
                "the guest needs a Xen that is built with CONFIG_" + other
                        + ", and this host's is not; rebuild Xen, or do without";
            case NO_KERNEL ->
                "the guest has no kernel; give it a module that is compatible with \"multiboot,kernel\" and \"multiboot,module\"";
            case MODULE_WITHOUT_REG ->
                "the module has no usable reg; give its address and size, in the #address-cells and #size-cells of its parent";
            case MODULE_ELSEWHERE ->
                "Xen looks for the module at its reg, " + BoardWording.hex(given)
                        + ", and its name says that it is loaded at " + BoardWording.hex(limit)
                        + "; make both the address that the boot loader loads it at";
            case MODULE_NOT_IN_RAM -> "the module is not in the board's RAM; correct its reg";
            case MODULES_OVERLAP ->
                "the module overlaps " + other
                        + ", so Xen drops one of them; correct the size, or load them further apart";
            case TOO_MANY_MODULES -> "Xen takes only " + limit + " modules; let guests share a kernel";
            case XENSTORE_WITHOUT_DOM0 ->
                "xen,enhanced needs a dom0 to run xenstore, and there is no kernel for one; add that, or set it to \"no-xenstore\"";
            case BAD_NUMBER ->
                other + " is " + given + "; make it " + (given < limit ? "at least " : "at most ") + limit;
            case BAD_SVE -> "sve is no vector length; leave it without a value, or give a multiple of 128 up to 2048";
            case COLORS_WITHOUT_COLORING -> "llc-colors needs cache colouring; boot Xen with llc-coloring";
            case COLORS_WITH_STATIC_MEMORY -> "static memory does not go with cache colouring; drop one of them";
            case NO_SUCH_POOL ->
                "domain-cpupool names no pool; point it at a node that is compatible with \"xen,cpupool\"";
            case POOL_WITHOUT_CPUS -> "cpupool-cpus does not name CPUs; list the phandles of nodes under /cpus";
            case CPU_IN_TWO_POOLS -> other + " is in a pool already; give each CPU to one";
            case CHANNEL_WITHOUT_PEER ->
                "xen,evtchn does not name a channel that names this one; give each end its port and the other's phandle";
            case PASSTHROUGH_INCOMPLETE ->
                other + " in its partial tree lacks xen,reg, or a xen,path that the host's tree has; give it both";
            case PASSTHROUGH_UNALIGNED ->
                "xen,reg of " + other + " in its partial tree is not whole pages; round it to 4 KiB";
            case PASSTHROUGH_NOT_FREE ->
                "its partial tree names " + other
                        + ", which Xen, dom0 or another guest has; mark it xen,passthrough, and give it to one guest";
            case PASSTHROUGH_WITHOUT_IOMMU ->
                other + " in its partial tree is behind no IOMMU; add xen,force-assign-without-iommu";
        };
    }

    private static String size(long kib) {
        return kib < 1024 ? kib + " KiB" : kib / 1024 + " MiB";
    }
}
