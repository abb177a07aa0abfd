package xlsim.cli.sandbox.tools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Subprocess;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Placeholders;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.PretendedFiles;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;

/**
 * {@code mount}, {@code umount} and {@code losetup}. In a view a mount is a real one, of a tmpfs that bears its source's name and
 * has the files that earlier mounts of that left.
 */
final class MountTools {
    static final int FAILED = 32;

    private static final String SEE_DMESG = "       dmesg(1) may have more information after failed mount system call.";

    private MountTools() {}

    static void mount(ToolCall call) {
        ToolOptions options = options(
                call,
                "-t,--types= -o,--options= -r,--read-only -w,--rw -B,--bind -R,--rbind -M,--move -a,--all -v,--verbose -n,--no-mtab -l,--show-labels -c,--no-canonicalize -i,--internal-only -s -m,--mkdir -L,--label= -U,--uuid= --make-private --make-rprivate --make-slave --make-rslave");
        List<String> flags = options.all("-o").stream()
                .flatMap(list -> Tokens.split(list, ",").stream())
                .toList();
        List<String> operands = options.operands();
        if (operands.isEmpty() && !options.has("-a")) {
            list(call);
            return;
        }
        call.mark(CallEnd.Mark.CHANGE);
        if (options.has("--make-private", "--make-rprivate", "--make-slave", "--make-rslave") && operands.size() == 1) {
            return;
        }
        if (operands.size() != 2 || options.has("-M", "-L", "-U") || flags.contains("remount")) {
            throw call.notModelled("anything but a source and a mount point", 1);
        }
        String point = realPath(call, operands.get(1));
        if (options.has("-m")) {
            call.onFiles(() -> Files.createDirectories(Path.of(point)));
        }
        if (!Files.isDirectory(Path.of(point))) {
            throw call.fail(FAILED, "mount: " + operands.get(1) + ": mount point does not exist.", SEE_DMESG);
        }
        boolean isReadOnly = options.has("-r") || flags.contains("ro");
        String given = operands.get(0);
        if (options.has("-B", "-R") || flags.contains("bind") || flags.contains("rbind")) {
            really(call, "mount", "--bind", "--make-private", call.path(given), point);
            call.host().update(host -> host.storage().mount("none", LogicalVolume.UNKNOWN, point, isReadOnly));
        } else {
            boolean isFile = !given.contains(":/")
                    && !given.startsWith("//")
                    && !options.value("-t").orElse("").matches("proc|sysfs|devpts|devtmpfs|tmpfs|xenfs|cgroup2?");
            mount(
                    call,
                    isFile ? call.path(given) : given,
                    isFile,
                    point,
                    isReadOnly,
                    flags.stream().anyMatch(flag -> flag.startsWith("offset=")));
        }
    }

    static void unmount(ToolCall call) {
        ToolOptions options = options(
                call,
                "-l,--lazy -f,--force -R,--recursive -d,--detach-loop -n,--no-mtab -v,--verbose -q,--quiet -r,--read-only -t,--types= -c,--no-canonicalize");
        call.mark(CallEnd.Mark.CHANGE);
        if (options.operands().isEmpty()) {
            throw call.fail(1, "umount: bad usage");
        }
        for (String operand : options.operands()) {
            try {
                Activity.Mount mount = call.host().read(host -> host.storage()
                        .mountOf(
                                operand.startsWith("/dev/") || operand.contains(":/")
                                        ? operand
                                        : realPath(call, operand)));
                Consumer<Toolstack> unmount = host -> host.storage().unmount(mount, options.has("-l", "-R"));
                unmount.accept(call.host().copy().toolstack());
                if (isReallyMounted(call, mount.point())) {
                    keepFiles(call, mount);
                    really(call, "umount", options.has("-l", "-R") ? "-l" : "-n", mount.point());
                }
                call.host().update(unmount);
            } catch (ProvisionException e) {
                boolean isBusy = e.failure().cause() == ProvisionFailure.Cause.MOUNT_IS_BUSY;
                call.mark(isBusy ? CallEnd.Mark.CHANGE : CallEnd.Mark.NEEDLESS);
                throw call.fail(FAILED, "umount: " + operand + (isBusy ? ": target is busy." : ": not mounted."));
            }
        }
    }

