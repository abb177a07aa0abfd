package xlsim.libxl.api.packing;

import java.util.List;

/** The planner's answer. Unless the verdict is {@link Verdict#POSSIBLE}, the moves leave some guests behind. */
public record Solution(Verdict verdict, List<Move> moves) {
    static final Solution IMPOSSIBLE = new Solution(Verdict.IMPOSSIBLE, List.of());
    static final Solution UNDECIDED = new Solution(Verdict.UNDECIDED, List.of());

    public Solution {
        moves = List.copyOf(moves);
    }

    static Solution of(List<Move> moves) {
        return new Solution(Verdict.POSSIBLE, moves);
    }

    public boolean isComplete() {
        return verdict == Verdict.POSSIBLE;
    }
}
