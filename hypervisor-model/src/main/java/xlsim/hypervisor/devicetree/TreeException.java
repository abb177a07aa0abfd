package xlsim.hypervisor.devicetree;

/** A device tree that cannot be read. Its message says why, to follow the name of the file. */
public final class TreeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public TreeException(String reason) {
        super(reason);
    }
}
