package xlsim.libxl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.ToLongFunction;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.Log;
import xlsim.libxl.config.BuildInfo;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.domain.CreateOptions;
import xlsim.libxl.domain.Creation;
import xlsim.libxl.placement.Placement;

/** Many builders at once against the real allocator, in an order that a seed decides. */
public final class Storm {
    /** A builder's turn is at least 1 GiB, and no less than this share of its guest. */
    private static final int MOST_TURNS = 32;

    /** What the builders claim before they start. */
    public enum Claiming {
        NONE,
        HOST_WIDE,
        CLAIM_SETS
    }

    /**
     * How a storm ended. The pages are those of the guests that started.
     *
     * @param firstRefusal the line that the first guest to fail was given, or empty
     */
    public record Result(
            Claiming claiming,
            Libxl libxl,
            int started,
            int refused,
            int halfBuilt,
            long pages,
            long localPages,
            long pagesIn1G,
            String firstRefusal) {}

    private record Builder(Creation creation, long turnPages, Log.Recording log) {}

    private final Libxl libxl;
    private final CreateOptions options;
    private final Claiming claiming;
    private final List<Builder> active = new ArrayList<>();
    private final List<Outcome.Built> started = new ArrayList<>();
    private int refused;
    private int halfBuilt;
    private String firstRefusal = "";

    public Storm(Libxl real, CreateOptions options, Claiming claiming) {
        this.claiming = claiming;
        this.options = options.withClaimSets(claiming == Claiming.CLAIM_SETS).withPaused(true);
        libxl = Planner.copy(real);
    }

    /**
     * Builds some guests, taking the configs in turn.
     *
     * @param progress is told how many guests are done
     */
    public Result run(List<DomainConfig> configs, int count, int parallel, long seed, IntConsumer progress) {
        var order = new SplittableRandom(seed);
        int next = 0;
        while (next < count || !active.isEmpty()) {
            // A free place is a builder that has yet to begin, and is as likely to move as any other.
            int chosen = order.nextInt(Math.min(parallel, active.size() + count - next));
            if (chosen >= active.size()) {
                begin(Planner.numbered(configs.get(next % configs.size()), next + 1L));
                next++;
            } else if (advance(active.get(chosen))) {
                active.remove(chosen);
            }
            progress.accept(next - active.size());
        }
        return new Result(
                claiming,
                libxl,
                started.size(),
                refused,
                halfBuilt,
                sum(built -> built.footprint().pages()),
                sum(Outcome.Built::localPages),
                sum(built -> built.footprint().in1G()),
                firstRefusal);
    }

    private void begin(DomainConfig config) {
        var log = new Log.Recording();
        try {
            Creation creation = Creation.begin(
                    libxl.withLog(log), config.with(BuildInfo.CLAIM_MODE, claiming != Claiming.NONE), options);
            active.add(new Builder(creation, creation.missingPages() / MOST_TURNS, log));
        } catch (LibxlException e) {
            refused++;
            noteFailure(log);
        }
    }

    /** Gives a builder one turn, and returns whether it has ended. */
    private boolean advance(Builder builder) {
        Creation creation = builder.creation();
        try {
            creation.populateOrAbandon(creation.pagesUpToBoundary(builder.turnPages()));
            if (creation.missingPages() > 0) {
                return false;
            }
            creation.finish();
            started.add(Outcome.Built.of(libxl, creation.domain(), creation.placement()));
        } catch (LibxlException e) {
            halfBuilt++;
            noteFailure(builder.log());
        }
        return true;
    }

    private void noteFailure(Log.Recording log) {
        if (firstRefusal.isEmpty()) {
            firstRefusal = new Outcome("", Placement.Skipped.TURNED_OFF, null, List.of(), log.problems(), log.reasons())
                    .failure();
        }
    }

    private long sum(ToLongFunction<Outcome.Built> figure) {
        return started.stream().mapToLong(figure).sum();
    }
}
