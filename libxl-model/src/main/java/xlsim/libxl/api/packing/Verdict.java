package xlsim.libxl.api.packing;

/** Whether all that was asked can be done. */
public enum Verdict {
    POSSIBLE,
    /** No plan exists. */
    IMPOSSIBLE,
    /** None was found, and one may exist. */
    UNDECIDED
}
