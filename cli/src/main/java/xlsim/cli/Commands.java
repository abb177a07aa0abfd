package xlsim.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.CallObserver;
import xlsim.cli.command.Command;
import xlsim.cli.command.CommandName;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.Subject;
import xlsim.cli.command.XlBuild;
import xlsim.cli.own.board.BoardCommand;
import xlsim.cli.own.check.CheckCommand;
import xlsim.cli.own.doctor.DoctorCommand;
import xlsim.cli.own.doctor.RebootCommand;
import xlsim.cli.own.explain.ExplainCommand;
import xlsim.cli.own.fleet.FleetCommand;
import xlsim.cli.own.host.Dom0Command;
import xlsim.cli.own.host.ExportCommands;
import xlsim.cli.own.host.FaultCommand;
import xlsim.cli.own.host.HostCommands;
import xlsim.cli.own.host.HostListCommand;
import xlsim.cli.own.host.HostShowCommand;
import xlsim.cli.own.host.ImportCommand;
import xlsim.cli.own.memory.ClaimCommands;
import xlsim.cli.own.memory.MemoryMapCommand;
import xlsim.cli.own.memory.PageCommands;
import xlsim.cli.own.memory.ReservationCommands;
import xlsim.cli.own.passthrough.ConfigSpaceCommand;
import xlsim.cli.own.passthrough.QmpCommand;
import xlsim.cli.own.passthrough.ResetCommand;
import xlsim.cli.own.plan.PlanCommand;
import xlsim.cli.own.plan.StormCommand;
import xlsim.cli.own.time.ClockCommand;
import xlsim.cli.own.time.GuestCommand;
import xlsim.cli.own.time.ProfileCommand;
import xlsim.cli.sandbox.run.CallsCommand;
import xlsim.cli.sandbox.run.RunCommand;
import xlsim.cli.sandbox.run.SandboxObserver;
import xlsim.cli.sandbox.run.SkipCommand;
import xlsim.cli.shell.BatchCommand;
import xlsim.cli.shell.CompleteCommand;
import xlsim.cli.shell.ResidentCommand;
import xlsim.cli.shell.ShellCommand;
import xlsim.cli.xl.device.DiskCommands;
import xlsim.cli.xl.device.NicCommands;
import xlsim.cli.xl.device.PeripheralCommands;
import xlsim.cli.xl.device.SoundCommands;
import xlsim.cli.xl.domain.ConfigUpdateCommand;
import xlsim.cli.xl.domain.CreateCommand;
import xlsim.cli.xl.domain.DomainCommands;
import xlsim.cli.xl.domain.ListCommands;
import xlsim.cli.xl.domain.MemoryCommands;
import xlsim.cli.xl.host.InfoCommands;
import xlsim.cli.xl.host.UnsupportedCommands;
import xlsim.cli.xl.host.XenCommands;
import xlsim.cli.xl.lifecycle.ConsoleCommands;
import xlsim.cli.xl.lifecycle.DumpCoreCommand;
import xlsim.cli.xl.lifecycle.MigrateCommands;
import xlsim.cli.xl.lifecycle.RemusCommand;
import xlsim.cli.xl.lifecycle.RestoreCommand;
import xlsim.cli.xl.lifecycle.SaveCommand;
import xlsim.cli.xl.lifecycle.ShutdownCommands;
import xlsim.cli.xl.lifecycle.SignalCommands;
import xlsim.cli.xl.passthrough.PciCommands;
import xlsim.cli.xl.passthrough.QemuMonitorCommand;
import xlsim.cli.xl.passthrough.UsbCommands;
import xlsim.cli.xl.sched.CreditCommands;
import xlsim.cli.xl.sched.PoolCommands;
import xlsim.cli.xl.sched.RtdsCommand;
import xlsim.cli.xl.sched.VcpuCommands;
import xlsim.cli.xl.tools.DetectCommand;
import xlsim.cli.xl.tools.Dom0lessCommand;
import xlsim.cli.xl.tools.TopCommands;
import xlsim.cli.xl.tools.XenstoreMode;
import xlsim.cli.xl.tools.XenstoreTool;
import xlsim.libxl.util.schema.Choice;

