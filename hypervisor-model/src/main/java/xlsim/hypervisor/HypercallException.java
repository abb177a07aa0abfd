package xlsim.hypervisor;

/** A refused hypercall. It has changed nothing. */
public final class HypercallException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Errno errno;

    public HypercallException(Errno errno) {
        super(errno.name(), null, false, false);
        this.errno = errno;
    }

    public Errno errno() {
        return errno;
    }
}
