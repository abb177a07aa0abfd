package xlsim.libxl.ops.device;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.api.failure.ScriptError;
import xlsim.libxl.api.failure.ScriptFailure;
import xlsim.libxl.ops.state.Dom0;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.TimeLimit;

/** What the script {@code block} refuses. */
@Counterpart("hotplug/Linux/block")
final class BlockScript {
    private static final int LOOP_MAJOR = 7;
    private static final int DEVICE_MAPPER_MAJOR = 254;

    private BlockScript() {}

    /** Runs a disk's script. */
    static void add(Libxl libxl, Domain domain, Disk disk, HotplugScript script) {
        ScriptFailure.Run run = script.start("add");
        String path = disk.get(Disk.PATH);
        requireParams(script, run, path);
        if (!script.is("block") || disk.get(Disk.FORMAT) == Disk.Format.EMPTY) {
            return;
        }
        Dom0 dom0 = libxl.dom0();
        Dom0File file = dom0.stat(path);
        Errno errno = file.openError();
        if (errno != null) {
            throw HotplugScript.fail(new ScriptFailure.NoTarget(run, dom0.missing(path, errno)));
        }
        takeLock(libxl, script, run);
        if (file.kind() == Dom0File.Kind.REGULAR && disk.isWritable() && !file.writable()) {
            throw HotplugScript.fail(new ScriptFailure.ReadOnlyFile(run, path));
        }
        if (file.kind() == Dom0File.Kind.BLOCK_DEVICE) {
            requireUnmounted(dom0, run, disk, file);
        }
        // The script means to protect image files too, but its search for their loop devices never matches.
        // Before Xen 4.17 it takes any two guests for the same one, and so protects nothing.
        Domain holder = dom0.isBlockDevice(path) && libxl.release().has(Change.BLOCK_SHARING_CHECK)
                ? otherUser(libxl, domain, disk, true)
                : null;
        if (holder != null) {
            throw HotplugScript.fail(new ScriptFailure.DeviceInUse(
                    run, path, disk.isWritable(), libxl.names().display(holder.id())));
        }
        if (!dom0.isBlockDevice(path)) {
            script.call(run, ScriptError.NO_FREE_LOOP.with(), "losetup");
            if (lacksLoopDevices(dom0)) {
                throw HotplugScript.fail(new ScriptFailure.NoLoopDevice(run, path));
            }
            // After any other refusal, losetup opens the file for reading.
            MissingFile unwritable = disk.isWritable() ? dom0.unwritable(path) : null;
            if (unwritable != null && unwritable.errno() == Errno.EPERM) {
                throw HotplugScript.fail(new ScriptFailure.Incomplete(
                        run, unwritable, ScriptError.LOSETUP_FAILED.with("/dev/loop0", path)));
            }
        }
    }

    @Counterpart("hotplug/Linux/locking.sh")
    private static void takeLock(Libxl libxl, HotplugScript script, ScriptFailure.Run run) {
        script.callBlindly(run, "flock", "readlink", "stat");
        if (libxl.dom0().lacks("/dev/stdin")) {
            libxl.waitOut(TimeLimit.HOTPLUG);
            throw HotplugScript.fail(new ScriptFailure.NoStandardInput(run));
        }
    }

    /** The script sees only a mount of the device itself, and none of a partition. */
    private static void requireUnmounted(Dom0 dom0, ScriptFailure.Run run, Disk disk, Dom0File file) {
        for (Activity.Mount mount : dom0.activity().mounts()) {
            if ((disk.isWritable() || !mount.readOnly())
                    && dom0.graph().deviceOf(mount).equals(file.device())) {
                String path = disk.get(Disk.PATH);
                throw HotplugScript.fail(new ScriptFailure.MountedInDom0(
                        run, path, dom0.realPath(path), disk.isWritable(), mount.point()));
            }
        }
    }

    private static boolean lacksLoopDevices(Dom0 dom0) {
        return dom0.installation().modules().get(Installation.KernelModule.LOOP) == Installation.ModuleState.MISSING
                || (dom0.lacks("/dev/loop-control") && dom0.lacks("/dev/loop0"));
    }

    /**
     * Another guest that has a disk's device or file, while one of the two writes to it; or null. A guest that is migrating to this very host is not another.
     *
     * @param onlyByScript whether to pass over the disks that QEMU serves, which the script does not see
     */
    static @Nullable Domain otherUser(Libxl libxl, Domain domain, Disk disk, boolean onlyByScript) {
        Dom0 dom0 = libxl.dom0();
        for (Domain other : dom0.rivalsForDisk(disk.get(Disk.PATH))) {
            for (Disk theirs : other.id() == domain.id() || DomainState.isSameVm(libxl, domain, other)
                    ? List.<Disk>of()
                    : DiskKind.INSTANCE.saved(libxl, other)) {
                Xenbus.Entry entry = DiskKind.INSTANCE.entry(libxl, other, theirs);
                if ((disk.isWritable() || theirs.isWritable())
                        && dom0.isSame(disk.get(Disk.PATH), theirs.get(Disk.PATH))
                        && entry != null
                        && entry.isInDom0()
                        && entry.isPlugged()
                        && (!onlyByScript || entry.backendValue("script") != null)) {
                    return other;
                }
            }
        }
        return null;
    }

    /**
     * Tells the backend its device. An image gets a loop device, whose number is made up, as is that of an unknown
     * device.
     */
    static void announce(Libxl libxl, Domain domain, Disk disk, Xenbus.Entry entry) {
        String path = disk.get(Disk.PATH);
        // Linux has no loop device of such a number unless it is asked for one, so a script cannot reach a user's.
        int minor = (1 << 19) + ((domain.id() << 4) | (disk.devid() >> 4 & 0xf));
        Dom0File file = libxl.dom0().find(path);
        if (!libxl.dom0().isBlockDevice(path)) {
            path = "/dev/loop" + minor;
            entry.setBackendValue("node", path);
        }
        String number = file != null && !file.device().isEmpty()
                ? file.device()
                : (path.startsWith("/dev/loop") ? LOOP_MAJOR : DEVICE_MAPPER_MAJOR) + ":" + minor;
        entry.setBackendValue("physical-device", Xenbus.hexNumber(number));
        entry.setBackendValue("physical-device-path", libxl.dom0().realPath(path));
    }

    static void remove(Xenbus.Entry entry, HotplugScript script) {
        requireParams(script, script.start("remove"), requireNonNullElse(entry.backendValue("params"), ""));
    }

    private static void requireParams(HotplugScript script, ScriptFailure.Run run, String params) {
        if (script.is("block") && params.isEmpty()) {
            throw HotplugScript.fail(new ScriptFailure.EmptyDrive(run));
        }
    }
}
