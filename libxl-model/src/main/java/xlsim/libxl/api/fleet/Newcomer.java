package xlsim.libxl.api.fleet;

import java.util.function.Function;
import xlsim.libxl.api.config.DomainConfig;

/**
 * A guest that is to be started somewhere.
 *
 * @param readBy what each host's xl makes of its config
 */
public record Newcomer(String name, Function<Member, Reading> readBy) {
    public sealed interface Reading permits Config, Refusal.BadConfig {}

    public record Config(DomainConfig config) implements Reading {}
}