    static void losetup(ToolCall call) {
        ToolOptions options = options(
                call,
                "-f,--find --show -d,--detach -D,--detach-all -a,--all -l,--list -j,--associated= -r,--read-only -P,--partscan -o,--offset= --sizelimit= -n,--noheadings -v,--verbose -c,--set-capacity");
        List<String> operands = options.operands();
        SortedMap<String, String> loops =
                call.host().read(host -> host.storage().loops());
        if (options.has("-P", "-o", "-l")) {
            throw call.notModelled(options.has("-l") ? "--list" : "a part of an image", 1);
        }
        if (options.has("-d", "-D")) {
            (options.has("-D") ? List.copyOf(loops.keySet()) : operands).forEach(device -> detach(call, device));
        } else if (options.has("-f") && operands.isEmpty()) {
            call.out().line(call.host().read(host -> host.storage().firstFreeLoop()));
        } else if (operands.size() == (options.has("-f") ? 1 : 2)) {
            attach(
                    call,
                    options.has("-f") ? call.host().read(host -> host.storage().firstFreeLoop()) : operands.get(0),
                    operands.get(operands.size() - 1),
                    options);
        } else if (operands.size() == 1 && !loops.containsKey(operands.get(0))) {
            throw call.fail(1, "losetup: " + operands.get(0) + ": No such file or directory");
        } else {
            loops.entrySet().stream()
                    .filter(loop -> (operands.isEmpty() || operands.contains(loop.getKey()))
                            && options.value("-j")
                                    .map(call::path)
                                    .orElse(loop.getValue())
                                    .equals(loop.getValue()))
                    .forEach(loop -> call.out().line(loop.getKey() + ": []: (" + loop.getValue() + ")"));
        }
    }

    private static void attach(ToolCall call, String device, String file, ToolOptions options) {
        call.mark(CallEnd.Mark.CHANGE);
        if (!device.matches("/dev/loop\\d{1,6}")
                || FileSystemTools.contentsOf(call, call.path(file)).isEmpty()) {
            throw call.fail(1, "losetup: " + device + ": failed to set up loop device: No such file or directory");
        }
        try {
            call.host().update(host -> host.storage().attachLoop(device, call.path(file), options.has("-r")));
        } catch (ProvisionException e) {
            throw call.fail(1, "losetup: " + file + ": failed to set up loop device: Device or resource busy");
        }
        if (options.has("--show")) {
            call.out().line(device);
        }
    }

    private static void detach(ToolCall call, String device) {
        call.mark(CallEnd.Mark.CHANGE);
        try {
            call.host().update(host -> host.storage().detachLoop(device));
        } catch (ProvisionException e) {
            call.mark(CallEnd.Mark.NEEDLESS);
            throw call.fail(1, "losetup: " + device + ": detach failed: No such device or address");
        }
    }

    /**
     * Mounts anything but a directory.
     *
     * @param isPart whether it is of a part of an image, of which nothing is known
     */
    private static void mount(
            ToolCall call, String source, boolean isFile, String point, boolean isReadOnly, boolean isPart) {
        String contents = isFile
                ? FileSystemTools.contentsOf(call, source)
                        .map(type -> isPart ? LogicalVolume.UNKNOWN : type)
                        .orElseThrow(() -> call.fail(
                                FAILED,
                                "mount: " + point + ": fsconfig() failed: " + source + ": Can't lookup blockdev.",
                                SEE_DMESG))
                : LogicalVolume.UNKNOWN;
        String listed;
        try {
            listed = call.host().change(host -> host.storage().mount(source, contents, point, isReadOnly));
        } catch (ProvisionException e) {
            throw call.fail(FAILED, "mount: " + point + ": " + worded(call, e.failure()), SEE_DMESG);
        }
        if (call.isConfined()) {
            really(call, "mount", "-t", "tmpfs", "-o", "mode=755", "--", listed, point);
            Path kept = keptFiles(call, listed);
            call.onFiles(() -> {
                if (Files.isDirectory(kept)) {
                    Trees.mirror(kept, Path.of(point));
                } else if (isFile) {
                    fill(Path.of(point), contents);
                }
                return kept;
            });
            if (isReadOnly) {
                really(call, "mount", "-t", "tmpfs", "-o", "remount,ro", "--", listed, point);
            }
        }
    }

