package xlsim.cli.own.fleet;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Findings;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.command.HostNames;
import xlsim.cli.command.Progress;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Distribution;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.MigrationRequest;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.fleet.Member;

/** Copies of the hosts in one directory, and the names of those that are not part of the fleet. */
final class FleetHosts {
    /** The host that the first command makes if none is named. */
    private static final String DEFAULT = "default";

    private final Call call;
    private final Path directory;
    private final List<Member> members = new ArrayList<>();
    private final Map<String, XlConf> confs = new HashMap<>();
    private final SortedMap<String, String> unreadable = new TreeMap<>();
    private final SortedMap<String, String> leftOut = new TreeMap<>();

    /** Reads the hosts beside a call's own, or those in its directory if that is no host itself. */
    FleetHosts(Call call, List<String> without, Progress progress) {
        this.call = call;
        HostDirectory own = call.host().directory();
        directory = own.exists() || HostNames.in(own.path(), own).isEmpty() ? HostNames.parentOf(own) : own.path();
        List<String> names = HostNames.in(directory, own);
        if (names.isEmpty()) {
            throw Exit.unusable("there are no hosts in " + directory
                    + "; `xl host-import --ssh root@xen1 root@xen2` brings real ones there");
        }
        without.forEach(name -> requireAmong(names, name));
        for (String name : names) {
            progress.show(() -> "Reading " + name);
            if (without.contains(name)) {
                leftOut.put(name, "it was named with --without");
            } else {
                read(name);
            }
        }
        leaveOutDefault();
        if (members.isEmpty()) {
            printUnreadable();
            throw Exit.unusable("no host in " + directory + " is left to plan for");
        }
    }

    Fleet fleet() {
        return new Fleet(members);
    }

    XlConf confOf(Member member) {
        return requireNonNull(confs.get(member.name()));
    }

    /** Why each host could not be read, by its name. */
    SortedMap<String, String> unreadable() {
        return Collections.unmodifiableSortedMap(unreadable);
    }

    /** The same of those that were left out on purpose. */
    SortedMap<String, String> leftOut() {
        return Collections.unmodifiableSortedMap(leftOut);
    }

    void printUnreadable() {
        unreadable.forEach((name, why) -> call.out().printOwnError("host " + name + " cannot be read: " + why));
    }

    /** Ends the command unless a host is part of the fleet. */
    void require(String name) {
        String why = unreadable.getOrDefault(name, leftOut.get(name));
        if (why != null) {
            throw Exit.unusable(
                    "host " + name + (unreadable.containsKey(name) ? " cannot be read: " : " is left out: ") + why);
        }
        requireAmong(members.stream().map(Member::name).toList(), name);
    }

    private void requireAmong(List<String> names, String name) {
        if (!names.contains(name)) {
            throw Exit.unusable("there is no host " + name + " in " + directory + ", which has " + Text.some(names));
        }
    }

    private void read(String name) {
        HostDirectory stored = call.dispatcher().hosts().at(directory.resolve(name));
        if (name.equals("localhost") || name.equals("127.0.0.1") || name.contains("@")) {
            leftOut.put(name, "`xl migrate` would take that name for another host's; rename its directory");
            return;
        }
        try {
            ScratchHost host = stored.copy(call.host());
            host.toolstack().host().requireWorkingXl();
            call.host()
                    .confProblem(stored)
                    .ifPresentOrElse(
                            problem -> unreadable.put(name, "its xl stops at xl.conf: " + problem),
                            () -> add(name, host, call.host().quietConfOf(stored)));
        } catch (StoreException e) {
            unreadable.put(name, HostWording.of(e.failure(), false));
        } catch (LibxlException e) {
            unreadable.put(
                    name,
                    "its xl does not work, so its guests are not known: "
                            + FailureWording.of(e.failure()).cause());
        }
    }

    private void add(String name, ScratchHost host, XlConf conf) {
        confs.put(name, conf);
        members.add(Member.of(
                name,
                host,
                new MigrationRequest.Arrival(
                        (config, target) -> Binder.applyMasks(
                                config, Findings.commandLine(), GuestConfigs.context(conf, target, false)),
                        false,
                        true)));
    }

    /** Beside real hosts, the one that xlsim made by itself would be a place for guests that does not exist. */
    private void leaveOutDefault() {
        Predicate<Member> madeUp =
                member -> member.name().equals(DEFAULT) && member.platform().distribution() == Distribution.BUILT_IN;
        if (members.stream().anyMatch(member -> member.platform().distribution() != Distribution.BUILT_IN)
                && members.removeIf(madeUp)) {
            leftOut.put(DEFAULT, "it is the built-in host, and others are real");
        }
    }
}
