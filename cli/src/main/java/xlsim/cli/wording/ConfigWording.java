package xlsim.cli.wording;

import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.lines.KernelLine;
import xlsim.cfg.catalogue.lines.PciLine;
import xlsim.cfg.catalogue.lines.SettingLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.IdSet;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.Quota;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.VnumaFailure;

/** The words for a config that libxl refuses. */
final class ConfigWording {
    private static final Wordings<ConfigFailure, Message> CONFIG_FAILURES = new Wordings<ConfigFailure, Message>()
            .on(ConfigFailure.Refused.class, refused -> refusal(refused.domid(), refused.problem()))
            .on(ConfigFailure.UnknownPool.class, pool -> Message.of(SettingLine.ILLEGAL_POOL_SPECIFIED, pool.name())
                    .hint("this host's pools are " + Text.joined(pool.pools())))
            .on(ConfigFailure.BadQuota.class, quota -> Message.about(
                            quota.domid(), SettingLine.FAILED_TO_SET_XENSTORE_QUOTA, Errno.EINVAL)
                    .hint("the quotas are " + Text.joined(Quota.NAMES) + ", each below 4294967295"))
            .on(ConfigFailure.IrqFromPvhDom0.class, line -> Message.about(
                            line.domid(), PciLine.IRQ_REFUSED, line.irq(), Errno.ENOSYS)
                    .hint(PciWording.PVH_DOM0))
            .on(ConfigFailure.TooManyOnlineVcpus.class, vcpus -> Message.of(
                            SettingLine.AVAIL_VCPUS_BITMAP_CONTAINS_TOO_MANY_VCPUS)
                    .hint("vcpus= can be at most " + vcpus.most()))
            .on(ConfigFailure.TooLittleVideoRam.class, video -> {
                String card = video.vga() == HvmInfo.Vga.STD ? "STDVGA" : "CIRRUS";
                return Message.of(
                                video.vga() == HvmInfo.Vga.QXL
                                        ? SettingLine.QXL_VIDEORAM.with()
                                        : SettingLine.TOO_LITTLE_VIDEORAM.with(video.leastMib(), card, video.version()))
                        .hint("set videoram=" + video.leastMib() + ", or leave it out");
            });

    private static final Wordings<VnumaFailure, Message> VNUMA_FAILURES = new Wordings<VnumaFailure, Message>()
            .on(VnumaFailure.FirstVnodeTooSmall.class, small -> Message.about(
                            small.domid(), SettingLine.FIRST_VNODE_TOO_SMALL)
                    .hint("the first vnode needs at least " + small.videoKib() / 1024 + " MiB"))
            .on(VnumaFailure.NoSuchPnode.class, pnode -> Message.of(SettingLine.INVALID_PNODE_SPECIFIED, pnode.pnode())
                    .hint("this host has no such node"))
            .on(VnumaFailure.VcpuAssignedTwice.class, twice -> Message.of(
                            SettingLine.VCPU_ASSIGNED_MORE_THAN_ONCE, twice.vcpu())
                    .hint(eachVcpuOnce(twice.vcpus())))
            .on(VnumaFailure.VcpuUnassigned.class, unassigned -> Message.of(
                            SettingLine.VCPU_IS_NOT_ASSIGNED_TO_ANY, unassigned.vcpu())
                    .hint(eachVcpuOnce(unassigned.vcpus())))
            .on(VnumaFailure.DistanceBelowLocal.class, distance -> Message.of(
                            SettingLine.DISTANCE_BELOW_LOCAL, distance.from(), distance.to(), distance.from())
                    .hint("vdistances needs " + distance.vnodes()
                            + " numbers, the smallest at the vnode's own position"));

    private ConfigWording() {}

    static Message of(ConfigFailure failure) {
        return CONFIG_FAILURES.of(failure);
    }

    static Message of(VnumaFailure failure) {
        return VNUMA_FAILURES.of(failure);
    }

    private static String eachVcpuOnce(int vcpus) {
        return "each of the vCPUs " + IdSet.firstN(vcpus) + " must be in exactly one vnode";
    }

