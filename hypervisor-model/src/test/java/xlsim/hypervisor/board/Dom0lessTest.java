package xlsim.hypervisor.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.NodeDraft;
import xlsim.hypervisor.devicetree.Property;

class Dom0lessTest {
    private static final long MIB = 1 << 20;
    private static final long RAM = 1024 * MIB;

    private final NodeDraft root = new NodeDraft().setCells(2, 2);
    private final NodeDraft chosen = root.child("chosen");
    private final NodeDraft first = guest("a", RAM);
    private final NodeDraft second = guest("b", RAM + 8 * MIB);
    private final Map<String, DeviceTree> partialTrees = new HashMap<>();
    private BoardFacts facts = BoardFacts.UNKNOWN;

    private NodeDraft guest(String name, long kernel) {
        root.child("memory").set("device_type", Property.ofStrings("memory")).set("reg", Property.ofWide(RAM, RAM));
        NodeDraft guest = chosen.child(name)
                .set("compatible", Property.ofStrings("xen,domain"))
                .set("cpus", Property.ofCells(1))
                .set("memory", Property.ofWide(64 * 1024));
        guest.child("kernel")
                .set("compatible", Property.ofStrings("multiboot,kernel", "multiboot,module"))
                .set("reg", Property.ofWide(kernel, MIB));
        return guest;
    }

    private List<String> problems() {
        return Dom0less.problemsOf(new DeviceTree(root), facts, partialTrees).stream()
                .map(problem -> problem.cause() + " " + problem.path())
                .toList();
    }

    @Test
    void aSoundTreePassesAlsoWhereTwoGuestsShareAKernel() {
        assertThat(problems()).isEmpty();
        second.child("kernel").set("reg", Property.ofWide(RAM, MIB));
        assertThat(problems()).isEmpty();
    }

    @ParameterizedTest(name = "{0} = <{1}>")
    @CsvSource(textBlock = """
    cpus,              '',                     NO_CPUS
    cpus,              129,                    BAD_CPUS
    memory,            65536,                  NO_MEMORY
    memory,            0 256,                  NO_ROOM_FOR_KERNEL
    memory,            0 0xf8000,              OUT_OF_MEMORY
    direct-map,        '',                     DIRECT_MAP_WITHOUT_STATIC_MEMORY
    'xen,enhanced',    '',                     XENSTORE_WITHOUT_DOM0
    'xen,static-mem',  0 0x50000000 0 0x1000,  STATIC_SIZE_DIFFERS
    'xen,static-mem',  0 0x1000 0 0x4000000,   STATIC_MEMORY_NOT_RAM
    nr_spis,           5000,                   BAD_NUMBER
    max_grant_version, 2,                      BAD_NUMBER
    sve,               100,                    BAD_SVE
    llc-colors,        0x31000000,             COLORS_WITHOUT_COLORING
    domain-cpupool,    7,                      NO_SUCH_POOL
    """)
    void aWrongPropertyIsFoundAtItsGuest(String property, String cells, BootProblem.Cause cause) {
        second.set(
                property,
                Property.ofCells(Stream.of(cells.split(" "))
                        .filter(cell -> !cell.isEmpty())
                        .mapToLong(Long::decode)
                        .toArray()));

        assertThat(problems()).containsExactly(cause + " /chosen/b");
    }

    @Test
    void aModuleMustLieAloneInRam() {
        first.child("kernel").set("reg", Property.ofWide(RAM, 9 * MIB));
        assertThat(problems()).containsExactly("MODULES_OVERLAP /chosen/b/kernel");
        first.child("kernel").set("reg", Property.ofWide(0, MIB));
        assertThat(problems()).containsExactly("MODULE_NOT_IN_RAM /chosen/a/kernel");
        first.child("kernel").properties().remove("reg");
        assertThat(problems()).containsExactly("MODULE_WITHOUT_REG /chosen/a/kernel");
        first.children().clear();
        assertThat(problems()).containsExactly("NO_KERNEL /chosen/a");
    }

    @Test
    void dom0TakesItsMemoryFirst() {
        chosen.child("module")
                .set("compatible", Property.ofStrings("multiboot,module"))
                .set("reg", Property.ofWide(RAM + 16 * MIB, MIB));
        first.set("xen,enhanced", Property.EMPTY);
        assertThat(problems()).isEmpty();
        chosen.set("xen,xen-bootargs", Property.ofStrings("dom0_mem=900M"));
        assertThat(problems()).containsExactly("OUT_OF_MEMORY /chosen/b");
    }

    @Test
    void staticMemoryNeedsAXenThatIsBuiltForIt() {
        first.set("xen,static-mem", Property.ofWide(RAM + 256 * MIB, 64 * MIB));
        assertThat(problems()).isEmpty();
        facts = new BoardFacts(3, false, 0, BoardFacts.Tee.NONE, false, List.of(), Set.of("ARM_64"));
        assertThat(problems()).containsExactly("NOT_BUILT_IN /chosen/a");
    }

    @Test
    void aCpuIsInOnePoolAndAChannelHasTwoEnds() {
        root.child("cpus")
                .child("cpu@0")
                .set("device_type", Property.ofStrings("cpu"))
                .set("phandle", Property.ofCells(1));
        List.of("p", "q").forEach(name -> chosen.child(name)
                .set("compatible", Property.ofStrings("xen,cpupool"))
                .set("cpupool-cpus", Property.ofCells(1)));
        first.child("channel")
                .set("compatible", Property.ofStrings("xen,evtchn-v1"))
                .set("xen,evtchn", Property.ofCells(10, 1));

        assertThat(problems()).containsExactly("CPU_IN_TWO_POOLS /chosen/q", "CHANNEL_WITHOUT_PEER /chosen/a/channel");
    }

    @Test
    void aDeviceWithoutAnIommuMustBeForcedAndOnWholePages() {
        root.child("rtc").set("reg", Property.ofWide(0x9000, 0x1000));
        var partial = new NodeDraft().setCells(2, 2);
        NodeDraft rtc = partial.child("passthrough")
                .child("rtc")
                .set("xen,path", Property.ofStrings("/rtc"))
                .set("xen,reg", Property.ofWide(0x9000, 0x100, 0x9000));
        partialTrees.put("/chosen/a", new DeviceTree(partial));
        assertThat(problems())
                .containsExactly("PASSTHROUGH_UNALIGNED /chosen/a", "PASSTHROUGH_WITHOUT_IOMMU /chosen/a");

        rtc.set("xen,reg", Property.ofWide(0x9000, 0x1000, 0x9000))
                .set("xen,force-assign-without-iommu", Property.EMPTY);
        partialTrees.put("/chosen/a", new DeviceTree(partial));
        assertThat(problems()).isEmpty();
    }
}
