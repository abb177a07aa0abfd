package xlsim.libxl.ops.hostbuild;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardDevices;
import xlsim.hypervisor.board.Chosen;
import xlsim.hypervisor.board.Dom0less;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.value.RtdsParams;
import xlsim.hypervisor.value.Vcpu;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.result.Introduction;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.ops.device.Xenbus;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;

/** The guests that Xen has started from the board's tree, of which xenstore and libxl know nothing. */
public final class Dom0lessGuests {

    private static final String NAME = "dom0less-";

    private Dom0lessGuests() {}

    /** Whether a guest is one of them, also if it has been introduced since. */
    public static boolean is(Libxl libxl, Domain domain) {
        return DomainState.lacksToolstackState(libxl, domain)
                || (libxl.xen().platform().architecture().isArm()
                        && libxl.names().display(domain.id()).equals(NAME + domain.id()));
    }

    /** Those that the next boot starts: the guests of a sound tree, or without one those that run. */
    public static List<HostCapture.Guest> atBoot(Libxl libxl) {
        Board board = libxl.xen().board();
        Topology topology = libxl.xen().topology();
        return board.devices(libxl.xen().platform())
                .map(BoardDevices::tree)
                .filter(tree -> !Chosen.guests(tree).isEmpty()
                        && Dom0less.problemsOf(tree, board.facts(), Map.of()).isEmpty())
                .map(tree -> of(tree, topology))
                .orElseGet(() -> libxl.xen().domains().stream()
                        .filter(domain -> is(libxl, domain))
                        .map(domain -> guest(
                                domain.id(),
                                Pages.toMib(domain.memory().pages()),
                                domain.vcpus().size(),
                                topology))
                        .toList());
    }

    /** The guests that a tree starts, as a capture would list them. */
    public static List<HostCapture.Guest> of(DeviceTree tree, Topology topology) {
        List<TreeNode> nodes = Chosen.guests(tree);
        return IntStream.range(0, nodes.size())
                .mapToObj(index -> guest(
                        index + 1,
                        Chosen.kibOf(nodes.get(index)).orElse(0) / 1024,
                        (int) nodes.get(index).cell("cpus").orElse(1),
                        topology))
                .toList();
    }

    private static HostCapture.Guest guest(int domid, long mib, int vcpus, Topology topology) {
        return new HostCapture.Guest(
                domid,
                DomainInfo.NO_NAME,
                mib,
                null,
                topology.allNodes(),
                null,
                1,
                IntStream.range(0, vcpus)
                        .mapToObj(vcpu -> new Vcpu(
                                vcpu == 0, topology.allCpuSlots(), topology.allCpuSlots(), RtdsParams.DEFAULT, 0))
                        .toList(),
                0,
                false,
                null);
    }

    /** Takes from a guest all that the toolstack has given it. */
    static void disown(Libxl libxl, Domain domain) {
        libxl.names().set(domain.id(), null);
        Xenbus.removeAll(libxl.xenstore(), domain.id(), "console");
        List.of(XenStore.domainPath(domain.id()), "/libxl/" + domain.id(), "/vm/" + domain.uuid())
                .forEach(libxl.xenstore()::remove);
        libxl.host().removeUserData(domain);
    }

    /** Gives a guest a name and a config if its node asks for xenstore. The program has a defect that stops it at a second vCPU. */
    @Counterpart("init_domain")
    public static Introduction introduce(Libxl libxl, Domain domain) {
        if (!DomainState.lacksToolstackState(libxl, domain) || !wantsXenstore(libxl, domain)) {
            return Introduction.WITHOUT_XENSTORE;
        }
        if (domain.vcpus().size() > 1) {
            return Introduction.FAILED;
        }
        String home = XenStore.domainPath(domain.id());
        long kib = Pages.toKib(Pages.ofMib(Pages.toMib(domain.memory().pages())));
        libxl.names().set(domain.id(), NAME + domain.id());
        libxl.xenstore().write(home + "/domid", domain.id());
        libxl.xenstore().write(home + "/memory/static-max", kib);
        libxl.xenstore().write(home + "/memory/target", kib);
        libxl.xenstore().write("/libxl/" + domain.id() + "/type", "pvh");
        libxl.host().saveConfig(domain, new DomainConfig().with(CreateInfo.TYPE, DomainType.PVH));
        return Introduction.INTRODUCED;
    }

    /** A tree that has been sorted no longer has the guests in their order, so a guest's node is found by its size. */
    private static boolean wantsXenstore(Libxl libxl, Domain domain) {
        List<TreeNode> nodes = libxl.xen()
                .board()
                .devices(libxl.xen().platform())
                .map(devices -> Chosen.guests(devices.tree()))
                .orElse(List.of());
        return Stream.concat(nodes.stream().skip(domain.id() - 1L).limit(1), nodes.stream())
                .filter(node -> Chosen.kibOf(node).orElse(0) / 1024
                                == Pages.toMib(domain.memory().pages())
                        && node.cell("cpus").orElse(0) == domain.vcpus().size())
                .findFirst()
                .map(Chosen::wantsXenstore)
                .orElse(true);
    }
}
