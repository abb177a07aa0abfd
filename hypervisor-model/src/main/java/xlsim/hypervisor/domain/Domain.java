package xlsim.hypervisor.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.GuestBar;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.value.CreditParams;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Vcpu;

/**
 * One domain: what it was made as, its memory, and a {@link State} that is replaced whenever anything else changes. A copy
 * shares the state, and whoever keeps a state can tell by its identity whether the domain has changed since.
 */
public final class Domain {
    private static final int EVENTS_KEPT = 40;

    /** All of a domain that can change, but its memory. */
    public record State(CpuState cpus, Lifecycle lifecycle, SoftwareState software, MachineState machine) {
        private static final State NEW =
                new State(CpuState.NONE, Lifecycle.ALIVE, SoftwareState.UNBOOTED, MachineState.EMPTY);
    }

    private final UUID uuid;
    private final DomainType type;
    private final boolean iommu;
    private final MemoryAccount memory;
    private State state = State.NEW;

    public Domain(UUID uuid, DomainType type, boolean iommu, MemoryAccount memory) {
        this.uuid = uuid;
        this.type = type;
        this.iommu = iommu;
        this.memory = memory;
    }

    /** A copy of a domain, with a copy of its account. */
    public Domain(Domain original, MemoryAccount memory) {
        this(original.uuid, original.type, original.iommu, memory);
        state = original.state;
    }

    public int id() {
        return memory.domid();
    }

    public UUID uuid() {
        return uuid;
    }

    public DomainType type() {
        return type;
    }

    /** Whether it was created with an IOMMU context, without which it can never be given a device. */
    public boolean hasIommu() {
        return iommu;
    }

    public MemoryAccount memory() {
        return memory;
    }

    public State state() {
        return state;
    }

    /** Gives a domain of a stored host the state that it had. */
    public void restore(State stored) {
        state = stored;
    }

    public List<Vcpu> vcpus() {
        return state.cpus.vcpus();
    }

    /** The vCPUs with their CPU times at an instant. */
    public List<Vcpu> vcpusAt(long now) {
        var all = new ArrayList<>(vcpus());
        long millis = runState().cpuMillisAt(now);
        for (int id = 0; id < all.size(); id++) {
            if (runState().vcpus().contains(id)) {
                all.set(id, all.get(id).withTime(all.get(id).timeMillis() + millis));
            }
        }
        return List.copyOf(all);
    }

    public void setVcpu(int id, Vcpu vcpu) {
        var all = new ArrayList<>(vcpus());
        all.set(id, vcpu);
        setVcpus(all);
    }

    public void setVcpus(List<Vcpu> all) {
        set(new CpuState(all, poolId(), creditParams(), hasAutoNodeAffinity(), runState()));
    }

    public int poolId() {
        return state.cpus.poolId();
    }

    public void setPoolId(int id) {
        set(new CpuState(vcpus(), id, creditParams(), hasAutoNodeAffinity(), runState()));
    }

    public CreditParams creditParams() {
        return state.cpus.creditParams();
    }

    public void setCreditParams(CreditParams params) {
        set(new CpuState(vcpus(), poolId(), params, hasAutoNodeAffinity(), runState()));
    }

    public boolean hasAutoNodeAffinity() {
        return state.cpus.autoNodeAffinity();
    }

    public void setAutoNodeAffinity(boolean auto) {
        set(new CpuState(vcpus(), poolId(), creditParams(), auto, runState()));
    }

    public RunState runState() {
        return state.cpus.runState();
    }

    public void setRunState(RunState other) {
        set(new CpuState(vcpus(), poolId(), creditParams(), hasAutoNodeAffinity(), other));
    }

    public int pauseCount() {
        return state.lifecycle.pauseCount();
    }

    public void setPauseCount(int count) {
        set(new Lifecycle(count, shutdownReason(), isDying()));
    }

    public boolean isPaused() {
        return pauseCount() > 0;
    }

    public @Nullable ShutdownReason shutdownReason() {
        return state.lifecycle.shutdownReason();
    }

    public void setShutdownReason(@Nullable ShutdownReason reason) {
        set(new Lifecycle(pauseCount(), reason, isDying()));
    }

    public boolean isDying() {
        return state.lifecycle.dying();
    }

    public void setDying() {
        set(new Lifecycle(pauseCount(), shutdownReason(), true));
    }

    /** Whether its vCPUs can be scheduled. */
    public boolean isRunnable() {
        return !isPaused() && !isDying() && shutdownReason() == null;
    }

