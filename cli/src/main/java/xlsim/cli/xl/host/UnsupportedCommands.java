package xlsim.cli.xl.host;

import java.nio.file.Files;
import java.util.function.IntPredicate;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.lines.ArmLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.DomainOperand;
import xlsim.cli.command.Domains;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Errno;
import xlsim.libxl.api.Toolstack;

/** The commands for what the modelled host lacks. Each answers as on a real host that lacks it. */
public final class UnsupportedCommands {
    private static final int FAILED = 253;

    private static final String NO_FLASK = "The host has no Flask, so this fails as on a real host without it.";
    private static final String NO_PSR =
            "The host has no cache monitoring or allocation, so this fails as on a real host without them.";

    private static final Option<Boolean> CMT = Option.flag("-m --cmt", "Only cache monitoring");
    private static final Option<Boolean> CAT = Option.flag("-a --cat", "Only cache allocation");
    private static final Option<Boolean> MBA = Option.flag("-b --mba", "Only memory bandwidth allocation");
    private static final Option<String> SOCKETS = Option.text("-s --socket", "SOCKETS", "Only these sockets");
    private static final Option<Integer> LEVEL = Option.atoi("-l --level", "LEVEL", "The cache's level, 2 or 3");
    private static final Option<Boolean> CODE = Option.flag("-c --code", "The mask for code");
    private static final Option<Boolean> DATA = Option.flag("-d --data", "The mask for data");

    private static final Operand<String> MODE = Operand.word("1|0|enforcing|permissive");
    private static final Operand<String> MEASURE =
            Operand.word("cache-occupancy|total-mem-bandwidth|local-mem-bandwidth");
    private static final Operand<String> QUOTA_HOLDER =
            Operand.text("DOMAIN|-g").completedBy(Domains.ALL);

    private UnsupportedCommands() {}

    public static Command getEnforce() {
        return Command.reading(
                Syntax.of("Show whether Flask enforces its policy")
                        .lenient()
                        .describe(Syntax.Fidelity.NO, NO_FLASK)
                        .example(""),
                (call, host) -> {
                    call.out().line("Flask XSM Disabled");
                    throw Exit.with(255);
                });
    }

    public static Command setEnforce() {
        return Command.reading(
                Syntax.of("Set whether Flask enforces its policy", MODE)
                        .requires(0)
                        .lenient()
                        .describe(Syntax.Fidelity.NO, NO_FLASK)
                        .example("1"),
                (call, host) -> {
                    throw call.args().find(MODE).orElse("").matches("(?i)0|1|enforcing|permissive")
                            ? call.fail(255, UsageLine.FLASK_XSM_DISABLED.with())
                            : call.usage(2);
                });
    }

    public static Command loadPolicy() {
        return Command.reading(
                Syntax.of("Load a Flask policy", Operands.FILE)
                        .requires(0)
                        .lenient()
                        .describe(Syntax.Fidelity.NO, NO_FLASK)
                        .example("policy"),
                (call, host) -> {
                    String file = call.args().find(Operands.FILE).orElse(null);
                    if (file == null) {
                        throw call.usage(2);
                    }
                    throw call.fail(
                            255,
                            Files.exists(call.invocation().resolve(file))
                                    ? UsageLine.FLASK_XSM_DISABLED.with()
                                    : UsageLine.NO_POLICY_FILE.with(file, "No such file or directory"));
                });
    }

    public static Command psrInfo() {
        Syntax syntax = Syntax.of("Show the CPU's cache monitoring and allocation")
                .describe(Syntax.Fidelity.NO, NO_PSR)
                .options(CMT, CAT, MBA)
                .example("-m");
        return Command.reading(syntax, (call, host) -> {
            boolean allocation = call.args().has(CAT) || call.args().has(MBA);
            if (call.args().has(CMT) || !allocation) {
                call.out().line("Cache Monitoring Technology (CMT):\nEnabled         : 0");
            }
            throw Exit.with(call.args().has(CMT) && !allocation ? 0 : FAILED);
        });
    }

    public static Command psrMonitorAttach() {
        return psrMonitor("Start monitoring a domain's cache use");
    }

    public static Command psrMonitorDetach() {
        return psrMonitor("Stop monitoring a domain's cache use");
    }

    private static Command psrMonitor(String summary) {
        return Command.reading(
                Syntax.of(summary, Operands.DOMAIN)
                        .describe(Syntax.Fidelity.NO, NO_PSR)
                        .example("web"),
                (call, host) -> {
                    DomainOperand.domid(call, host);
                    throw call.fail(FAILED, UsageLine.NO_CMT.with());
                });
    }

    public static Command psrMonitorShow() {
        return Command.reading(
                Syntax.of("Show domains' cache use", MEASURE, Operands.DOMAIN.optional())
                        .describe(Syntax.Fidelity.NO, NO_PSR)
                        .example("cache-occupancy"),
                (call, host) -> {
                    if (!call.args().get(MEASURE).matches("cache-occupancy|(total|local)-mem-bandwidth")) {
                        throw call.usage(2);
                    }
                    optionalDomain(call, host);
                    throw call.fail(255, UsageLine.CMT_IS_DISABLED_IN_SYSTEM.with());
                });
    }

