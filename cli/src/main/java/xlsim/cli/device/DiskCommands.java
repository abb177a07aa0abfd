package xlsim.cli.device;

import xlsim.cfg.spec.DiskSpec;
import xlsim.cli.Command;
import xlsim.cli.ConfigFiles;
import xlsim.cli.Syntax;
import xlsim.libxl.config.device.Disk;
import xlsim.libxl.device.Devices;

/** The {@code block-*} commands. */
public final class DiskCommands {
    private DiskCommands() {}

    public static Command attach() {
        Syntax syntax = Syntax.of("DOMAIN DISK...", 2)
                .describe(
                        "DISK is written as in a config's disk=: PATH,FORMAT,VDEV,ACCESS, or named parameters with target= last.")
                .example("web /srv/data.img,raw,xvdb,rw");
        return new Command(syntax, call -> {
            String name = call.args().operand(0);
            int domid =
                    call.libxl().resolve(name).orElseThrow(() -> call.fail(name + " is an invalid domain identifier"));
            Disk disk =
                    ConfigFiles.parse(call, site -> DiskSpec.parse(call.args().operandsFrom(1), site));
            Hotplug.attach(call, domid, Devices.DISK, disk, "disk");
        });
    }
}
