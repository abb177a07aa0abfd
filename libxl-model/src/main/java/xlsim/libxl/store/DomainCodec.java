package xlsim.libxl.store;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.CpuState;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.Lifecycle;
import xlsim.hypervisor.domain.MachineState;
import xlsim.hypervisor.domain.PageHold;
import xlsim.hypervisor.domain.RunState;
import xlsim.hypervisor.domain.SoftwareState;
import xlsim.hypervisor.memory.FrameTable;
import xlsim.hypervisor.memory.Memory;
import xlsim.hypervisor.memory.MemoryAccount;
import xlsim.hypervisor.memory.Physmap;
import xlsim.hypervisor.value.Claim;
import xlsim.hypervisor.value.CreditParams;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.PageUse;
import xlsim.hypervisor.value.RtdsParams;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.hypervisor.value.Vcpu;
import xlsim.libxl.api.image.GuestCodec;
import xlsim.libxl.ops.state.Host;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Unpacker;
import xlsim.libxl.util.tree.Value;

/** The stored form of one domain: what Xen knows of it, and what the toolstack keeps with it. */
final class DomainCodec {
    private DomainCodec() {}

    static byte[] encode(Host host, Domain domain) {
        var vcpus = new Packer();
        for (Vcpu vcpu : domain.vcpus()) {
            RtdsParams rtds = vcpu.rtds();
            vcpus.number(vcpu.online() ? 1 : 0)
                    .bytes(vcpu.hard().toBytes())
                    .bytes(vcpu.soft().toBytes());
            vcpus.number(rtds.periodMicros()).number(rtds.budgetMicros()).number(rtds.extraTime() ? 1 : 0);
            vcpus.number(vcpu.timeMillis());
        }
        ShutdownReason reason = domain.shutdownReason();
        Dict tree = new Dict()
                .put("id", domain.id())
                .put("uuidHigh", domain.uuid().getMostSignificantBits())
                .put("uuidLow", domain.uuid().getLeastSignificantBits())
                .put("type", domain.type().name())
                .put("iommu", domain.hasIommu())
                .put("vcpus", vcpus.toBytes())
                .put("pool", domain.poolId())
                .put("weight", domain.creditParams().weight())
                .put("cap", domain.creditParams().cap())
                .put("pauses", domain.pauseCount())
                .put("phase", domain.phase().name())
                .put("shutdown", reason == null ? null : reason.name())
                .put("dying", domain.isDying())
                .put("autoNodes", domain.hasAutoNodeAffinity())
                .put("e820", Ranges.encodeMap(domain.memoryMap()))
                .put("memory", encode(domain.memory()))
                .put("holds", encodeHolds(host.xen().memory().frames(), domain))
                .put("emulated", HardwareCodec.encodeEmulated(domain.emulated()))
                .put("events", GuestCodec.encodeEvents(domain.events()))
                .put("eventCount", domain.eventCount())
                .put("userdata", UserDataCodec.encode(host.userData(domain)));
        if (!domain.bars().isEmpty()) {
            tree.put("bars", HardwareCodec.encodeBars(domain.bars()));
        }
        GuestCodec.putCpu(tree, domain.bootCpu());
        RunState run = domain.runState();
        tree.put(
                "run",
                new Packer()
                        .text(run.activity().name())
                        .bytes(run.vcpus().toBytes())
                        .number(run.sinceMillis())
                        .number(run.uptimeMillis())
                        .toBytes());
        return Packer.pack(GuestCodec.putTasks(GuestCodec.putTraits(tree, domain.traits()), domain.tasks()));
    }

    static void decode(Host host, byte[] bytes) {
        Dict tree = Unpacker.unpack(bytes).asDict();
        Xen xen = host.xen();
        var uuid = new UUID(tree.number("uuidHigh"), tree.number("uuidLow"));
        Domain domain =
                xen.adopt(tree.integer("id"), uuid, tree.constant("type", DomainType.values()), tree.flag("iommu"));
        decode(xen.memory(), domain.memory(), tree.get("memory").asDict());
        domain.restore(new Domain.State(
                decodeCpus(xen, tree),
                new Lifecycle(
                        tree.integer("pauses"),
                        tree.find("shutdown") == null ? null : tree.constant("shutdown", ShutdownReason.values()),
                        tree.flag("dying")),
                new SoftwareState(
                        tree.constant("phase", GuestPhase.values()),
                        GuestCodec.traitsOf(tree),
                        GuestCodec.tasksOf(tree),
                        GuestCodec.decodeEvents(tree.get("events").asBytes()),
                        tree.number("eventCount")),
                new MachineState(
                        Ranges.decodeMap(tree.rows("e820")),
                        HardwareCodec.decodeEmulated(tree.get("emulated").asBytes()),
                        tree.find("bars") == null
                                ? List.of()
                                : HardwareCodec.decodeBars(tree.get("bars").asBytes()),
                        decodeHolds(xen.memory().frames(), domain, tree.rows("holds")),
                        GuestCodec.cpuOf(tree))));
        xen.configSpaces().updatePhysmap(domain);
        xen.timers().set(domain);
        host.setUserData(domain, UserDataCodec.decode(tree.get("userdata").asDict()));
    }

