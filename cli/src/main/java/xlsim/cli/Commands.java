package xlsim.cli;

import xlsim.cli.device.DiskCommands;
import xlsim.cli.device.NicCommands;
import xlsim.cli.domain.CreateCommand;
import xlsim.cli.domain.DomainCommands;
import xlsim.cli.domain.ListCommands;
import xlsim.cli.host.HostCommands;
import xlsim.cli.host.HostShowCommand;
import xlsim.cli.host.ImportCommand;
import xlsim.cli.host.InfoCommands;
import xlsim.cli.memory.ClaimCommands;
import xlsim.cli.memory.MemoryCommands;
import xlsim.cli.memory.MemoryMapCommand;
import xlsim.cli.memory.PageCommands;
import xlsim.cli.sched.CreditCommands;
import xlsim.cli.sched.PoolCommands;
import xlsim.cli.sched.RtdsCommand;
import xlsim.cli.sched.VcpuCommands;

/** Builds the command of a row of the table. Only the one that is invoked is ever built. */
public final class Commands {
    private Commands() {}

    public static Command build(CommandTable entry) {
        return switch (entry) {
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
            case CLAIM -> ClaimCommands.claim();
            case POPULATE -> ClaimCommands.populate();
            case MEMORY_MAP -> MemoryMapCommand.memoryMap();
            case PAGE_INFO -> PageCommands.info();
            case PAGE_OFFLINE -> PageCommands.offline();
            case PAGE_ONLINE -> PageCommands.online();
            case CONFIG_UPDATE,
                    SHUTDOWN,
                    REBOOT,
                    CONSOLE,
                    VNCVIEWER,
                    TRIGGER,
                    BUTTON_PRESS,
                    SYSRQ,
                    DUMP_CORE,
                    QEMU_MONITOR_COMMAND,
                    SAVE,
                    RESTORE,
                    MIGRATE,
                    MIGRATE_RECEIVE,
                    SUSPEND,
                    RESUME,
                    REMUS,
                    TOP,
                    DEBUG_KEYS,
                    SET_PARAMETERS,
                    DEVD,
                    DT_OVERLAY,
                    XENSTORE_QUOTA_GET,
                    XENSTORE_QUOTA_SET,
                    BLOCK_LIST,
                    BLOCK_DETACH,
                    CD_INSERT,
                    CD_EJECT,
                    NETWORK_LIST,
                    NETWORK_DETACH,
                    CHANNEL_LIST,
                    VTPM_ATTACH,
                    VTPM_LIST,
                    VTPM_DETACH,
                    VKB_ATTACH,
                    VKB_LIST,
                    VKB_DETACH,
                    VDISPL_ATTACH,
                    VDISPL_LIST,
                    VDISPL_DETACH,
                    VSND_ATTACH,
                    VSND_LIST,
                    VSND_DETACH,
                    PCI_ATTACH,
                    PCI_DETACH,
                    PCI_LIST,
                    PCI_ASSIGNABLE_ADD,
                    PCI_ASSIGNABLE_REMOVE,
                    PCI_ASSIGNABLE_LIST,
                    USBCTRL_ATTACH,
                    USBCTRL_DETACH,
                    USBDEV_ATTACH,
                    USBDEV_DETACH,
                    USB_LIST,
                    GETENFORCE,
                    SETENFORCE,
                    LOADPOLICY,
                    PSR_HWINFO,
                    PSR_CMT_ATTACH,
                    PSR_CMT_DETACH,
                    PSR_CMT_SHOW,
                    PSR_CAT_SET,
                    PSR_CAT_SHOW,
                    PSR_MBA_SET,
                    PSR_MBA_SHOW -> Command.notModelled();
        };
    }
}
