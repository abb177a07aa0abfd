package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.capture.dom0.Dom0Dump;
import xlsim.cfg.syntax.Paste;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.hardware.Topology;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Survey;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.hostspec.DeviceCapture;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.hostspec.HostDescription;

/** The dumps of one host, each recognised by its content. */
public final class Capture {
    private static final Pattern USER = Pattern.compile("(root|xen-qemuuser-[\\w-]+):[^:]*:\\d+:\\d+:.*");

    private final List<String> assumptions = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private final List<Dump> infos = new ArrayList<>();
    private final List<Dump> logs = new ArrayList<>();
    private final List<Dump> bare = new ArrayList<>();
    private final List<Dump> lscpus = new ArrayList<>();
    private final DomainDumps domains = new DomainDumps(assumptions, skipped);
    private final ListingDump listings = new ListingDump(assumptions);
    private final LinkDump links = new LinkDump(assumptions);
    private final DeviceDumps devices = new DeviceDumps(skipped);
    private final BoardDumps board = new BoardDumps(assumptions, skipped);
    private final Set<String> users = new HashSet<>();

    private @Nullable Dom0Dump dom0;

    /** The logs as one, once that has been asked for since the last was added. */
    private @Nullable BootLog log;

    /** Takes what a dump holds, which may be the output of several commands, and returns whether it holds anything. */
    public boolean add(Dump dump) {
        boolean known = false;
        var unknown = new ArrayList<String>();
        log = null;
        for (Dump part : dump.commands()) {
            String command = part.command();
            if (read(part)) {
                known = true;
            } else if (command != null
                    && !command.isEmpty()
                    && !part.output().text().isBlank()) {
                unknown.add(
                        "what " + Paste.excerpt(command) + " printed in " + dump.name() + ", which is no known dump");
            }
        }
        if (known) {
            skipped.addAll(unknown);
        }
        return known;
    }

    /** Whether the dumps describe a machine, and so make a new host. */
    public boolean hasTopology() {
        return hasInfo() || !bare.isEmpty() || !lscpus.isEmpty() || logDescribesMachine();
    }

    /**
     * Whether the dumps only add to a host: all that describes a machine in them is a log of one of its size, and they
     * have something to merge.
     */
    public boolean addsTo(Topology topology, Platform platform) {
        Map<String, String> logged = new BootFacts(log()).fields();
        return !hasInfo()
                && bare.isEmpty()
                && hasAdditions()
                && Long.toString(Pages.toMib(platform.totalPages())).equals(logged.get("total_memory"))
                && Integer.toString(topology.onlineCpus().size()).equals(logged.get("nr_cpus"));
    }

    /** What had to be assumed so far. */
    public List<String> assumptions() {
        return assumptions.stream().distinct().toList();
    }

    /** The parts of the dumps that were not used so far, each with the reason. */
    public List<String> skipped() {
        return skipped.stream().distinct().toList();
    }

    /** The files, network interfaces and users of dom0 that the dumps list. */
    public Dom0Inventory inventory() {
        if (dom0 == null) {
            return new Dom0Inventory(listings.files(), links.links(), users, false)
                    .withSurvey(Survey.NONE.withActivity(Activity.UNKNOWN.withInterfaces(links.interfaces())));
        }
        return dom0.inventory()
                .withFiles(listings.files().plus(dom0.inventory().files()))
                .withLinks(links.links())
                .withUsers(Stream.concat(users.stream(), dom0.inventory().users().stream())
                        .collect(Collectors.toSet()));
    }

    /** Takes a capture's {@code dom0.txt}. */
    public void addDom0(String name, String text) {
        try {
            dom0 = Dom0Dump.parse(text);
        } catch (IllegalArgumentException e) {
            throw new CaptureException("cannot use " + name + ": " + e.getMessage());
        }
        if (!dom0.unknownWords().isEmpty()) {
            skipped.add("the records " + Notes.listed(dom0.unknownWords()) + " in " + name
                    + ", which this xlsim does not know");
        }
        if (dom0.inventory().survey().installation().xlFault() != null) {
            infos.add(0, new Dump(name, dom0.info()));
            assumptions.add(
                    "xl does not work on the host, so its CPUs and memory are taken to be dom0's, and no guest is known to run");
        }
    }

    public BoardDumps boardDumps() {
        return board;
    }

    /** The board of an Arm host that the dumps make. */
    public Board board() {
        return board.describe(log());
    }

    /** What the host's own xl made of each config, by its path. */
    public SortedMap<String, Dom0Dump.DryRun> dryRuns() {
        return dom0 == null ? Collections.emptySortedMap() : dom0.dryRuns();
    }

    /** The devices of dumps that are merged into a host. Dumps that would add nothing to it are refused. */
    public DeviceCapture devices() {
        if (!hasAdditions()) {
            throw new CaptureException(whyNothingIsMerged());
        }
        infos.forEach(dump -> skip("`xl info`", dump, InfoDump.whyUnusable(dump)));
        lscpus.forEach(dump -> skip("lscpu", dump, "the host has its CPUs"));
        if (!logs.isEmpty()) {
            skip("`xl dmesg`", logs.get(0), "only its RMRRs are merged into the present host");
        }
        return devices.describe(assumptions);
    }

    /** The guests of dumps that are merged into a host, on its CPUs and nodes. */
    public List<HostCapture.Guest> guests(Topology topology, Platform platform) {
        if (domains.rows().containsKey(0) || !domains.vcpus(0).isEmpty()) {
            skipped.add("Domain-0, which stays as it is unless `xl info` is imported with the list");
        }
        if (!domains.poolCpus().isEmpty()) {
            skipped.add("the CPU pools, which are imported only with `xl info`");
        }
        return new GuestDumps(domains, topology, platform, assumptions).guests();
    }

