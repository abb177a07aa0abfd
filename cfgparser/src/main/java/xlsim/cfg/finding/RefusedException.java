package xlsim.cfg.finding;

/** xl would exit here. The reason is already among the {@link Findings}. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    RefusedException() {
        super(null, null, false, false);
    }
}
