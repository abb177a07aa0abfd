package xlsim.libxl.api;

import java.util.List;
import java.util.Optional;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.board.Dom0less;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.result.Introduction;
import xlsim.libxl.ops.arch.BoardHolders;
import xlsim.libxl.ops.hostbuild.Dom0lessGuests;
import xlsim.libxl.ops.hostbuild.GuestImport;
import xlsim.libxl.ops.state.Libxl;

/** An Arm host's board. */
@OnlyInXlsim
public final class BoardApi {

    private final Libxl libxl;

    BoardApi(Libxl libxl) {
        this.libxl = libxl;
    }

    public Board get() {
        return libxl.xen().board();
    }

    public void set(Board board) {
        libxl.xen().setBoard(board);
    }

    /** Who has each node; nothing if the tree is not known. */
    public Optional<BoardDevices> devices() {
        return get().devices(libxl.xen().platform());
    }

    /** The names of the guests that have any part of a device. */
    public List<String> guestsOf(BoardDevice device) {
        return new BoardHolders(libxl, 0)
                .of(device).stream()
                        .map(guest -> libxl.names().display(guest.id()))
                        .toList();
    }

    /** Starts the guests of a tree without {@link Dom0less#problemsOf problems}, as Xen would have, and returns what had to be assumed. */
    public List<Assumption> startGuests(DeviceTree tree) {
        return GuestImport.merge(libxl, Dom0lessGuests.of(tree, libxl.xen().topology()), libxl.createOptions());
    }

    public boolean isStartedByXen(int domid) {
        return Dom0lessGuests.is(libxl, libxl.domain(domid));
    }

    public Introduction introduce(int domid) {
        return Dom0lessGuests.introduce(libxl, libxl.domain(domid));
    }
}
