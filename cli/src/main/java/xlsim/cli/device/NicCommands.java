package xlsim.cli.device;

import xlsim.cfg.spec.NicSpec;
import xlsim.cfg.spec.Option;
import xlsim.cli.Command;
import xlsim.cli.ConfigFiles;
import xlsim.cli.Syntax;
import xlsim.libxl.config.device.Nic;
import xlsim.libxl.device.Devices;

/** The {@code network-*} commands. */
public final class NicCommands {
    private NicCommands() {}

    public static Command attach() {
        Syntax syntax = Syntax.of("DOMAIN [KEY=VALUE...]", 1)
                .describe(
                        "The keys are those of a config's vif=, such as mac, bridge, ip, script, backend, vifname, rate and mtu.")
                .example("web bridge=xenbr1");
        return new Command(syntax, call -> {
            int domid = call.domid(call.args().operand(0));
            Nic nic = ConfigFiles.parse(
                    call,
                    site -> NicSpec.parse(
                            call.conf().nicDefaults(), Option.each(call.args().operandsFrom(1), site), true));
            Hotplug.attach(call, domid, Devices.NIC, nic, "nic");
        });
    }
}
