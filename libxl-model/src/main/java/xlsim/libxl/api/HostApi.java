package xlsim.libxl.api;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.SortedMap;
import xlsim.hypervisor.DebugKeys;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.HostUsbDevice;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.inventory.Survey;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.RebootRequest;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.hostspec.DeviceCapture;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.result.RebootEvent;
import xlsim.libxl.api.view.UsbInfo;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.create.Installed;
import xlsim.libxl.ops.hostbuild.DeviceImport;
import xlsim.libxl.ops.hostbuild.GuestImport;
import xlsim.libxl.ops.hostbuild.InventoryImport;
import xlsim.libxl.ops.memory.Vnuma;
import xlsim.libxl.ops.pci.PcibackModule;
import xlsim.libxl.ops.startup.Xendomains;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.usb.UsbDeviceKind;
import xlsim.libxl.store.HostExport;

/** The host as a whole: what it is, and Xen's console and parameters. */
public final class HostApi {
    private static final List<String> RUNTIME_PARAMETERS = List.of(
            "loglvl",
            "guest_loglvl",
            "conswitch",
            "console_timestamps",
            "gnttab_max_frames",
            "gnttab_max_maptrack_frames",
            "ept",
            "pcid");

    private static final String LOG_LEVEL = "(none|error|warning|info|debug|all)";
    private static final String SWITCH = "0|1|no|yes|off|on|false|true|disable|enable";

    private final Libxl libxl;

    HostApi(Libxl libxl) {
        this.libxl = libxl;
    }

    @Counterpart({"libxl_get_cpu_topology", "libxl_get_numainfo"})
    public Topology topology() {
        return libxl.xen().topology();
    }

    @Counterpart({"libxl_get_physinfo", "libxl_get_version_info"})
    public Platform platform() {
        return libxl.xen().platform();
    }

    /** Whether guests can be saved and restored here. xl is built without the commands for that where they cannot. */
    @Counterpart("LIBXL_HAVE_NO_SUSPEND_RESUME")
    public boolean canSaveGuests() {
        return Arch.of(platform()).canSave();
    }

    @Counterpart("libxl_xen_console_read_line")
    public String readConsole() {
        return libxl.xen().console().text();
    }

    @Counterpart("libxl_xen_console_read_start")
    public void clearConsole() {
        libxl.xen().console().setText("");
    }

    /** Presses a debug key, and returns whether what Xen dumps for it is modelled. */
    @Counterpart("libxl_send_debug_keys")
    public boolean pressDebugKey(String key) {
        return DebugKeys.press(libxl.xen(), key, domain -> Vnuma.topology(libxl, domain));
    }

    /** Sets a parameter of Xen, written as on its command line. None changes anything that is modelled. */
    @Counterpart("libxl_set_parameters")
    public void setParameter(String setting) {
        String name = setting.split("=", -1)[0];
        if (!RUNTIME_PARAMETERS.contains(name.replace('-', '_'))) {
            throw new LibxlException(ErrorCode.FAIL, new HostFailure.UnknownParameter(name, RUNTIME_PARAMETERS));
        }
        String value = setting.substring(Math.min(setting.length(), name.length() + 1));
        String valid =
                switch (name.replace('-', '_')) {
                    case "loglvl", "guest_loglvl" -> LOG_LEVEL + "(/" + LOG_LEVEL + ")?";
                    case "gnttab_max_frames", "gnttab_max_maptrack_frames" -> "\\d+|0[xX]\\p{XDigit}+";
                    case "console_timestamps" -> "|none|date|datems|boot|raw|" + SWITCH;
                    case "pcid" -> "|default|xpti|noxpti|no-xpti|xpti=.*|" + SWITCH;
                    default -> ".*";
                };
        if (!value.matches(valid)) {
            throw new LibxlException(ErrorCode.FAIL, new HostFailure.BadParameter(name, value));
        }
    }

    /** The USB devices that are plugged into the host, hubs included. */
    @OnlyInXlsim
    public List<UsbInfo> usbDevices() {
        var devices = new ArrayList<UsbInfo>();
        for (HostUsbDevice device : libxl.xen().dom0().usb()) {
            if (libxl.dom0().takenUsbController(device.bus()) != null) {
                continue;
            }
            Domain guest = UsbDeviceKind.holder(libxl, device);
            devices.add(new UsbInfo(
                    device,
                    UsbDeviceKind.drivers(libxl, device, guest != null),
                    guest == null ? null : DomainState.info(libxl, guest)));
        }
        return List.copyOf(devices);
    }

