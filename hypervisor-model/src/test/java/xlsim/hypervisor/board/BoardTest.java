package xlsim.hypervisor.board;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;
import xlsim.hypervisor.hardware.BootOptions;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.FrameRange;

class BoardTest {
    private static final BootOptions NO_OPTIONS = new BootOptions("");

    private final NodeDraft root = new NodeDraft().setCells(1, 1).set("interrupt-parent", Property.ofCells(1));
    private final NodeDraft gic = device("gic", 0x1000)
            .set("compatible", Property.ofStrings("arm,gic-v3"))
            .set("phandle", Property.ofCells(1))
            .set("interrupt-controller", Property.EMPTY)
            .set("#interrupt-cells", Property.ofCells(3));

    private NodeDraft device(String name, long address, long... interrupts) {
        return root.child(name)
                .set("reg", Property.ofCells(address, 0x1000))
                .set("interrupts", Property.ofCells(interrupts));
    }

    private BoardDevices devices() {
        return Board.UNKNOWN.withTree(new DeviceTree(root)).read(NO_OPTIONS);
    }

    @Test
    void xenKeepsItsGicItsConsoleAndWhatHasAPrivateInterrupt() {
        root.child("chosen").set("stdout-path", Property.ofStrings("/uart:115200"));
        device("uart", 0x2000, 0, 1, 4);
        device("timer", 0x3000, 1, 13, 4);
        device("rtc", 0x4000, 0, 2, 4).set("status", Property.ofStrings("disabled"));
        device("gpio", 0x5000, 0, 3, 4).set(BoardDevice.MARK, Property.EMPTY);

        assertThat(devices().all())
                .map(device -> device.path() + " " + device.holder() + device.irqs())
                .containsExactly("/gic XEN[]", "/uart XEN[33]", "/timer XEN[29]", "/rtc DOM0[34]", "/gpio NOBODY[35]");
        assertThat(devices().withIrq(35)).map(BoardDevice::path).containsExactly("/gpio");
        assertThat(devices().withFramesIn(FrameRange.of(5, 1)))
                .map(BoardDevice::path)
                .containsExactly("/gpio");
        assertThat(devices().passableFrames(Release.DEFAULT).ranges().get(0).start())
                .isEqualTo(4);
    }

    @Test
    void onlyAnIommuThatXenDrivesCounts() {
        device("smmu", 0x2000)
                .set("compatible", Property.ofStrings("arm,mmu-500"))
                .set("phandle", Property.ofCells(2));
        device("other", 0x3000)
                .set("compatible", Property.ofStrings("rockchip,iommu"))
                .set("phandle", Property.ofCells(3));
        device("a", 0x4000).set("iommus", Property.ofCells(2));
        device("b", 0x5000).set("iommus", Property.ofCells(3));

        assertThat(devices().all())
                .filteredOn(BoardDevice::hasIommu)
                .map(BoardDevice::path)
                .containsExactly("/a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/axi/rtc@4000", "/rtc", "/clock@4000"})
    void aWrongPathIsTracedToItsNode(String path) {
        device("rtc@4000", 0x4000);

        assertThat(devices().meantBy(path)).contains("/rtc@4000");
    }

    @Test
    void aGicV3StandsInForAV2OnlyWithItsInterfaces() {
        assertThat(devices().gic().map(Gic::offersV2)).contains(false);
        gic.set("reg", Property.ofCells(0x1000, 1, 0x2000, 1, 0x3000, 1, 0x4000, 1, 0x5000, 1));
        assertThat(devices().gic().map(Gic::offersV2)).contains(true);
    }
}
