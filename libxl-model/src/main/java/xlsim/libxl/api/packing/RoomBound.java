package xlsim.libxl.api.packing;

import java.util.stream.LongStream;
import java.util.stream.Stream;
import xlsim.hypervisor.value.Pages;

/**
 * Tells early that guests cannot fit. Counted in whole units of any size, a host holds at least as many as its guests together do. So
 * for each of several units, the room must add up to what the waiting guests need. Moving one guest away gains at most one unit.
 */
final class RoomBound {
    private static final long SMALLEST_ROUND_UNIT = Pages.ofMib(128);
    private static final int MOST_UNITS = 24;

    /** The first is a single page. */
    private final long[] units;

    private final long[] spare;

    /** A bound with the units that suit guests of some sizes, which are near to round numbers as a rule. */
    RoomBound(long[] sizes) {
        long[] different = LongStream.of(sizes)
                .filter(size -> size > 0)
                .distinct()
                .sorted()
                .toArray();
        long largest = different.length == 0 ? 0 : different[different.length - 1];
        units = Stream.of(
                        LongStream.of(1),
                        LongStream.iterate(SMALLEST_ROUND_UNIT, unit -> unit <= largest, unit -> 2 * unit),
                        LongStream.of(different)
                                .map(size -> size - size % SMALLEST_ROUND_UNIT)
                                .filter(unit -> unit > 0),
                        LongStream.of(different))
                .flatMapToLong(each -> each)
                .distinct()
                .limit(MOST_UNITS)
                .toArray();
        spare = new long[units.length];
    }

    /** Counts a host's room, or with -1 a guest that waits. The other sign takes that back. */
    void count(int sign, long pages) {
        for (int i = 0; i < units.length && pages > 0; i++) {
            spare[i] += sign * (pages / units[i]);
        }
    }

    /**
     * Whether the guests may fit.
     *
     * @param ejections how many others may still be moved out of their way
     * @param gainPages how much less those may need on other hosts
     */
    boolean allows(int ejections, long gainPages) {
        for (int i = 1; i < units.length; i++) {
            if (spare[i] + ejections < 0) {
                return false;
            }
        }
        return spare[0] + (ejections > 0 ? gainPages : 0) >= 0;
    }
}
