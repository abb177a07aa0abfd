package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.beside;
import static xlsim.cfg.catalogue.Clue.errno;
import static xlsim.cfg.catalogue.Clue.setting;
import static xlsim.cfg.catalogue.Definition.libxl;
import static xlsim.cfg.catalogue.Definition.panic;
import static xlsim.cfg.catalogue.Definition.xc;
import static xlsim.cfg.catalogue.Definition.xl;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.Level;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Errno;

/** What is said when a domain cannot have the memory that it asks for. */
public enum MemoryLine implements Entry {
    XC_DOM_BOOT_MEM_INIT_FAILED(libxl("xc_dom_boot_mem_init failed: {errno}")
            .consequence()
            .means(KernelCauses.NO_PV32)
            .when(errno(Errno.EOPNOTSUPP))
            .means(Causes.NO_MEMORY)),
    NO_LOW_MEMORY(panic("can't allocate low memory for domain: Out of memory")
            .means(KernelCauses.NO_PV32)
            .when(beside(XC_DOM_BOOT_MEM_INIT_FAILED, Errno.EOPNOTSUPP))
            .means(Causes.NO_MEMORY)
            .means(Causes.TOO_SMALL)
            .means(Causes.NOT_YET_FREE)
            .means(Causes.PVH_KERNEL_TOO_OLD)
            .needs(setting("type", "pvh"))
            .means(
                    "guests that start at the same time, or running ones that balloon up, took the memory that was freed for this one",
                    "start them one after the other; in Qubes OS, update dom0 or restart qubes-qmemman")),
    NO_PHYSMAP(xc("Failed to populate physmap ({number:d} = {problem}): Internal error")
            .means(Causes.NO_MEMORY)
            .means(Causes.IMAGE_TOO_LARGE)),
    FAILED_TO_POPULATE_PFNS_FOR_BATCH(
            xc("Failed to populate pfns for batch of {count:d} pages").consequence()),
    POOL_TOO_LARGE(libxl("shadow_memkb value {size:d}kB too large: {errno}").means(Causes.NO_SIZE)),
    NO_PAGING_POOL(libxl("Failed to set paging mempool size to {size:d}kB: {errno}")
            .since(Change.PAGING_POOL_IN_PAGES)
            .means(Causes.NO_MEMORY)
            .means(Causes.SMALL_POOL)),
    NO_HAP_ALLOCATION(libxl("Failed to set {size:d} MiB HAP allocation: {errno}")
            .until(Change.PAGING_POOL_IN_PAGES)
            .means(Causes.NO_MEMORY)
            .means(Causes.SMALL_POOL)
            .means(Causes.NO_SIZE)),
    NO_TARGET(libxl("Cannot get memory info from /local/domain/{id:d}/memory/target: {errno}")
            .means(
                    "the domain has no memory target in xenstore; dom0 has none until one is set, or if xen-init-dom0 did not run at boot",
                    "run `xl mem-set` first")),
    MAXIMUM_BELOW_TARGET(libxl("memory_static_max must be greater than or or equal to memory_dynamic_max")
            .means("the maximum would be below the memory that the guest has", "lower that with `xl mem-set` first")),
    TARGET_ABOVE_MAXIMUM(libxl("memory_dynamic_max must be less than or equal to memory_static_max\n")
            .means(
                    "the target is above the guest's maximum, or below its video memory",
                    "raise the maximum with `xl mem-max`, or maxmem= in the config")),
    DOM0_BELOW_MINIMUM(libxl("New target {size:d} for dom0 is below the minimum threshold")
            .means(
                    "dom0 cannot give up enough memory: the host has too little for the guest, or dom0's target was set too low",
                    "lower memory=, or stop another guest")),
    NO_POD_CACHE(libxl("xc_domain_set_pod_target memkb={size:d} failed rc=-1\n: {errno}")
            .means(Causes.NO_MEMORY)),
    FAILED_TO_FREE_MEMORY_FOR_DOMAIN(xl("failed to free memory for the domain")
            .means(
                    "the host has too little free memory for the guest, and dom0 could not balloon down far or fast enough",
                    "lower memory= or stop another guest; best fix dom0's size with dom0_mem= and set autoballoon=\"off\" in xl.conf")
            .means(Causes.NOT_YET_FREE)),
    CANNOT_SET(xl("cannot set domid {id:d} {kind:dynamic|static} max memory to : {size}")
            .consequence()
            .means(
                    "the size is outside what the guest can have",
                    "keep its memory between its video memory and its maxmem=")
            .means(Causes.NO_SUCH_DOMAIN)),
    MAXIMUM_NOT_SET(libxl("Couldn't set max memory: {errno}").consequence()),
    MAXIMUM_REFUSED(libxl("xc_domain_setmaxmem {arguments} failed rc={code:d}{rest}")
            .consequence()
            .means(Causes.NO_SUCH_DOMAIN)),
    NO_TARGET_INFO(libxl("Cannot get target memory info from {path}: {errno}")
            .means(Causes.NO_SUCH_DOMAIN)
            .means(Causes.DOM0_NOT_SET_UP)),
    PAGES_REFUSED(panic("failed to allocate 0x{pages:x} pages: Internal error").means(Causes.NO_MEMORY)),
    NODE_FULL(panic("failed to allocate 0x{pages:x} pages (v={vnode:d}, p={pnode:d}): Internal error")
            .means(
                    "the host's NUMA node {pnode} has too little free memory for the vnode that is placed on it",
                    "see `xl info -n`, and choose another pnode= or a smaller size=")),
    NO_HVM_MEMORY(xc("Could not allocate memory for HVM guest.{rest}").means(Causes.NO_MEMORY)),
    CLAIM_REFUSED(xc("Could not allocate memory for HVM guest as we cannot claim memory!{rest}")
            .means(Causes.NO_MEMORY)
            .means(Causes.NOT_YET_FREE)
            .means(
                    "the free memory is claimed by other guests that are still being built",
                    "see `xl claims`, and start guests one after the other")),
    NO_POD_TARGET(xc(Level.INFO, "Could not set PoD target for HVM guest.").means(Causes.NO_MEMORY)),
    EXTENTS_REFUSED(xc(Level.INFO, "Failed allocation for dom {id:d}: {count:d} extents of order {rest}")
            .consequence()
            .means(Causes.NO_MEMORY)),
    NO_ROOM_FOR_MAPPING(panic("not enough memory for initial mapping ({needed:w} > {total:w}): Out of memory")
            .means(KernelCauses.KERNEL_TOO_LARGE));

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    MemoryLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
