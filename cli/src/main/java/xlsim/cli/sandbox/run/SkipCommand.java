package xlsim.cli.sandbox.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.session.SupervisionClient;
import xlsim.cli.wording.FailureWording;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.util.tree.Dict;

/** {@code xl host-skip}, which is what {@code sleep} does under {@code xl run}. */
public final class SkipCommand {

    private static final Operand<Long> TIMES =
            Operand.of("TIME", text -> OwnArguments.millis("the time", text)).repeated();

    private SkipCommand() {}

    public static Command skip() {
        Syntax syntax = Syntax.of("The older name of host-clock --if-stopped", TIMES)
                .is(Trait.UNRECORDED)
                .describe(
                        "If the clock is running, nothing is done and the exit status is 1. Under `xl run`, sleep calls this command, and it also moves the stopped clocks of the other hosts that the program has used.")
                .json()
                .example("30");
        return new Command(syntax, call -> {
            long millis =
                    call.args().all(TIMES).stream().mapToLong(Long::longValue).sum();
            boolean skipped;
            try {
                skipped = skip(call, millis);
            } catch (LibxlException e) {
                throw Exit.unusable(FailureWording.of(e.failure()).advice());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            if (call.wantsJson()) {
                call.out().json(new Dict().put("skipped", skipped));
            }
            throw Exit.with(skipped ? 0 : 1);
        });
    }

    private static boolean skip(Call call, long millis) throws IOException {
        Session session = Session.of(call.invocation()).orElse(null);
        HostDirectory own = call.host().directory();
        if (session == null) {
            return own.clock(call.host()).skip(millis);
        }
        var under = new SessionCall(session, call.invocation());
        if (under.clock() != null) {
            call.host().sleep(millis);
            return true;
        }
        under.beforeUsing(call.host(), call.out(), own);
        if (!(own.exists() && call.host().read(host -> host.clock().isStopped()))) {
            return false;
        }
        for (Path used : new SupervisionClient(session).usedHosts()) {
            HostDirectory host = call.dispatcher().hosts().at(used);
            if (host.exists() && host.clock(call.host()).skip(millis)) {
                // What has become due happens in the next transaction.
                host.read(call.host(), Toolstack::clock);
                under.hostOf(call.host(), call.out(), host).afterCall(false, true);
            }
        }
        return true;
    }
}
