package xlsim.hypervisor;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.board.ArmSettings;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.console.ConsoleRing;
import xlsim.hypervisor.dom0.Dom0Kernel;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.hypercall.HypercallException;
import xlsim.hypervisor.iommu.ConfigSpaces;
import xlsim.hypervisor.iommu.Iommu;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.registry.Registry;
import xlsim.hypervisor.sched.Scheduling;
import xlsim.hypervisor.time.Timers;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.HostClock;
import xlsim.hypervisor.value.HypercallCheck;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.RtdsParams;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Vcpu;
import xlsim.hypervisor.value.XenLimits;
import xlsim.hypervisor.xenstore.XenStore;

/** The hypervisor: its parts, and the hypercalls that make, pause and destroy domains. */
public final class Xen {

    // What Xen 4.20 on x86 was measured to spend on its own structures for a domain.
    private static final long PAGES_PER_DOMAIN = 17;
    private static final long PAGES_PER_PV_VCPU = 3;
    private static final long PAGES_PER_HVM_VCPU = 10;

    private final Topology topology;
    private final Platform platform;
    private final Memory memory;
    private final Scheduling scheduling;
    private final XenStore xenstore = new XenStore();
    private final Registry<Domain> domains = new Registry<>();
    private final ConsoleRing console = new ConsoleRing();
    private final Deque<ShutdownEvent> events = new ArrayDeque<>();
    private final Iommu iommu;
    private final ConfigSpaces configSpaces;
    private final Dom0Kernel dom0 = new Dom0Kernel();

    private final Timers timers = new Timers();
    private HostClock clock = HostClock.REAL;
    private long bootSeconds;
    private int lastDomid;

    private Board board = Board.UNKNOWN;

    /** A machine without pools or domains, on which some frames are free. */
    public Xen(Topology topology, Platform platform, List<FrameRange> free) {
        this.topology = topology;
        this.platform = platform;
        bootSeconds = platform.bootSeconds();
        memory = new Memory(topology, free);
        scheduling = new Scheduling(topology, platform.release(), domains);
        iommu = new Iommu(platform, console);
        configSpaces = new ConfigSpaces(iommu, platform, console, this::domain);
    }

    public Board board() {
        return board;
    }

    public void setBoard(Board other) {
        board = other;
    }

    public Topology topology() {
        return topology;
    }

    public Platform platform() {
        return platform;
    }

    public Memory memory() {
        return memory;
    }

    public Scheduling scheduling() {
        return scheduling;
    }

    public XenStore xenstore() {
        return xenstore;
    }

    public PciTree pci() {
        return iommu.tree();
    }

    public Iommu iommu() {
        return iommu;
    }

    public ConfigSpaces configSpaces() {
        return configSpaces;
    }

    public Dom0Kernel dom0() {
        return dom0;
    }

    /** The log that {@code xl dmesg} shows. */
    public ConsoleRing console() {
        return console;
    }

    public HostClock clock() {
        return clock;
    }

    public void setClock(HostClock other) {
        clock = other;
    }

    /** When the host booted, in seconds since the epoch on its own clock. */
    public long bootSeconds() {
        return bootSeconds;
    }

    public void setBootSeconds(long seconds) {
        bootSeconds = seconds;
    }

    public Timers timers() {
        return timers;
    }

    /** Ends an instant: each domain that was changed in it starts to count its time anew, and gets its timer. */
    public void endInstant(long now) {
        for (int domid : domains.lookedUp().toArray()) {
            Domain domain = domains.get(domid);
            if (domain == null) {
                timers.cancel(domid);
            } else {
                timers.update(domain, now);
            }
        }
    }

    /** The id that was handed out last. The search for the next one starts after it. */
    public int lastDomid() {
        return lastDomid;
    }

    public void setLastDomid(int domid) {
        lastDomid = domid;
    }

    /** The domains, by rising id. */
    public Collection<Domain> domains() {
        return domains.values();
    }

    /**
     * The domains that anything has looked at since {@link #forgetLookups}, those that are gone included. No other can
     * have changed.
     */
    public IdSet lookedUp() {
        return domains.lookedUp().or(memory.lookedUp());
    }

    public void forgetLookups() {
        domains.forgetLookups();
        memory.forgetLookups();
    }

    public @Nullable Domain find(int domid) {
        return domains.get(domid);
    }

    public Domain domain(int domid) {
        Domain domain = domains.get(domid);
        if (domain == null) {
            throw new HypercallException(HypercallCheck.NO_SUCH_DOMAIN);
        }
        return domain;
    }

    /** Enters a domain that already exists, with no vCPUs or memory yet: dom0, or one of a stored host. */
    public Domain adopt(int domid, UUID uuid, DomainType type, boolean iommu) {
        if (domid < 0 || domid >= XenLimits.FIRST_RESERVED_DOMID) {
            throw new IllegalArgumentException("no domain can have the id " + domid);
        }
        if (domains.contains(domid)) {
            throw new HypercallException(HypercallCheck.DOMID_IN_USE);
        }
        var domain = new Domain(uuid, type, iommu, memory.openAccount(domid));
        domains.put(domid, domain);
        scheduling.recount(domid);
        return domain;
    }