/**
 * The index of the commands, in the order of the help. All else about a command is in its declaration, which is built
 * only when it is needed: a list of method references would cost every call more than a bare JVM's start.
 */
final class Commands {
    private enum Row {
        CREATE(Subject.DOMAINS),
        CONFIG_UPDATE(Subject.DOMAINS),
        LIST(Subject.DOMAINS),
        DESTROY(Subject.DOMAINS),
        SHUTDOWN(Subject.DOMAINS),
        REBOOT(Subject.DOMAINS),
        PAUSE(Subject.DOMAINS),
        UNPAUSE(Subject.DOMAINS),
        RENAME(Subject.DOMAINS),
        DOMID(Subject.DOMAINS),
        DOMNAME(Subject.DOMAINS),
        VM_LIST(Subject.DOMAINS),
        UPTIME(Subject.DOMAINS),
        CONSOLE(Subject.DOMAINS),
        VNCVIEWER(Subject.DOMAINS),
        TRIGGER(Subject.DOMAINS),
        BUTTON_PRESS(Subject.DOMAINS),
        SYSRQ(Subject.DOMAINS),
        DUMP_CORE(Subject.DOMAINS),
        QEMU_MONITOR_COMMAND(Subject.DOMAINS),

        SAVE(Subject.SAVING),
        RESTORE(Subject.SAVING),
        MIGRATE(Subject.SAVING),
        MIGRATE_RECEIVE(Subject.SAVING),
        SUSPEND(Subject.SAVING),
        RESUME(Subject.SAVING),
        REMUS(Subject.SAVING),

        INFO(Subject.HOST),
        DMESG(Subject.HOST),
        TOP(Subject.HOST),
        DEBUG_KEYS(Subject.HOST),
        SET_PARAMETERS(Subject.HOST),
        DEVD(Subject.HOST),
        DT_OVERLAY(Subject.HOST),
        XENSTORE_QUOTA_GET(Subject.HOST),
        XENSTORE_QUOTA_SET(Subject.HOST),

        MEM_SET(Subject.MEMORY),
        MEM_MAX(Subject.MEMORY),
        CLAIMS(Subject.MEMORY),
        SHARING(Subject.MEMORY),

        VCPU_LIST(Subject.CPUS),
        VCPU_PIN(Subject.CPUS),
        VCPU_SET(Subject.CPUS),
        SCHED_CREDIT(Subject.CPUS),
        SCHED_CREDIT2(Subject.CPUS),
        SCHED_RTDS(Subject.CPUS),
        CPUPOOL_CREATE(Subject.CPUS),
        CPUPOOL_LIST(Subject.CPUS),
        CPUPOOL_DESTROY(Subject.CPUS),
        CPUPOOL_RENAME(Subject.CPUS),
        CPUPOOL_CPU_ADD(Subject.CPUS),
        CPUPOOL_CPU_REMOVE(Subject.CPUS),
        CPUPOOL_MIGRATE(Subject.CPUS),
        CPUPOOL_NUMA_SPLIT(Subject.CPUS),

        BLOCK_ATTACH(Subject.DEVICES),
        BLOCK_LIST(Subject.DEVICES),
        BLOCK_DETACH(Subject.DEVICES),
        CD_INSERT(Subject.DEVICES),
        CD_EJECT(Subject.DEVICES),
        NETWORK_ATTACH(Subject.DEVICES),
        NETWORK_LIST(Subject.DEVICES),
        NETWORK_DETACH(Subject.DEVICES),
        CHANNEL_LIST(Subject.DEVICES),
        VTPM_ATTACH(Subject.DEVICES),
        VTPM_LIST(Subject.DEVICES),
        VTPM_DETACH(Subject.DEVICES),
        VKB_ATTACH(Subject.DEVICES),
        VKB_LIST(Subject.DEVICES),
        VKB_DETACH(Subject.DEVICES),
        VDISPL_ATTACH(Subject.DEVICES),
        VDISPL_LIST(Subject.DEVICES),
        VDISPL_DETACH(Subject.DEVICES),
        VSND_ATTACH(Subject.DEVICES),
        VSND_LIST(Subject.DEVICES),
        VSND_DETACH(Subject.DEVICES),

