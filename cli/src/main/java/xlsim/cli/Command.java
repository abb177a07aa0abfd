package xlsim.cli;

import java.util.function.Consumer;

/**
 * A command that is ready to run.
 *
 * @param action what it does; it throws {@link Exit} for any status but 0
 */
public record Command(Syntax syntax, Consumer<Call> action) {}
