package xlsim.libxl.state;

/** A stored host or image cannot be read or written. The file is as it was. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StoreException(String message) {
        super(message, null, false, false);
    }
}