        PCI_ATTACH(Subject.PASSTHROUGH),
        PCI_DETACH(Subject.PASSTHROUGH),
        PCI_LIST(Subject.PASSTHROUGH),
        PCI_ASSIGNABLE_ADD(Subject.PASSTHROUGH),
        PCI_ASSIGNABLE_REMOVE(Subject.PASSTHROUGH),
        PCI_ASSIGNABLE_LIST(Subject.PASSTHROUGH),
        USBCTRL_ATTACH(Subject.PASSTHROUGH),
        USBCTRL_DETACH(Subject.PASSTHROUGH),
        USBDEV_ATTACH(Subject.PASSTHROUGH),
        USBDEV_DETACH(Subject.PASSTHROUGH),
        USB_LIST(Subject.PASSTHROUGH),

        GETENFORCE(Subject.SECURITY),
        SETENFORCE(Subject.SECURITY),
        LOADPOLICY(Subject.SECURITY),
        PSR_HWINFO(Subject.SECURITY),
        PSR_CMT_ATTACH(Subject.SECURITY),
        PSR_CMT_DETACH(Subject.SECURITY),
        PSR_CMT_SHOW(Subject.SECURITY),
        PSR_CAT_SET(Subject.SECURITY),
        PSR_CAT_SHOW(Subject.SECURITY),
        PSR_MBA_SET(Subject.SECURITY),
        PSR_MBA_SHOW(Subject.SECURITY),

        DOCTOR(Subject.OWN),
        EXPLAIN(Subject.OWN),
        CHECK(Subject.OWN),
        PLAN(Subject.OWN),
        STORM(Subject.OWN),
        FLEET(Subject.OWN),
        BOARD(Subject.OWN),
        RUN(Subject.OWN),
        CALLS(Subject.OWN),
        FAULT(Subject.OWN),
        GUEST(Subject.OWN),
        GUEST_PROFILE(Subject.OWN),
        SHELL(Subject.OWN),
        BATCH(Subject.OWN),
        RESIDENT(Subject.OWN),
        COMPLETE(Subject.OWN),

        HOST_INIT(Subject.OWN_HOST),
        HOST_SHOW(Subject.OWN_HOST),
        HOST_LIST(Subject.OWN_HOST),
        HOST_CAPTURE(Subject.OWN_HOST),
        HOST_IMPORT(Subject.OWN_HOST),
        HOST_EXPORT(Subject.OWN_HOST),
        HOST_DOM0(Subject.OWN_HOST),
        HOST_REBOOT(Subject.OWN_HOST),
        HOST_CLOCK(Subject.OWN_HOST),
        HOST_SKIP(Subject.OWN_HOST),

        CLAIM(Subject.OWN_MEMORY),
        POPULATE(Subject.OWN_MEMORY),
        MEMORY_MAP(Subject.OWN_MEMORY),
        MEMORY_INCREASE(Subject.OWN_MEMORY),
        MEMORY_POPULATE(Subject.OWN_MEMORY),
        MEMORY_DECREASE(Subject.OWN_MEMORY),
        PAGE_GET(Subject.OWN_MEMORY),
        PAGE_PUT(Subject.OWN_MEMORY),
        PAGE_INFO(Subject.OWN_MEMORY),
        PAGE_OFFLINE(Subject.OWN_MEMORY),
        PAGE_ONLINE(Subject.OWN_MEMORY),

        PCI_ASSIGNABLE(Subject.OWN_DEVICES),
        PCI_CONFIG(Subject.OWN_DEVICES),
        PCI_RESET(Subject.OWN_DEVICES),
        QMP(Subject.OWN_DEVICES),
        USB_ATTACH(Subject.OWN_DEVICES),
        USB_DETACH(Subject.OWN_DEVICES),