    /** One whose files are not known gets one, so that a copy of it is not empty. */
    private static void fill(Path point, String contents) throws IOException {
        Files.createDirectory(point.resolve("lost+found"));
        if (contents.equals(LogicalVolume.UNKNOWN)) {
            Placeholders.write(
                    Files.createDirectory(point.resolve("etc")).resolve("fstab"),
                    Dom0File.of(Dom0File.Kind.REGULAR),
                    "# xlsim does not know the files of this file system.\n");
        }
    }

    private static String worded(ToolCall call, ProvisionFailure failure) {
        if (failure.cause() == ProvisionFailure.Cause.MOUNTED) {
            call.mark(CallEnd.Mark.NEEDLESS);
            return failure.subject() + " already mounted on " + failure.detail() + ".";
        }
        return failure.detail().isEmpty()
                ? "wrong fs type, bad option, bad superblock on " + failure.subject()
                        + ", missing codepage or helper program, or other error."
                : "unknown filesystem type '" + failure.detail() + "'.";
    }

    /** What a kernel makes up, and a bound directory, have no files of their own. */
    private static void keepFiles(ToolCall call, Activity.Mount mount) {
        if (mount.source().contains("/") && !mount.readOnly()) {
            Path kept = keptFiles(call, mount.source());
            call.onFiles(() -> {
                Trees.mirror(Path.of(mount.point()), kept);
                return kept;
            });
        }
    }

    private static Path keptFiles(ToolCall call, String source) {
        var files = new PretendedFiles(call);
        return call.host()
                .change(host -> host.storage()
                        .volumeAt(source)
                        .map(name -> files.of(host.storage().volume(name))))
                .orElseGet(() -> files.of(FileSystemTools.imageOf(call, source)));
    }

    private static void list(ToolCall call) {
        List<Activity.Mount> mounts = call.host().read(host -> host.storage().mounts());
        if (mounts.stream().noneMatch(mount -> mount.point().equals("/"))) {
            call.out().line("/dev/root on / type ext4 (rw,relatime)");
        }
        call.out().line("xenfs on /proc/xen type xenfs (rw,relatime)");
        mounts.forEach(mount -> call.out()
                .line(mount.source() + " on " + mount.point() + " type "
                        + (mount.source().contains(":/") ? "nfs" : "ext4")
                        + (mount.readOnly() ? " (ro,relatime)" : " (rw,relatime)")));
    }

    /** A mount of an earlier run, or of a capture, is only in the model. The view's own are overlays. */
    private static boolean isReallyMounted(ToolCall call, String point) {
        String escaped = point.replace("\\", "\\134")
                .replace(" ", "\\040")
                .replace("\t", "\\011")
                .replace("\n", "\\012");
        return call.isConfined()
                && call.onFiles(() -> Trees.read(Path.of("/proc/self/mounts")))
                        .lines()
                        .map(line -> line.split(" ", -1))
                        .anyMatch(fields -> fields[1].equals(escaped)
                                && (!fields[2].equals("overlay") || point.lastIndexOf('/') > 0));
    }

    private static void really(ToolCall call, String program, String... arguments) {
        if (call.isConfined()) {
            List<String> words = Stream.concat(
                            Stream.of(call.session()
                                    .orElseThrow()
                                    .directory()
                                    .resolve("real/" + program)
                                    .toString()),
                            Stream.of(arguments))
                    .toList();
            Subprocess done =
                    call.onFiles(() -> Subprocess.run(call.invocation().withDirectory(Path.of("/")), words, "", 4096));
            if (done.status() != 0) {
                throw call.fail(FAILED, done.err().strip());
            }
        }
    }

    private static String realPath(ToolCall call, String given) {
        try {
            return call.invocation().resolve(given).toRealPath().toString();
        } catch (IOException missing) {
            return call.path(given);
        }
    }

    private static ToolOptions options(ToolCall call, String table) {
        ToolOptions options = call.options(table);
        if (!options.areValid()) {
            throw call.notModelled("that option", 1);
        }
        return options;
    }
}
