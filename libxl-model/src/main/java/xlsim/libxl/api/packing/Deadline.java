package xlsim.libxl.api.packing;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * When searching is to end. The first tries of a search are limited by their steps alone, so an easy plan is the same on any machine,
 * and there is an answer however late it is.
 *
 * @param nanos the clock, which is read often and may throw to cancel the work
 */
public record Deadline(LongSupplier nanos, long endNanos) {
    public static Deadline after(LongSupplier nanos, Duration limit) {
        return new Deadline(nanos, nanos.getAsLong() + limit.toNanos());
    }

    public boolean hasPassed() {
        return nanos.getAsLong() - endNanos >= 0;
    }

    /** The end of the first of some equal parts of the time that is left. */
    public Deadline share(int parts) {
        long now = nanos.getAsLong();
        return new Deadline(nanos, now + (endNanos - now) / parts);
    }

    /** A deadline that leaves time for the first tries alone. */
    public Deadline atOnce() {
        return new Deadline(nanos, nanos.getAsLong());
    }
}