        XENSTORE_READ(Subject.TOOLS),
        XENSTORE_WRITE(Subject.TOOLS),
        XENSTORE_LS(Subject.TOOLS),
        XENSTORE_LIST(Subject.TOOLS),
        XENSTORE_EXISTS(Subject.TOOLS),
        XENSTORE_RM(Subject.TOOLS),
        XENSTORE_CHMOD(Subject.TOOLS),
        XENSTORE_WATCH(Subject.TOOLS),
        XENSTORE(Subject.TOOLS),
        XENTOP(Subject.TOOLS),
        XEN_DETECT(Subject.TOOLS),
        INIT_DOM0LESS(Subject.TOOLS);

        private final Subject subject;

        Row(Subject subject) {
            this.subject = subject;
        }
    }

    private static final List<CommandName> NAMES = listNames();

    private Commands() {}

    static List<CommandName> names() {
        return NAMES;
    }

    /**
     * The command of a name, or of a prefix that only one of xl's own commands has; otherwise null.
     *
     * @param host is asked only if the answer depends on it; null for the commands of all hosts
     */
    static @Nullable CommandName find(String word, @Nullable Supplier<XlBuild> host) {
        var prefixed = new ArrayList<CommandName>();
        for (CommandName name : NAMES) {
            if (name.label().equals(word)) {
                return name;
            }
            if (name.isXl() && name.label().startsWith(word)) {
                prefixed.add(name);
            }
        }
        if (host != null && prefixed.size() > 1) {
            prefixed.removeIf(name -> !XlBuild.has(host, name, build(name).syntax()));
        }
        return prefixed.size() == 1 ? prefixed.get(0) : null;
    }

    static Command build(CommandName name) {
        return build(Row.values()[name.place()]);
    }

    /** What stands around a call. */
    static CallObserver observerOf(Invocation invocation) {
        return new SandboxObserver(invocation);
    }

    private static List<CommandName> listNames() {
        var names = new ArrayList<CommandName>();
        for (Row row : Row.values()) {
            names.add(new CommandName(Choice.hyphenated(row), row.subject, names.size()));
        }
        return List.copyOf(names);
    }

