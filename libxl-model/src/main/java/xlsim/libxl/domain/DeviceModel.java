package xlsim.libxl.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.memory.MemFlags;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.qemu.Emulated;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.config.BuildInfo;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.HvmInfo;
import xlsim.libxl.config.Spice;
import xlsim.libxl.config.device.Disk;
import xlsim.libxl.config.device.Nic;
import xlsim.libxl.device.Devices;
import xlsim.libxl.device.NicKind;
import xlsim.libxl.device.VirtualDisks;
import xlsim.libxl.device.Xenbus;
import xlsim.libxl.fault.Step;
import xlsim.libxl.memory.GuestLayout;
import xlsim.libxl.memory.Overhead;
import xlsim.libxl.memory.Shortage;

/** The QEMU process of a guest: its start, with the settings that it refuses and the memory that it takes. */
public final class DeviceModel {
    private static final long VIDEO_FRAME = 0xf0000;
    private static final long ROM_FRAME = 0xfe000;
    private static final long VGA_ROM_PAGES = 16;
    private static final long NIC_ROM_PAGES = 64;
    private static final int IDE_DISKS = 4;

    private final Libxl libxl;
    private final Domain domain;
    private final DomainConfig config;

    private DeviceModel(Libxl libxl, Domain domain, DomainConfig config) {
        this.libxl = libxl;
        this.domain = domain;
        this.config = config;
    }

    public static boolean isRunning(Libxl libxl, Domain domain) {
        return libxl.store().exists(path(domain));
    }

    /** Starts QEMU for an HVM guest, and for any other that has a device which QEMU serves. */
    static void start(Libxl libxl, Domain domain, DomainConfig config) {
        if (config.type() == DomainType.HVM || Devices.needQemu(libxl, domain, config)) {
            new DeviceModel(libxl, domain, config).start();
        }
    }

    /** The memory that QEMU gives an HVM guest: the video memory, and an option ROM for each card. */
    static long pages(DomainConfig config) {
        long pages = videoPages(config) + (config.get(HvmInfo.VGA) == HvmInfo.Vga.NONE ? 0 : VGA_ROM_PAGES);
        for (Nic nic : config.get(DomainConfig.NICS)) {
            pages += NicKind.isEmulated(DomainType.HVM, nic) ? NIC_ROM_PAGES : 0;
        }
        return pages;
    }

    private static long videoPages(DomainConfig config) {
        return Pages.ofKib(Overhead.capped(config.get(BuildInfo.VIDEO_MEMKB)));
    }

    static void stop(Libxl libxl, Domain domain) {
        libxl.store().remove(path(domain));
    }

    private void start() {
        if (libxl.faultAt(Step.DEVICE_MODEL, domain.id())) {
            throw died();
        }
        if (config.type() == DomainType.HVM) {
            if (config.get(BuildInfo.DEVICE_MODEL_STUBDOMAIN)) {
                throw libxl.fail(
                        ErrorCode.FAIL,
                        domain.id(),
                        "stub domains are not modelled",
                        "a real host may well start this guest; here, add device_model_stubdomain_override=0 after the config's name");
            }
            checkDisplay();
            checkPorts();
            checkDisks();
            takeMemory();
            fillSlots();
            if (!config.has(DomainConfig.VKBS) && config.get(HvmInfo.VKB_DEVICE)) {
                Xenbus.add(libxl.store(), domain.id(), "vkbd", new Xenbus.Layout("vkbd", 0, 0).answer("state", 2));
            }
        }
        libxl.store().write(path(domain) + "/state", "running");
        libxl.store().write(XenStore.domainPath(domain.id()) + "/image/device-model-pid", 1000L + domain.id());
    }

    private void checkDisplay() {
        Spice spice = config.get(HvmInfo.SPICE);
        if (spice.get(Spice.ENABLE)) {
            if (!spice.has(Spice.PORT) && !spice.has(Spice.TLS_PORT)) {
                throw refuse(Libxl.NO_DOMAIN, "at least one of the spiceport or tls_port must be provided");
            }
            if (!spice.get(Spice.DISABLE_TICKETING) && spice.get(Spice.PASSWD).isEmpty()) {
                throw refuse(
                        Libxl.NO_DOMAIN,
                        spice.has(Spice.PASSWD)
                                ? "spice password can't be empty"
                                : "spice ticketing is enabled but missing password");
            }
        }
        boolean upstream = config.get(BuildInfo.DEVICE_MODEL_VERSION) == BuildInfo.DeviceModelVersion.QEMU_XEN;
        long mib = config.get(BuildInfo.VIDEO_MEMKB) / 1024;
        if (upstream && config.get(HvmInfo.VGA) == HvmInfo.Vga.CIRRUS && mib != 8 && mib != 16) {
            libxl.advise("QEMU's Cirrus card takes videoram=8 or 16; for more, set vga=\"stdvga\"");
            throw died();
        }
    }

