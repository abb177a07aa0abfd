package xlsim.libxl.pci;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeSet;
import xlsim.hypervisor.domain.DomainType;
import xlsim.hypervisor.memory.FrameRange;
import xlsim.hypervisor.memory.FrameSet;
import xlsim.hypervisor.memory.Pages;
import xlsim.hypervisor.pci.Bdf;
import xlsim.hypervisor.pci.PciTree;
import xlsim.hypervisor.pci.Rmrr;
import xlsim.libxl.ErrorCode;
import xlsim.libxl.Libxl;
import xlsim.libxl.config.CreateInfo;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.config.HvmInfo;
import xlsim.libxl.config.device.PciDevice;
import xlsim.libxl.config.device.RdmPolicy;
import xlsim.libxl.memory.GuestLayout;

/**
 * Where an HVM guest's RAM ends once reserved device memory is kept out of it, and what became of each region.
 *
 * @param regions in the order in which libxl looks at them
 */
public record ReservedMemory(GuestLayout.Split split, List<Region> regions) {
    public enum Outcome {
        /** The guest has no RAM there. */
        CLEAR,
        /** Low memory ends under the region, and the rest lies above 4 GiB. */
        MOVED_RAM,
        /** It lies in the guest's RAM, and the policy is relaxed. */
        IGNORED,
        /** It lies in the guest's RAM, and the policy is strict. */
        CONFLICT
    }

    /** A region, with the guest's devices that use it, or all that do if it is reserved for the host's sake. */
    public record Region(FrameRange frames, List<Bdf> devices, boolean strict, Outcome outcome) {
        public long address() {
            return frames.start() << Pages.SHIFT;
        }
    }

    /** Decides the layout for a config whose defaults are filled in. */
    public static ReservedMemory of(PciTree tree, DomainConfig config) {
        GuestLayout.Split plain = GuestLayout.Split.of(config);
        if (config.type() != DomainType.HVM || tree.rmrrs().isEmpty()) {
            return new ReservedMemory(plain, List.of());
        }
        List<Region> wanted = wanted(tree, config);
        long boundary = config.get(HvmInfo.RDM_MEM_BOUNDARY_MEMKB) >>> 2;
        GuestLayout.Split split = plain;
        for (Region region : wanted) {
            long start = region.frames().start();
            if (start > boundary && start < split.lowEnd()) {
                // Ending on a 2 MiB boundary keeps the memory that moves in large pages.
                boolean rounds = config.get(CreateInfo.HAP) && start > 1L << Pages.ORDER_2M;
                split = split.withLowEndAtMost(rounds ? Pages.alignDown(start, Pages.ORDER_2M) : start);
            }
        }
        var regions = new ArrayList<Region>();
        for (Region region : wanted) {
            Outcome outcome = overlaps(split, region)
                    ? (region.strict() ? Outcome.CONFLICT : Outcome.IGNORED)
                    : overlaps(plain, region) ? Outcome.MOVED_RAM : Outcome.CLEAR;
            regions.add(new Region(region.frames(), region.devices(), region.strict(), outcome));
        }
        return new ReservedMemory(split, regions);
    }

    /** The ranges that the guest's e820 map marks as reserved. */
    public List<FrameRange> reserved() {
        var frames = new FrameSet();
        for (Region region : regions) {
            if (region.outcome() != Outcome.IGNORED) {
                frames.remove(region.frames());
                frames.add(region.frames());
            }
        }
        return frames.ranges();
    }

    /** Warns of the regions that are ignored, and fails at the first conflict. */
    public void enforce(Libxl libxl) {
        for (Region region : regions) {
            String where = "RDM conflict at 0x" + Long.toHexString(region.address()) + ".\n";
            if (region.outcome() == Outcome.CONFLICT) {
                throw libxl.fail(ErrorCode.FAIL, Libxl.NO_DOMAIN, where, advice(region));
            }
            if (region.outcome() == Outcome.IGNORED) {
                libxl.warn(Libxl.NO_DOMAIN, "Ignoring " + where);
                libxl.advise(advice(region));
            }
        }
    }

    private String advice(Region region) {
        boolean high = region.frames().end() > GuestLayout.FRAMES_BELOW_4G;
        FrameRange ram = split.ranges().get(high ? 1 : 0);
        long boundaryMib = Pages.toMib(region.frames().start() - 1);
        String mend = high
                ? "a region above 4 GiB is avoided only by less memory="
                : boundaryMib < 2
                        ? "no layout avoids a region this low"
                        : "rdm_mem_boundary=" + boundaryMib + " ends low memory under it";
        return "the region " + span(region.frames()) + " of "
                + String.join(", ", region.devices().stream().map(Bdf::toString).toList()) + " lies in the guest's RAM "
                + span(ram) + "; " + mend
                + (region.strict()
                        ? ", and rdm_policy=relaxed takes the risk that the device overwrites guest memory"
                        : "");
    }

    public static String span(FrameRange frames) {
        return "0x" + Long.toHexString(frames.start() << Pages.SHIFT) + "-0x"
                + Long.toHexString((frames.end() << Pages.SHIFT) - 1);
    }

    /** One region for each start. A device's policy overrides the host's, and a later device's an earlier one's. */
    private static List<Region> wanted(PciTree tree, DomainConfig config) {
        var byStart = new LinkedHashMap<Long, Region>();
        if (config.get(HvmInfo.RDM_STRATEGY) == HvmInfo.RdmStrategy.HOST) {
            // Xen lists the region that it found last first.
            for (int i = tree.rmrrs().size() - 1; i >= 0; i--) {
                Rmrr rmrr = tree.rmrrs().get(i);
                byStart.put(
                        rmrr.frames().start(),
                        new Region(
                                rmrr.frames(),
                                rmrr.devices(),
                                config.get(HvmInfo.RDM_POLICY) == RdmPolicy.STRICT,
                                Outcome.CLEAR));
            }
        }
        for (PciDevice device : config.get(DomainConfig.PCI_DEVICES)) {
            Bdf bdf = Assignable.bdf(device);
            for (Rmrr rmrr : tree.rmrrsOf(bdf)) {
                Region earlier = byStart.get(rmrr.frames().start());
                var devices = new TreeSet<>(earlier == null ? List.<Bdf>of() : earlier.devices());
                devices.add(bdf);
                byStart.put(
                        rmrr.frames().start(),
                        new Region(
                                rmrr.frames(),
                                List.copyOf(devices),
                                device.get(PciDevice.RDM_POLICY) != RdmPolicy.RELAXED,
                                Outcome.CLEAR));
            }
        }
        return List.copyOf(byStart.values());
    }

    private static boolean overlaps(GuestLayout.Split split, Region region) {
        return split.ranges().stream()
                .anyMatch(ram -> !ram.overlap(region.frames()).isEmpty());
    }
}
