package xlsim.cli.sandbox.tools.lvm;

import java.util.List;
import java.util.Optional;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.libxl.api.failure.ProvisionFailure;

/** LVM's words for what the model refuses, and our hints. */
final class LvmWording {
    private LvmWording() {}

    static void report(ToolCall call, ProvisionFailure failure) {
        lines(call.name(), failure).forEach(line -> call.out().printToStderr("  " + line));
        hint(call, failure).ifPresent(call.out()::hint);
        if (failure.cause() == ProvisionFailure.Cause.VOLUME_EXISTS
                || failure.cause() == ProvisionFailure.Cause.GROUP_EXISTS
                || (failure.cause() == ProvisionFailure.Cause.NO_VOLUME
                        && call.name().equals("lvremove"))) {
            call.mark(CallEnd.Mark.NEEDLESS);
        }
    }

    private static List<String> lines(String command, ProvisionFailure failure) {
        String subject = failure.subject();
        String detail = failure.detail();
        return switch (failure.cause()) {
            case NO_GROUP ->
                List.of("Volume group \"" + subject + "\" not found", "Cannot process volume group " + subject);
            case GROUP_EXISTS -> List.of("A volume group called " + subject + " already exists.");
            case DEVICE_IN_GROUP ->
                List.of("Physical volume '" + subject + "' is already in volume group '" + detail + "'");
            case NO_DEVICE -> List.of("No device found for " + subject + ".");
            case NO_VOLUME ->
                List.of(
                        switch (command) {
                            case "lvcreate" ->
                                "Snapshot origin LV " + detail + " not found in Volume group " + subject + ".";
                            case "lvrename" ->
                                "Existing logical volume \"" + detail + "\" not found in volume group \"" + subject
                                        + "\"";
                            default -> "Failed to find logical volume \"" + subject + "/" + detail + "\"";
                        });
            case VOLUME_EXISTS ->
                List.of("Logical Volume \"" + detail + "\" already exists in volume group \"" + subject + "\"");
            case NOT_A_POOL -> List.of("Logical volume " + subject + "/" + detail + " is not a thin pool.");
            case NO_ROOM ->
                List.of(
                        command.equals("lvcreate")
                                ? "Volume group \"" + subject + "\" has insufficient free space (" + failure.available()
                                        + " extents): " + failure.wanted() + " required."
                                : "Insufficient free space: " + failure.wanted() + " extents needed, but only "
                                        + failure.available() + " available");
            case SNAPSHOT_OF_SNAPSHOT -> List.of("Snapshots of snapshots are not supported.");
            case NOT_A_SNAPSHOT -> List.of(subject + " is not a mergeable logical volume.");
            case ORIGIN_IS_ACTIVE ->
                List.of("Snapshot origin volumes can be resized only while inactive: try lvchange -an.");
            case HELD_BY_GUEST -> List.of("Logical volume " + subject + " in use.");
            case MOUNTED -> List.of("Logical volume " + subject + " contains a filesystem in use.");
            case READ_ONLY,
                    NO_FILE_SYSTEM,
                    NOT_MOUNTED,
                    MOUNT_IS_BUSY,
                    LOOP_IS_BUSY,
                    LOOP_IS_FREE,
                    NO_LINK,
                    LINK_EXISTS,
                    NOT_SUPPORTED,
                    BRIDGE_IN_BRIDGE -> throw new IllegalArgumentException("LVM does not meet " + failure.cause());
        };
    }

    /** A query is how a script asks whether a volume exists, and needs no advice. */
    private static Optional<String> hint(ToolCall call, ProvisionFailure failure) {
        ProvisionFailure.Cause cause = failure.cause();
        if (cause == ProvisionFailure.Cause.HELD_BY_GUEST || cause == ProvisionFailure.Cause.MOUNTED) {
            return Optional.of(
                    cause == ProvisionFailure.Cause.MOUNTED
                            ? "it is mounted on " + failure.detail()
                            : "guest " + failure.detail() + " has it");
        }
        if (!call.marks().contains(CallEnd.Mark.CHANGE)
                || (cause != ProvisionFailure.Cause.NO_VOLUME && cause != ProvisionFailure.Cause.NO_ROOM)
                || !call.host()
                        .change(host -> host.storage().group(failure.subject()).assumed())) {
            return Optional.empty();
        }
        return Optional.of(
                cause == ProvisionFailure.Cause.NO_ROOM
                        ? "the size of " + failure.subject() + " is assumed; `xl host-dom0 add volume-group "
                                + failure.subject() + ":SIZE` gives it"
                        : "the host was not told the volumes of " + failure.subject()
                                + ", and finds those that its guests use; `xl host-dom0 add volume " + failure.subject()
                                + "/" + failure.detail() + ":SIZE` adds this one");
    }
}
