package xlsim.libxl.api.failure;

/** A refused change to dom0's volumes, mounts or interfaces. */
public final class ProvisionException extends ExpectedException {
    private static final long serialVersionUID = 1;

    private final transient ProvisionFailure failure;

    public ProvisionException(ProvisionFailure failure) {
        super(failure.cause().name());
        this.failure = failure;
    }

    public ProvisionException(ProvisionFailure.Cause cause, Object subject, String detail) {
        this(new ProvisionFailure(cause, subject.toString(), detail));
    }

    public ProvisionException(ProvisionFailure.Cause cause, Object subject) {
        this(cause, subject, "");
    }

    public ProvisionFailure failure() {
        return failure;
    }
}
