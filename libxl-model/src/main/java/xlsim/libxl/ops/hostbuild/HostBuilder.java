package xlsim.libxl.ops.hostbuild;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.memory.Physmap;
import xlsim.hypervisor.value.CpuPool;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.hostspec.HostDescription;
import xlsim.libxl.api.hostspec.MachineSize;
import xlsim.libxl.ops.sched.Pools;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.ops.state.Terminals;

/** Boots a description into a host. */
public final class HostBuilder {
    /** What is taken to be in use below the DMA width: the size of dom0's bounce buffer. */
    private static final long LOW_PAGES_IN_USE = Pages.ofMib(64);

    private HostBuilder() {}

    /** A built-in machine, with its devices. */
    public static Host boot(MachineSize size, Clock clock) {
        return boot(size, Release.DEFAULT, clock);
    }

    public static Host boot(MachineSize size, Release release, Clock clock) {
        Host host = boot(size.describe(clock.millis() / 1000, release));
        BuiltInDevices.plugInto(host.xen());
        startCountingTime(host.xen(), clock.millis());
        return host;
    }

    /** A built-in Arm machine, which has no devices until it is given a tree. */
    public static Host bootArm(MachineSize size, Release release, Clock clock) {
        Host host = boot(size.describe(clock.millis() / 1000, release).onArm(0));
        startCountingTime(host.xen(), clock.millis());
        return host;
    }

    /** Starts the CPU times of a host's domains if they do not count yet, as in a new host or one of format 1. */
    public static void startCountingTime(Xen xen, long now) {
        if (!xen.domain(0).runState().activity().progresses()) {
            for (Domain domain : xen.domains()) {
                xen.timers().update(domain, now);
                String tty = XenStore.domainPath(domain.id()) + "/console/tty";
                // Format 1 also named terminals that a user may have.
                if (xen.xenstore().exists(tty)) {
                    xen.xenstore().write(tty, Terminals.ofConsole(domain.id()));
                }
            }
        }
    }

    public static Host boot(HostDescription description) {
        Topology topology = description.topology();
        var free = new ArrayList<FrameRange>();
        var used = new ArrayList<FrameSet>();
        for (int node = 0; node < topology.nodes().size(); node++) {
            FrameSet ram = FrameSet.of(topology.nodes().get(node).ram());
            FrameSet taken =
                    usedFrames(ram, ram.pages() - description.freePages().get(node), topology.dmaBits());
            ram.removeAll(taken.ranges());
            free.addAll(ram.ranges());
            used.add(taken);
        }
        var xen = new Xen(topology, description.platform(), free);
        xen.console().setText(description.console());
        xen.scheduling()
                .put(new CpuPool(0, description.platform().scheduler(), topology.onlineCpus(), CpuPool.Tuning.DEFAULT));
        addDom0(xen, description.dom0(), used);
        XenStore store = xen.xenstore();
        store.write("/tool/xenstored", "");
        for (String feature : List.of("poweroff", "reboot", "suspend")) {
            store.write("/local/domain/0/control/feature-" + feature, 1);
        }
        store.write("/local/domain/0/domid", 0);
        store.write("/local/domain/0/name", "Domain-0");
        Pools.rename(store, 0, "Pool-0");
        return new Host(xen);
    }

    /** Xen allocates from the top down, and dom0 takes its bounce buffer from below the DMA width. */
    private static FrameSet usedFrames(FrameSet ram, long pages, int dmaBits) {
        var low = new FrameRange(0, dmaBits == 0 ? 0 : 1L << (dmaBits - Pages.SHIFT));
        FrameSet used = FrameSet.of(FrameSet.of(ram.within(low)).top(Math.min(pages, LOW_PAGES_IN_USE)));
        FrameSet rest = FrameSet.of(ram.ranges());
        rest.removeAll(used.ranges());
        used.addAll(rest.top(pages - used.pages()));
        return used;
    }

    private static void addDom0(Xen xen, HostDescription.Dom0 dom0, List<FrameSet> used) {
        Domain domain = xen.adopt(0, new UUID(0, 0), dom0.type(), true);
        domain.setPhase(GuestPhase.RUNNING);
        domain.setVcpus(dom0.vcpus());
        xen.scheduling().followVcpus(domain);
        long inUse = 0;
        for (FrameSet frames : used) {
            inUse += frames.pages();
        }
        MemoryAccount account = domain.memory();
        long left = Math.min(Pages.ofKib(dom0.kib()), inUse);
        for (FrameSet frames : used) {
            // Each node gives dom0 the same share of what is in use there.
            long share = frames.pages() == inUse ? left : (long) Math.ceil((double) left * frames.pages() / inUse);
            for (FrameRange range : frames.top(Math.min(share, left))) {
                var run = new Physmap.Run(account.pages(), range.pages(), range.start(), 0);
                xen.memory()
                        .restore(
                                account,
                                new MemoryAccount.Holdings(List.of(range), List.of(), List.of(), List.of(run)));
                left -= range.pages();
            }
            inUse -= frames.pages();
        }
        xen.memory().setMaxPages(account, Pages.ofKib(dom0.maxKib()));
        domain.setMemoryMap(List.of(E820Entry.of(new FrameRange(0, account.pages()), E820Entry.Type.RAM)));
    }
}
