package xlsim.cli.sandbox.sweep;

import java.util.List;
import java.util.Optional;
import xlsim.cli.sandbox.enclosure.View;

/** What a sweep has found. */
public final class SweepResult {
    private final View.Contents contents;
    private final Run first;
    private final List<FirstRunChecks.Fault> faults;
    private final List<Verdict> verdicts;
    private final Sample sample;
    private final boolean isStopped;
    private final Optional<String> doubt;

    SweepResult(
            View.Contents contents,
            Run first,
            List<FirstRunChecks.Fault> faults,
            List<Verdict> verdicts,
            Sample sample,
            boolean isStopped,
            Optional<String> doubt) {
        this.contents = contents;
        this.first = first;
        this.faults = List.copyOf(faults);
        this.verdicts = List.copyOf(verdicts);
        this.sample = sample;
        this.isStopped = isStopped;
        this.doubt = doubt;
    }

    public boolean hasFindings() {
        return suspects() > 0;
    }

    /** Whether a signal has ended it before all its runs were done. */
    public boolean isStopped() {
        return isStopped;
    }

    /** Why it shows nothing even if it has no finding. */
    public Optional<String> doubt() {
        return doubt;
    }

    /** The suspect runs, with the first if that is one. */
    long suspects() {
        return suspectVerdicts() + (faults.isEmpty() ? 0 : 1);
    }

    /** The same without the first. */
    long suspectVerdicts() {
        return verdicts.stream()
                .filter(verdict -> verdict.outcome().isSuspect())
                .count();
    }

    View.Contents contents() {
        return contents;
    }

    Run first() {
        return first;
    }

    List<FirstRunChecks.Fault> faults() {
        return faults;
    }

    List<Verdict> verdicts() {
        return verdicts;
    }

    Sample sample() {
        return sample;
    }
}
