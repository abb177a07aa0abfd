package xlsim.cli.own.plan;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.OutputFile;
import xlsim.cli.command.Progress;
import xlsim.cli.command.Syntax;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.StormOptions;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.api.placement.LibxlPolicy;
import xlsim.libxl.api.result.StormResult;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;

/** {@code xl storm}. */
public final class StormCommand {
    private static final int MOST_BY_DEFAULT = 10_000;
    private static final Option<Long> COUNT = Option.number(
            "--count",
            "N",
            1,
            XenLimits.FIRST_RESERVED_DOMID - 1,
            "Start N guests in all, taking the files in turn. The default is a few more than fit");
    private static final Option<Long> PARALLEL = Option.number(
            "--parallel", "P", 1, XenLimits.FIRST_RESERVED_DOMID, "Build P guests at a time. The default is 8");
    private static final Option<Long> SEED = Option.number(
            "--seed",
            "S",
            0,
            Long.MAX_VALUE,
            "Picks the random order in which the builds get their memory. The same seed gives the same result, and the default is 1");
    private static final Option<Boolean> MIGRATE = Option.flag(
            "--migrate",
            "Let the guests migrate in rather than boot, as when another host is drained. Today's Xen makes no claim for those");

    /** One of the storms, and the host as it left it. */
    private record Run(StormTable.Column column, Toolstack host) {}

    private final Call call;
    private final Optional<OutputFile> page;
    private final ScratchHost original;
    private final Toolstack host;
    private final List<DomainConfig> configs;
    private final CreateOptions options;
    private final int parallel;
    private final long seed;
    private final int count;
    private final boolean migrations;

    private StormCommand(Call call) {
        this.call = call;
        page = PlanInputs.report(call);
        original = call.host().copy();
        host = original.toolstack();
        var sources = new ConfigSources(call);
        sources.skipping().ifPresent(call.out()::hint);
        configs = sources.bindAll(host);
        options = GuestConfigs.optionsWithPolicy(call, host);
        parallel = call.args().get(PARALLEL).orElse(8L).intValue();
        seed = call.args().get(SEED).orElse(1L);
        count = call.args()
                .get(COUNT)
                .orElse(moreThanFit(host, configs, parallel))
                .intValue();
        migrations = call.args().has(MIGRATE);
    }

    public static Command storm() {
        Syntax syntax = PlanInputs.withOptions(Syntax.of(
                                "Start many guests at once, and compare ways to reserve memory",
                                PlanInputs.FILES,
                                Operands.SETTINGS)
                        .requires(1)
                        .describe(
                                "Guests that start at the same time compete for memory. A claim reserves a guest's memory before the guest is built. This command starts copies of the guests in the config FILEs and DIRs on three copies of the host, and compares the results: with no claims, with the host-wide claim of today's Xen, and with claim sets, which reserve memory on particular NUMA nodes and are in no released Xen. The host itself does not change. The exit status is 1 if no guest starts at all.")
                        .options(COUNT, PARALLEL, SEED, MIGRATE))
                .example("web.cfg")
                .example("--count 40 --parallel 16 --policy locality --report storm.html web.cfg");
        return new Command(syntax, call -> new StormCommand(call).run());
    }

    private void run() {
        List<Run> runs;
        try (var progress = new Progress(call.out())) {
            runs = Stream.of(StormOptions.Claiming.values())
                    .map(claiming -> runOnCopy(claiming, progress))
                    .toList();
        }
        var table = new StormTable(runs.stream().map(Run::column).toList());
        page.ifPresent(file -> file.write(toHtml(table, runs)));
        if (call.wantsJson()) {
            call.out().json(toJson(table));
        } else if (page.filter(OutputFile::isStandardOutput).isEmpty()) {
            introduction(table).forEach(call.out()::line);
            call.out().line("");
            table.print(call.out());
        }
        if (table.columns().stream().allMatch(column -> column.result().started() == 0)) {
            throw Exit.refused("no guest started: "
                    + firstError(table.columns().get(0).result()) + "; `xl plan` with the same configs says more");
        }
    }

    private Run runOnCopy(StormOptions.Claiming claiming, Progress progress) {
        ScratchHost copy = original.copy();
        var storm = new StormOptions(claiming, count, parallel, seed, migrations);
        StormResult result = copy.storm(
                configs,
                options,
                storm,
                done -> progress.show(() -> StormTable.titleOf(claiming) + ": " + Text.percent(done, count) + "% of "
                        + Text.count(count, "guest")));
        return new Run(new StormTable.Column(storm, result), copy.toolstack());
    }

    private List<String> introduction(StormTable table) {
        String storm = Text.count(count, migrations ? "incoming migration" : "guest") + ", " + parallel
                + " at a time, in a random order (seed " + seed + ").";
        if (table.columns().stream().anyMatch(column -> column.result().hasTooManyNodes())) {
            return List.of(
                    storm,
                    "No NUMA nodes are chosen for them: libxl skips that on a host with more than "
                            + LibxlPolicy.MAX_NODES + ".",
                    "--policy locality shows what choosing them would gain.");
        }
        return List.of(
                storm,
                switch (options.policy()) {
                    case LIBXL -> "Their NUMA nodes are chosen by libxl, as on a real host.";
                    case LOCALITY -> "Their NUMA nodes are chosen by the locality policy, which only xlsim has.";
                });
    }

    private byte[] toHtml(StormTable table, List<Run> runs) {
        HtmlReport report = new HtmlReport(
                        call,
                        (migrations ? "Migrations to " : "Boot storm on ")
                                + host.host().platform().hostName())
                .paragraph(String.join(" ", introduction(table)))
                .table(table);
        Set<Integer> existing = HostPicture.domainIds(host);
        for (Run run : runs) {
            report.picture(new HostPicture(
                    run.column().title() + " " + run.column().status(), run.host(), existing, NodeSet.EMPTY));
        }
        return report.toBytes();
    }

    private Dict toJson(StormTable table) {
        return new Dict()
                .put("count", count)
                .put("parallel", parallel)
                .put("seed", seed)
                .put("migrations", migrations)
                .put("policy", Choice.label(options.policy()))
                .put("runs", table.columns().stream().map(this::toJson).toList());
    }

    private Dict toJson(StormTable.Column column) {
        StormResult result = column.result();
        return new Dict()
                .put("claims", Choice.label(column.options().claiming()))
                .put("todays_xen", result.isTodaysXen())
                .put("started", result.started())
                .put("refused", result.refused())
                .put("half_built", result.halfBuilt())
                .put("kib", Pages.toKib(result.pages()))
                .put("memory_kib", Pages.toKib(result.pages()))
                .put("local_kib", Pages.toKib(result.localPages()))
                .put("in_1g_kib", Pages.toKib(result.pagesIn1G()))
                .put("first_error", firstError(result));
    }

    private @Nullable String firstError(StormResult result) {
        Failure failure = result.firstFailure();
        return failure == null
                ? null
                : FailureWording.of(failure)
                        .on(host.host().platform().release())
                        .summary();
    }

    private static long moreThanFit(Toolstack host, List<DomainConfig> configs, int parallel) {
        double meanKib = configs.stream()
                .mapToLong(config -> Overhead.capped(config.getOr(BuildInfo.TARGET_MEMKB, BuildInfo.DEFAULT_MEMKB)))
                .average()
                .orElseThrow();
        return Math.min(
                MOST_BY_DEFAULT,
                (long) (Pages.toKib(host.memory().ofHost().freePages()) / Math.max(1, meanKib)) + (parallel + 1) / 2);
    }
}
