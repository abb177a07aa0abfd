package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static xlsim.libxl.api.HostFixture.pvh;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.IoMemRange;
import xlsim.libxl.api.config.IoPortRange;
import xlsim.libxl.api.config.device.DtDevice;
import xlsim.libxl.api.config.device.Virtio;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.api.result.Introduction;

class BoardApiTest {
    private final HostFixture host = HostFixture.withInfo(20, Map.of("machine", "aarch64"));
    private final BoardApi board = host.toolstack().board();
    private final NodeDraft root = new NodeDraft().setCells(1, 1).set("interrupt-parent", Property.ofCells(1));

    @BeforeEach
    void importTree() {
        device("gic", 0x8000, 0)
                .set("compatible", Property.ofStrings("arm,gic-400"))
                .set("phandle", Property.ofCells(1))
                .set("interrupt-controller", Property.EMPTY)
                .set("#interrupt-cells", Property.ofCells(3));
        device("smmu", 0x8100, 1)
                .set("compatible", Property.ofStrings("arm,mmu-500"))
                .set("phandle", Property.ofCells(2));
        device("rtc", 0x9000, 2).set("iommus", Property.ofCells(2));
        device("uart", 0x9100, 40).set(BoardDevice.MARK, Property.EMPTY);
        device("nic", 0x9200, 50).set(BoardDevice.MARK, Property.EMPTY).set("iommus", Property.ofCells(2));
        board.set(board.get().withTree(new DeviceTree(root)));
    }

    private NodeDraft device(String name, long frame, long spi) {
        return root.child(name)
                .set("reg", Property.ofCells(frame << 12, 0x1000))
                .set("interrupts", Property.ofCells(0, spi, 4));
    }

    private static DomainConfig withFrames(DomainConfig config, long first, long count) {
        return config.plus(
                BuildInfo.IOMEM, new IoMemRange().with(IoMemRange.START, first).with(IoMemRange.NUMBER, count));
    }

    private static DomainConfig withNode(DomainConfig config, String path) {
        return config.plus(DomainConfig.DTDEVS, new DtDevice().with(DtDevice.PATH, path));
    }

    private static DomainConfig withNic(String name) {
        return withNode(withFrames(pvh(name), 0x9200, 1), "/nic").plus(BuildInfo.IRQS, 82L);
    }

    private static Virtio virtio(String type) {
        return new Virtio().with(Virtio.TYPE, type).with(Virtio.TRANSPORT, Virtio.Transport.MMIO);
    }

    private List<Warning.BoardRisk> risksOf(DomainConfig config) {
        host.forgetNotices();
        host.create(config);
        return host.notices(Warning.OfBoard.class).stream()
                .map(Warning.OfBoard::risk)
                .toList();
    }

    @Test
    void aDeviceIsOneGuestsAtATime() {
        assertThat(risksOf(withNic("a"))).isEmpty();

        assertThat(board.guestsOf(board.devices().orElseThrow().withIrq(82).get(0)))
                .containsExactly("a");
        assertThat(host.refusalOf(withNic("b")))
                .isEqualTo(new BoardFailure.IrqRefused(2, 0, 82, BoardFailure.Obstacle.GUEST, "a", ""));
        assertThat(host.refusalOf(withNode(pvh("b"), "/nic")))
                .isEqualTo(new BoardFailure.NodeRefused(3, 0, "/nic", BoardFailure.Obstacle.GUEST, "a"));
        assertThat(risksOf(withFrames(pvh("b"), 0x9200, 1))).contains(Warning.BoardRisk.FRAMES_OF_GUEST);
    }

    @ParameterizedTest
    @CsvSource({"40, NO_NODE, '', /uart", "33, XEN, /smmu, ''", "34, DOM0, /rtc, ''"})
    void anInterruptMustBeThatOfAMarkedNode(long irq, BoardFailure.Obstacle obstacle, String holder, String meant) {
        assertThat(host.refusalOf(pvh("g").plus(BuildInfo.IRQS, irq)))
                .isEqualTo(new BoardFailure.IrqRefused(1, 0, irq, obstacle, holder, meant));
    }

    @ParameterizedTest
    @CsvSource({"/uart, NO_IOMMU, ''", "/rtc, DOM0, ''", "/soc/nic, NO_NODE, /nic"})
    void aNodeMustBeAMarkedMaster(String path, BoardFailure.Obstacle obstacle, String other) {
        assertThat(host.refusalOf(withNode(pvh("g"), path)))
                .isEqualTo(new BoardFailure.NodeRefused(1, 0, path, obstacle, other));
    }

    @ParameterizedTest
    @CsvSource({"0x8000, 1, /gic", "0x9100, 16, /uart", "0x9100000, 1, /uart"})
    void framesMustBeADevicesThatXenDoesNotKeep(long first, long count, String node) {
        assertThat(host.refusalOf(withFrames(pvh("g"), first, count)))
                .isInstanceOfSatisfying(BoardFailure.FramesRefused.class, refused -> assertThat(refused.node())
                        .isEqualTo(node));
    }