    private static Message refusal(int domid, ConfigFailure.Problem problem) {
        return switch (problem) {
            case NO_PAGING -> Message.of(SettingLine.NO_PAGING).hint(DomainWording.NO_HVM);
            case PASSTHROUGH_DISABLED ->
                Message.of(SettingLine.PASSTHROUGH_DISABLED).hint("drop passthrough=\"disabled\"");
            case NO_IOMMU -> Message.of(SettingLine.NO_PASSTHROUGH).hint(PciWording.NO_IOMMU);
            case PASSTHROUGH_ON_PVH ->
                Message.of(SettingLine.PASSTHROUGH_ON_PVH).hint("use type=\"hvm\" or type=\"pv\"");
            case SHARE_PT_ON_PV -> sharedPageTables("not valid for PV domain");
            case SHARE_PT_UNSUPPORTED -> sharedPageTables("not supported on this platform");
            case SHARE_PT_WITHOUT_HAP -> sharedPageTables("only valid for HAP guests");
            case PASSTHROUGH_WITH_POD ->
                Message.of(SettingLine.PASSTHROUGH_WITH_POD)
                        .hint("a device cannot wait for a page to be populated; make maxmem equal to memory");
            case VNUMA_WITH_POD ->
                Message.of(SettingLine.WITH_POD, "vNUMA")
                        .hint(
                                "memory= is less than the sizes of the vnodes together; make it their sum, or leave it out");
            case VNUMA_ON_PV -> Message.of(SettingLine.VNUMA_ON_PV).hint("use type=\"hvm\", or drop vnuma=");
            case NESTED_WITH_ALTP2M ->
                Message.of(SettingLine.NESTED_WITH_ALTP2M).hint("drop nestedhvm= or altp2m=");
            case ALTP2M_WITH_POD -> Message.of(SettingLine.WITH_POD, "ALTP2M").hint("make maxmem equal to memory");
            case NO_VPMU -> Message.of(SettingLine.NO_VPMU).hint("Xen must be booted with the vpmu option");
            case TRADITIONAL_NEEDS_ROMBIOS -> wrongBios(SettingLine.TRADITIONAL_NEEDS_ROMBIOS);
            case ROMBIOS_NEEDS_TRADITIONAL -> wrongBios(SettingLine.ROMBIOS_NEEDS_TRADITIONAL);
            case BOOT_PARAMETERS_WITHOUT_KERNEL ->
                Message.of(SettingLine.BOOT_PARAMETERS_WITHOUT_KERNEL)
                        .hint(
                                "ramdisk=, cmdline=, root= and extra= need kernel=; a guest that boots from its disk takes none");
            case QXL_ON_TRADITIONAL ->
                Message.of(SettingLine.QXL_ON_TRADITIONAL).hint("use device_model_version=\"qemu-xen\"");
            case USB_SETTINGS_MIXED ->
                Message.of(SettingLine.USB_SETTINGS_MIXED)
                        .hint("keep either usb= and usbdevice=, or usbversion= and spiceusbredirection=");
            case VIRIDIAN_WITHOUT_BASE ->
                Message.of(SettingLine.VIRIDIAN_WITHOUT_BASE).hint("add \"base\" or \"defaults\" to viridian=");
            case LLC_COLORING -> Message.about(domid, SettingLine.NO_LLC_COLORING, Errno.EOPNOTSUPP);
            case TSC_PARAVIRT -> Message.about(domid, SettingLine.TSC_PARAVIRT);
            case DEVICE_TREE_NODES ->
                Message.about(domid, PciLine.NO_DEVICE_TREE_NODE, -1).hint("dtdev= is for Arm hosts");
            case BOOTLOADER_WITHOUT_DISK ->
                Message.about(domid, KernelLine.NO_BOOT_DISK)
                        .hint("the bootloader reads the kernel from the first disk; add disk=, or use kernel=");
            case HVM_ON_ARM ->
                Message.of(SettingLine.HVM_ON_ARM)
                        .hint("an Arm host has no firmware or device model for them; use type=\"pvh\" with kernel=");
            case SYNC_PT_ON_ARM ->
                Message.of(SettingLine.PASSTHROUGH_MODE, "sync_pt", "not supported on ARM")
                        .hint("passthrough=\"enabled\" picks what works");

            case TRAPS_ON_X86 -> Message.of(SettingLine.TRAPS_ON_X86).hint("drop it");
            case SPICE_WITHOUT_PORT -> Message.of(SettingLine.SPICE_WITHOUT_PORT);
            case SPICE_WITHOUT_PASSWORD -> Message.of(SettingLine.SPICE_WITHOUT_PASSWORD);
            case SPICE_EMPTY_PASSWORD -> Message.of(SettingLine.SPICE_EMPTY_PASSWORD);
            case USB_REDIRECTIONS -> Message.about(domid, SettingLine.USB_REDIRECTIONS);
            case VNC_DISPLAY_TWICE ->
                Message.about(domid, SettingLine.VNC_DISPLAY_TWICE)
                        .hint("give the display either in vncdisplay= or after the colon in vnclisten=");
            case VNUMA_ON_PVH ->
                Message.of(SettingLine.VNUMA_ON_PVH)
                        .hint("a defect in Xen keeps PVH guests from having vnuma=; use type=\"hvm\"");
            case USB_VERSION -> Message.about(domid, SettingLine.USB_VERSION);
        };
    }

    private static Message sharedPageTables(String obstacle) {
        return Message.of(SettingLine.PASSTHROUGH_MODE, "share_pt", obstacle)
                .hint("passthrough=\"enabled\" picks what works");
    }

    private static Message wrongBios(Entry entry) {
        return Message.of(entry).hint("leave out bios= to get the device model's own");
    }
}