    public GuestPhase phase() {
        return state.software.phase();
    }

    public void setPhase(GuestPhase other) {
        set(new SoftwareState(other, traits(), tasks(), events(), eventCount()));
    }

    /** Whether its software reacts to what it is asked. */
    public boolean isResponsive() {
        return isRunnable() && phase() == GuestPhase.RUNNING;
    }

    /** Whether its PV drivers are loaded. They may still not answer. */
    public boolean hasDrivers() {
        return traits().drivers() && phase() != GuestPhase.UNBOOTED && task(GuestTask.Kind.FINISH_BOOT) == null;
    }

    /** Whether its PV drivers react to xenstore now. */
    public boolean answersXenstore() {
        return isResponsive() && traits().drivers();
    }

    public GuestTraits traits() {
        return state.software.traits();
    }

    public void setTraits(GuestTraits other) {
        set(new SoftwareState(phase(), other, tasks(), events(), eventCount()));
    }

    public List<GuestTask> tasks() {
        return state.software.tasks();
    }

    /** The earliest task of a kind, or null. */
    public @Nullable GuestTask task(GuestTask.Kind kind) {
        for (GuestTask task : tasks()) {
            if (task.kind() == kind) {
                return task;
            }
        }
        return null;
    }

    public void setTasks(List<GuestTask> earliestFirst) {
        set(new SoftwareState(phase(), traits(), earliestFirst, events(), eventCount()));
    }

    /** Adds a task, after those that are due no later. */
    public void addTask(GuestTask task) {
        var all = new ArrayList<>(tasks());
        int place = all.size();
        while (place > 0 && all.get(place - 1).uptimeMillis() > task.uptimeMillis()) {
            place--;
        }
        all.add(place, task);
        setTasks(all);
    }

    public List<GuestEvent> events() {
        return state.software.events();
    }

    public long eventCount() {
        return state.software.eventCount();
    }

    public void setEvents(List<GuestEvent> latest, long count) {
        set(new SoftwareState(phase(), traits(), tasks(), latest, count));
    }

    public void addEvent(GuestEvent.Kind kind, String detail) {
        List<GuestEvent> events = events();
        var latest = new ArrayList<>(events.subList(Math.max(0, events.size() + 1 - EVENTS_KEPT), events.size()));
        latest.add(new GuestEvent(kind, detail));
        setEvents(latest, eventCount() + 1);
    }

    public List<E820Entry> memoryMap() {
        return state.machine.memoryMap();
    }

    public void setMemoryMap(List<E820Entry> map) {
        set(new MachineState(map, emulated(), bars(), holds(), bootCpu()));
    }

    public List<EmulatedDevice> emulated() {
        return state.machine.emulated();
    }

    public void setEmulated(List<EmulatedDevice> devices) {
        set(new MachineState(memoryMap(), devices, bars(), holds(), bootCpu()));
    }

    public List<GuestBar> bars() {
        return state.machine.bars();
    }

    public void setBars(List<GuestBar> placed) {
        set(new MachineState(memoryMap(), emulated(), placed, holds(), bootCpu()));
    }

    public List<PageHold> holds() {
        return state.machine.holds();
    }

    public void addHold(PageHold hold) {
        var all = new ArrayList<>(holds());
        all.add(hold);
        set(new MachineState(memoryMap(), emulated(), bars(), all, bootCpu()));
    }

    public void removeHold(PageHold hold) {
        var others = new ArrayList<>(holds());
        others.remove(hold);
        set(new MachineState(memoryMap(), emulated(), bars(), others, bootCpu()));
    }

    /** The processor that a restored guest has booted on; null for a guest that has booted here. */
    public @Nullable GuestCpu bootCpu() {
        return state.machine().bootCpu();
    }

    public void setBootCpu(GuestCpu cpu) {
        set(new MachineState(memoryMap(), emulated(), bars(), holds(), cpu));
    }

    private void set(CpuState cpus) {
        state = new State(cpus, state.lifecycle, state.software, state.machine);
    }

    private void set(Lifecycle lifecycle) {
        state = new State(state.cpus, lifecycle, state.software, state.machine);
    }

    private void set(SoftwareState software) {
        state = new State(state.cpus, state.lifecycle, software, state.machine);
    }

    private void set(MachineState machine) {
        state = new State(state.cpus, state.lifecycle, state.software, machine);
    }
}
