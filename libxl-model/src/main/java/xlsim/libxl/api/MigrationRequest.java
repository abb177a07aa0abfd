package xlsim.libxl.api;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;

/**
 * A guest to migrate.
 *
 * @param override a config for it on the target, in place of its own
 * @param keepDomid whether it is to have the same id there
 */
public record MigrationRequest(
        int domid, @Nullable DomainConfig override, boolean keepDomid, Arrival arrival, Listener listener) {
    /**
     * How the target starts a guest.
     *
     * @param monitored whether the guest gets a monitor
     */
    public record Arrival(
            BiFunction<DomainConfig, Toolstack, DomainConfig> adjust, boolean paused, boolean monitored) {}

    /** Is told of each stage that a migration reaches. */
    public interface Listener {
        Listener NONE = new Listener() {};

        default void sending(SavedGuest guest) {}

        default void receiving(SaveImage image) {}

        default void restored() {}

        default void started() {}
    }
}
