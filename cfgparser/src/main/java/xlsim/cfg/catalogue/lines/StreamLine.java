package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.errno;
import static xlsim.cfg.catalogue.Clue.value;
import static xlsim.cfg.catalogue.Definition.libxl;
import static xlsim.cfg.catalogue.Definition.xc;
import static xlsim.cfg.catalogue.Definition.xl;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;
import xlsim.hypervisor.value.Errno;

/** What libxc and libxl say as they write or read a guest's state. */
public enum StreamLine implements Entry {
    NOT_SUSPENDED_IN_TIME(libxl("guest did not suspend, timed out")
            .means(Causes.SUSPEND_HANGS)
            .means(
                    "the guest or dom0 is so busy, as with slow storage, that suspending takes more than a minute",
                    "try again under less load")),
    DESTROYED_MEANWHILE(libxl("guest {id}we were suspending has been destroyed: {errno}")
            .means(
                    "the guest crashed or was destroyed during the save",
                    "read /var/log/xen/xl-{guest}.log and `xl dmesg`")),
    CALLBACK_FAILED(xc("save callback suspend() failed: {code:d}: Internal error")
            .consequence()
            .means(Causes.NO_ANSWER)
            .means(
                    "the guest crashed, or its QEMU died, during the save",
                    "read `xl dmesg` and /var/log/xen/qemu-dm-{guest}.log")),
    STILL_RUNNING(xc("Domain has not been suspended{rest}")
            .consequence()
            .means(Causes.NO_ANSWER)
            .means(Causes.SUSPEND_HANGS)),
    NO_QEMU_LOG_DIRTY(xc("Couldn't {verb:enable|disable} qemu log-dirty mode{rest}")
            .consequence()
            .means(QemuCauses.HANGS)),
    LOG_DIRTY_FAILED(
            libxl("logdirty switch{colon:|:} failed{rest}").consequence().means(QemuCauses.HANGS)),
    HEADER_NOT_WRITTEN(
            xc("Unable to write {what:Image Header|Domain Header|record} to stream ({number:d} = {problem}): Internal error")
                    .means(Causes.FULL)
                    .when(value("problem", "No space"))
                    .means(SaveCauses.RECEIVER_FAILED)
                    .when(value("problem", "Broken pipe", "reset"))),
    COPY_NOT_WRITTEN(libxl("error writing to {target} during copy of {what}: {errno}")
            .means(Causes.FULL)
            .needs(errno(Errno.ENOSPC))
            .means(SaveCauses.RECEIVER_FAILED)),
    COPY_NOT_READ(libxl("error reading {source} during copy of {what}: {errno}")
            .means(
                    "the connection to the sender broke, or the image's disk failed",
                    "read the sender's first error, or dom0's kernel log")),
    COPY_BROKEN(libxl("unexpected poll event 0x{event:x} on fd {fd:d} ({expected}) {verb:reading|writing} {what}")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)
            .when(value("verb", "writing"))
            .means(SaveCauses.CUT_SHORT)
            .when(value("verb", "reading"))),
    HELPER_SIGNALLED(libxl("domain {id:d} save/restore helper stdout pipe signaled POLLERR|POLLPRI ({events:w})")
            .consequence()),
    HELPER_SILENT(
            libxl("domain {id:d} save/restore helper exited without {what:providing results|signaling completion}")
                    .consequence()),
    GUEST_TOO_BIG(xc("Cannot {verb:save|restore} this big a guest{rest}")
            .means(
                    "the guest's highest address is beyond what the stream can hold, which is 1 TiB with 32-bit tools",
                    "shut the guest down, and create it on the other host")),
    P2M_CHANGED(xc("p2m generation count changed. Migration aborted.{rest}")
            .means(
                    "the PV guest rearranged its memory map during the migration, as ballooning or memory hot-plug does",
                    "try again when its memory is steady")),
    SUPERPAGE(xc("Cannot migrate superpage ({entry}): Internal error")
            .means(
                    "the PV guest uses superpages, which cannot be saved",
                    "boot it without them, or make it a PVH guest")),
    BAD_PAGE_TABLE(xc("Bad mfn for L{level:d}[{index:d}]{rest}")
            .means(
                    "a page table of the PV guest maps a page that is not its own, such as a device's or another domain's",
                    "detach passed-through devices, and stop programs in it that map grants")),
    BAD_P2M(xc("Bad mfn {frame:w} at index {index:d} (of {count:d}) in p2m frame list{rest}")
            .means(
                    "the PV guest's kernel has not kept its memory map in a state that can be saved",
                    "let it finish booting or ballooning, and update its kernel")),
    NO_SUSPEND_RECORD(xc("Bad mfn for suspend record: Internal error").consequence()),
    GUEST_NOT_MAPPED(xc("Failed to map guest pages ({number:d} = {problem}): Internal error")
            .consequence()),
    NO_DIRTY_BITMAP(xc("Failed to retrieve logdirty bitmap ({number:d} = {problem}): Internal error")
            .consequence()),
    NO_CONTEXT(xc("Couldn't get HVM context {what:size from|from} Xen ({number:d} = {problem}): Internal error")
            .consequence()),
    BAD_MARKER(xc("Invalid marker: Got 0x{marker:x}: Internal error").means(Causes.OLD_FORMAT)),
    BAD_IMAGE_ID(xc("Invalid ID: Expected 0x{expected:x}, Got 0x{found:x}: Internal error")
            .means(SaveCauses.IMAGE_DAMAGED)),
    NEWER_VERSION(xc("Invalid Version: Expected {expected}, Got {version:d}: Internal error")
            .means(Causes.NEWER_STREAM)),
    NEWER_LIBXL_VERSION(
            libxl("Unexpected Version: expected {expected:d}, got {version:d}").means(Causes.NEWER_STREAM)),
    UNKNOWN_RECORD(xc("Mandatory record {type:w} ({name}) not handled: Internal error")
            .means(Causes.NEWER_STREAM)
            .means(SaveCauses.IMAGE_DAMAGED)),
    UNKNOWN_LIBXL_RECORD(
            libxl("Unrecognised record 0x{type:x}").means(Causes.NEWER_STREAM).means(SaveCauses.IMAGE_DAMAGED)),
    RECORD_TOO_LONG(xc("Record (0x{type:x}, {name}) length {length:w} exceeds max ({most:w}): Internal error")
            .means(SaveCauses.IMAGE_DAMAGED)),
    CPU_POLICY_REFUSED(
            xc("Failed to set CPUID policy: leaf {leaf:x}, subleaf {subleaf:x}, msr {register:x} ({number:d} = {problem}): Internal error")
                    .means(Causes.CPU_LACKS_FEATURE)
                    .means(Causes.OTHER_VENDOR)
                    .means(
                            "this Xen offers fewer CPUID leaves than the one that the guest was started on, though the CPU may be the same, which is a regression between releases",
                            "update Xen on this host")),
    VCPU_STATE_REFUSED(
            xc("Failed to set vcpu{vcpu:d}'s {what:xsave info|extended info|msrs} ({number:d} = {problem}): Internal error")
                    .means(Causes.CPU_LACKS_FEATURE)
                    .means(Causes.OTHER_VENDOR)),
    PAGE_TABLES_REFUSED(xc("Failed to pin batch of pagetables ({number:d} = {problem}): Internal error")
            .means(
                    "Xen here does not accept the PV guest's page tables, as when the hosts differ in release or in options for PV guests",
                    "read `xl dmesg` on this host")
            .means(SaveCauses.IMAGE_DAMAGED)),
    WIDTH_REFUSED(xc("Failed to update d{id:d} address size to {bits:d}{rest}")
            .means(
                    "the saved guest is a 32-bit PV one, which this Xen does not run",
                    "restore it on a Xen that is built with CONFIG_PV32, or create it anew with pvshim=1")),
    PAGE_NOT_POPULATED(
            xc("Populate physmap failed for pfn {frame:d}: Internal error").means(Causes.NO_MEMORY)),
    PAGE_BEYOND_MAXIMUM(xc("pfn {frame:w} (index {index:d}) outside domain maximum: Internal error")
            .means(SaveCauses.IMAGE_DAMAGED)),
    NO_EMULATOR_FILE(libxl("unable to open /var/lib/xen/qemu-{kind:save|resume}.{id:d}: {errno}")
            .means(Causes.FULL)
            .when(errno(Errno.ENOSPC))
            .means(
                    "libxl cannot keep QEMU's state in /var/lib/xen",
                    "see that the directory exists and can be written, and read /var/log/xen/qemu-dm-{guest}.log")),
    NOT_RESUMED_IN_XENSTORE(libxl("xs_resume_domain failed{rest}").consequence()),
    NO_CONFIG_TO_SEND(
            xl("No config file stored for running domain and none supplied - cannot {verb:migrate|start remus}.")
                    .means(
                            "xl has no config of the guest, as another toolstack created it or its file in /var/lib/xen is gone",
                            "for a migration name the config with -C; or create the guest again with xl")),
    COMMAND_RUN(xl("(command run was: {command})").consequence()),
    CHILD_NOT_EXITING(xl("migration child [{pid:d}] not exiting, no longer waiting (exit status will be unreported)")
            .consequence()),
    TRYING_TO_RESUME(xl("migration sender: Trying to resume at our end.").consequence()),
    RESUMED_OK(xl("migration sender: Resumed OK.").noise()),
    SENDER_COMPLETE(xl("migration sender: Transfer complete.").noise()),
    TARGET_CLEANED_UP(xl("migration target: Cleanup OK, granting sender permission to resume.")
            .noise()),
    COPY_NOT_DESTROYED(xl("migration target: Failed to destroy our copy (code {code:d}).")
            .consequence()
            .means(
                    "the target still has its copy of the guest",
                    "see with `xl list` on both hosts, and leave exactly one")),
    PARAMETER_REFUSED(xc("set HVM param {index:d} = 0x{value:x} ({number:d} = {problem}): Internal error")
            .means(
                    "libxl has already set the guest's Viridian features, and the saved guest has others, as when it comes from an earlier release with other defaults; this was a bug before Xen 4.15's release",
                    "update Xen, or restore with a viridian= that lists what the guest had")
            .when(value("problem", "File exists"))
            .means(
                    "this Xen does not accept a setting of the saved HVM guest",
                    "restore it on the release that saved it")),
    SSH_NOT_CONNECTED(xl("ssh: connect to host {name:w} port {port:d}: {problem}")
            .means(
                    "the target {name} cannot be reached by ssh: it is down, runs no sshd, or a firewall is in the way",
                    "see that `ssh {name} xl info` works as root")),
    SSH_UNKNOWN_KEY(xl("Host key verification failed")
            .means(
                    "root on this host does not know the target's ssh key, or it has changed",
                    "log in there once as root, and correct known_hosts")),
    NO_XL_ON_TARGET(xl("xl: command not found")
            .means(
                    "xl is not on the path: Xen's tools are not installed, or it is in an sbin that this user or a login by ssh does not search",
                    "run it as root, and in a migration see that `ssh HOST xl info` works")),
    NO_P2M_SIZE(xc("Unable to obtain the guest p2m size{rest}")
            .means(
                    "the guest has mapped a page at a very high address, as some builds of OVMF do, and Xen's tools cannot save that",
                    "update OVMF and Xen, or use SeaBIOS"));

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    StreamLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
