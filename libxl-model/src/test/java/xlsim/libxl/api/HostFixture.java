package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.PciFunction;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.value.Bdf;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.config.device.Device;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.QemuRefusal;
import xlsim.libxl.api.failure.Trace;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Fault;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.hostspec.DeviceCapture;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.hostspec.HostDescription;
import xlsim.libxl.api.hostspec.MachineSize;
import xlsim.libxl.api.placement.Policy;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.api.view.XenstoreNode;

/** A scratch host of two nodes with the built-in devices, and short ways to set it up and to look at it. */
public final class HostFixture {
    /** On the root bus, without a reset, and with a reserved region at 2 GiB. */
    static final Bdf XHCI = Bdf.of(0, 0, 0x14, 0);

    /** The first of two functions that share a reserved region above 2 GiB. */
    static final Bdf GIGABIT = Bdf.of(0, 0x18, 0, 0);

    /** The first of two functions that each have FLR. */
    static final Bdf TEN_GIGABIT = Bdf.of(0, 0x3b, 0, 0);

    /** A physical function with four virtual ones. */
    static final Bdf SRIOV_CARD = Bdf.of(0, 0x5e, 0, 0);

    /** Alone on its bus, on node 1, with FLR. */
    static final Bdf NVME = Bdf.of(0, 0xaf, 0, 0);

    /** The first of two functions that only a reset of their bus resets. It has a 64-bit BAR of 256 MiB. */
    static final Bdf GPU = Bdf.of(0, 0xd8, 0, 0);

    static final String SKYLAKE = "bfebfbff:77fef3ff:2c100800:00000121:0000000f:d19ffffb:00000008:00000100";
    static final String BROADWELL = "bfebfbff:77fef3ff:2c100800:00000121:00000001:001cbfbb:00000000:00000100";
    static final String BROADWELL_WITHOUT_ADX =
            "bfebfbff:77fef3ff:2c100800:00000121:00000001:0014bfbb:00000000:00000100";
    static final String HASWELL = "bfebfbff:77fef3ff:2c100800:00000021:00000001:000037ab:00000000:00000100";
    static final String EPYC = "178bf3ff:76d8320b:2e500800:244037ff:0000000f:209c01a9:00000000:00000500";

    private static final MachineSize SIZE = new MachineSize(2, 8, 16 * Pages.PER_GIB);
    private static final long GUEST_MIB = 128;

    private final TestCaller caller;
    private final ScratchHost scratch;
    private final Toolstack toolstack;

    private HostFixture(TestCaller caller, ScratchHost scratch) {
        this.caller = caller;
        this.scratch = scratch;
        toolstack = scratch.toolstack();
    }

    static HostFixture builtIn() {
        return builtIn(Release.DEFAULT.minor());
    }

    /** A built-in host of Xen 4.{@code minor}. */
    static HostFixture builtIn(int minor) {
        var caller = new TestCaller();
        return new HostFixture(caller, ScratchHost.boot(caller, SIZE, new Release(4, minor)));
    }

    /** A host with Debian's packages of Xen 4.{@code minor}. */
    static HostFixture debian(int minor) {
        return withInfo(minor, Map.of("release", "6.12.0-amd64", "cc_compile_domain", "lists.alioth.debian.org"));
    }

    /** A host whose {@code xl info} has some other lines. */
    static HostFixture withInfo(int minor, Map<String, String> lines) {
        return adopt(minor, HostSettings.DEFAULT, platform -> {
            var fields = new LinkedHashMap<>(platform.info().fields());
            fields.putAll(lines);
            return Platform.of(
                    platform.release(),
                    fields,
                    platform.scheduler(),
                    platform.totalPages(),
                    platform.memoryMap(),
                    platform.bootSeconds());
        });
    }

    static HostFixture withCpu(int minor, String hwCaps) {
        return withInfo(minor, Map.of("hw_caps", hwCaps));
    }

    static HostFixture withPvhDom0(int minor) {
        var caller = new TestCaller();
        HostCapture plain = BuiltInCapture.of(SIZE, new Release(4, minor), platform -> platform);
        HostDescription machine = plain.machine();
        HostDescription.Dom0 pv = machine.dom0();
        var dom0 = new HostDescription.Dom0(DomainType.PVH, pv.kib(), pv.maxKib(), pv.vcpus());
        var capture = new HostCapture(
                new HostDescription(
                        machine.topology(), machine.platform(), machine.freePages(), dom0, machine.console()),
                plain.functions(),
                plain.devices(),
                plain.pools(),
                plain.guests());
        return new HostFixture(caller, ScratchHost.adopt(caller, capture, HostSettings.DEFAULT, assumption -> {}));
    }

    static HostFixture lacking(HostCapability... missing) {
        return withPlatform(platform -> {
            var left = EnumSet.copyOf(platform.capabilities());
            List.of(missing).forEach(left::remove);
            return platform.withCapabilities(left);
        });
    }

    static HostFixture withPlatform(UnaryOperator<Platform> change) {
        return adopt(Release.DEFAULT.minor(), HostSettings.DEFAULT, change);
    }

    static HostFixture withSettings(HostSettings settings) {
        return adopt(Release.DEFAULT.minor(), settings, platform -> platform);
    }

    static DomainConfig pv(String name) {
        return Guests.of(DomainType.PV, name, GUEST_MIB);
    }

    static DomainConfig pvh(String name) {
        return Guests.pvh(name, GUEST_MIB);
    }

    static DomainConfig hvm(String name) {
        return hvm(name, GUEST_MIB);
    }

