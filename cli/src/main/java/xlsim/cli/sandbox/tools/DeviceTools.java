package xlsim.cli.sandbox.tools;

import java.util.List;
import java.util.Locale;
import xlsim.cfg.syntax.CNumber;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.HostUsbDevice;
import xlsim.libxl.api.view.UsbInfo;

/** {@code lsusb}, and {@code lspci} where this machine has none. */
final class DeviceTools {
    private DeviceTools() {}

    static void lsusb(ToolCall call) {
        ToolOptions options = call.options("-d= -s=");
        if (!options.areValid()) {
            throw call.notModelled("any option but -d and -s", 1);
        }
        String[] id =
                (options.value("-d").orElse("") + ":").toLowerCase(Locale.ROOT).split(":", -1);
        String[] slot = options.value("-s")
                .map(text -> text.contains(":") ? text : ":" + text)
                .orElse(":")
                .split(":", -1);
        List<HostUsbDevice> devices = call.host().read(host -> host.host().usbDevices()).stream()
                .map(UsbInfo::device)
                .filter(device -> (id[0].isEmpty() || device.id().startsWith(id[0] + ":"))
                        && (id[1].isEmpty() || device.id().endsWith(":" + id[1]))
                        && (slot[0].isEmpty() || CNumber.atoi(slot[0]) == device.bus())
                        && (slot[1].isEmpty() || CNumber.atoi(slot[1]) == device.address()))
                .toList();
        devices.forEach(device -> call.out()
                .line("Bus " + Text.zeroPadded(device.bus(), 3) + " Device " + Text.zeroPadded(device.address(), 3)
                        + ": ID " + device.id() + " " + device.description()));
        throw Exit.with(devices.isEmpty() ? 1 : 0);
    }

    static void lspci(ToolCall call) {
        if (!call.arguments().isEmpty()) {
            throw call.notModelled("without the package pciutils, any option", 1);
        }
        call.host().read(host -> host.pci().tree()).functions().forEach(function -> call.out()
                .line(function.bdf().toString().replaceFirst("^0000:", "") + " " + function.description()));
    }
}