    private static Command build(Row command) {
        return switch (command) {
            case CREATE -> CreateCommand.create();
            case LIST -> ListCommands.list();
            case DESTROY -> DomainCommands.destroy();
            case PAUSE -> DomainCommands.pause();
            case UNPAUSE -> DomainCommands.unpause();
            case RENAME -> DomainCommands.rename();
            case DOMID -> DomainCommands.domid();
            case DOMNAME -> DomainCommands.domname();
            case VM_LIST -> ListCommands.vmList();
            case UPTIME -> ListCommands.uptime();
            case INFO -> InfoCommands.info();
            case DMESG -> InfoCommands.dmesg();
            case MEM_SET -> MemoryCommands.memSet();
            case MEM_MAX -> MemoryCommands.memMax();
            case CLAIMS -> ListCommands.claims();
            case SHARING -> ListCommands.sharing();
            case VCPU_LIST -> VcpuCommands.list();
            case VCPU_PIN -> VcpuCommands.pin();
            case VCPU_SET -> VcpuCommands.set();
            case SCHED_CREDIT -> CreditCommands.credit();
            case SCHED_CREDIT2 -> CreditCommands.credit2();
            case SCHED_RTDS -> RtdsCommand.rtds();
            case CPUPOOL_CREATE -> PoolCommands.create();
            case CPUPOOL_LIST -> PoolCommands.list();
            case CPUPOOL_DESTROY -> PoolCommands.destroy();
            case CPUPOOL_RENAME -> PoolCommands.rename();
            case CPUPOOL_CPU_ADD -> PoolCommands.addCpus();
            case CPUPOOL_CPU_REMOVE -> PoolCommands.removeCpus();
            case CPUPOOL_MIGRATE -> PoolCommands.migrate();
            case CPUPOOL_NUMA_SPLIT -> PoolCommands.numaSplit();
            case BLOCK_ATTACH -> DiskCommands.attach();
            case NETWORK_ATTACH -> NicCommands.attach();
            case HOST_INIT -> HostCommands.init();
            case HOST_IMPORT -> ImportCommand.hostImport();
            case HOST_SHOW -> HostShowCommand.show();
            case HOST_LIST -> HostListCommand.list();
            case CLAIM -> ClaimCommands.claim();
            case POPULATE -> ClaimCommands.populate();
            case MEMORY_MAP -> MemoryMapCommand.memoryMap();
            case MEMORY_INCREASE -> ReservationCommands.increase();
            case MEMORY_POPULATE -> ReservationCommands.populate();
            case MEMORY_DECREASE -> ReservationCommands.decrease();
            case PAGE_GET -> PageCommands.get();
            case PAGE_PUT -> PageCommands.put();
            case PAGE_INFO -> PageCommands.info();
            case PAGE_OFFLINE -> PageCommands.offline();
            case PAGE_ONLINE -> PageCommands.online();
            case PCI_ATTACH -> PciCommands.attach();
            case PCI_DETACH -> PciCommands.detach();
            case PCI_LIST -> PciCommands.list();
            case PCI_ASSIGNABLE_ADD -> PciCommands.assignableAdd();
            case PCI_ASSIGNABLE_REMOVE -> PciCommands.assignableRemove();
            case PCI_ASSIGNABLE_LIST -> PciCommands.assignableList();
            case PCI_ASSIGNABLE -> PciCommands.assignable();
            case PCI_CONFIG -> ConfigSpaceCommand.config();
            case PCI_RESET -> ResetCommand.reset();
            case QMP -> QmpCommand.qmp();
            case USBCTRL_ATTACH -> UsbCommands.controllerAttach();
            case USBCTRL_DETACH -> UsbCommands.controllerDetach();
            case USBDEV_ATTACH -> UsbCommands.deviceAttach();
            case USBDEV_DETACH -> UsbCommands.deviceDetach();
            case USB_LIST -> UsbCommands.list();
            case USB_ATTACH -> UsbCommands.attach();
            case USB_DETACH -> UsbCommands.detach();
            case QEMU_MONITOR_COMMAND -> QemuMonitorCommand.monitor();
            case GUEST_PROFILE -> ProfileCommand.guestProfile();
            case HOST_CLOCK -> ClockCommand.hostClock();
            case HOST_DOM0 -> Dom0Command.hostDom0();
            case FAULT -> FaultCommand.fault();
            case CONFIG_UPDATE -> ConfigUpdateCommand.configUpdate();
            case SHUTDOWN -> ShutdownCommands.shutdown();
            case REBOOT -> ShutdownCommands.reboot();
            case CONSOLE -> ConsoleCommands.console();
            case VNCVIEWER -> ConsoleCommands.viewer();
            case TRIGGER -> SignalCommands.trigger();
            case BUTTON_PRESS -> SignalCommands.buttonPress();
            case SYSRQ -> SignalCommands.sysrq();
            case SUSPEND -> SignalCommands.suspend();
            case RESUME -> SignalCommands.resume();
            case GUEST -> GuestCommand.guest();
            case DUMP_CORE -> DumpCoreCommand.dumpCore();
            case SAVE -> SaveCommand.save();
            case RESTORE -> RestoreCommand.restore();
            case MIGRATE -> MigrateCommands.migrate();
            case MIGRATE_RECEIVE -> MigrateCommands.receive();
            case REMUS -> RemusCommand.remus();
            case TOP -> TopCommands.top();
            case DEBUG_KEYS -> XenCommands.debugKeys();
            case SET_PARAMETERS -> XenCommands.setParameters();
            case DEVD -> XenCommands.deviceDaemon();
            case DT_OVERLAY -> UnsupportedCommands.overlay();
            case XENSTORE_QUOTA_GET -> UnsupportedCommands.quotaGet();
            case XENSTORE_QUOTA_SET -> UnsupportedCommands.quotaSet();
            case BLOCK_LIST -> DiskCommands.list();
            case BLOCK_DETACH -> DiskCommands.detach();
            case CD_INSERT -> DiskCommands.insert();
            case CD_EJECT -> DiskCommands.eject();
            case NETWORK_LIST -> NicCommands.list();
            case NETWORK_DETACH -> NicCommands.detach();
            case CHANNEL_LIST -> PeripheralCommands.channelList();
            case VTPM_ATTACH -> PeripheralCommands.vtpmAttach();
            case VTPM_LIST -> PeripheralCommands.vtpmList();
            case VTPM_DETACH -> PeripheralCommands.vtpmDetach();
            case VKB_ATTACH -> PeripheralCommands.vkbAttach();
            case VKB_LIST -> PeripheralCommands.vkbList();
            case VKB_DETACH -> PeripheralCommands.vkbDetach();
            case VDISPL_ATTACH -> PeripheralCommands.vdisplAttach();
            case VDISPL_LIST -> PeripheralCommands.vdisplList();
            case VDISPL_DETACH -> PeripheralCommands.vdisplDetach();
            case VSND_ATTACH -> SoundCommands.attach();
            case VSND_LIST -> SoundCommands.list();
            case VSND_DETACH -> SoundCommands.detach();
            case GETENFORCE -> UnsupportedCommands.getEnforce();
            case SETENFORCE -> UnsupportedCommands.setEnforce();
            case LOADPOLICY -> UnsupportedCommands.loadPolicy();
            case PSR_HWINFO -> UnsupportedCommands.psrInfo();
            case PSR_CMT_ATTACH -> UnsupportedCommands.psrMonitorAttach();
            case PSR_CMT_DETACH -> UnsupportedCommands.psrMonitorDetach();
            case PSR_CMT_SHOW -> UnsupportedCommands.psrMonitorShow();
            case PSR_CAT_SET -> UnsupportedCommands.psrCacheSet();
            case PSR_CAT_SHOW -> UnsupportedCommands.psrCacheShow();
            case PSR_MBA_SET -> UnsupportedCommands.psrBandwidthSet();
            case PSR_MBA_SHOW -> UnsupportedCommands.psrBandwidthShow();
            case HOST_CAPTURE -> ExportCommands.capture();
            case HOST_EXPORT -> ExportCommands.export();
            case XENSTORE_READ -> XenstoreTool.of(XenstoreMode.READ);
            case XENSTORE_WRITE -> XenstoreTool.of(XenstoreMode.WRITE);
            case XENSTORE_LS -> XenstoreTool.of(XenstoreMode.LS);
            case XENSTORE_LIST -> XenstoreTool.of(XenstoreMode.LIST);
            case XENSTORE_EXISTS -> XenstoreTool.of(XenstoreMode.EXISTS);
            case XENSTORE_RM -> XenstoreTool.of(XenstoreMode.RM);
            case XENSTORE_CHMOD -> XenstoreTool.of(XenstoreMode.CHMOD);
            case XENSTORE_WATCH -> XenstoreTool.of(XenstoreMode.WATCH);
            case XENSTORE -> XenstoreTool.any();
            case XENTOP -> TopCommands.xentop();
            case XEN_DETECT -> DetectCommand.detect();
            case RUN -> RunCommand.run();
            case CALLS -> CallsCommand.calls();
            case HOST_SKIP -> SkipCommand.skip();
            case DOCTOR -> DoctorCommand.doctor();
            case EXPLAIN -> ExplainCommand.explain();
            case HOST_REBOOT -> RebootCommand.hostReboot();
            case CHECK -> CheckCommand.check();
            case PLAN -> PlanCommand.plan();
            case STORM -> StormCommand.storm();
            case FLEET -> FleetCommand.fleet();
            case BOARD -> BoardCommand.board();
            case INIT_DOM0LESS -> Dom0lessCommand.init();
            case SHELL -> ShellCommand.shell();
            case BATCH -> BatchCommand.batch();
            case RESIDENT -> ResidentCommand.resident();
            case COMPLETE -> CompleteCommand.complete();
        };
    }
}