    static DomainConfig hvm(String name, long mib) {
        return Guests.of(DomainType.HVM, name, mib).without(BuildInfo.KERNEL);
    }

    /** A CD-ROM drive, which is empty if the path is. */
    static Disk cdrom(String path, String vdev) {
        return Guests.disk(path, vdev)
                .with(Disk.FORMAT, path.isEmpty() ? Disk.Format.EMPTY : Disk.Format.RAW)
                .with(Disk.IS_CDROM, 1)
                .with(Disk.READWRITE, 0);
    }

    /** A function of the host as a config names it. */
    static PciDevice function(Bdf bdf) {
        return new PciDevice().withBdf(bdf);
    }

    /** The failure that began the one that some work ends with. */
    static Failure causeOf(Runnable work) {
        return Guests.failureOf(work).rootCause();
    }

    /** A guest with an IOMMU context, which it needs to be given a function after its start. */
    static DomainConfig withIommu(DomainConfig config) {
        return config.with(CreateInfo.PASSTHROUGH, CreateInfo.Passthrough.ENABLED);
    }

    /** A copy on Xen 4.{@code minor}. */
    HostFixture upgradedTo(int minor) {
        return new HostFixture(caller, scratch.upgradedTo(new Release(4, minor)));
    }

    ScratchHost scratch() {
        return scratch;
    }

    Toolstack toolstack() {
        return toolstack;
    }

    DomainApi domains() {
        return toolstack.domains();
    }

    DeviceApi devices() {
        return toolstack.devices();
    }

    PciApi pci() {
        return toolstack.pci();
    }

    int create(DomainConfig config) {
        return domains().create(config, Guests.RUNNING);
    }

    int createPaused(DomainConfig config) {
        return domains().create(config, CreateOptions.PAUSED);
    }

    /** Creates a guest, and returns its config with all defaults, which xl keeps if it may balloon dom0. */
    DomainConfig completed(DomainConfig config) {
        return domains()
                .storedConfig(domains().create(config, new CreateOptions(true, false, false, Policy.LIBXL, true)));
    }

    /** Why a guest is not created. */
    Failure refusalOf(DomainConfig config) {
        return causeOf(() -> create(config));
    }

    /** Why a device is not hot-plugged. */
    <D extends Device<D>> Failure refusalOf(int domid, D device) {
        return causeOf(() -> devices().attach(domid, device));
    }

    List<String> guestNames() {
        return domains().list().stream().skip(1).map(DomainInfo::displayName).toList();
    }

    Optional<String> read(String path) {
        return toolstack.xenstore().read(path);
    }

    /** All that xenstore has below a directory, by the paths from there. */
    Map<String, String> below(String directory) {
        var values = new TreeMap<String, String>();
        collect(toolstack.xenstore().tree(directory).orElse(List.of()), "", values);
        return Collections.unmodifiableMap(values);
    }

    /** Makes a step fail once. */
    void failAt(Step step) {
        failAt(step, 0);
    }

    /** Makes a step fail once, after it has succeeded some times. */
    void failAt(Step step, int after) {
        toolstack.faults().add(new Fault(step, null, after, 1, 0, false));
    }

    List<Warning> warnings() {
        return notices(Warning.class);
    }

    <N extends Notice> List<N> notices(Class<N> kind) {
        return caller.notices.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** How long each of libxl's waits in vain took. */
    List<Long> secondsWaited() {
        return notices(Trace.Waited.class).stream()
                .map(wait -> wait.millis() / 1000)
                .toList();
    }

    void forgetNotices() {
        caller.notices.clear();
    }

    void changeDom0(UnaryOperator<Dom0Inventory> change) {
        toolstack.host().setInventory(change.apply(toolstack.host().inventory()));
    }

    void addFile(String path, Dom0File file) {
        changeDom0(dom0 -> dom0.withFiles(dom0.files().with(path, file)));
    }

    /** Gives dom0 a directory that has some regular files, and nothing else. */
    void addDirectory(String directory, String... names) {
        var files = new TreeMap<String, Dom0File>();
        for (String name : names) {
            files.put(directory + "/" + name, Dom0File.of(Dom0File.Kind.REGULAR));
        }
        changeDom0(dom0 -> dom0.withFiles(dom0.files().plus(new Dom0Files(new TreeSet<>(Set.of(directory)), files))));
    }

    void addFunctions(PciFunction... functions) {
        toolstack
                .host()
                .importDevices(new DeviceCapture(
                        List.of(functions), List.of(), List.of(), Map.of(), new TreeMap<>(), new TreeMap<>(), null));
    }

    /** Makes some functions assignable, and forgets what was said about that. */
    void offer(Bdf... functions) {
        List.of(functions).forEach(bdf -> pci().makeAssignable(bdf, null));
        forgetNotices();
    }

    /** Why a guest's QEMU exits. */
    QemuRefusal qemuRefusalOf(DomainConfig config) {
        Failure failure = refusalOf(config);
        assertThat(failure).isInstanceOf(QemuFailure.Exited.class);
        return ((QemuFailure.Exited) failure).refusal();
    }

    private static void collect(List<XenstoreNode> nodes, String prefix, Map<String, String> values) {
        for (XenstoreNode node : nodes) {
            values.put(prefix + node.name(), node.value());
            collect(node.children(), prefix + node.name() + "/", values);
        }
    }

    private static HostFixture adopt(int minor, HostSettings settings, UnaryOperator<Platform> change) {
        var caller = new TestCaller();
        return new HostFixture(
                caller,
                ScratchHost.adopt(
                        caller, BuiltInCapture.of(SIZE, new Release(4, minor), change), settings, assumption -> {}));
    }
}