    private void checkPorts() {
        long version = config.get(HvmInfo.USBVERSION);
        if (version < 0 || version > 3) {
            throw refuse(domain.id(), "usbversion parameter is invalid, must be between 1 and 3");
        }
        String sound = config.getOr(HvmInfo.SOUNDHW, "hda");
        if (!List.of("ac97", "adlib", "cs4231a", "es1370", "gus", "hda", "sb16")
                .contains(sound.toLowerCase(Locale.ROOT))) {
            libxl.advise("soundhw is one of ac97, adlib, cs4231a, es1370, gus, hda and sb16");
            throw refuse(domain.id(), "Unknown soundhw option '" + sound + "'");
        }
    }

    private void checkDisks() {
        boolean ahci = config.get(HvmInfo.HDTYPE) == HvmInfo.HdType.AHCI;
        for (Disk disk : config.get(DomainConfig.DISKS)) {
            String vdev = disk.get(Disk.VDEV);
            VirtualDisks.Position position = VirtualDisks.parse(vdev);
            boolean emulated = position != null && position.disk() >= 0 && position.disk() < (ahci ? 6 : IDE_DISKS);
            if (emulated && !disk.isWritable() && !disk.isCdrom() && !vdev.startsWith("sd")) {
                libxl.advise("make " + vdev + " writable, a cdrom, or xvde or later, which QEMU does not emulate");
                throw refuse(
                        domain.id(), "qemu-xen doesn't support read-only " + (ahci ? "AHCI" : "IDE") + " disk drivers");
            }
        }
    }

    /** QEMU populates its memory within the domain's maximum. */
    private void takeMemory() {
        long video = videoPages(config);
        long roms = pages(config) - video;
        Memory memory = libxl.xen().memory();
        MemoryAccount account = domain.memory();
        if (account.pages() + video + roms > account.maxPages()) {
            libxl.advise(
                    "the option ROMs of more than four emulated network cards do not fit; give the others type=vif");
            throw died();
        }
        long videoFrame = video <= ROM_FRAME - VIDEO_FRAME ? VIDEO_FRAME : GuestLayout.ABOVE_ALL_RAM;
        if (memory.populatePhysmap(account, videoFrame, video, 0, MemFlags.NONE) < video
                || memory.populatePhysmap(account, ROM_FRAME, roms, 0, MemFlags.NONE) < roms) {
            libxl.log().explain(Shortage.of(libxl, domain, video + roms, -1));
            throw died();
        }
    }

    /** The machine's own PCI devices take their slots in the order of QEMU's command line. */
    private void fillSlots() {
        var drivers = new ArrayList<>(List.of("i440FX", "PIIX3"));
        if (config.get(HvmInfo.XEN_PLATFORM_PCI)) {
            drivers.add("xen-platform");
        }
        if (config.get(HvmInfo.VGA) != HvmInfo.Vga.NONE) {
            drivers.add(config.get(HvmInfo.VGA) == HvmInfo.Vga.CIRRUS ? "cirrus-vga" : "VGA");
        }
        if (config.get(HvmInfo.USBVERSION) == 1 || config.get(HvmInfo.USBVERSION) == 3) {
            drivers.add("usb");
        }
        if (List.of("ac97", "es1370", "hda")
                .contains(config.getOr(HvmInfo.SOUNDHW, "").toLowerCase(Locale.ROOT))) {
            drivers.add("sound");
        }
        for (Nic nic : config.get(DomainConfig.NICS)) {
            if (NicKind.isEmulated(DomainType.HVM, nic)) {
                drivers.add(nic.getOr(Nic.MODEL, "rtl8139"));
            }
        }
        if (config.get(HvmInfo.HDTYPE) == HvmInfo.HdType.AHCI) {
            drivers.add("ahci");
        }
        var devices = new ArrayList<Emulated>();
        for (String driver : drivers) {
            devices.add(new Emulated("", driver, Emulated.PCI, devices.size() << 3, 0));
        }
        if (config.get(HvmInfo.USBVERSION) == 2) {
            devices.add(new Emulated("usb", "ich9-usb-ehci1", Emulated.PCI, 0x1d << 3, 6));
        }
        domain.setEmulated(devices);
    }

    private LibxlException refuse(int domid, String line) {
        return libxl.fail(ErrorCode.INVAL, domid, line);
    }

    private LibxlException died() {
        return libxl.fail(ErrorCode.FAIL, domain.id(), "domain " + domain.id() + " device model: spawn failed (rc=-3)");
    }

    private static String path(Domain domain) {
        return XenStore.domainPath(0) + "/device-model/" + domain.id();
    }
}
