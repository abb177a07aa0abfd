package xlsim.cli;

import java.util.function.Consumer;

/**
 * A command that is ready to run.
 *
 * @param action what it does; it throws {@link Exit} for any status but 0
 */
public record Command(Syntax syntax, Consumer<Call> action) {
    static Command notModelled() {
        return new Command(Syntax.of("...", 0).lenient().describe("xlsim does not model this command yet."), call -> {
            throw Exit.because(1, call.entry().label() + " is not modelled yet");
        });
    }
}
