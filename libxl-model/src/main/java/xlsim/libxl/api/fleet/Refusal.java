package xlsim.libxl.api.fleet;

import java.util.Optional;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.result.Attempt;
import xlsim.libxl.api.view.Occupancy;

/** Why a guest is not brought onto a host. */
public sealed interface Refusal {
    /** The command fails. */
    record Failed(Failure failure) implements Refusal {}

    /** The command succeeds, and must not be run. */
    record Unsafe(Warning.Unsafe warning) implements Refusal {}

    /**
     * The host's xl does not take the guest's config.
     *
     * @param problem what its parser has found
     */
    record BadConfig(String problem) implements Refusal, Newcomer.Reading {}

    /** A guest of another host writes to a disk of the guest's. */
    record DiskTaken(Fleet.DoubleWrite write) implements Refusal {}

    /** The guest would start, and then the loss of a host would strand one. */
    record Endangers(String lostHost, Plan.Stranded stranded) implements Refusal {}

    /** xl would take more memory from dom0 than {@link Occupancy#DOM0_KEEPS_PAGES} allows. */
    record StarvesDom0() implements Refusal {}

    static Optional<Refusal> of(Attempt attempt) {
        Failure failure = attempt.failure();
        return failure != null
                ? Optional.of(new Failed(failure))
                : attempt.notices().stream()
                        .filter(Warning.Unsafe.class::isInstance)
                        .<Refusal>map(warning -> new Unsafe((Warning.Unsafe) warning))
                        .findFirst();
    }

    /** The figures, if it is for want of memory. */
    default Optional<Shortage> shortage() {
        return this instanceof Failed failed ? Shortage.behind(failed.failure()) : Optional.empty();
    }

    default boolean isForMemory() {
        return shortage().isPresent();
    }
}
