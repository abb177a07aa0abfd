package xlsim.cli.device;

import java.util.List;
import xlsim.cfg.finding.Text;
import xlsim.cfg.spec.DiskSpec;
import xlsim.cli.Call;
import xlsim.cli.Command;
import xlsim.cli.ConfigFiles;
import xlsim.cli.Syntax;
import xlsim.hypervisor.domain.Domain;
import xlsim.libxl.Libxl;
import xlsim.libxl.Log;
import xlsim.libxl.config.device.Disk;
import xlsim.libxl.device.Cdroms;
import xlsim.libxl.device.Devices;
import xlsim.libxl.device.VirtualDisks;
import xlsim.libxl.device.Xenbus;

/** The {@code block-*} and {@code cd-*} commands. */
public final class DiskCommands {
    private DiskCommands() {}

    public static Command attach() {
        Syntax syntax = Syntax.of("DOMAIN DISK...", 2)
                .describe(
                        "DISK is written as in a config's disk=: PATH,FORMAT,VDEV,ACCESS, or named parameters with target= last.")
                .example("web /srv/data.img,raw,xvdb,rw");
        return new Command(syntax, call -> {
            int domid = Hotplug.plainDomid(call);
            Disk disk =
                    ConfigFiles.parse(call, site -> DiskSpec.parse(call.args().operandsFrom(1), site));
            Hotplug.attach(call, domid, Devices.DISK, disk, "disk");
        });
    }

    public static Command list() {
        return Hotplug.listing(
                "Vdev  BE  handle state evt-ch ring-ref BE-path                       \n",
                false,
                "vbd",
                (call, domain, entry) -> call.out()
                        .line(Text.left(entry.devid(), 5) + " " + Text.left(entry.backendDomid(), 3) + " "
                                + Text.left(domain.id(), 6) + " " + Text.left(entry.frontendNumber("state"), 5) + " "
                                + Text.left(entry.frontendNumber("event-channel"), 6) + " "
                                + Text.left(entry.frontendNumber("ring-ref"), 8) + " "
                                + Text.left(entry.backend(), 30)));
    }

    public static Command detach() {
        Syntax syntax = Syntax.of("DOMAIN VDEV", 2)
                .describe(
                        "VDEV is a name such as xvdb, or the number that block-list shows. The guest must be running to close the disk.")
                .flag("-f --force", "Take the disk without asking the guest")
                .example("web xvdb");
        return new Command(syntax, call -> {
            int domid = call.domid(call.args().operand(0));
            String vdev = call.args().operand(1);
            VirtualDisks.Position position = VirtualDisks.parse(vdev);
            Domain domain = call.xen().find(domid);
            Disk disk = domain == null || position == null
                    ? null
                    : Devices.of(call.libxl(), domain, Devices.DISK).stream()
                            .filter(each -> Devices.DISK.devid(each) == position.devid())
                            .findFirst()
                            .orElse(null);
            if (domain == null || disk == null) {
                if (position != null) {
                    call.libxl()
                            .log(
                                    Log.Level.ERROR,
                                    Libxl.NO_DOMAIN,
                                    "disk " + Xenbus.recordPath(domid, "vbd", position.devid())
                                            + " does not exist (no backend path");
                }
                throw call.fail("Error: Device " + vdev + " not connected.");
            }
            if (disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO) {
                throw call.fail("Hotunplug isn't supported for specification virtio");
            }
            boolean force = call.args().has("-f");
            call.attempt(
                    () -> {
                        if (!force) {
                            Devices.DISK.requireClosable(call.libxl(), domain, disk);
                        }
                        Devices.unplug(call.libxl(), domain, Devices.DISK, disk);
                    },
                    "libxl_device_disk_" + (force ? "destroy" : "safe_remove") + " failed.");
        });
    }

    public static Command insert() {
        return new Command(
                Syntax.of("DOMAIN VDEV PATH", 3)
                        .describe("PATH belongs to the modelled host, and is not opened.")
                        .example("db hdc /srv/tools.iso"),
                call -> change(call, call.args().operand(2)));
    }

    public static Command eject() {
        return new Command(Syntax.of("DOMAIN VDEV", 2).example("db hdc"), call -> change(call, ""));
    }

    private static void change(Call call, String path) {
        int domid = call.domid(call.args().operand(0));
        Disk medium = ConfigFiles.parse(
                call,
                site -> DiskSpec.parse(
                        List.of("vdev=" + call.args().operand(1) + ",access=r,devtype=cdrom,target=" + path), site));
        Cdroms.insert(call.libxl(), call.libxl().domain(domid, "unable to get dominfo"), medium);
    }
}