    private static CpuState decodeCpus(Xen xen, Dict tree) {
        var in = new Unpacker(tree.get("vcpus").asBytes());
        var vcpus = new ArrayList<Vcpu>();
        while (in.hasMore()) {
            vcpus.add(new Vcpu(
                    in.number() != 0,
                    IdSet.fromBytes(in.bytes()),
                    IdSet.fromBytes(in.bytes()),
                    new RtdsParams((int) in.number(), (int) in.number(), in.number() != 0),
                    in.number()));
        }
        RunState state = RunState.NEVER_RAN;
        if (tree.find("run") != null) {
            var run = new Unpacker(tree.get("run").asBytes());
            state = new RunState(
                    run.constant(RunState.Activity.values()), IdSet.fromBytes(run.bytes()), run.number(), run.number());
        }
        return new CpuState(
                vcpus,
                xen.scheduling().pool(tree.integer("pool")).id(),
                new CreditParams(tree.integer("weight"), tree.integer("cap")),
                tree.flag("autoNodes"),
                state);
    }

    private static Dict encode(MemoryAccount account) {
        MemoryAccount.Holdings holdings = account.holdings();
        var runs = new Packer();
        for (Physmap.Run run : holdings.physmap()) {
            runs.number(run.gfn()).number(run.pages()).number(run.mfn()).number(run.order());
        }
        var claims = new Packer();
        for (Claim claim : account.claims().entries()) {
            claims.number(claim.target()).number(claim.pages());
        }
        var pnodes = new ArrayList<Value>();
        for (int pnode : account.vnodeToPnode()) {
            pnodes.add(Value.of(pnode));
        }
        return new Dict()
                .put("max", account.maxPages())
                .put("nodes", account.nodeAffinity().mask())
                .put("lastNode", account.lastNode())
                .put("pnodes", pnodes)
                .put("owned", Ranges.encode(holdings.owned()))
                .put("cache", Ranges.encode(holdings.onDemandCache()))
                .put("overhead", Ranges.encode(holdings.overhead()))
                .put("physmap", runs.toBytes())
                .put("claims", claims.toBytes());
    }

    private static void decode(Memory memory, MemoryAccount account, Dict tree) {
        memory.setMaxPages(account, tree.number("max"));
        account.setNodeAffinity(new NodeSet(tree.number("nodes")));
        account.setLastNode(tree.integer("lastNode"));
        var pnodes = new ArrayList<Integer>();
        for (Value pnode : tree.list("pnodes")) {
            pnodes.add(pnode.asInt());
        }
        account.setVnodeToPnode(pnodes);
        var physmap = new ArrayList<Physmap.Run>();
        var runs = new Unpacker(tree.get("physmap").asBytes());
        while (runs.hasMore()) {
            physmap.add(new Physmap.Run(runs.number(), runs.number(), runs.number(), (int) runs.number()));
        }
        memory.restore(
                account,
                new MemoryAccount.Holdings(
                        Ranges.decode(tree.get("owned")),
                        Ranges.decode(tree.get("cache")),
                        Ranges.decode(tree.get("overhead")),
                        physmap));
        var set = new ArrayList<Claim>();
        var claims = new Unpacker(tree.get("claims").asBytes());
        while (claims.hasMore()) {
            set.add(new Claim((int) claims.number(), claims.number()));
        }
        if (!set.isEmpty()) {
            memory.claims().install(account, set);
        }
    }

    /** Every reference on a page is some domain's hold, so the counts follow from the holds. */
    private static List<Dict> encodeHolds(FrameTable frames, Domain domain) {
        var rows = new ArrayList<Dict>();
        for (PageHold hold : domain.holds()) {
            rows.add(new Dict()
                    .put("holder", hold.holder())
                    .put("gfn", hold.gfn())
                    .put("mfn", hold.mfn())
                    .put("type", hold.type().name())
                    .put("path", hold.path())
                    .put("count", hold.count())
                    .put("released", frames.use(hold.mfn()).released()));
        }
        return rows;
    }

    private static List<PageHold> decodeHolds(FrameTable frames, Domain domain, List<Dict> rows) {
        var holds = new ArrayList<PageHold>();
        for (Dict row : rows) {
            PageUse.Type type = row.constant("type", PageUse.Type.values());
            long count = row.find("count") == null ? 1 : row.number("count");
            holds.add(new PageHold(
                    row.integer("holder"), row.number("gfn"), row.number("mfn"), type, row.text("path"), count));
            frames.reference(domain.memory(), row.number("mfn"), type, count);
        }
        for (Dict row : rows) {
            if (row.flag("released")) {
                frames.release(domain.memory(), FrameRange.of(row.number("mfn"), 1));
            }
        }
        return holds;
    }
}
