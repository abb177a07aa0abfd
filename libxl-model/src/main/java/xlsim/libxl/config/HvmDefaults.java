package xlsim.libxl.config;

import java.util.List;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.config.device.RdmPolicy;

/** The defaults that depend on an HVM guest's device model: its firmware, its video memory and its USB. */
final class HvmDefaults {
    private static final long MIB = 1024;

    private HvmDefaults() {}

    static DomainConfig complete(Libxl libxl, DomainConfig given) {
        boolean stub = given.get(BuildInfo.DEVICE_MODEL_STUBDOMAIN);
        BuildInfo.DeviceModelVersion version = given.getOr(
                BuildInfo.DEVICE_MODEL_VERSION,
                stub ? BuildInfo.DeviceModelVersion.QEMU_XEN_TRADITIONAL : BuildInfo.DeviceModelVersion.QEMU_XEN);
        boolean traditional = version == BuildInfo.DeviceModelVersion.QEMU_XEN_TRADITIONAL;
        DomainConfig config = given.with(BuildInfo.DEVICE_MODEL_VERSION, version)
                .withDefault(HvmInfo.BIOS, traditional ? HvmInfo.Bios.ROMBIOS : HvmInfo.Bios.SEABIOS)
                .withDefault(HvmInfo.VGA, HvmInfo.Vga.CIRRUS)
                .withDefault(HvmInfo.BOOT, "cda")
                .withDefault(HvmInfo.MMIO_HOLE_MEMKB, 0L)
                .withDefault(HvmInfo.RDM_POLICY, RdmPolicy.RELAXED)
                .withDefault(HvmInfo.RDM_MEM_BOUNDARY_MEMKB, 2048 * MIB)
                .withDefaults(
                        true,
                        List.of(
                                HvmInfo.PAE,
                                HvmInfo.ACPI,
                                HvmInfo.ACPI_S3,
                                HvmInfo.ACPI_S4,
                                HvmInfo.NX,
                                HvmInfo.HPET,
                                HvmInfo.VPT_ALIGN,
                                HvmInfo.VKB_DEVICE,
                                HvmInfo.XEN_PLATFORM_PCI))
                .withDefaults(
                        false,
                        List.of(
                                HvmInfo.ACPI_LAPTOP_SLATE,
                                HvmInfo.VIRIDIAN,
                                HvmInfo.ALTP2M,
                                HvmInfo.NOGRAPHIC,
                                HvmInfo.GFX_PASSTHRU,
                                HvmInfo.USB,
                                HvmInfo.PIRQ));
        if (traditional != (config.get(HvmInfo.BIOS) == HvmInfo.Bios.ROMBIOS)) {
            throw invalid(
                    libxl,
                    traditional
                            ? "qemu-xen-traditional requires bios=rombios."
                            : "qemu-xen does not support bios=rombios.",
                    "leave out bios= to get the device model's own");
        }
        if (!config.has(BuildInfo.KERNEL) && (config.has(BuildInfo.RAMDISK) || config.has(BuildInfo.CMDLINE))) {
            throw invalid(
                    libxl,
                    "direct boot parameters specified but kernel missing",
                    "ramdisk=, cmdline=, root= and extra= need kernel=; a guest that boots from its disk takes none");
        }
        checkUsb(libxl, config);
        return withDisplays(config).with(BuildInfo.VIDEO_MEMKB, videoKib(libxl, config, traditional));
    }

    private static DomainConfig withDisplays(DomainConfig config) {
        Vnc vnc = config.get(HvmInfo.VNC).withDefault(Vnc.ENABLE, true);
        if (vnc.get(Vnc.ENABLE)) {
            vnc = vnc.withDefault(Vnc.FINDUNUSED, true).withDefault(Vnc.LISTEN, "127.0.0.1");
        }
        Sdl sdl = config.get(HvmInfo.SDL).withDefault(Sdl.ENABLE, false);
        if (sdl.get(Sdl.ENABLE)) {
            sdl = sdl.withDefault(Sdl.OPENGL, false);
        }
        Spice spice = config.get(HvmInfo.SPICE).withDefault(Spice.ENABLE, false);
        if (spice.get(Spice.ENABLE)) {
            spice = spice.withDefault(Spice.AGENT_MOUSE, true)
                    .withDefaults(false, List.of(Spice.DISABLE_TICKETING, Spice.VDAGENT, Spice.CLIPBOARD_SHARING));
        }
        return config.with(HvmInfo.VNC, vnc).with(HvmInfo.SDL, sdl).with(HvmInfo.SPICE, spice);
    }

    private static long videoKib(Libxl libxl, DomainConfig config, boolean traditional) {
        HvmInfo.Vga vga = config.get(HvmInfo.VGA);
        if (traditional && vga == HvmInfo.Vga.QXL) {
            throw invalid(libxl, "qemu upstream required for qxl vga", "use device_model_version=\"qemu-xen\"");
        }
        long leastMib =
                switch (vga) {
                    case NONE -> 0;
                    case QXL -> 128;
                    case STD -> traditional ? 8 : 16;
                    case CIRRUS, UNKNOWN -> traditional ? 4 : 8;
                };
        long kib = config.getOr(BuildInfo.VIDEO_MEMKB, leastMib * MIB);
        if (traditional && vga == HvmInfo.Vga.CIRRUS) {
            if (kib != leastMib * MIB) {
                libxl.warn(Libxl.NO_DOMAIN, "ignoring videoram other than 4 MB for CIRRUS on QEMU_XEN_TRADITIONAL");
            }
        } else if (kib < leastMib * MIB) {
            String line = vga == HvmInfo.Vga.QXL
                    ? "128 Mib videoram is the minimum for qxl default"
                    : "videoram must be at least " + leastMib + " MB for "
                            + (vga == HvmInfo.Vga.STD ? "STDVGA" : "CIRRUS") + " on "
                            + config.get(BuildInfo.DEVICE_MODEL_VERSION);
            throw invalid(libxl, line, "set videoram=" + leastMib + ", or leave it out");
        }
        return kib;
    }

    private static void checkUsb(Libxl libxl, DomainConfig config) {
        Spice spice = config.get(HvmInfo.SPICE);
        boolean redirection = spice.get(Spice.USBREDIRECTION) > 0;
        if (redirection && !spice.get(Spice.ENABLE)) {
            libxl.warn(Libxl.NO_DOMAIN, "spice disabled, disabling usbredirection");
            redirection = false;
        }
        boolean legacy = config.get(HvmInfo.USB) || config.has(HvmInfo.USBDEVICE) || config.has(HvmInfo.USBDEVICE_LIST);
        if (legacy && (redirection || config.has(HvmInfo.USBVERSION))) {
            throw invalid(
                    libxl,
                    "usbversion and/or usbredirection cannot be enabled with usb and/or usbdevice parameters.",
                    "keep either usb= and usbdevice=, or usbversion= and spiceusbredirection=");
        }
    }

    private static LibxlException invalid(Libxl libxl, String line, String advice) {
        return libxl.fail(ErrorCode.INVAL, Libxl.NO_DOMAIN, line, advice);
    }
}
