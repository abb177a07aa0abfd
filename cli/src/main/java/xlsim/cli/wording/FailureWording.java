package xlsim.cli.wording;

import xlsim.cfg.catalogue.lines.DeviceLine;
import xlsim.cfg.catalogue.lines.MemoryLine;
import xlsim.cfg.catalogue.lines.PciLine;
import xlsim.cfg.catalogue.lines.SaveLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.ConfigFailure;
import xlsim.libxl.api.failure.DeviceFailure;
import xlsim.libxl.api.failure.Dom0Failure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.InstallationFailure;
import xlsim.libxl.api.failure.KernelFailure;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.PciFailure;
import xlsim.libxl.api.failure.PoolFailure;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.SchedFailure;
import xlsim.libxl.api.failure.ScriptFailure;
import xlsim.libxl.api.failure.UsbFailure;
import xlsim.libxl.api.failure.VnumaFailure;

/** The words for any failure, and for the steps that failed because of it. */
public final class FailureWording {
    private static final Wordings<Failure, Message> FAILURES = new Wordings<Failure, Message>()
            .on(ChainedFailure.class, chained -> chained(chained))
            .on(BoardFailure.class, BoardWording::of)
            .on(ConfigFailure.class, ConfigWording::of)
            .on(VnumaFailure.class, ConfigWording::of)
            .on(DeviceFailure.class, DeviceWording::of)
            .on(Dom0Failure.class, Dom0Wording::of)
            .on(ScriptFailure.class, Dom0Wording::of)
            .on(InstallationFailure.class, InstallationWording::of)
            .on(KernelFailure.class, KernelWording::of)
            .on(DomainFailure.class, DomainWording::of)
            .on(HostFailure.class, HostWording::of)
            .on(ImageFailure.class, ImageWording::of)
            .on(MemoryFailure.class, MemoryWording::of)
            .on(PciFailure.class, PciWording::of)
            .on(PoolFailure.class, SchedWording::of)
            .on(SchedFailure.class, SchedWording::of)
            .on(PowerFailure.class, PowerWording::of)
            .on(QemuFailure.class, QemuWording::of)
            .on(UsbFailure.class, UsbWording::of);

    private static final Wordings<ChainedFailure, Message> CHAINED_FAILURES = new Wordings<ChainedFailure, Message>()
            .on(ChainedFailure.InDevice.class, device -> of(device.cause()))
            .on(ChainedFailure.DeviceDefaults.class, defaults -> {
                String kind = defaults.list().equals(DomainConfig.DISKS) ? "disk" : "nic";
                return of(defaults.cause())
                        .then(Message.about(
                                defaults.domid(), DeviceLine.DEFAULTS_FAILED, kind, kind, defaults.index()));
            })
            .on(ChainedFailure.PciAdd.class, add -> {
                PciDevice device = add.device();
                String name = device.has(PciDevice.NAME)
                        ? "'" + device.get(PciDevice.NAME) + "'"
                        : PciWording.brief(device.bdf());
                return of(add.cause())
                        .then(Message.about(
                                add.domid(),
                                PciLine.ADD_FAILED,
                                name,
                                add.code().value()))
                        .then(Message.about(
                                add.domid(),
                                PciLine.ADD_FAILED_WITH_GAP,
                                name,
                                add.code().value()));
            })
            .on(ChainedFailure.DeviceLeftBehind.class, device -> of(device.cause())
                    .hint(DeviceWording.leftBehind(device.list(), device.devid())))
            .on(ChainedFailure.QemuLog.class, qemu -> LogWording.ofQemu(qemu.cause()))
            .on(ChainedFailure.MonitorLog.class, monitor -> LogWording.ofMonitor(monitor.cause()))
            .on(ChainedFailure.QemuLoading.class, qemu -> of(new QemuFailure.SpawnFailed(qemu.domid()))
                    .then(of(qemu.cause()).withoutLines()))
            .on(ChainedFailure.Autoballoon.class, balloon -> of(balloon.cause())
                    .then(Message.of(MemoryLine.FAILED_TO_FREE_MEMORY_FOR_DOMAIN)))
            .on(ChainedFailure.MigrationConnect.class, connect -> Message.of(UsageLine.COMMAND_NOT_IMPLEMENTED)
                    .then(Message.of(SaveLine.TRUNCATED, "banner", "migration receiver stream"))
                    .then(of(connect.cause())))
            .on(ChainedFailure.MigrationSend.class, send -> of(send.cause())
                    .then(Message.of(SaveLine.SENDER_FAILED, send.code().value())))
            .on(ChainedFailure.MigrationCreate.class, create -> of(create.cause())
                    .then(Message.of(SaveLine.TARGET_CREATION_FAILED, ErrorCode.FAIL.value())))
            .on(ChainedFailure.MigrationRename.class, rename -> of(rename.cause())
                    .then(Message.of(SaveLine.TARGET_GAVE_UP)))
            .on(
                    ChainedFailure.GuestImport.class,
                    guest ->
                            Message.onlyHint("guest " + guest.name() + " does not fit the host that xl info describes ("
                                    + of(guest.cause()).summary() + "); are the dumps of the same host?"));

    private FailureWording() {}

    public static Message of(Failure failure) {
        return FAILURES.of(failure);
    }

    private static Message chained(ChainedFailure failure) {
        return CHAINED_FAILURES.of(failure);
    }
}
