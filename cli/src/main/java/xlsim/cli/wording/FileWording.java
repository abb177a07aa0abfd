package xlsim.cli.wording;

import java.util.List;
import xlsim.cfg.finding.Spelling;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.util.schema.Choice;

/** The words for what a file in dom0 is, and for why it cannot be used. Each advice is a fact, a semicolon and what to do. */
final class FileWording {
    private FileWording() {}

    static String advice(MissingFile file) {
        String path = file.path();
        String other = file.other();
        return switch (file.reason()) {
            case NONE -> byErrno(file);
            case DANGLING_LINK ->
                path + " in dom0 is a link to " + other + ", which is missing; point it at a file that exists";
            case INACTIVE_VOLUME ->
                "the logical volume " + path + " is not active; run `lvchange -ay " + Text.shellWords(List.of(path))
                        + "` in dom0";
            case CONTROLLER_TAKEN ->
                path + " has left dom0 with its controller " + other
                        + ", which pciback holds; give that back, or move the disk";
            case RELATIVE ->
                "the path " + path + " does not begin with a slash, and xl's working directory has no such file; "
                        + (other.isEmpty() ? "give the whole path" : "did you mean " + other + "?");
            case NO_INTERPRETER -> path + " needs the interpreter " + other + ", which dom0 lacks; install it";
            case CRLF -> other + " has Windows line ends (CRLF), so dom0 cannot run it; convert it with dos2unix";
            case NO_LIBRARY ->
                path + " needs " + (other.contains(".so") ? "the library " : "the Python module ") + other
                        + ", which it cannot find; reinstall the package that has it";
            case NO_INCLUDE -> path + " reads in " + other + ", which dom0 lacks; reinstall Xen's scripts";
            case NO_PROGRAM -> path + " calls the program " + other + ", which dom0 lacks; install " + packageOf(other);
            case READ_ONLY_MOUNT ->
                path + " is on " + other
                        + ", which dom0 has mounted read-only; remount it, after a look at the kernel's log for disk errors";
            case EMPTY ->
                path
                        + " in dom0 is an empty file; reinstall the package that has it, and see that its file system is not full";
            case IMMUTABLE ->
                path
                        + " cannot be written even by root, as it is immutable or its server refuses; run `chattr -i` on it, or export it with no_root_squash";
            case NO_EXEC_MOUNT -> path + " is on " + other + ", which dom0 has mounted noexec; remount it with exec";
            case FULL -> path + " is on " + other + ", which is full; make room there";
            case READ_ONLY_DEVICE ->
                "the block device " + path + " is read-only; make it writable, or give the disk access=ro";
            case BACKING_FILE ->
                "dom0 has no " + path + ", which is the backing file of " + other
                        + "; put it back, or name another with `qemu-img rebase -u`";
            case NOT_INSTALLED ->
                "dom0 has no " + path + ", where Xen looks for it; install or reinstall the package that has it";
        };
    }

    static String missing(String path, List<String> neighbours) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        String nearest = Spelling.nearest(
                name,
                neighbours.stream()
                        .map(each -> each.substring(each.lastIndexOf('/') + 1))
                        .toList());
        return "dom0 has no " + path + "; "
                + (nearest == null ? "put it there, or correct the path" : "did you mean " + nearest + "?");
    }

    /** What follows "the file is". */
    static String describe(FileContent content) {
        if (content instanceof FileContent.Qcow image) {
            return (image.state() == FileContent.Qcow.State.UNWRITTEN ? "an empty " : "a ")
                    + Choice.label(image.format()) + " image";
        }
        if (content instanceof FileContent.Plain plain) {
            return describePlain(plain);
        }
        return content instanceof FileContent.Kernel ? "a kernel" : "a script";
    }

    private static String describePlain(FileContent.Plain plain) {
        return switch (plain) {
            case UNKNOWN, DATA -> "data of an unknown kind";
            case NOTHING -> "empty";
            case ZEROS -> "empty, with only zeros at its start";
            case TEXT -> "a text";
            case WEB_PAGE -> "a web page (HTML), as a failed download leaves";
            case ARCHIVE -> "an archive, like a ramdisk";
            case PROGRAM -> "an ordinary program";
            case EFI_PROGRAM -> "a program for EFI";
            case ARM_KERNEL, ARM32_KERNEL -> "a kernel for Arm";
            case SAVE_IMAGE -> "a saved guest";
            case FILE_SYSTEM -> "a file system";
            case PARTITIONS -> "a disk with partitions";
            case BTRFS -> "a btrfs file system";
            case LVM -> "a physical volume of LVM";
            case SWAP -> "swap space";
            case ENCRYPTED -> "encrypted";
            case VHD, FIXED_VHD -> "a vhd image";
            case VHDX, VMDK, VDI, QED -> "a " + Choice.label(plain) + " image";
        };
    }

    private static String byErrno(MissingFile file) {
        return switch (file.errno()) {
            case EACCES -> file.path() + " in dom0 is not executable; run chmod +x on it";
            case EISDIR -> file.path() + " in dom0 is a directory";
            default -> missing(file.path(), file.neighbours());
        };
    }

    private static String packageOf(String program) {
        return switch (program) {
            case "ip" -> "iproute2";
            case "ifconfig" -> "net-tools";
            case "flock", "losetup" -> "util-linux";
            case "ovs-vsctl" -> "Open vSwitch";
            default -> "the package that has it";
        };
    }
}
