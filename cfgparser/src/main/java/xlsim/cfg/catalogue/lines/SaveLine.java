package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.errno;
import static xlsim.cfg.catalogue.Clue.value;
import static xlsim.cfg.catalogue.Definition.libxl;
import static xlsim.cfg.catalogue.Definition.xc;
import static xlsim.cfg.catalogue.Definition.xl;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.Level;
import xlsim.hypervisor.value.Errno;

/** What is said when a guest cannot be saved, restored or migrated. */
public enum SaveLine implements Entry {
    NO_FILE_TO_WRITE(xl("Failed to open temp file {path} for writing")
            .means(
                    "the file {path} cannot be made: its directory is missing or read-only",
                    "make the directory, or name another")),
    CANNOT_OPEN_RESTORE_FILE(xl("Can't open restore file: {errno}")
            .means(
                    "the save image does not exist, or cannot be read",
                    "correct its path; with two arguments, the config comes first")),
    WRONG_MAGIC(xl("File has wrong magic number - corrupt or for a different tool?")
            .means(
                    "the file is not one that `xl save` wrote: it is of xm or libvirt, packed or damaged, or the config and the image were swapped",
                    "name the right file, with the config first")),
    FILE_HAS_WRONG_BYTE_ORDER(
            xl("File has wrong byte order").means("the save image is damaged", "take it from a backup")),
    UNKNOWN_FLAGS(xl("Savefile has mandatory flag(s) 0x{flags:x} which are not supported; need newer xl")
            .means("the image comes from a later release of Xen", "restore it on that release")),
    SAVEFILE_TRUNCATED(xl("Savefile truncated.").means(SaveCauses.CUT_SHORT)),
    TRUNCATED(libxl("file/stream truncated reading {what} from {source}")
            .means(SaveCauses.SSH)
            .when(value("what", "banner"))
            .means(SaveCauses.RECEIVER_FAILED)
            .when(value("source", "receiver"))
            .means(SaveCauses.CUT_SHORT)
            .when(value("what", "header", "optdata", "GO"))),
    NO_READY_MESSAGE(libxl("file/stream truncated reading ready message from {source}")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)),
    RECEIVER_GONE(xc("Failed to write page data to stream (32 = Broken pipe): Internal error")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)),
    HELPER_GONE(libxl("file/stream truncated reading ipc msg header from domain {id:d} save/restore helper stdout pipe")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)),
    HELPER_ENDED(libxl("domain {id:d} save/restore helper [{pid:d}] {how}")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)
            .when(value("how", "Broken pipe"))),
    NOT_READ(libxl("failed to read {what} from {source}: {errno}")
            .means("the save image or stream cannot be read", "see that {source} is a file, and that its disk works")),
    NOT_WRITTEN(libxl("failed to write {what}to {target}: {errno}")
            .means(Causes.FULL)
            .needs(errno(Errno.ENOSPC))
            .means(SaveCauses.RECEIVER_FAILED)),
    UNEXPECTED_DATA(xl("{source} contained unexpected data instead of {what}")
            .means(
                    "the target printed something before xl's own greeting, as a shell's start-up file may",
                    "silence that for logins that are not interactive")),
    INVALID_IDENT_EXPECTED_GOT(libxl("Invalid ident: expected 0x{expected:x}, got 0x{found:x}")
            .means(
                    "the stream is in the legacy format of Xen 4.5 or older, and was not converted",
                    "use a release between the two, or shut the guest down and create it here")
            .means("the save image is damaged after its config", "take it from a backup")),
    OTHER_TYPE(xc("Unable to restore x86 {saved:w} domain into an {wanted} domain: Internal error")
            .means(SaveCauses.OTHER_CONFIG)),
    CONTEXT_REFUSED(xc("Unable to restore HVM context ({number:d} = {problem}): Internal error")
            .means(SaveCauses.LATER_XEN)
            .means(Causes.CPU_LACKS_FEATURE)
            .means(Causes.OTHER_VENDOR)
            .means(SaveCauses.OTHER_CONFIG)),
    TOO_MANY_VCPUS(xc("X86_PV_VCPU_BASIC record vcpu_id ({vcpu:d}) exceeds domain max ({last:d}): Internal error")
            .means(SaveCauses.OTHER_CONFIG)),
    STREAM_ENDED(xc("Failed to read {what} ({number:d} = {problem}): Internal error")
            .means(SaveCauses.CUT_SHORT)
            .means(
                    "in a migration, the sender gave up or the connection broke, and this is only the receiver's view of it",
                    "read the sender's first error")),
    PAGES_NOT_WRITTEN(xc("Failed to write page data to stream ({number:d} = {problem}): Internal error")
            .means(Causes.FULL)
            .when(value("problem", "No space"))
            .means(SaveCauses.RECEIVER_FAILED)
            .when(value("problem", "Broken pipe", "reset"))),
    DAMAGED(xc("Restore failed: Internal error").consequence().means(SaveCauses.IMAGE_DAMAGED)),
    STREAM_FAILED(xc("{verb:Save|Restore} failed ({number:d} = {problem}): Internal error")
            .consequence()
            .means(SaveCauses.IMAGE_DAMAGED)
            .when(value("verb", "Restore"))),
    RESTORING_DOMAIN(libxl("restoring domain: {errno}").consequence().means(SaveCauses.IMAGE_DAMAGED)),
    SAVING_FAILED(libxl("saving domain: {what}: {errno}")
            .consequence()
            .means(Causes.NO_ANSWER)
            .when(value("what", "did not respond"))
            .means(
                    "the guest suspended, and then its memory or QEMU's state could not be saved, as the disk is full, the receiver has gone or QEMU has died",
                    "read the first \"xc: error\" line")
            .when(value("what", "domain responded"))),
    NO_LOG_DIRTY(xc("Failed to enable logdirty: {codes:w} ({number:d} = {problem}): Internal error")
            .means(SaveCauses.NO_SHADOW)
            .when(value("codes", "95,"))
            .means(SaveCauses.HAS_DEVICE)),
    UNBOOTED_PV(xc("Bad mfn 0 for p2m frame list list: Internal error")
            .means("a PV guest must have booted before it can be saved", "unpause it, and wait")),
    WITH_VNUMA(libxl("Cannot save a guest with vNUMA configured")
            .means("a guest with vnuma= can be neither saved nor migrated", "shut it down, and create it again")),
    NO_ACKNOWLEDGEMENT(libxl("guest didn't acknowledge suspend, cancelling request")
            .means(Causes.NO_ANSWER)
            .means(
                    "the guest's kernel or PV drivers do not support suspending, as with many unikernels and a Linux without CONFIG_XEN_SAVE_RESTORE",
                    "use a kernel that does, or shut the guest down instead")),
    NOT_SUSPENDED(xc("Dom {id:d} not suspended: (shutdown {shutdown:d}, reason {reason:d}): Internal error")
            .consequence()
            .means(
                    "the guest crashed while it was being saved, so it could be neither suspended nor resumed",
                    "read `xl dmesg` and the guest's console")
            .when(value("reason", "3"))
            .means(
                    "the guest is not suspended, so there is nothing to resume",
                    "after a failed save this is harmless, and the guest runs on")),
    XC_DOMAIN_RESUME_FAILED(libxl("xc_domain_resume failed: {errno}").consequence()),
    SAVE_FAILED(xl("Failed to save domain, resuming domain")
            .consequence()
            .means(Causes.NO_ANSWER)
            .means(Causes.FULL)),
    NO_SUCH_HOST(xl("ssh: Could not resolve hostname {name}: Name or service not known")
            .means("the name {name} leads to no host", "correct it, or give an address")),
    NO_SHELL(xl("failed to exec sh: {errno}")
            .means("the command that is to carry the migration cannot be started", "see that dom0 has /bin/sh")),
    MIGRATION_TRANSPORT_PROCESS_EXITED_WITH_ERROR(
            libxl(Level.INFO, "migration transport process [{pid:d}] exited with error status {status:d}")
                    .consequence()
                    .means(SaveCauses.SSH)
                    .when(value("status", "255", "127"))
                    .means(SaveCauses.RECEIVER_FAILED)),
    SENDER_FAILED(xl("migration sender: libxl_domain_suspend failed (rc={code:d})")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)
            .means(Causes.NO_ANSWER)),
    TARGET_CREATION_FAILED(xl("migration target: Domain creation failed (code {code:d}).")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)),
    TARGET_GAVE_UP(xl("migration target: Failure, destroying our copy.")
            .consequence()
            .means(
                    "the target could not give the guest its name, as one of that name runs there",
                    "rename or destroy that one")),
    TARGET_NOT_STARTED(xl("migration sender: Target reports startup failure (status code {code:d}).")
            .consequence()
            .means(SaveCauses.RECEIVER_FAILED)),
    PROBLEMS_AT_TARGET(
            xl("Migration failed due to problems at target.").consequence().means(SaveCauses.RECEIVER_FAILED)),
    RESUMING_AT_SENDER(xl("Migration failed, resuming at sender.").consequence().means(SaveCauses.RECEIVER_FAILED)),
    NOT_SUSPENDED_AT_SENDER(
            xl("Migration failed, failed to suspend at sender.").consequence().means(Causes.NO_ANSWER)),
    HANDSHAKE_FAILED(xl("** Migration failed during final handshake **")
            .means(
                    "the link broke as the target was to start the guest, so it may run on either host or both",
                    "see with `xl list` on both, and leave exactly one")),
    REMUS_UNSAFE(libxl(
                    "Unsafe mode must be enabled to replicate to /dev/null,disable network buffering and disk replication")
            .means("those options of remus need -F", "add it, if only for a test")),
    REMUS_NO_BUFFERING(libxl("Remus: No support for network buffering")
            .means("this Xen was built without Remus' network buffering", "build it with libnl3, or add -F -n")),
    BACKUP_FAILED(
            xl("{what:COLO|Remus}: Backup failed? resuming domain at primary.").consequence());

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    SaveLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