    /** Adds the devices of a capture, and returns what had to be assumed. */
    @OnlyInXlsim
    public List<Assumption> importDevices(DeviceCapture capture) {
        return DeviceImport.merge(libxl, capture);
    }

    /** Refuses the guests of a capture if they need more memory than is free. It changes nothing. */
    @OnlyInXlsim
    public void requireRoom(List<HostCapture.Guest> guests) {
        GuestImport.requireRoom(libxl, guests);
    }

    /** Adds the guests of a capture, which reboot with some options, and returns what had to be assumed. */
    @OnlyInXlsim
    public List<Assumption> importGuests(List<HostCapture.Guest> guests, CreateOptions restartOptions) {
        return GuestImport.merge(libxl, guests, restartOptions);
    }

    /** Notes which devices had another address in an earlier import of this host. */
    @OnlyInXlsim
    public List<Assumption> noteMovedDevices(PciTree earlier) {
        return DeviceImport.noteMoves(libxl, earlier);
    }

    /** The whole host as one file, with the text of its xl.conf. */
    @OnlyInXlsim
    public byte[] export(String conf) {
        return new HostExport(libxl.host(), conf).toBytes();
    }

    /** What is known of dom0's files and network interfaces. */
    @OnlyInXlsim
    public Dom0Inventory inventory() {
        return libxl.xen().dom0().inventory();
    }

    /** What is known of dom0 in depth, be that from a capture or from this machine. */
    @OnlyInXlsim
    public Survey survey() {
        return libxl.dom0().survey();
    }

    /** Fails as every command of xl did when the host was captured, if it did. */
    @Counterpart("libxl_ctx_alloc")
    public void requireWorkingXl() {
        Installed.requireXl(libxl);
    }

    /** Loads pciback, which takes the functions of its hide list that have no driver. */
    @OnlyInXlsim
    public void loadPciback() {
        PcibackModule.load(libxl, false);
    }

    /** Starts or stops one of Xen's daemons. */
    @OnlyInXlsim
    public void setRunning(Installation.Daemon daemon, boolean running) {
        Survey survey = inventory().survey();
        var stopped = new HashSet<>(survey.installation().stopped());
        if (running ? stopped.remove(daemon) : stopped.add(daemon)) {
            setInventory(inventory()
                    .withSurvey(survey.withInstallation(survey.installation().withStopped(stopped))));
        }
    }

    /** Enables or disables xendomains, on a host that knows what happens at its boot. */
    @OnlyInXlsim
    public void setStartsGuests(boolean enabled) {
        Startup startup = inventory().survey().startup();
        Startup.Xendomains old = startup.xendomains();
        if (startup.isKnown()) {
            var service = new Startup.Xendomains(
                    old.script(),
                    enabled,
                    old.saveDirectory(),
                    old.restores(),
                    old.autoDirectory(),
                    old.migrateTo(),
                    old.stopsOnlyAuto());
            setInventory(inventory()
                    .withSurvey(inventory()
                            .survey()
                            .withStartup(new Startup(
                                    service, startup.loadsPciback(), startup.scripts(), startup.configs()))));
        }
    }

    @OnlyInXlsim
    public void setInventory(Dom0Inventory inventory) {
        libxl.xen().dom0().setInventory(inventory);
    }

    /** Adds listings to what is known of dom0. The interfaces of guests in them are left out. */
    @OnlyInXlsim
    public void importInventory(Dom0Inventory listed) {
        InventoryImport.merge(libxl, listed);
    }

    /** The network interfaces that configs are held against now. */
    @OnlyInXlsim
    public Dom0Links links() {
        return libxl.dom0().links();
    }

    /** Reboots the host, and returns what happened to its guests, in order. */
    @OnlyInXlsim
    public List<RebootEvent> reboot(RebootRequest request) {
        return Xendomains.reboot(libxl, request);
    }

    /** What a directory of dom0 is known to hold, by path. */
    @OnlyInXlsim
    public SortedMap<String, Dom0File> entriesOf(String directory) {
        return libxl.dom0().entriesOf(directory);
    }

    /** A path of dom0 with its links followed. */
    @OnlyInXlsim
    public String realPath(String path) {
        return libxl.dom0().realPath(path);
    }
}