    /** Whether the host that the dumps make is one without Xen, so that their {@link #guests} are still to be merged. */
    public boolean isBare() {
        return !hasInfo() && !logDescribesMachine() && !bare.isEmpty();
    }

    /** The host of dumps that have a topology, taken to have booted at some second since the epoch. */
    public HostCapture host(long bootSeconds) {
        try {
            if (isBare()) {
                return install(bootSeconds);
            }
            HostDescription machine = new XenMachine(info(), log(), domains, assumptions).describe(bootSeconds);
            var guests = new GuestDumps(domains, machine.topology(), machine.platform(), assumptions);
            List<HostCapture.Guest> running = guests.guests();
            return new HostCapture(machine, List.of(), devices.describe(assumptions), guests.pools(), running);
        } catch (IllegalArgumentException e) {
            throw new CaptureException("the dumps describe no possible host: " + e.getMessage());
        }
    }

    /** Takes the output of one command, or of several that have no prompts between them. */
    private boolean read(Dump dump) {
        if (HwlocDump.recognises(dump)) {
            bare.add(0, dump);
            return true;
        }
        boolean known = domains.read(dump);
        known |= listings.read(dump);
        known |= links.read(dump);
        known |= dump.has(USER);
        dump.matching(USER).forEach(user -> users.add(user.group(1)));
        known |= NumactlDump.recognises(dump) && bare.add(dump);
        known |= LscpuDump.recognises(dump) && lscpus.add(dump);
        known |= (InfoDump.recognises(dump) || InfoDump.hasFields(dump)) && infos.add(dump);
        known |= devices.read(dump);
        known |= board.read(dump);
        return (BootLog.recognises(dump) && logs.add(known ? BootLog.ownLines(dump) : dump.output())) || known;
    }

    private boolean hasInfo() {
        return infos.stream().anyMatch(InfoDump::recognises);
    }

    private boolean hasAdditions() {
        return !devices.isEmpty()
                || !inventory().isEmpty()
                || domains.rows().values().stream().anyMatch(GuestDumps::isGuest);
    }

    private BootLog log() {
        if (log == null) {
            log = BootLog.read(logs, assumptions);
        }
        return log;
    }

    private boolean logDescribesMachine() {
        return new BootFacts(log()).missingLines().isEmpty();
    }

    /** What Xen says of the machine. Linux's view of the CPUs counts only where Xen's dumps have none. */
    private InfoDump info() {
        InfoDump info = InfoDump.read(infos, assumptions);
        boolean hasCpus = info.number("nr_cpus").isPresent()
                || !info.cpus().isEmpty()
                || new BootFacts(log()).fields().containsKey("nr_cpus");
        for (Dump dump : lscpus) {
            if (hasCpus) {
                skip("lscpu", dump, "another dump has the host's CPUs, and in a dom0 lscpu shows only dom0's");
            } else {
                InfoDump ofLinux = LscpuDump.read(dump, assumptions);
                ofLinux.fields().forEach(info.fields()::putIfAbsent);
                info.cpus().addAll(ofLinux.cpus());
                hasCpus = true;
            }
        }
        bare.forEach(dump -> skip("the topology", dump, "Xen's own dumps have the host's"));
        return info;
    }

    /** A host of the best dump of a machine without Xen: hwloc's, or else numactl's. */
    private HostCapture install(long bootSeconds) {
        Dump dump = bare.get(0);
        String reason = dump.name() + " has the machine";
        bare.stream().skip(1).forEach(other -> skip("a further topology", other, reason));
        lscpus.forEach(other -> skip("lscpu", other, reason));
        infos.forEach(other -> skip("`xl info`", other, InfoDump.whyUnusable(other)));
        logs.forEach(
                other -> skip("`xl dmesg`", other, "it does not describe the machine, so only its RMRRs are used"));
        BareMachine machine =
                HwlocDump.recognises(dump) ? HwlocDump.read(dump, assumptions) : NumactlDump.read(dump, assumptions);
        return new HostCapture(
                machine.install(bootSeconds, assumptions),
                machine.functions(assumptions),
                devices.describe(assumptions),
                List.of(),
                List.of());
    }

    private String whyNothingIsMerged() {
        Optional<Dump> denied = infos.stream().filter(InfoDump::showsOtherTools).findFirst();
        if (denied.isPresent()) {
            return InfoDump.whyUnusable(denied.get());
        }
        if (!logs.isEmpty()) {
            return "the `xl dmesg` has no RMRRs to merge, and makes no host without "
                    + Notes.listed(new BootFacts(log()).missingLines()) + "; add the rest of it, or `xl info -n`";
        }
        if (!domains.rows().isEmpty()) {
            return "the `xl list` has no running guest to merge; with `xl info -n` it makes a host with that dom0";
        }
        if (!domains.isEmpty()) {
            return "vCPUs and pools are imported only with their guests and CPUs; add `xl list` and `xl info -n`";
        }
        return "the dumps lack the host's CPUs and nodes, and have no guests, devices, RMRRs, files or bridges to merge; add what `xl info -n` prints, or above a listing a line such as \"/srv:\"";
    }

    private void skip(String what, Dump dump, String reason) {
        skipped.add(what + " in " + dump.name() + ": " + reason);
    }
}
