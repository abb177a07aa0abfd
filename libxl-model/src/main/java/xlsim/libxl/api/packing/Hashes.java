package xlsim.libxl.api.packing;

import java.util.SplittableRandom;

/** Hashes that are added up to stand for a state of a search. With 64 bits, two states of one search do not collide in practice. */
final class Hashes {
    private Hashes() {}

    static long of(long first, long second) {
        return new SplittableRandom(new SplittableRandom(first).nextLong() + second).nextLong();
    }
}
