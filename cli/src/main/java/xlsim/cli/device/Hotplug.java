package xlsim.cli.device;

import xlsim.cli.Call;
import xlsim.libxl.device.DeviceKind;
import xlsim.libxl.device.Devices;
import xlsim.libxl.schema.Struct;
import xlsim.libxl.tree.Json;

/** What the attach commands of all kinds do alike. */
public final class Hotplug {
    private Hotplug() {}

    /**
     * Attaches a device, or on a dry run prints it.
     *
     * @param type the kind's name in libxl's functions
     */
    public static <D extends Struct<D>> void attach(Call call, int domid, DeviceKind<D> kind, D device, String type) {
        if (call.isDryRun()) {
            call.out().line((type.equals("nic") ? "vif" : type) + ": " + Json.asLibxl(device.toTree()));
            return;
        }
        String doing = type.equals("disk") || type.equals("nic") ? "unable to get dominfo" : "Getting domain info";
        call.attempt(
                () -> Devices.hotplug(call.libxl(), call.libxl().domain(domid, doing), kind, device),
                "libxl_device_" + type + "_add failed.");
    }
}
