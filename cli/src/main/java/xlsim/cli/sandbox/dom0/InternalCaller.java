package xlsim.cli.sandbox.dom0;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Invocation;
import xlsim.cli.command.XlConfFile;
import xlsim.libxl.api.Caller;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.view.DomainEnd;

/**
 * The caller of the transactions that xlsim makes for itself around a program's. They meet no anomaly, and the toolstack's warnings are not for the program.
 *
 * @param problems is told of files that cannot be kept up
 */
public record InternalCaller(
        Supplier<Clock> clocks, @Nullable String seed, Function<Path, HostSettings> settings, Consumer<String> problems)
        implements Caller {
    /** One for {@code xl run} itself, which does not see dom0's files as its program does. */
    public static InternalCaller outside(Invocation invocation, Supplier<Clock> clocks, Consumer<String> problems) {
        return new InternalCaller(
                clocks,
                invocation.variable("XL_SEED"),
                path -> XlConfFile.read(invocation, path).settings(),
                problems);
    }

    @Override
    public Clock clock() {
        return clocks.get();
    }

    @Override
    public HostSettings settingsOf(Path directory) {
        return settings.apply(directory);
    }

    @Override
    public void report(Notice notice) {}

    @Override
    public boolean isCancelled() {
        return false;
    }

    @Override
    public void domainsEnded(Path directory, List<DomainEnd> ends) {
        new GuestLogs(directory).ended(ends).ifPresent(problems);
    }
}
