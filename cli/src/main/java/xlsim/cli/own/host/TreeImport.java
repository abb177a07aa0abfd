package xlsim.cli.own.host;

import java.util.Map;
import java.util.function.Consumer;
import xlsim.cfg.capture.CaptureException;
import xlsim.cli.command.Call;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.Chosen;
import xlsim.hypervisor.board.Dom0less;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.hardware.Distribution;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.hostspec.Preset;

/** Gives the present Arm host its board's tree. */
final class TreeImport {
    private TreeImport() {}

    /** Returns what was merged. Where there is no host yet, it makes the built-in Arm one. */
    static String merge(Call call, DeviceTree tree, Consumer<Assumption> assumptions) {
        if (!call.host().directory().exists()) {
            HostCommands.replace(call, ScratchHost.bootArm(call.host(), Preset.ARM.size(), Release.DEFAULT), null);
        }
        if (!call.host().read(host -> host.host().platform().architecture().isArm())) {
            throw new CaptureException(
                    "a device tree is for an Arm host, and this is none; make one with `xl host-init arm`, or import the tree with the board's `xl info`");
        }
        return call.host().change(host -> {
            host.board().set(host.board().get().withTree(tree));
            int guests = startsGuests(call, host, tree) ? Chosen.guests(tree).size() : 0;
            if (guests > 0) {
                host.board().startGuests(tree).forEach(assumptions);
            }
            long devices = host.board().devices().orElseThrow().all().stream()
                    .filter(BoardDevice::hasResources)
                    .count();
            return "a device tree with " + Text.count(devices, "device")
                    + (guests == 0 ? "" : " and " + Text.count(guests, "guest"));
        });
    }

    /** A host that was imported has listed its guests itself. */
    private static boolean startsGuests(Call call, Toolstack host, DeviceTree tree) {
        if (Chosen.guests(tree).isEmpty()
                || host.host().platform().distribution() != Distribution.BUILT_IN
                || host.domains().list().size() > 1) {
            return false;
        }
        boolean isSound =
                Dom0less.problemsOf(tree, host.board().get().facts(), Map.of()).isEmpty();
        if (!isSound) {
            call.out().hint("Xen would panic over this tree, so its guests are not started; `xl check` says why");
        }
        return isSound;
    }
}
