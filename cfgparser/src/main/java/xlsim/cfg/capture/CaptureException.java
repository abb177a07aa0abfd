package xlsim.cfg.capture;

/** Dumps that cannot make a host. The message names what is wrong or missing. */
public final class CaptureException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CaptureException(String message) {
        super(message, null, false, false);
    }
}
