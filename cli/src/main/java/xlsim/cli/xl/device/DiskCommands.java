package xlsim.cli.xl.device;

import java.util.List;
import java.util.function.Predicate;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.DeviceLine;
import xlsim.cfg.spec.DiskSpec;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.FindingPrinter;
import xlsim.cli.command.Neighbours;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.config.device.VirtualDisks;
import xlsim.libxl.api.view.WrittenDisk;

/** The {@code block-*} and {@code cd-*} commands. */
public final class DiskCommands {
    private static final String IGNORES_DRY_RUN = "As in xl, -N is accepted and the medium is changed all the same.";
    private static final Option<Boolean> FORCE =
            Option.flag("-f --force", "Take the disk without asking the guest").since(Change.SAFE_DISK_REMOVAL);

    private static final Operand<String> DISK = Operand.text("DISK").repeated();
    private static final Operand<String> VDEV = Operand.text("VDEV");
    private static final Operand<String> PATH = Operand.text("PATH");

    private DiskCommands() {}

    public static Command attach() {
        Syntax syntax = Syntax.of("Give a domain a disk", Operands.DOMAIN, DISK)
                .is(Trait.DRY_RUN, Trait.HOST_ONLY)
                .describe(
                        "DISK is written as in a config's disk=: PATH,FORMAT,VDEV,ACCESS, or named parameters with target= last.")
                .example("web /srv/data.img,raw,xvdb,rw");
        return new Command(
                syntax,
                call -> Neighbours.warnOfOtherWriters(
                        call,
                        call.isDryRun()
                                ? call.host().read(host -> attach(call, host))
                                : call.host().change(host -> attach(call, host))));
    }

    /** Returns the new disk if other hosts may write to it too. */
    private static List<WrittenDisk> attach(Call call, Toolstack host) {
        int domid = DeviceCommands.plainDomid(call, host);
        Disk disk =
                FindingPrinter.parse(call, site -> DiskSpec.parse(call.args().all(DISK), site));
        DeviceCommands.attach(call, host, domid, disk, "disk", 1);
        return call.isDryRun()
                ? List.of()
                : Neighbours.exposedDisks(host, domid).stream()
                        .filter(each -> each.path().equals(Dom0Files.normalise(disk.get(Disk.PATH))))
                        .toList();
    }

    public static Command list() {
        return DeviceCommands.listing(
                "List a domain's disks",
                DomainConfig.DISKS,
                "Vdev  BE  handle state evt-ch ring-ref BE-path                       \n",
                false,
                (out, domid, config, entry) ->
                        out.line(Text.left(entry.devid(), 5) + " " + Text.left(entry.backendDomid(), 3) + " "
                                + Text.left(domid, 6) + " " + Text.left(entry.frontendNumber("state"), 5) + " "
                                + Text.left(entry.frontendNumber("event-channel"), 6) + " "
                                + Text.left(entry.frontendNumber("ring-ref"), 8) + " "
                                + Text.left(entry.backendPath(), 30)));
    }

    public static Command detach() {
        Syntax syntax = Syntax.of("Take a disk from a domain", Operands.DOMAIN, vdevOf(disk -> true))
                .is(Trait.HOST_ONLY)
                .describe(
                        "VDEV is a name such as xvdb, or the number that block-list shows. The guest must be running to close the disk.")
                .options(FORCE)
                .example("web xvdb");
        return Command.changing(syntax, (call, host) -> {
            int domid = DomainOperand.domid(call, host);
            String vdev = call.args().get(VDEV);
            VirtualDisks.Position position = VirtualDisks.parse(vdev);
            Line absent = DeviceLine.NOT_CONNECTED.with(vdev);
            if (position == null) {
                throw call.fail(absent);
            }
            Disk disk = call.require(() -> host.devices().get(domid, DomainConfig.DISKS, position.devid()), absent);
            if (disk.get(Disk.SPECIFICATION) == Disk.Specification.VIRTIO) {
                throw call.fail(DeviceLine.VIRTIO_UNPLUG.with());
            }
            boolean force = call.args().has(FORCE);
            String gently = !call.host().release().has(Change.SAFE_DISK_REMOVAL) ? "remove" : "safe_remove";
            call.attempt(
                    () -> host.devices().detach(domid, disk, force),
                    DeviceLine.CALL_FAILED.with("disk", force ? "destroy" : gently));
        });
    }

    public static Command insert() {
        Syntax syntax = Syntax.of(
                        "Put an image into a guest's CD-ROM drive", Operands.HVM_GUEST, vdevOf(Disk::isCdrom), PATH)
                .is(Trait.DRY_RUN)
                .describe("PATH is a path on the modelled host, not on this machine. " + IGNORES_DRY_RUN)
                .example("db hdc /srv/tools.iso");
        return new Command(syntax, call -> call.host()
                .update(host -> change(call, host, call.args().get(PATH))));
    }

    public static Command eject() {
        return new Command(
                Syntax.of("Empty a guest's CD-ROM drive", Operands.HVM_GUEST, vdevOf(Disk::isCdrom))
                        .is(Trait.DRY_RUN)
                        .describe(IGNORES_DRY_RUN)
                        .example("db hdc"),
                call -> call.host().update(host -> change(call, host, "")));
    }

    private static void change(Call call, Toolstack host, String path) {
        int domid = DomainOperand.domid(call, host);
        Disk medium = FindingPrinter.parse(
                call,
                site -> DiskSpec.parse(
                        List.of("vdev=" + call.args().get(VDEV) + ",access=r,devtype=cdrom,target=" + path), site));
        if (call.isDryRun()) {
            call.out().hint("xl accepts -N here, and changes the medium all the same");
        }
        host.devices().insertMedium(domid, medium);
    }

    /** {@link #VDEV}, for a command that only some disks fit. */
    private static Operand<String> vdevOf(Predicate<Disk> fits) {
        return VDEV.completedBy(Completer.onHost((host, given) -> Operands.devices(host, given, DomainConfig.DISKS)
                .filter(fits)
                .map(disk -> Suggestion.of(disk.get(Disk.VDEV), disk.get(Disk.PATH)))));
    }
}
