package xlsim.cli.xl.lifecycle;

import java.util.function.BiConsumer;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cfg.catalogue.lines.WarningLine;
import xlsim.cfg.syntax.CNumber;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Domains;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Syntax;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Trigger;
import xlsim.libxl.api.PowerApi;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Utf8;

/** The commands that signal a guest. As in xl, most of them exit with 0 even if libxl fails. */
public final class SignalCommands {

    private static final Operand<String> TRIGGER = Operand.word("power|sleep|s3resume|nmi|reset|init");
    private static final Operand<String> VCPU = Operand.text("VCPU").optional();
    private static final Operand<String> BUTTON = Operand.word("power|sleep");
    private static final Operand<String> KEY = Operand.text("KEY");

    private SignalCommands() {}

    public static Command trigger() {
        Syntax syntax = Syntax.of("Send a guest a button press or an interrupt", Operands.DOMAIN, TRIGGER, VCPU)
                .describe(
                        "`power` makes a running HVM guest power off, and `sleep` makes it sleep until `s3resume`. A PVH guest has no buttons. Xen implements neither `reset` nor `init`.")
                .example("db power");
        return Command.changing(syntax, (call, host) -> {
            int domid = DomainOperand.domid(call, host);
            Trigger trigger = new Choice<>(Trigger.values()).named(call.args().get(TRIGGER));
            if (trigger == null) {
                throw call.fail(UsageLine.INVALID_TRIGGER.with(call.args().get(TRIGGER)));
            }
            CNumber vcpu = CNumber.strtol(call.args().find(VCPU).orElse("0"), 0, 10);
            if (vcpu.end() == 0) {
                call.out().printError(WarningLine.INVALID_VCPUID_USING_DEFAULT_VCPUID_0.with());
            }
            call.ignoreFailure(() -> host.power().trigger(domid, trigger, (int) vcpu.value()));
        });
    }

    public static Command buttonPress() {
        return Command.changing(
                Syntax.of("Old form of trigger", Operands.DOMAIN, BUTTON).example("db power"), (call, host) -> {
                    call.out().printError(WarningLine.BUTTON_PRESS.with());
                    int domid = DomainOperand.domid(call, host);
                    String button = call.args().get(BUTTON);
                    if (!button.equals("power") && !button.equals("sleep")) {
                        throw call.fail(UsageLine.IS_INVALID_BUTTON_IDENTIFIER.with(button));
                    }
                    call.ignoreFailure(() ->
                            host.power().trigger(domid, button.equals("power") ? Trigger.POWER : Trigger.SLEEP, 0));
                });
    }

    public static Command sysrq() {
        return Command.changing(
                Syntax.of("Send a guest a magic SysRq key", Operands.DOMAIN, KEY)
                        .describe("The key c crashes the guest, b reboots it and o powers it off.")
                        .example("web s"),
                (call, host) -> {
                    int domid = DomainOperand.domid(call, host);
                    if (Utf8.encode(call.args().get(KEY)).length != 1) {
                        call.out().printError(UsageLine.INVALID_SYSRQ.with());
                        throw call.usage(1);
                    }
                    host.power().sysrq(domid, call.args().get(KEY));
                });
    }

    public static Command suspend() {
        return onDomain("Suspend a guest where it is", Domains.RUNNING_GUESTS, PowerApi::suspend);
    }

    public static Command resume() {
        return onDomain("Let a suspended guest run again", Domains.SUSPENDED, PowerApi::resume);
    }

    private static Command onDomain(String summary, Domains fitting, BiConsumer<PowerApi, Integer> operation) {
        return Command.changing(
                Syntax.of(summary, Operands.domain(fitting))
                        .since(Change.SUSPEND_COMMANDS)
                        .example("web"),
                (call, host) ->
                        call.ignoreFailure(() -> operation.accept(host.power(), DomainOperand.domid(call, host))));
    }
}
