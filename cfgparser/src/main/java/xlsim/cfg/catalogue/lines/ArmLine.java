package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.value;
import static xlsim.cfg.catalogue.Definition.libxl;
import static xlsim.cfg.catalogue.Definition.xc;
import static xlsim.cfg.catalogue.Definition.xen;
import static xlsim.cfg.catalogue.Definition.xl;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.Level;

/** What libxl says of a guest's device tree, interrupts and devices on an Arm host. */
public enum ArmLine implements Entry {
    UNKNOWN_ARCHITECTURE(libxl("Unable to find arch FDT info for {type:w}")
            .means(
                    "the kernel is in a format for which Xen's tools know no Arm architecture, such as an ELF file",
                    "name an Image or a zImage, or use tools that are patched or new enough to load it")),
    BAD_SVE(libxl("Invalid sve value: {bits:d}. It must be multiple of 128")
            .means("sve= is no multiple of 128 bits", "give it a vector length such as \"256\", or \"hw\"")),
    ARCH_NOT_CONFIGURED(
            libxl("libxl__arch_domain_configure failed{rest}").consequence().retired()),
    NO_PARTIAL_TREE(libxl("failed to read the partial device file {path}: {errno}")
            .means("dom0 has no file {path}", "give device_tree= the whole path of the .dtb file")),
    NOT_A_TREE(libxl("Partial FDT is not a valid Flat Device Tree")
            .means(
                    "the file in device_tree= is not a compiled device tree, but most likely its source",
                    "compile it with `dtc -I dts -O dtb`, and name the result")),
    TREE_HEADER(libxl("Failed to check the partial FDT ({code:d})").means(PciCauses.TREE_DAMAGED)),
    TREE_CUT_SHORT(libxl("Partial FDT totalsize is too big").means(PciCauses.TREE_DAMAGED)),
    NO_PASSTHROUGH_NODE(libxl("Can't copy the node \"/passthrough\" from the partial FDT")
            .means(
                    "the file in device_tree= has no node named exactly passthrough under its root, as with a board's whole tree or an overlay",
                    "put the guest's devices under /passthrough, with compatible = \"simple-bus\" and ranges")
            .means(
                    "the partial tree is larger than libxl's first buffer of 4 KiB, and libxl tries again with a larger one",
                    "if the guest starts, nothing needs doing")),
    ALIASES_NOT_COPIED(libxl("Can't copy the node \"/aliases\" from the partial FDT")
            .means(
                    "libxl's buffer for the guest's tree was full, and libxl tries again with a larger one",
                    "if the guest starts, nothing needs doing")
            .means(PciCauses.TREE_DAMAGED)),
    NO_PARTIAL_TREES(libxl("partial device tree not supported")
            .means(
                    "Xen's tools were built with a libfdt that is too old for device_tree=",
                    "rebuild them with a newer libfdt")),
    TREE_NOT_MADE(libxl("FDT: {call} failed: {code:d} = {problem}")
            .consequence()
            .means("the file in device_tree= lacks the node /passthrough", "put the guest's devices under it")
            .when(value("problem", "NOTFOUND"))
            .means(
                    "the guest's device tree would be larger than 1 MiB",
                    "keep only the nodes that the guest needs in device_tree=")
            .when(value("problem", "NOSPACE"))),
    NO_HARDWARE_DESCRIPTION(libxl("libxl__arch_domain_{step:init|finalise}_hw_description failed: {errno}")
            .consequence()
            .means(
                    "libxl could not make the guest's device tree or ACPI tables",
                    "read the line before this one, and check the file in device_tree=")),
    UART_IRQ_CONFLICT(libxl("Physical IRQ {irq:d} conflicting with pl011 SPI")
            .means(
                    "irqs= has interrupt {irq}, which the guest's emulated UART uses",
                    "drop vuart=; or, if the number is from the device tree, add 32 to it")),
    VIRTIO_IRQ_CONFLICT(libxl("Physical IRQ {irq:d} conflicting with Virtio MMIO IRQ range")
            .means(
                    "irqs= has interrupt {irq}, and the guest's virtio devices take theirs from 33 upwards",
                    "use fewer virtio devices; or, if the number is from the device tree, add 32 to it")),
    TOO_MANY_VIRTIO_DEVICES(libxl("Ran out of reserved range for Virtio MMIO {what:BASE|IRQ} {value:w}")
            .means(
                    "the guest has more virtio devices than there are interrupts or addresses set aside for them",
                    "give it fewer")),
    VIRTIO_TYPE(libxl("Invalid type for virtio device: {type}")
            .means(
                    "type= of a virtio device does not begin with virtio,device",
                    "write it so, with the device's id in hexadecimal after it, such as virtio,device22")),
    UNKNOWN_GIC(libxl("Unknown GIC version {version}")
            .means(
                    "libxl cannot give a guest that interrupt controller",
                    "set gic_version= to \"v2\" or \"v3\", or leave it out")),
    NO_VUART(libxl("xc_dom_vuart_init failed")
            .means(
                    "Xen was built without the emulated UART (CONFIG_SBSA_VUART_CONSOLE), which is only for 64-bit hosts",
                    "drop vuart=, and use the console hvc0")),
    ACPI_ON_32_BIT(libxl("Can not enable libxl option 'acpi' for {type:w}")
            .means("a 32-bit Arm guest cannot have ACPI", "drop acpi=, or boot a 64-bit kernel")),
    NO_SVE(libxl("SVE is unsupported on this machine.")
            .means("the CPU has no SVE, or Xen was built without CONFIG_ARM64_SVE", "drop sve=")),
    SVE_TOO_LONG(libxl("Invalid sve value: {bits:d}. Platform supports up to {most:d} bits")
            .means("sve= asks for longer vectors than the CPU has", "set it to {most} or less, or to \"hw\"")),
    PASSTHROUGH_MODE(libxl("passthrough=\"{mode:w}\" not supported on ARM")
            .means("on Arm the IOMMU always shares the guest's page tables", "write passthrough=\"enabled\"")),
    IOMEM_NOT_MAPPED(libxl("failed to map to domain iomem range {range:w} to guest address {frame:x}: {errno}")
            .means(PciCauses.IOMEM_MISPLACED)),
    NO_ROOM_IN_FIRST_BANK(
            xc(Level.INFO, "Not enough memory for the kernel+dtb+initrd").means(KernelCauses.KERNEL_TOO_LARGE)),
    RAM_TOO_LARGE(xc(Level.INFO, "ram size is too large for guest address space: {size:x} > {most:x}")
            .means("memory= is more than an Arm guest's address space has room for", "lower it; it counts MiB")),
    NO_OVERLAY(xl("failed to read the overlay device tree file {path}")
            .means("dom0 has no file {path}", "give the whole path of the compiled .dtbo file")),
    OVERLAY_REFUSED(xc("xc_dt_overlay{of:|_domain} failed ({code:d} = {errno}): Internal error")
            .means(
                    "Xen was built without CONFIG_OVERLAY_DTB, or refuses the overlay",
                    "rebuild Xen with it, or see `xl dmesg`")),
    NO_PCI_TOPOLOGY(libxl("PCI topology info hypercall failed: {errno}")
            .harmless("Xen on Arm does not say which nodes PCI devices are on")),
    PCI_TOPOLOGY_FAILED(
            xl("libxl_get_pci_topology failed.").harmless("Xen on Arm does not say which nodes PCI devices are on")),
    NO_DOMAIN_CONFIG(libxl("fail to get domain config: {errno}").consequence()),
    UNSET_DEFAULT(xl("xl: libxl.c:{line:d}: libxl_defbool_val: Assertion `!libxl_defbool_is_default(db)' failed.")
            .means(
                    "on Arm, libxl aborts when it changes the memory of a guest whose config does not set acpi, or of dom0",
                    "put acpi=0 in the guest's config, and give dom0 a fixed dom0_mem with autoballoon=\"off\"")
            .means("the config is for an HVM guest, which an Arm host does not have", "use type=\"pvh\"")),
    NO_GIC_CHOSEN(libxl("Unexpected gic version {version:d}")
            .means(
                    "Xen did not tell libxl which interrupt controller the guest got, as the tools do not match it or have a bug",
                    "rebuild and install the tools and Xen from one release")),
    NOT_DECODED(xen("{at}Decoding instruction 0x{code:x} is not supported").means(PciCauses.UNDECODABLE_ACCESS)),
    UNHANDLED_INSTRUCTION(
            xen("{at}unhandled {set:Arm|THUMB|THUMB2} instruction{rest}").means(PciCauses.UNDECODABLE_ACCESS)),
    UNABLE_TO_DECODE(xen("{at}Unable to decode instruction").consequence().means(PciCauses.UNDECODABLE_ACCESS)),
    UNSUPPORTED_FAULT(xen("{at}Unsupported FSC: HSR={rest}")
            .means(
                    "the hardware aborted a guest's access, as to a device that is unpowered or belongs to the secure world, or with an atomic instruction on device memory",
                    "check the ranges in iomem=, and keep the device's clock and power on")),
    SVE_NOT_ALLOWED(xen("{at}Domain tried to use SVE while not allowed")
            .means(
                    "the guest uses SVE instructions, and was not given SVE",
                    "set sve= in its config, or build it without them")),
    BAD_HYPERCALL_TAG(xen("{at}Invalid HVC imm 0x{tag:x}")
            .means(
                    "the guest makes hypercalls that are meant for another hypervisor",
                    "build it for Xen, whose tag is 0xea1")),
    GIC_READ_WIDTH(xen("{at}: bad read width {width:d} r{rest}")
            .means(
                    "the guest accessed a register of the interrupt controller with a size that Xen does not emulate",
                    "correct the guest's GIC driver, and see that it is for this gic_version=")),
    GIC_WRITE_WIDTH(xen("{at}: bad write width {width:d} r{rest}")
            .means(
                    "the guest accessed a register of the interrupt controller with a size that Xen does not emulate",
                    "correct the guest's GIC driver, and see that it is for this gic_version=")),
    GIC_SYSTEM_REGISTER(xen("{at}unhandled 64-bit sysreg access{rest}")
            .means(
                    "the guest used a system register that Xen does not emulate, as when it is built for GICv3 and has GICv2, or uses a CPU feature that Xen hides",
                    "build the guest for the GIC and CPU that it gets, or update Xen")),
    BAD_VIRTUAL_IRQ(xen("{at}invalid vIRQ number {irq:d} for domain {domain:w}")
            .means(
                    "interrupt {irq} is beyond those of the guest's interrupt controller",
                    "raise nr_spis, or correct the number")),
    ONLY_SPI(xen("{at}IRQ can only be routed to an SPI")
            .means("the interrupt's number is below 32", "add 32 to the device tree's number")),
    NO_HOST_NODE(xen("Couldn't find node {path:w} in host_dt!")
            .means("xen,path in the guest's partial device tree names no node of the host's", "correct the path")),
    NOT_PAGE_ALIGNED(xen("DomU passthrough config has not page aligned addresses/sizes")
            .means("an address or size in xen,reg is no multiple of 4 KiB", "round it to whole pages")),
    NO_PATH_OR_RANGE(xen("xen,reg or xen,path missing for {domain:w}")
            .means(
                    "a passed-through node lacks xen,reg, or both xen,path and xen,force-assign-without-iommu",
                    "add them to the partial device tree")),
    NO_IOMMU_FOR_NODE(xen("Failed to setup the IOMMU for {node:w}")
            .means(
                    "Xen cannot put {node} behind its IOMMU, as its iommus property is wrong or its stream id is taken",
                    "correct or disable the node, or boot Xen with iommu=no")),
    NO_ADDRESS_FOR_NODE(xen("Unable to retrieve address {index:d} for {node:w}")
            .means(
                    "Xen cannot translate the reg of {node}, as a parent node lacks ranges or has the wrong cell sizes",
                    "correct the host's device tree")),
    NO_IRQ_FOR_NODE(xen("Unable to {verb:get|retrieve} irq {index:d} for {node:w}")
            .means(
                    "Xen cannot use an interrupt of {node}, as its specifier or trigger type is wrong",
                    "correct or disable the node in the host's device tree")),
    STATIC_SIZE_DIFFERS(xen("Size of \"memory\" property doesn't match up with the sum-up of \"xen,static-mem\"{rest}")
            .means(
                    "the domain's memory property, in KiB, is not the sum of its xen,static-mem banks",
                    "make them equal")),
    STATIC_MEMORY_TAKEN(xen("{at}failed to acquire static memory{rest}")
            .means(
                    "a bank of xen,static-mem is not free RAM: it overlaps Xen, a boot module or another domain's",
                    "move it")),
    NO_ROOM_FOR_KERNEL(xen("Unable to find suitable location for {what:dtb+initrd|the kernel}")
            .means(
                    "the domain's first bank of memory is too small for its kernel, device tree and ramdisk",
                    "give it more memory, or use a smaller ramdisk")),
    DOMAIN_NOT_SET_UP(xen("Could not set up domain {name:w}{rest}")
            .consequence()
            .means(
                    "the domain's node in the device tree is wrong, in its memory, a module's address or size, or a passed-through device",
                    "read the lines before this one")),
    DOMAIN_NOT_CREATED(xen("Error creating domain {name:w} (rc = {code:d})")
            .consequence()
            .means(
                    "the device tree asks for what this Xen or board lacks, such as an IOMMU or that many vCPUs or interrupts, or Xen has no memory left",
                    "read the lines before this one")),
    NO_DIRTY_TRACKING(xen("gnttab_mark_dirty not implemented yet")
            .harmless("Xen on Arm says this once when a guest first uses grants; it stops nothing"));

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    ArmLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
