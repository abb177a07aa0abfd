package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.value;
import static xlsim.cfg.catalogue.Definition.xen;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;

/** What Xen says in `xl dmesg` when it refuses, crashes or restores a domain. */
public enum XenLine implements Entry {
    CRASH_CALLED(xen("domain_crash{kind:_sync|} called from {place}")
            .consequence()
            .means(Causes.POD_EXHAUSTED)
            .when(value("place", "p2m-pod"))
            .means(Causes.PV_KERNEL_DIED)
            .when(value("place", "entry.S"))
            .means(Causes.NESTED_BUG)
            .when(value("place", "vvmx", "nestedsvm", "vmx_update_guest_cr", "vmcs.c"))
            .means(Causes.XEN_CRASHED_IT)),
    CRASHED(xen("Domain {id:d} (vcpu#{vcpu:d}) crashed on cpu#{cpu:d}:")
            .consequence()
            .means(Causes.XEN_CRASHED_IT)
            .means(
                    "the guest's kernel faulted before it could handle that, from a bug in it or as it is not built for this type of guest",
                    "look up RIP in the kernel's symbols, and try another kernel")),
    REPORTED_CRASHED(xen("Domain {id:d} reported crashed by domain {other:d} on cpu#{cpu:d}:")
            .consequence()
            .means(Causes.XEN_CRASHED_IT)),
    TRIPLE_FAULT(xen("{at}Triple fault{vcpu} - invoking HVM {action}")
            .means(
                    "the guest's boot loader or kernel crashed before it could handle faults, as when it is damaged, has too little memory or meets a CPU feature that it does not expect",
                    "watch its console, and try another kernel, more memory=, or no cpuid=")
            .means(
                    "the kernel has a bug in its early start as a PVH or HVM guest, often one that came with an update or shows on only one vendor's CPUs",
                    "boot the kernel before it or a later one, or another type= of guest")
            .means(Causes.WRONG_FIRMWARE)
            .means(
                    "the guest reboots in this way on purpose, as some do when nothing else resets them",
                    "nothing is wrong if it was rebooting")),
    PV_PAGE_FAULT(xen("{at}unhandled page fault (ec={code:w})")
            .means(Causes.PV_KERNEL_DIED)
            .means(Causes.PV_NATIVE_CODE)),
    PV_TRAP(xen("{at}Unhandled {kind} fault/trap [#{rest}")
            .means(Causes.PV_KERNEL_DIED)
            .means(Causes.PV_NATIVE_CODE)
            .means(
                    "the kernel or unikernel is built for CPU features that the guest is not given, such as AVX or XSAVE",
                    "build it for a plainer CPU, or check cpuid=")),
    PV_VECTOR(xen("{at}Unhandled: vec {vector:d}, {rest}").means(Causes.PV_KERNEL_DIED)),
    PAGE_TABLE_WALK(xen("Pagetable walk from {address:w}:").noise()),
    OUT_OF_POD(xen("{at}Dom{id:d} out of PoD memory{rest}").means(Causes.POD_EXHAUSTED)),
    OLD_OUT_OF_POD(xen("{at}Out of populate-on-demand memory{rest}")
            .means(Causes.POD_EXHAUSTED)
            .retired()),
    OVER_ALLOCATION(xen("{at}Over-allocation for {domain}: {wanted:d} > {most:d}")
            .consequence()
            .means(
                    "the domain asked for more than its memory limit, as when its balloon driver aims above it; a page or so over stops nothing",
                    "raise the limit with `xl mem-max` or maxmem=, or lower the target")
            .means(
                    "QEMU needs more memory for video RAM and ROMs than libxl has allowed for",
                    "use at most four emulated network cards, and the default videoram=")),
    NO_EXTENT(
            xen("{at}Could not allocate order={order:d} extent: {rest}")
                    .harmless(
                            "Xen had no free block of that size, and the caller usually goes on with smaller ones; with order=0, the host is full or the domain is at its limit")),
    NO_HAP_PAGES(xen("{at}failed to allocate from HAP pool")
            .means("the guest's pool for page tables is used up", "raise shadow_memory=")
            .means(
                    "libxl gave the guest too small a pool for page tables, as some builds of Xen 4.17 did by a bug",
                    "update Xen's tools")),
    EPT_VIOLATION(xen("{at}EPT violation {qualification:w} ({access}){rest}")
            .means(Causes.BAD_GUEST_ACCESS)
            .means(
                    "the guest wrote to a page of a passed-through device that Xen keeps read-only, as it holds the MSI-X table or the registers of Xen's USB debug console",
                    "update Xen, and do not share that controller with dbgp=")
            .means(
                    "Xen could not split a large page, as the guest's pool for page tables is used up",
                    "raise shadow_memory=")),
    SVM_VIOLATION(xen("{at}SVM violation gpa {rest}").means(Causes.BAD_GUEST_ACCESS)),
    EMULATION_FAILED(xen("{at}{kind:MMIO|Real-mode} emulation failed{rest}")
            .means(Causes.WRONG_FIRMWARE)
            .when(value("rest", "@ f000:", "@ 0008:fff", "@ 0010:fff"))
            .means(
                    "the guest used an instruction on device memory or in real mode that Xen cannot emulate, or jumped to an address without RAM",
                    "update Xen, and try another vga= or without the passed-through device")),
    VM_ENTRY_FAILED(xen("{at}vmentry failure (reason {reason:w}){rest}")
            .means(Causes.BAD_CPU_STATE)
            .means(
                    "an introspection tool, such as one that uses altp2m or single-steps, has left the guest in a state that the CPU refuses",
                    "update the tool and Xen, or run the guest without it")),
    OLD_VM_ENTRY_FAILED(xen("Failed vm entry (exit reason {reason:w}){rest}")
            .means(Causes.BAD_CPU_STATE)
            .retired()),
    UNEXPECTED_EXIT(xen("{at}{kind:Unexpected|Bad} vmexit{rest}")
            .means(
                    "the guest used a CPU feature that this Xen does not handle, as with a CPU that is newer than it or with nested virtualisation",
                    "update Xen, or hide the feature with cpuid=")
            .means(
                    "the CPU got an INIT signal that has nothing to do with the guest, as when other CPUs fail to come back from the host's sleep, a bug with Xen's shadow stacks",
                    "update Xen, or boot it with cet=no-shstk")),
    MSR_UNIMPLEMENTED(
            xen("{at}{access:RDMSR|WRMSR} 0x{register} unimplemented")
                    .harmless(
                            "the guest probed a CPU register that Xen does not offer; only if it crashes right then, set msr_relaxed=1")),
    MSR_ATTEMPTED(xen("{at}Domain attempted {access:RDMSR|WRMSR} {rest}")
            .harmless("Xen ignored a PV kernel's access to a CPU register, as it does at most boots")),
    WATCHDOG_FIRED(xen("Watchdog timer fired for domain {id:d}")
            .means(
                    "the guest armed Xen's watchdog and then hung or was starved of CPU",
                    "read the guest's own log, and check its watchdog daemon's interval")),
    GRANT_TABLE_GROWS(xen("{at}Expanding {domain} grant table from {old} to {new} frames")
            .harmless("a domain's grant table grows as its devices need it")),
    GRANT_TABLE_FULL(xen("{at}Expand grant table {domain}to {frames:d} failed. Current: {rest}")
            .means(Causes.GRANTS_USED_UP)),
    NO_MAPTRACK(
            xen("{at}Failed to obtain maptrack handle")
                    .means(
                            "the backend's domain has mapped as many grants as it may",
                            "raise gnttab_max_maptrack_frames= on Xen's command line, or max_maptrack_frames= for a driver domain")),
    BAD_GRANT(xen("{at}Bad flags ({flags:x}) or dom ({owner:d}){rest}")
            .consequence()
            .means(Causes.STALE_GRANT)),
    BAD_GRANT_REFERENCE(xen("{at}Bad grant reference {rest}")
            .consequence()
            .means(Causes.STALE_GRANT)
            .means(
                    "a bug in a backend or frontend let requests and responses overwrite each other on the ring, as in older netback with a large MTU",
                    "update dom0's kernel, or lower the MTU")),
    BAD_GRANT_SIZE(xen("{at}Bad grant table size{rest}")
            .means(
                    "max_grant_frames= or max_maptrack_frames= is more than Xen allows, or the first is 0",
                    "lower it, or raise gnttab_max_frames= on Xen's command line")),
    NO_EVENT_CHANNEL(xen("{at}EVTCHNOP failure: {domain}error -28")
            .means(
                    "the domain has used up its event channels, as with many vCPUs and queues",
                    "raise max_event_channels=")),
    EVENT_CHANNEL_CALL(
            xen("{at}EVTCHNOP failure: {rest}")
                    .harmless(
                            "a call for an event channel failed, as happens when the other end has gone; it matters only if a device does not connect")),
    NO_GUEST_TYPE(xen("{at}{type:HVM|PV} support not available")
            .means(Causes.NO_HVM)
            .when(value("type", "HVM"))
            .means(
                    "this Xen is built or booted without support for {type} guests",
                    "choose another type=, or boot a Xen that has it")),
    TOO_MANY_VCPUS(xen("{at}Requested vCPUs ({wanted:d}) exceeds max ({most:d})")
            .means("a guest of this type can have at most {most} vCPUs here", "lower vcpus= and maxvcpus=")),
    NO_HAP(xen("{at}HAP requested but not {word:available|supported}")
            .means(
                    "the CPU lacks EPT or NPT, or Xen was booted with hap=0",
                    "set hap=0 in the config, which needs a Xen with shadow paging")),
    HAP_FOR_PV(xen("{at}HAP requested for non-HVM guest").means("a PV guest has hap=1", "drop that")),
    NO_NESTING(xen("{at}Nested virt {why:not supported without HAP|requested but not available}")
            .means("nestedhvm=1 needs hap=1 and a CPU with the features for it", "drop hap=0, or drop nestedhvm=")),
    NESTING_WITH_ALTP2M(xen("{at}Nested virt and altp2m are not supported together")
            .means("the config has both nestedhvm= and altp2m=", "drop one")),
    NO_ALTP2M(xen("{at}altp2m {why:is only supported with HAP|not supported}")
            .means("altp2m= needs an x86 guest with hap=1", "drop it")),
    NO_IOMMU_FOR_GUEST(
            xen("{at}IOMMU {why:requested but not available|is not enabled}").means(Causes.NO_IOMMU)),
    NO_TRACING(xen("{at}vmtrace {why:requested but not available|not supported for PV}")
            .means("vmtrace_buf_kb= needs an HVM or PVH guest on a CPU with Intel Processor Trace", "drop it")),
    NO_VPMU(xen("{at}vpmu requested but cannot be enabled this way")
            .means(
                    "this host cannot give a guest performance counters through vpmu=",
                    "drop it; on x86, use vpmu on Xen's command line")),
    WRONG_EMULATORS(xen("Xen does not allow {type:w} domain creation with the current selection of emulators{rest}")
            .means(
                    "the tools ask for a mix of emulated devices that Xen does not offer to this type of guest",
                    "drop settings such as apic= from the config, and use the tools of this Xen")),
    UNSAFE_CPU(xen("Xen does not allow DomU creation on this CPU for security reasons")
            .means(
                    "this AMD CPU has an erratum by which a guest can hang the host",
                    "add allow_unsafe to Xen's command line if you trust all guests")),
    NO_PV32(xen("Found 32-bit PV kernel, but CONFIG_PV32 missing")
            .means("this Xen is built without 32-bit PV support", "use a 64-bit kernel")),
    WRONG_GIC(xen("{at}Unsupported GIC version").means(Causes.OTHER_GIC)),
    NO_SUCH_VGIC(xen("vGICv{version:d} is not supported on this platform").means(Causes.OTHER_GIC)),
    NO_TEE(xen("{at}Unsupported TEE type")
            .means(
                    "tee= names a trusted environment that this Xen or the firmware lacks",
                    "drop it, or build Xen with that mediator")),
    SVE_TOO_LONG(xen("{at}Requested SVE vector length ({wanted:d}) > supported length ({most:d})")
            .means("the CPU's SVE vectors have at most {most} bits", "lower sve=, or set it to \"hw\"")),
    GUEST_ABORT(xen("{at}HSR={syndrome:w} pc={pc:w} gva={virtual:w} gpa={address:w}")
            .means(
                    "dom0 touched {address}, which Xen did not map for it as the host's device tree does not describe it: a driver has the address built in, or gets it from the firmware",
                    "describe the region in the device tree, or correct or disable the driver")
            .when(value("at", "d0v"))
            .means(
                    "the guest touched the address {address}, where it has neither RAM nor a device: its kernel or device tree is made for the real board",
                    "use the addresses of Xen's virtual machine, or map the device with iomem=")
            .means(
                    "a passed-through device has registers at {address} that iomem= or xen,reg leaves out, such as those of its clock or reset controller",
                    "add that page")),
    UNKNOWN_GUEST_TRAP(xen("{at}Unknown Guest Trap. HSR={rest}")
            .consequence()
            .means(
                    "the guest used a CPU feature that this Xen does not handle",
                    "update Xen, or turn the feature off in the guest's kernel")),
    UNHANDLED_SMC(
            xen("{at}Unhandled SMC/HVC: {call:w}")
                    .harmless(
                            "the guest called a firmware service that Xen does not pass on, and got an error; it matters only if a driver that needs the board's firmware fails")),
    SAVE_PROGRESS(
            xen("HVM{domain} save: {record:CPU|PIC|IOAPIC|LAPIC|LAPIC_REGS|PCI_IRQ|ISA_IRQ|PCI_LINK|PIT|RTC|HPET|PMTIMER|MTRR|VIRIDIAN_DOMAIN|VIRIDIAN_VCPU|CPU_XSAVE|VMCE_VCPU|TSC_ADJUST|CPU_MSR}")
                    .noise()),
    OTHER_CPU(
            xen("{at}VM saved on one CPU ({saved:w}) and restored on another ({here:w})")
                    .harmless(
                            "the guest comes from a host with another CPU model; it matters only if the restore fails or the guest crashes later")),
    BAD_REGISTER(
            xen("{at}restore: bad {register:CR0|CR4|EFER|MSR_TSC_AUX} {rest}").means(Causes.FEATURE_MISSING_HERE)),
    MCA_CAPABILITIES(
            xen("{type:PV|HVM} restore: unsupported MCA capabilities {rest}").means(Causes.OTHER_VENDOR)),
    BAD_XSAVE(xen("{at}restore: inconsistent xsave state{rest}").means(Causes.FEATURE_MISSING_HERE)),
    XSAVE_LENGTH(xen("{at}restore mismatch: xsave length {saved:w} > {here:w} (non-zero data at {offset:w})")
            .means(Causes.FEATURE_MISSING_HERE)),
    NO_SUCH_VCPU(xen("{at}HVM restore: dom{id:d} has no {what:vcpu|apic}{number:d}")
            .means(
                    "the saved guest has more vCPUs than the config that restores it",
                    "raise maxvcpus=, or restore without a config file")),
    UNKNOWN_RECORD(xen("{at}restore: {what:unknown entry typecode|unsupported version} {number:d}")
            .means(SaveCauses.LATER_XEN)),
    RECORD_NOT_LOADED(xen("{at}restore: failed to load entry {rest}")
            .consequence()
            .means(SaveCauses.LATER_XEN)
            .means(SaveCauses.OTHER_CONFIG)),
    RECORD_REFUSED(xen("HVM restore d{id:d}: failed to {rest}")
            .consequence()
            .means(SaveCauses.LATER_XEN)
            .means(SaveCauses.OTHER_CONFIG)),
    DOM0_CRASHED(
            xen("{name:Hardware Dom|Domain }0 crashed:{rest}")
                    .means(
                            "dom0's kernel panicked or was crashed by Xen",
                            "boot with noreboot for Xen and \"console=hvc0 earlyprintk=xen\" for Linux to see why, and try the kernel that worked")),
    NO_DOM0_KERNEL(xen("dom0 kernel not specified. Check bootloader configuration")
            .means("the boot loader gave Xen no kernel for dom0", "add a module line for it, or kernel= in xen.cfg")),
    NO_KERNEL_MODULE(xen("Missing kernel boot module?")
            .means(
                    "the device tree does not tell Xen where the domain's kernel is",
                    "add a node with compatible \"multiboot,kernel\" and its address under /chosen")),
    DOM0_NOT_BUILT(xen("Could not {verb:set up DOM0 guest OS|construct domain 0}{rest}")
            .consequence()
            .means(
                    "dom0's kernel is not one that this Xen can load: it lacks dom0 support, or is compressed in a way that Xen does not know",
                    "read the lines before this one; use another kernel or a later Xen")
            .means("dom0_mem= is too small for the kernel and ramdisk, or more than the host has", "correct it")),
    DOM0_TOO_SMALL(xen("Domain 0 allocation is too small for kernel image")
            .means("dom0_mem= is too small, as when it has no unit", "write it like dom0_mem=2048M,max:2048M")),
    DOM0_TOO_LARGE(xen("Failed to allocate requested {domain:dom0|domain} memory{rest}")
            .means(
                    "the board has less free RAM than dom0_mem= and the domains in the device tree ask for",
                    "lower those")),
    PVH_NEEDS_IOMMU(xen("Presently, iommu must be enabled for PVH hardware domain")
            .means(
                    "a PVH dom0 needs an IOMMU, and Xen has none",
                    "turn on VT-d or AMD-Vi in the firmware, or drop dom0=pvh")),
    NO_RAM_FOR_DOM0(
            xen("Not enough RAM for {what:domain 0 allocation|domain 0 initrd|DOM0 reservation|DOM0 P->M table}")
                    .means(
                            "dom0_mem= is too small for dom0's kernel and initrd, or larger than the host's memory",
                            "correct dom0_mem= on Xen's command line; it needs a unit, as in 2048M")),
    NO_ROOM_TO_RELOCATE(xen("Not enough memory to relocate {what:Xen|the dom0 kernel image}")
            .means(
                    "Xen sees too little memory below 4 GiB, as when dom0's initrd is huge or the boot loader passes on no whole memory map",
                    "make the initrd smaller, or boot xen.efi or through multiboot2")),
    NO_MEMORY_MAP(xen("Bootloader provided no memory information")
            .means(
                    "the boot loader has not started Xen as a multiboot kernel",
                    "load it with multiboot2 or multiboot in GRUB's entry, and not with linux")),
    RESUMED_WITHOUT_FEATURE(xen("Missing previously available feature(s)")
            .means(
                    "after a suspend the CPU lacks features that it had, as its microcode was not loaded again",
                    "have Xen load the microcode, with ucode=scan on its command line, or update the firmware")),
    PANIC(xen("Panic on CPU {cpu:d}:")
            .consequence()
            .means(
                    "Xen itself has stopped, for the reason on the next line",
                    "keep the whole console output, try the latest release of this branch, and report it if it stays"));

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    XenLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
