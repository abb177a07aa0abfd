package xlsim.cli.own.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.own.doctor.Autostart;
import xlsim.cli.wording.Assumptions;
import xlsim.cli.wording.CpuWording;
import xlsim.cli.wording.MigrationWording;
import xlsim.cli.wording.WarningWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.CpuFeature;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.inventory.Survey;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.view.Occupancy;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** What is said after an answer about a fleet: warnings, the hosts that are left out, and what was assumed. */
final class Remarks {
    private final FleetHosts hosts;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Assumptions assumptions = new Assumptions();
    private final List<String> notes = new ArrayList<>();
    private final List<Dict> levellings = new ArrayList<>();

    Remarks(FleetHosts hosts, Instant now) {
        this.hosts = hosts;
        addDoubleWrites(hosts.fleet());
        hosts.unreadable()
                .keySet()
                .forEach(name -> warnings.add(
                        "host " + name + " cannot be read, so the answer leaves out that host and its guests"));
        List<String> stale = hosts.fleet().members().stream()
                .filter(member ->
                        isStale(member.host().toolstack().host().inventory().survey(), now))
                .map(Member::name)
                .toList();
        if (!stale.isEmpty()) {
            warnings.add("the capture of " + Text.some(stale)
                    + " is more than a day old; import again before you act on this");
        }
        hosts.leftOut().forEach((name, why) -> notes.add("Host " + name + " is left out: " + why));
        hosts.fleet().members().stream()
                .filter(member -> member.platform().cpu().isKnown())
                .collect(Collectors.groupingBy(
                        member -> member.platform().cpu().vendor(), TreeMap::new, Collectors.toList()))
                .forEach(this::noteLevelling);
    }

    void note(String text) {
        notes.add(text);
    }

    void warn(String text) {
        warnings.add(text);
    }

    /** Hosts that were set up alike have many paths in common, so of those that may be local only the first is named. */
    void addDoubleWrites(Fleet fleet) {
        Map<Boolean, List<String>> byCertainty = fleet.doubleWrites().stream()
                .collect(Collectors.partitioningBy(
                        Fleet.DoubleWrite::certain, Collectors.mapping(MigrationWording::of, Collectors.toList())));
        warnings.addAll(requireNonNull(byCertainty.get(true)));
        List<String> doubtful = requireNonNull(byCertainty.get(false));
        if (!doubtful.isEmpty()) {
            warnings.add(doubtful.get(0)
                    + (doubtful.size() == 1 ? "" : " (and " + (doubtful.size() - 1) + " more like it)"));
        }
    }

    /** Takes what the steps of a plan have reported. Of their warnings, only a guest's death matters here. */
    void addFrom(Plan plan) {
        for (Plan.Step step : plan.steps()) {
            for (Notice notice : step.notices()) {
                if (notice instanceof Assumption assumption) {
                    assumptions.add(assumption);
                } else if (notice instanceof Warning.NextBootFails doomed && step instanceof Plan.Migrate migration) {
                    warnings.add("on " + migration.target() + ", "
                            + WarningWording.of(doomed).advice());
                }
            }
        }
    }

    /** Warns of the guests that a host will start a second time, when it comes back from being down. */
    void addAutostart(Collection<String> downHosts) {
        List<Member> members = hosts.fleet().members();
        Set<String> running = members.stream()
                .flatMap(member -> member.guests().stream())
                .map(Occupancy.Tenant::name)
                .collect(Collectors.toSet());
        for (Member member :
                members.stream().filter(each -> downHosts.contains(each.name())).toList()) {
            List<String> twice = Autostart.guestsOf(member.host().toolstack(), hosts.confOf(member)).stream()
                    .filter(running::contains)
                    .toList();
            if (!twice.isEmpty()) {
                warnings.add("when " + member.name() + " boots it starts " + Text.joined(twice)
                        + " again, also if that runs elsewhere by then; first take the links out of "
                        + member.host()
                                .toolstack()
                                .host()
                                .survey()
                                .startup()
                                .xendomains()
                                .autoDirectory());
            }
        }
    }

    /** The steps were proven on hosts that kept their pools. */
    void addPools(Collection<String> downHosts) {
        List<String> pooled = hosts.fleet().members().stream()
                .filter(member -> downHosts.contains(member.name())
                        && member.host().toolstack().pools().list().size() > 1)
                .map(Member::name)
                .toList();
        if (!pooled.isEmpty()) {
            warnings.add("a reboot removes the CPU pools of " + Text.some(pooled)
                    + "; see that they are there again before you go on");
        }
    }

    List<String> lines() {
        return Stream.of(
                        warnings.stream().map(warning -> "Warning: " + warning),
                        notes.stream(),
                        assumptions.statement().map(text -> "Not known: " + text).stream())
                .flatMap(lines -> lines)
                .toList();
    }

    Dict addTo(Dict json) {
        return assumptions.addTo(json.put("warnings", Value.ofTexts(List.copyOf(warnings)))
                .put("cpuid", levellings)
                .put("unreadable", withReasons(hosts.unreadable()))
                .put("left_out", withReasons(hosts.leftOut())));
    }

    private void noteLevelling(Cpu.Vendor vendor, List<Member> alike) {
        List<CpuFeature> uneven = GuestCpu.unevenAmong(
                alike.stream().map(member -> member.platform().cpu()).toList());
        if (!uneven.isEmpty()) {
            List<String> names = alike.stream().map(Member::name).toList();
            levellings.add(new Dict()
                    .put("vendor", CpuWording.label(vendor))
                    .put("hosts", Value.ofTexts(names))
                    .put("setting", CpuWording.setting(uneven)));
            notes.add("The CPUs of " + Text.some(names) + " differ. A guest that is created with "
                    + CpuWording.setting(uneven) + " can move between them all");
        }
    }

    private static boolean isStale(Survey survey, Instant now) {
        return survey.exists() && now.getEpochSecond() - survey.seconds() > TimeUnit.DAYS.toSeconds(1);
    }

    private static List<Dict> withReasons(Map<String, String> byName) {
        return byName.entrySet().stream()
                .map(host -> new Dict().put("name", host.getKey()).put("reason", host.getValue()))
                .toList();
    }
}