    /**
     * Takes copies of the domains and the xenstore of a machine that is like this one, which has neither yet. Several
     * threads may copy one machine at once.
     */
    public void copyDomains(Xen original) {
        for (Domain domain : original.domains.unnoted()) {
            var copy = new Domain(domain, memory.openCopy(domain.memory()));
            domains.put(copy.id(), copy);
            timers.set(copy);
        }
        memory.frames().copyUses(original.memory.frames());
        scheduling.copyCounts(original.scheduling);
        xenstore.copyFrom(original.xenstore);
    }

    public Domain createDomain(CreateDomainRequest request) {
        return createDomain(request, ArmSettings.DEFAULT);
    }

    /** Makes a paused domain without memory. An id is used up even if this fails. */
    @Counterpart({"XEN_DOMCTL_createdomain", "domain_create"})
    public Domain createDomain(CreateDomainRequest request, ArmSettings arm) {
        int domid = request.domid() == 0 ? takeDomid() : request.domid();
        request.check(platform);
        if (platform.architecture().isArm()) {
            arm.refusal(board, platform, request.vcpus()).ifPresent(check -> {
                throw new HypercallException(check);
            });
        }
        if (scheduling.pool(request.poolId()).cpus().isEmpty()) {
            throw new HypercallException(HypercallCheck.CREATE_IN_EMPTY_POOL);
        }
        long perVcpu = request.type() == DomainType.PV ? PAGES_PER_PV_VCPU : PAGES_PER_HVM_VCPU;
        long overhead = PAGES_PER_DOMAIN + perVcpu * request.vcpus();
        if (overhead > memory.claims().usable(null)) {
            throw new HypercallException(HypercallCheck.NO_MEMORY);
        }
        Domain domain = adopt(domid, request.uuid(), request.type(), request.iommu());
        memory.allocateOverhead(domain.memory(), overhead);
        domain.setPoolId(request.poolId());
        domain.setPauseCount(1);
        IdSet all = topology.allCpuSlots();
        domain.setVcpus(Collections.nCopies(request.vcpus(), new Vcpu(false, all, all, RtdsParams.DEFAULT, 0)));
        scheduling.followVcpus(domain);
        return domain;
    }

    /** Destroys a domain. It lingers, dying, for as long as another domain refers to one of its pages. */
    @Counterpart({"XEN_DOMCTL_destroydomain", "domain_kill"})
    public void destroyDomain(Domain domain) {
        if (domain.id() == 0) {
            throw new HypercallException(HypercallCheck.IS_DOM0);
        }
        domain.setDying();
        domain.setPauseCount(Math.max(1, domain.pauseCount()));
        memory.relinquish(domain.memory());

        reap(domain);
    }

    /** Lets a dying domain go once it holds nothing. */
    @Counterpart("complete_domain_destroy")
    public void reap(Domain domain) {
        if (domain.isDying() && domain.memory().pages() == 0 && domains.remove(domain.id())) {
            memory.closeAccount(domain.memory());
            scheduling.recount(domain.id());
        }
    }

    /** Pauses a domain. Pauses add up: each needs its own unpause. */
    @Counterpart("XEN_DOMCTL_pausedomain")
    public void pause(Domain domain) {
        if (domain.id() == 0) {
            throw new HypercallException(HypercallCheck.IS_DOM0);
        }
        if (domain.pauseCount() == XenLimits.MAX_PAUSES) {
            throw new HypercallException(HypercallCheck.TOO_MANY_PAUSES);
        }
        domain.setPauseCount(domain.pauseCount() + 1);
    }

    @Counterpart("XEN_DOMCTL_unpausedomain")
    public void unpause(Domain domain) {
        if (!domain.isPaused()) {
            throw new HypercallException(HypercallCheck.NOT_PAUSED);
        }
        domain.setPauseCount(domain.pauseCount() - 1);
    }

    /** Stops a domain, and raises the event that tells the toolstack. One that has stopped already keeps its first reason. */
    @Counterpart({"SCHEDOP_shutdown", "domain_shutdown"})
    public void shutDown(Domain domain, ShutdownReason reason) {
        if (domain.shutdownReason() == null) {
            domain.setShutdownReason(reason);
            events.add(new ShutdownEvent(domain.id(), reason));
        }
    }

    /** Raises the event of a domain that has shut down, for a toolstack that did not act on it at once. */
    public void repeatShutdownEvent(Domain domain) {
        ShutdownReason reason = domain.shutdownReason();
        if (reason != null) {
            events.add(new ShutdownEvent(domain.id(), reason));
        }
    }

    /** Takes the oldest event that the toolstack has not seen, or returns null. */
    public @Nullable ShutdownEvent pollEvent() {
        return events.poll();
    }

    /** Hands out the next id that no domain has. */
    @Counterpart("domid_alloc")
    public int takeDomid() {
        for (int step = 0; step < XenLimits.FIRST_RESERVED_DOMID - 1; step++) {
            int domid = 1 + (lastDomid + step) % (XenLimits.FIRST_RESERVED_DOMID - 1);
            if (!domains.contains(domid)) {
                lastDomid = domid;
                return domid;
            }
        }
        throw new HypercallException(HypercallCheck.NO_FREE_DOMID);
    }
}
