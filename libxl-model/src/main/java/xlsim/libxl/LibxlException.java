package xlsim.libxl;

/** A failed operation. What went wrong is in the {@link Log}, and what the operation had done is undone. */
public final class LibxlException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorCode code;

    public LibxlException(ErrorCode code) {
        super(code.name(), null, false, false);
        this.code = code;
    }

    public ErrorCode code() {
        return code;
    }
}
