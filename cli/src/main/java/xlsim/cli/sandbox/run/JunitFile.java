package xlsim.cli.sandbox.run;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.OutputFile;
import xlsim.cli.sandbox.sweep.Junit;
import xlsim.cli.sandbox.sweep.SweepReport;
import xlsim.libxl.util.tree.Utf8;

/** The file of {@code --junit}. It reports an error until the sweep has its results, so that an old one never stands for this sweep. */
final class JunitFile {
    private final Call call;
    private @Nullable OutputFile file;
    private boolean isSettled;

    JunitFile(Call call) {
        this.call = call;
    }

    void begin(String name, boolean force) {
        isSettled = true;
        file = OutputFile.checked(call, name, Junit.KIND, force);
        isSettled = false;
        if (!file.isStandardOutput()) {
            file.write(Utf8.encode(Junit.ofError("the sweep has not ended")));
        }
    }

    boolean isStandardOutput() {
        return file != null && file.isStandardOutput();
    }

    void finish(SweepReport report) {
        isSettled = true;
        if (file != null) {
            file.write(Utf8.encode(Junit.of(report)));
        }
    }

    /** Gives the reason why there are no results. The options may have been unreadable, so the file is looked for among them. */
    void ended(Exit exit) {
        if (isSettled || exit.status() == 0) {
            return;
        }
        try {
            Optional.ofNullable(file)
                    .or(() -> named().map(name -> OutputFile.checked(call, name, Junit.KIND, false)))
                    .ifPresent(own -> own.write(Utf8.encode(
                            Junit.ofError(requireNonNullElse(exit.getMessage(), "the sweep could not start")))));
        } catch (Exit notASweeps) {
            // The first reason is the one to give.
        }
    }

    private Optional<String> named() {
        List<String> words = call.args().operands().stream()
                .takeWhile(word -> !word.equals("--"))
                .toList();
        String option = RunOptions.JUNIT.names().get(0);
        return IntStream.range(0, words.size())
                .mapToObj(i -> i > 0 && words.get(i - 1).equals(option) ? option + "=" + words.get(i) : words.get(i))
                .filter(word -> word.startsWith(option + "=") && words.get(0).startsWith("-"))
                .map(word -> word.substring(option.length() + 1))
                .filter(name -> Files.isRegularFile(call.invocation().resolve(name)))
                .findFirst();
    }
}
