package xlsim.cfg.finding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import xlsim.hypervisor.hardware.Release;

/** The findings about one source, in the order in which xl comes upon them. */
public final class Findings {
    private final Source source;
    private final Release release;
    private final List<Finding> all = new ArrayList<>();
    private final Map<Integer, String> echoes = new HashMap<>();

    /** The findings of the default release's xl. */
    public Findings(Source source) {
        this(source, Release.DEFAULT);
    }

    public Findings(Source source, Release release) {
        this.source = source;
        this.release = release;
    }

    /** For text that is given on the command line, outside any config. */
    public static Findings commandLine() {
        return commandLine(Release.DEFAULT);
    }

    public static Findings commandLine(Release release) {
        return new Findings(Source.of("command line", ""), release);
    }

    /** The release whose xl reads the source. */
    public Release release() {
        return release;
    }

    public Source source() {
        return source;
    }

    public List<Finding> all() {
        return Collections.unmodifiableList(all);
    }

    /** What xl prints, with nothing being wrong, just before the finding of an index or after the last. */
    public Optional<String> echoBefore(int index) {
        return Optional.ofNullable(echoes.get(index));
    }

    void addEcho(String line) {
        echoes.merge(all.size(), line, (earlier, later) -> earlier + "\n" + later);
    }

    void add(Finding finding) {
        all.add(finding);
    }

    /** The finding that xl stops at. */
    public Optional<Finding> refusal() {
        for (Finding finding : all) {
            if (finding.status() != 0) {
                return Optional.of(finding);
            }
        }
        return Optional.empty();
    }

    /** The status that xl exits with, or 0 if it takes the source. */
    public int status() {
        return refusal().map(Finding::status).orElse(0);
    }

    /** Ends the parsing if xl would have exited by now. */
    public void requireAccepted() {
        if (status() != 0) {
            throw new RefusedException();
        }
    }

    /** Drops those findings from an index on that rest on what the source does not say. */
    public void dropDoubtful(int from) {
        all.subList(from, all.size()).removeIf(finding -> Set.of(Rule.MISSING_KEY, Rule.CONFLICT, Rule.AFFINITY_DROPPED)
                .contains(finding.rule()));
    }

    public Site at(Span span) {
        return new Site(this, span);
    }

    public Site anywhere() {
        return at(Span.NOWHERE);
    }
}
