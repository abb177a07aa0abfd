package xlsim.cli.sandbox.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import xlsim.cli.sandbox.session.Anomaly;

/** One bug, with the runs that show it. */
record SweepFinding(Harm harm, List<Verdict> verdicts) {
    SweepFinding {
        verdicts = List.copyOf(verdicts);
    }

    /**
     * The findings of some runs, the most harmful first. What goes wrong at one line of the script is one, whatever the guest and
     * the step. So is what ends alike and does the same harm, as the same clean-up or check is missing.
     */
    static List<SweepFinding> of(List<Verdict> all) {
        Map<List<Object>, List<Verdict>> bySite = all.stream()
                .filter(verdict -> verdict.outcome().isSuspect())
                .collect(Collectors.groupingBy(
                        verdict -> List.of(verdict.outcome(), siteOf(verdict)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        var byHarm = new LinkedHashMap<List<Object>, List<Verdict>>();
        bySite.values().forEach(site -> byHarm.computeIfAbsent(
                        List.of(site.get(0).outcome(), worst(site)), any -> new ArrayList<>())
                .addAll(site));
        return byHarm.values().stream()
                .map(verdicts -> new SweepFinding(
                        worst(verdicts),
                        verdicts.stream()
                                .sorted(Comparator.comparing(Verdict::harm))
                                .toList()))
                .sorted(Comparator.comparing(SweepFinding::harm))
                .toList();
    }

    /** The run that shows it best. */
    Verdict example() {
        return verdicts.get(0);
    }

    /** One run for each other line of the script that shows it. */
    List<Verdict> elsewhere() {
        var seen = new HashSet<>(Set.of(siteOf(example())));
        return verdicts.stream()
                .filter(verdict -> !(verdict.anomaly() instanceof Anomaly.Outage) && seen.add(siteOf(verdict)))
                .toList();
    }

    private static String siteOf(Verdict verdict) {
        if (verdict.anomaly() instanceof Anomaly.Signal || verdict.call() == null) {
            return verdict.anomaly().kind().name();
        }
        return verdict.call().shape();
    }

    private static Harm worst(List<Verdict> verdicts) {
        return verdicts.stream()
                .map(Verdict::harm)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }
}
