package xlsim.cli.wording;

import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.inventory.Backing;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fleet.Fleet;

/** The words for what goes wrong when a guest changes hosts, although xl succeeds. */
public final class MigrationWording {
    static final Wordings<Warning, Message> WARNINGS = new Wordings<Warning, Message>()
            .on(Warning.CpuDiffers.class, CpuWording::of)
            .on(
                    Warning.DiskNotShared.class,
                    disk -> Message.onlyHint(
                            notShared(disk)
                                    + "; xl copies no disk, so the guest would go on with another or with none. If it is shared, say so with `xl host-dom0 add shared-storage DIRECTORY` on each host"))
            .on(
                    Warning.BackendLeaves.class,
                    backend -> Message.onlyHint(backend.name() + " serves a device to " + backend.frontend()
                            + ", which loses it; shut that guest down or move it first"))
            .on(
                    Warning.OtherArchitecture.class,
                    other -> Message.onlyHint("the guest is for " + label(other.guest()) + ", and the target is an "
                            + label(other.here()) + " host"))
            .on(
                    Warning.NextBootFails.class,
                    doomed -> Message.onlyHint(doomed.name() + " arrives, and would not survive its next reboot there: "
                            + causeAndRemedy(FailureWording.of(doomed.failure()))));

    private MigrationWording() {}

    public static String of(Fleet.DoubleWrite write) {
        String writers = write.disk().path() + " is written by " + write.disk().guest() + " on " + write.host()
                + " and by " + write.otherGuest() + " on " + write.otherHost();
        return write.certain()
                ? "the shared disk " + writers
                        + ", which destroys its file system unless that is made for clusters; neither host's xl can see this"
                : writers
                        + ", which destroys it if it is shared as assumed; if it is not, say so with `xl host-dom0 add local-storage DIRECTORY` on each host";
    }

    private static String causeAndRemedy(Message message) {
        return message.cause() + message.remedy().map(fix -> "; " + fix).orElse("");
    }

    private static String notShared(Warning.DiskNotShared disk) {
        if (disk.atSource().sharing() == Backing.Sharing.LOCAL) {
            return "the disk " + disk.path() + " is on local storage of the source";
        }
        return "the disk " + disk.path()
                + (disk.here().sharing() == Backing.Sharing.LOCAL
                        ? " is on local storage of the target"
                        : " is on " + disk.atSource().identity() + ", and the target has that path on "
                                + disk.here().identity());
    }

    private static String label(Architecture architecture) {
        return architecture.isArm() ? "Arm" : "x86";
    }
}