    @Test
    void whatStartsAndDoesNotWorkIsWarnedOf() {
        assertThat(risksOf(withFrames(pvh("a"), 0x9000, 1))).containsExactly(Warning.BoardRisk.NOT_MARKED);
        assertThat(risksOf(withFrames(pvh("b"), 0x9200, 1)))
                .containsExactly(Warning.BoardRisk.MASTER_WITHOUT_DTDEV, Warning.BoardRisk.IRQ_MISSING);
        assertThat(risksOf(pvh("c").plus(BuildInfo.IRQS, 72L))).containsExactly(Warning.BoardRisk.IRQ_WITHOUT_FRAMES);

        host.create(pvh("d").plus(
                        BuildInfo.IOMEM,
                        new IoMemRange()
                                .with(IoMemRange.START, 0x9100L)
                                .with(IoMemRange.NUMBER, 1L)
                                .with(IoMemRange.GFN, 0x40000L)));
        assertThat(host.warnings()).contains(new Warning.OverGuestsOwn(0, 0x40000, ArmLayout.Part.RAM));
    }

    @Test
    void libxlRefusesWhatNoArmGuestHas() {
        assertThat(host.refusalOf(pvh("g").with(ArmInfo.SVE_VL, ArmInfo.Sve.values()[2])))
                .isEqualTo(new BoardFailure.SveUnavailable(128, 0));
        assertThat(host.refusalOf(
                        pvh("g").with(ArmInfo.VUART, ArmInfo.Vuart.SBSA_UART).plus(BuildInfo.IRQS, 32L)))
                .isEqualTo(new BoardFailure.IrqOfVirtualDevice(0, 32));
        assertThat(host.refusalOf(
                        pvh("g").with(DomainConfig.VIRTIOS, Collections.nCopies(12, virtio("virtio,device")))))
                .isEqualTo(new BoardFailure.TooManyVirtioDevices(12));
        assertThat(host.refusalOf(pvh("g").plus(DomainConfig.VIRTIOS, virtio("i2c"))))
                .isEqualTo(new BoardFailure.VirtioType(0, "i2c"));
        assertThat(host.refusalOf(pvh("g").plus(
                                BuildInfo.IOPORTS,
                                new IoPortRange().with(IoPortRange.FIRST, 8L).with(IoPortRange.NUMBER, 2L))))
                .isInstanceOf(BoardFailure.NoIoPorts.class);
    }

    @Test
    void theBuilderNeedsAnImageAndAllOfTheMaximum() {
        host.addFile("/text", Dom0File.of(Dom0File.Kind.REGULAR).withContent(FileContent.Plain.TEXT));

        assertThat(host.refusalOf(pvh("g").with(BuildInfo.KERNEL, "/text")))
                .isEqualTo(new BoardFailure.NotAnImage("/text"));
        assertThat(host.refusalOf(pvh("g").with(BuildInfo.DEVICE_TREE, "/text")))
                .isEqualTo(
                        new BoardFailure.BadPartialTree("/text", BoardFailure.BadPartialTree.Defect.NOT_COMPILED, ""));
        assertThat(host.refusalOf(pvh("g").with(BuildInfo.KERNEL, "/zImage").with(BuildInfo.ACPI, true)))
                .isEqualTo(new BoardFailure.AcpiOn32Bit("/zImage"));
        assertThat(host.refusalOf(pvh("g").with(BuildInfo.MAX_MEMKB, 1L << 20)))
                .isEqualTo(new BoardFailure.MaximumAboveTarget(128 << 10, 1 << 20));
        assertThat(host.refusalOf(pvh("g").with(BuildInfo.MAX_MEMKB, 2048L).with(BuildInfo.TARGET_MEMKB, 2048L)))
                .isEqualTo(new BoardFailure.NoRoomForImages(3));
    }

    @Test
    void memoryChangesOnlyForAGuestThatSetsAcpi() {
        int silent = host.create(pvh("a"));

        assertThat(HostFixture.causeOf(() -> host.toolstack().memory().setTarget(silent, 100 << 10)))
                .isEqualTo(new BoardFailure.AcpiUnset(silent));
    }

    @Test
    void aGuestOfTheTreeIsUnknownToLibxlUntilItIsIntroduced() {
        root.child("chosen")
                .child("domU")
                .set("compatible", Property.ofStrings("xen,domain"))
                .set("cpus", Property.ofCells(1))
                .set("memory", Property.ofWide(64 << 10))
                .set("xen,enhanced", Property.EMPTY);
        var tree = new DeviceTree(root);
        board.set(board.get().withTree(tree));
        board.startGuests(tree);

        assertThat(HostFixture.causeOf(() -> host.toolstack().memory().setTarget(1, 32 << 10)))
                .isEqualTo(new BoardFailure.NoToolstackState(1, false));
        assertThat(board.introduce(1)).isEqualTo(Introduction.INTRODUCED);
        assertThat(host.guestNames()).containsExactly("dom0less-1");
    }
}
