package xlsim.cli.own.time;

import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.fault.GuestAct;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** {@code xl guest}: what a guest does from the inside, now or by its profile. */
public final class GuestCommand {
    private static final Operand<String> GUEST = Operands.GUEST.optional();
    private static final Operand<String> WHAT = Operand.text("EVENT|KEY=VALUE")
            .optional()
            .repeated()
            .completedBy((call, given) -> Stream.concat(
                            Stream.of(GuestAct.values())
                                    .filter(any -> given.operands().size() < 2)
                                    .map(Choice::hyphenated),
                            ProfileCommand.KEYS.stream().map(key -> key + "="))
                    .map(Suggestion::of));

    private GuestCommand() {}

    public static Command guest() {
        Syntax syntax = Syntax.of("Make a guest crash, reboot or hang, now or later, or be slow", GUEST, WHAT)
                .describe(
                        "EVENT is crash, poweroff, reboot, watchdog, soft-reset, hang or resume. The guest acts as if from the inside, and the matching action of its config, such as on_crash, is taken. After `hang` it ignores requests to shut down or change its memory, and connects no devices; after `resume` it catches up. "
                                + "With keys, DOMAIN is a pattern such as 'web*', and they are the profile of every guest whose name matches, including guests created later. boot=TIME and shutdown=TIME say how long it takes to boot and to shut down, and teardown=TIME how long its domain then stays before it is destroyed or restarted. drivers=no takes away its PV drivers, and acpi=no makes it ignore its power and reset buttons. With poweroff=TIME, reboot=TIME, crash=TIME, watchdog=TIME or hang=TIME it does that TIME after it starts, or TIME from now if it is already running. print=TIME:TEXT prints a line to its console. Without arguments, the profiles are listed.")
                .options(ProfileCommand.CLEAR)
                .json()
                .example("web crash")
                .example("'web*' boot=20s shutdown=10s")
                .example("db drivers=no print=30s:login: crash=1h");
        return new Command(syntax, call -> {
            List<String> words = call.args().all(WHAT);
            boolean clears = call.args().has(ProfileCommand.CLEAR);
            if (call.args().operands().size() == 1 && !clears) {
                throw Exit.unusable(
                        "'xl guest' requires at least 2 arguments, a guest and an event or a key; with none, it lists the profiles");
            }
            if (words.size() == 1 && !words.get(0).contains("=") && !clears) {
                call.host().update(host -> act(call, host, words.get(0)));
            } else {
                ProfileCommand.run(call);
            }
        });
    }

    private static void act(Call call, Toolstack host, String event) {
        DomainInfo domain = DomainOperand.existing(call, host);
        GuestAct act = OwnArguments.choice("the event", event, GuestAct.values());
        String name = domain.displayName();
        try {
            host.power().act(domain.id(), act);
        } catch (LibxlException e) {
            throw Exit.refused(e);
        }
        host.handleEvents();
        DomainInfo after = host.domains().named(name).orElse(null);
        if (call.wantsJson()) {
            call.out()
                    .json(new Dict()
                            .put("name", name)
                            .put("event", event)
                            .put("domid", after == null ? new Value.Null() : Value.of(after.id())));
        }
    }
}
