package xlsim.hypervisor.board;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.Region;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.hardware.BootOptions;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.FrameRange;

/** An Arm host's board. Its tree is read only when it is asked for, as most commands never do. */
public final class Board {
    /** That of an x86 host, and of an Arm one of which nothing is known. */
    public static final Board UNKNOWN = new Board(BoardFacts.UNKNOWN, new byte[0]);

    private final BoardFacts facts;
    private final byte[] blob;
    private final Map<BootOptions, BoardDevices> byOptions = new ConcurrentHashMap<>();

    /** A board with its tree in the form of {@link Fdt}, or with no bytes for none. */
    public Board(BoardFacts facts, byte[] blob) {
        this.facts = facts;
        this.blob = blob.clone();
    }

    public Board withTree(DeviceTree tree) {
        return new Board(facts, Fdt.write(tree));
    }

    public BoardFacts facts() {
        return facts;
    }

    public byte[] blob() {
        return blob.clone();
    }

    public boolean hasTree() {
        return blob.length > 0;
    }

    public Optional<BoardDevices> devices(Platform platform) {
        return hasTree() ? Optional.of(read(platform.bootOptions())) : Optional.empty();
    }

    /** The devices of a board that has a tree. It throws a {@link TreeException} if Xen could not make them out. */
    public BoardDevices read(BootOptions options) {
        return byOptions.computeIfAbsent(options, any -> new BoardDevices(Fdt.read(blob), options));
    }

    /** 2 or 3, or 0 if it is not known. */
    public int gicVersion(Platform platform) {
        return facts.gicVersion() != 0
                ? facts.gicVersion()
                : gic(platform).map(Gic::version).orElse(0);
    }

    /** Whether a guest can have a GIC of a version, as it is taken to if that is not known. */
    public boolean offersGic(Platform platform, int version) {
        if (version == 2) {
            return facts.gicVersion() != 0
                    ? facts.offersV2()
                    : gic(platform).map(Gic::offersV2).orElse(true);
        }
        return gicVersion(platform) != 2;
    }

    /** The frames that are known to be RAM. */
    public List<FrameRange> ram(Platform platform) {
        return facts.ram().isEmpty()
                ? devices(platform).stream()
                        .flatMap(devices -> Chosen.ram(devices.tree()).stream())
                        .map(Region::frames)
                        .toList()
                : facts.ram();
    }

    private Optional<Gic> gic(Platform platform) {
        return devices(platform).flatMap(BoardDevices::gic);
    }
}
