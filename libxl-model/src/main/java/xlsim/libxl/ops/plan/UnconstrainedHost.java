package xlsim.libxl.ops.plan;

import java.time.Clock;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import xlsim.hypervisor.hardware.HostCapability;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.NodeSet;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.hostspec.HostDescription;
import xlsim.libxl.api.hostspec.MachineSize;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.api.result.StartedGuest;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.hostbuild.HostBuilder;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.Observer;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** A host with as much memory as any and every capability, so that what it refuses, every host does. */
public final class UnconstrainedHost {
    private static final int LONGEST_SVE_BITS = 2048;

    private final Clock clock;
    private final Release release;
    private final boolean isArm;

    /** A guest is built quickest on one node. */
    private final Libxl oneNode;

    public UnconstrainedHost(Clock clock, Release release, boolean isArm) {
        this.isArm = isArm;
        this.release = release;
        this.clock = clock;
        oneNode = boot(1);
    }

    /** Creates a guest without what depends on the host, and destroys it again. */
    public CreateResult tryCreate(DomainConfig config) {
        Libxl libxl = config.has(BuildInfo.VNUMA_NODES) ? boot(NodeSet.MAX_NODES) : oneNode;
        CreateResult result = Planner.create(libxl, portable(config), CreateOptions.PAUSED);
        StartedGuest started = result.started();
        if (started != null) {
            DomainControl.destroy(libxl, libxl.domain(started.domid()));
        }
        return result;
    }

    private Libxl boot(int nodes) {
        HostDescription plain = new MachineSize(nodes, NodeSet.MAX_NODES, MachineSize.MAX_PAGES).describe(0, release);
        HostDescription capable = isArm
                ? plain.onArm(LONGEST_SVE_BITS)
                : plain.withPlatform(plain.platform().withBootOption("altp2m"));
        return new Libxl(
                HostBuilder.boot(
                        capable.withPlatform(capable.platform().withCapabilities(EnumSet.allOf(HostCapability.class)))),
                HostSettings.DEFAULT.withDomidReuseSeconds(-1),
                clock.millis(),
                new SplittableRandom(0),
                Observer.NONE);
    }

    /**
     * A config without what depends on the host: its pools, CPUs, driver domains, devices and architecture.
     */
    private DomainConfig portable(DomainConfig given) {
        Dict tree = given.toTree();
        for (Value part : tree.asMap().values()) {
            for (Value device : part instanceof Value.Seq list ? list.items() : List.<Value>of()) {
                device.asDict().remove(Disk.BACKEND_DOMNAME.name());
            }
        }
        DomainConfig config = given.fromTree(tree)
                .without(CreateInfo.POOL_NAME)
                .with(BuildInfo.NUMA_PLACEMENT, false)
                .without(BuildInfo.HARD_AFFINITY)
                .without(BuildInfo.SOFT_AFFINITY)
                .without(BuildInfo.LLC_COLORS)
                .without(DomainConfig.PCI_DEVICES)
                .without(DomainConfig.USB_DEVICES);
        if (isArm) {
            return config;
        }
        config = config.without(BuildInfo.IRQS).without(DomainConfig.DTDEVS);
        if (ArmInfo.fieldIn(given) != null) {
            return config.without(BuildInfo.IOMEM)
                    .without(CreateInfo.PASSTHROUGH)
                    .with(BuildInfo.SHADOW_MEMKB, 4096);
        }
        if (!given.has(DomainConfig.PCI_DEVICES)) {
            return config;
        }
        // The devices stay where they are sure to be refused before any is looked for.
        boolean refused = config.get(CreateInfo.PASSTHROUGH) == CreateInfo.Passthrough.DISABLED
                || config.type() == DomainType.PVH;
        return refused
                ? config.with(DomainConfig.PCI_DEVICES, given.get(DomainConfig.PCI_DEVICES))
                : config.without(HvmInfo.GFX_PASSTHRU)
                        .withDefault(CreateInfo.PASSTHROUGH, CreateInfo.Passthrough.ENABLED);
    }
}
