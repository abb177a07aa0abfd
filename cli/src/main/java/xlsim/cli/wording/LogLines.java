package xlsim.cli.wording;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.QemuLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.QemuRefusal;
import xlsim.libxl.api.failure.ScriptFailure;

/** What QEMU and the hot-plug scripts write to their logs as they fail. Where their own words are not known, ours stand in. */
public final class LogLines {
    private LogLines() {}

    public static String of(ScriptFailure failure) {
        return failure.hotplugError().isEmpty()
                ? ours(failure)
                : failure.run().script() + ": " + failure.hotplugError();
    }

    public static String of(QemuFailure failure) {
        return failure instanceof QemuFailure.Exited exited
                ? qemusOwn(exited.refusal())
                        .map(line -> "qemu-system-i386: " + line.text())
                        .orElse(ours(failure))
                : ours(failure);
    }

    private static Optional<Line> qemusOwn(QemuRefusal refusal) {
        String value = refusal.value();
        Map<QemuRefusal.Cause, Supplier<Line>> known = Map.of(
                QemuRefusal.Cause.FILE_MISSING, () -> QemuLine.NOT_OPENED.with(value, Errno.ENOENT),
                QemuRefusal.Cause.WRONG_FORMAT,
                        () -> QemuLine.IMAGE_IS_NOT_IN_FORMAT.with(
                                refusal.others().get(0)),
                QemuRefusal.Cause.NO_FORMAT, () -> QemuLine.UNKNOWN_DRIVER.with(value),
                QemuRefusal.Cause.IMAGE_LOCKED, () -> QemuLine.LOCKED.with("\"write\""),
                QemuRefusal.Cause.NO_ROM, () -> QemuLine.FAILED_TO_FIND_ROMFILE.with(value),
                QemuRefusal.Cause.KEYMAP, () -> QemuLine.COULD_NOT_READ_KEYMAP_FILE.with(value),
                QemuRefusal.Cause.NO_KEYMAP_FILE, () -> QemuLine.COULD_NOT_READ_KEYMAP_FILE.with(value),
                QemuRefusal.Cause.UNKNOWN_DEVICE, () -> QemuLine.UNKNOWN_DEVICE.with(value),
                QemuRefusal.Cause.NO_ACPI_OPTION, QemuLine.NO_ACPI_OPTION::with);
        return Optional.ofNullable(known.get(refusal.cause())).map(Supplier::get);
    }

    private static String ours(Failure failure) {
        return "xlsim: " + Text.escapeControls(FailureWording.of(failure).cause(), false);
    }
}
