package xlsim.hypervisor.inventory;

/**
 * What only a capture of dom0 in depth knows.
 *
 * @param seconds when it was taken, since the epoch; 0 if there was none
 */
public record Survey(long seconds, Installation installation, Activity activity, Startup startup) {
    public static final Survey NONE = new Survey(0, Installation.UNKNOWN, Activity.UNKNOWN, Startup.UNKNOWN);

    public boolean exists() {
        return seconds != 0;
    }

    /** Whether it says anything, as it may without a capture. */
    public boolean hasAnything() {
        return exists()
                || !installation.stopped().isEmpty()
                || !activity.interfaces().isEmpty()
                || !activity.mounts().isEmpty()
                || !activity.disks().isEmpty();
    }

    public Survey withInstallation(Installation other) {
        return new Survey(seconds, other, activity, startup);
    }

    public Survey withActivity(Activity other) {
        return new Survey(seconds, installation, other, startup);
    }

    public Survey withStartup(Startup other) {
        return new Survey(seconds, installation, activity, other);
    }
}
