package xlsim.cli.own.time;

import java.time.Instant;
import java.util.List;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Option;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Table;
import xlsim.cli.wording.text.Durations;
import xlsim.hypervisor.value.GuestTask;
import xlsim.libxl.api.ClockApi;
import xlsim.libxl.api.ClockControl;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.view.UpcomingEvent;
import xlsim.libxl.util.tree.Dict;

/** {@code xl host-clock}. */
public final class ClockCommand {

    private static final Operand<String> CHANGE =
            Operand.text("+TIME|stop|run").optional().completedBy(new Completer.Words(List.of("stop", "run")));

    private static final Option<Boolean> IF_STOPPED =
            Option.flag("--if-stopped", "With +TIME: leave a clock that is running alone, and exit with 1");

    private ClockCommand() {}

    public static Command hostClock() {
        Syntax syntax = Syntax.of("Show, stop or advance the host's clock", CHANGE)
                .describe(
                        "Without an argument it shows the host's time and what its guests will do next. +TIME, such as +90s or +2h, advances the clock, and everything that is due in that time happens. After `stop`, time passes only by +TIME or when a command waits, which then takes no real time. After `run` the clock follows the real time again.")
                .options(IF_STOPPED)
                .json()
                .example("stop")
                .example("+90s");
        return new Command(syntax, ClockCommand::run);
    }

    private static void run(Call call) {
        String word = call.args().find(CHANGE).orElse(null);
        if (call.args().has(IF_STOPPED) && (word == null || !word.startsWith("+"))) {
            throw Exit.unusable("--if-stopped goes with a time to move on by, such as +90s");
        }
        boolean changed = word == null
                || change(call.host().clockControl(), word, call.args().has(IF_STOPPED));
        call.host().inspect(host -> {
            if (call.wantsJson()) {
                call.out().json(toJson(host.clock()));
            } else if (word == null) {
                show(call, host.clock());
            }
        });
        throw Exit.with(changed ? 0 : 1);
    }

    /** Returns false if the clock is left alone because it is running. */
    private static boolean change(ClockControl clock, String word, boolean onlyIfStopped) {
        if (word.equals("stop")) {
            clock.stop();
        } else if (word.equals("run")) {
            clock.run();
        } else if (word.startsWith("+")) {
            long millis = OwnArguments.millis("what follows +", word.substring(1));
            try {
                if (onlyIfStopped) {
                    return clock.skip(millis);
                }
                clock.advance(millis);
            } catch (LibxlException e) {
                throw Exit.refused(e);
            }
        } else {
            throw Exit.unusable("say stop, run, or a time to move on by such as +90s, not \"" + word + "\"");
        }
        return true;
    }

    private static void show(Call call, ClockApi clock) {
        call.out().line(Instant.ofEpochSecond(clock.millis() / 1000) + (clock.isStopped() ? ", stopped" : ", running"));
        var table = new Table(">In", "Guest", ">ID", "Will");
        for (UpcomingEvent event : clock.upcoming()) {
            table.row(
                    Durations.format(event.dueMillis() - clock.millis()),
                    event.name(),
                    event.domid(),
                    describe(event.task()));
        }
        if (!table.isEmpty()) {
            table.print(call.out(), "");
        }
    }

    private static Dict toJson(ClockApi clock) {
        return new Dict()
                .put("time", Instant.ofEpochMilli(clock.millis()).toString())
                .put("time_ms", clock.millis())
                .put("stopped", clock.isStopped())
                .put(
                        "events",
                        clock.upcoming().stream()
                                .map(event -> new Dict()
                                        .put("in_ms", event.dueMillis() - clock.millis())
                                        .put("domid", event.domid())
                                        .put("name", event.name())
                                        .put("event", describe(event.task())))
                                .toList());
    }

    private static String describe(GuestTask task) {
        return switch (task.kind()) {
            case FINISH_BOOT -> "finish booting";
            case FINISH_SHUTDOWN, SHUT_DOWN, HANG -> ProfileCommand.keyOf(task);
            case TEAR_DOWN -> "be torn down";
            case PRINT -> "print " + task.detail();
        };
    }
}