    public static Command psrCacheSet() {
        Syntax syntax = Syntax.of("Set a domain's part of the cache", Operands.DOMAIN, Operand.text("MASK"))
                .describe(Syntax.Fidelity.NO, NO_PSR)
                .options(SOCKETS, LEVEL, CODE, DATA)
                .example("web 0xff");
        return Command.reading(syntax, (call, host) -> {
            int level = level(call);
            if (level == 3 && call.args().has(CODE) && call.args().has(DATA)) {
                throw call.fail(UsageLine.C_WITH_D.with());
            }
            String third = call.args().has(CODE) || call.args().has(DATA) ? "CDP" : "L3 CAT";
            throw unsupported(call, host, 2, level == 2 ? "L2 CAT" : third);
        });
    }

    public static Command psrBandwidthSet() {
        return Command.reading(
                Syntax.of("Set a domain's memory bandwidth", Operands.DOMAIN, Operand.text("THROTTLE"))
                        .requires(0)
                        .describe(Syntax.Fidelity.NO, NO_PSR)
                        .options(SOCKETS)
                        .example("web 10"),
                (call, host) -> {
                    throw unsupported(call, host, 1, "MBA");
                });
    }

    public static Command psrCacheShow() {
        return Command.reading(
                Syntax.of("Show domains' parts of the cache", Operands.DOMAIN.optional())
                        .options(LEVEL)
                        .describe(Syntax.Fidelity.NO, NO_PSR)
                        .example(""),
                (call, host) -> {
                    optionalDomain(call, host);
                    level(call);
                    throw call.fail(FAILED, UsageLine.FAILED_TO_GET_INFO.with());
                });
    }

    public static Command psrBandwidthShow() {
        return Command.reading(
                Syntax.of("Show domains' memory bandwidth", Operands.DOMAIN.optional())
                        .describe(Syntax.Fidelity.NO, NO_PSR)
                        .example(""),
                (call, host) -> {
                    optionalDomain(call, host);
                    throw call.fail(FAILED, UsageLine.FAILED_TO_GET_INFO.with());
                });
    }

    public static Command overlay() {
        Syntax syntax = Syntax.of(
                        "Add or remove a device-tree overlay, on Arm",
                        Operand.word("add|remove|attach"),
                        Operands.FILE,
                        Operands.DOMAIN.optional())
                .requires(0)
                .lenient()
                .describe(
                        Syntax.Fidelity.NO,
                        "On x86, xl lacks this command. On Arm it fails as with a Xen that is built without overlays.")
                .example("add board.dtbo");
        return Command.reading(syntax, (call, host) -> {
            if (!host.host().platform().architecture().isArm()) {
                throw call.fail(UsageLine.COMMAND_NOT_IMPLEMENTED.with());
            }
            String file = call.args().find(Operands.FILE).orElseThrow(() -> call.usage(1));
            if (!Files.exists(call.invocation().resolve(file))) {
                throw call.fail(ArmLine.NO_OVERLAY.with(file));
            }
            call.out().hint("overlays are not modelled; apply this one with fdtoverlay, and import the result");
            throw call.fail(ArmLine.OVERLAY_REFUSED.with(
                    call.args().operands().get(0).equals("attach") ? "_domain" : "", 95, Errno.EOPNOTSUPP));
        });
    }

    public static Command quotaGet() {
        return quota(
                Syntax.of("Show xenstore quotas", QUOTA_HOLDER)
                        .requires(0)
                        .since(Change.XENSTORE_QUOTAS)
                        .example("-g"),
                "obtained",
                count -> count == 1,
                UsageLine.NO_QUOTA_HOLDER);
    }

    public static Command quotaSet() {
        return quota(
                Syntax.of(
                                "Change xenstore quotas",
                                QUOTA_HOLDER,
                                Operand.text("NAME=VALUE").repeated())
                        .requires(0)
                        .since(Change.XENSTORE_QUOTAS)
                        .example("web nodes=500"),
                "set",
                count -> count >= 2,
                UsageLine.NOT_ENOUGH_PARAMETERS);
    }

    private static Command quota(Syntax syntax, String verb, IntPredicate isEnough, Entry complaint) {
        return Command.reading(
                syntax.lenient()
                        .describe(
                                Syntax.Fidelity.NO,
                                "Quotas are not modelled, so this fails as with a xenstored that lacks them."),
                (call, host) -> {
                    if (!isEnough.test(call.args().operands().size())) {
                        throw call.fail(complaint.with());
                    }
                    if (!call.args().get(QUOTA_HOLDER).equals("-g")) {
                        DomainOperand.domid(call, host, call.args().get(QUOTA_HOLDER));
                    }
                    throw call.fail(UsageLine.NO_QUOTAS.with(verb));
                });
    }

    private static Exit unsupported(Call call, Toolstack host, int usageStatus, String feature) {
        if (call.args().operands().size() != 2) {
            return call.usage(usageStatus);
        }
        DomainOperand.domid(call, host);
        return call.fail(FAILED, UsageLine.NO_PSR_FEATURE.with(feature));
    }

    private static int level(Call call) {
        int level = call.args().get(LEVEL).orElse(3);
        if (level != 2 && level != 3) {
            throw call.fail(UsageLine.INPUT_LVL_IS_WRONG.with(level));
        }
        return level;
    }

    private static void optionalDomain(Call call, Toolstack host) {
        if (!call.args().surplus().isEmpty()) {
            throw call.usage(2);
        }
        call.args().find(Operands.DOMAIN).ifPresent(name -> DomainOperand.domid(call, host, name));
    }
}
