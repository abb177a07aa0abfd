package xlsim.cli.own.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import xlsim.cfg.check.Checker;
import xlsim.cfg.domain.AnyHost;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Site;
import xlsim.cli.command.Call;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.Message;
import xlsim.cli.wording.WarningWording;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.Distribution;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.Caller;
import xlsim.libxl.api.DryRun;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.ArmInfo;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.util.schema.Field;

/** Makes checkers that also report what only creating a guest shows, at the setting that the toolstack blames. */
public final class CreateChecks {
    /** The status of a create that fails once its config has been read. */
    private static final int CREATE_FAILED = 3;

    private CreateChecks() {}

    /** A checker for what no host with a release of Xen would take. */
    public static Checker onAnyHost(Caller caller, Release release) {
        return onAnyHost(caller, release, Architecture.UNKNOWN);
    }

    /** The same for the hosts of one architecture. */
    static Checker onAnyHost(Caller caller, Release release, Architecture architecture) {
        DryRun dryRun = DryRun.onAnyHost(caller, release, architecture);
        return new Checker(
                new Binder.Context(
                        new XlConf(),
                        AnyHost.topology(),
                        release,
                        architecture,
                        Distribution.BUILT_IN,
                        new SplittableRandom(0),
                        false),
                result -> {
                    PassthroughChecks.reportGraphics(result);
                    if (!architecture.isArm()) {
                        reportArm(result);
                    }
                    tryCreate(dryRun, result, Rule.CREATE_FAILS, trial -> {});
                });
    }

    /**
     * A checker for what the call's host would not take. It works on a copy.
     *
     * @param trials is told what came of each guest that was tried
     */
    static Checker onHost(Call call, Consumer<CreateResult> trials) {
        ScratchHost copy = call.host().copy();
        Toolstack host = copy.toolstack();
        DryRun dryRun = DryRun.on(copy, host.domains().createOptions());
        return new Checker(GuestConfigs.context(call, host, false), result -> {
            GuestConfigs.reportShared(host, result);
            tryCreate(dryRun, result, Rule.HOST_REFUSES, trials);
        });
    }

    private static void reportArm(Binder.Result result) {
        Field<DomainConfig, ?> field = ArmInfo.fieldIn(result.config());
        if (field != null) {
            result.siteOf(field, Failure.NO_INDEX)
                    .draft(Rule.ARM_CONFIG, "this is an Arm config, which the x86 model cannot create as it is meant")
                    .advice("check it with --arch arm64, or with --host against the board's tree")
                    .report();
        }
    }

    private static void tryCreate(DryRun dryRun, Binder.Result result, Rule rule, Consumer<CreateResult> trials) {
        if (result.settings().findings().status() != 0) {
            return;
        }
        CreateResult created = dryRun.create(result.config());
        trials.accept(created);
        if (rule == Rule.HOST_REFUSES) {
            reportAll(result, created.warningsBesideFailure());
        } else {
            created.warnings().stream()
                    .filter(warning -> !dependsOnHost(warning))
                    .forEach(warning -> report(result, warning));
        }
        Failure failure = created.failure();
        if (failure != null) {
            Message message =
                    FailureWording.of(failure).on(result.settings().findings().release());
            result.siteOf(failure)
                    .draft(rule, summary(failure, message))
                    .advice(message.advice())
                    .record(CREATE_FAILED);
        }
    }

    /** libxl's line for a missing memory= is about a figure that has wrapped around, and helps nobody. */
    private static String summary(Failure failure, Message message) {
        return failure instanceof MemoryFailure.PagingPoolTooLarge
                ? "the guest has no usable memory size, so it does not start"
                : "xl create fails with \"" + message.summary() + "\"";
    }

    private static boolean dependsOnHost(Warning warning) {
        return warning instanceof Warning.VcpusExceedCpus || warning instanceof Warning.VdistancesUnlikeHost;
    }

    /** Reports each warning that a create on the host gives, and those that share their advice as one. */
    private static void reportAll(Binder.Result result, List<Warning> warnings) {
        Findings findings = result.settings().findings();
        var others = new LinkedHashMap<String, List<Warning>>();
        for (Warning warning : warnings) {
            int before = findings.all().size();
            report(result, warning);
            if (findings.all().size() == before) {
                Message message = WarningWording.of(warning).on(findings.release());
                others.computeIfAbsent(
                                message.hints().isEmpty() ? message.summary() : message.advice(),
                                same -> new ArrayList<>())
                        .add(warning);
            }
        }
        for (List<Warning> alike : others.values()) {
            if (findings.all().stream().noneMatch(finding -> covers(finding.rule(), alike.get(0)))) {
                reportAsCreateDoes(result, alike);
            }
        }
    }

    /** Whether a finding of a rule has said what a warning would. */
    private static boolean covers(Rule rule, Warning warning) {
        return (rule == Rule.PLACEMENT_IGNORES_CPUS && warning instanceof Warning.MemoryAwayFromCpus)
                || (rule == Rule.USED_TWICE && warning instanceof Warning.ImageShared)
                || (rule == Rule.VCPUS_EXCEED_CPUS && warning instanceof Warning.NotPlaced);
    }

    private static void reportAsCreateDoes(Binder.Result result, List<Warning> alike) {
        Warning warning = alike.get(0);
        Message message =
                WarningWording.of(warning).on(result.settings().findings().release());
        Rule rule = warning instanceof Warning.AffinityContradictsVnode ? Rule.VNUMA_MISMATCH : Rule.CREATE_WARNS;
        Site site = siteOf(result, warning);
        if (message.lines().isEmpty()) {
            site.draft(rule, message.advice()).report();
        } else {
            String more = alike.size() == 1 ? "" : ", and " + (alike.size() - 1) + " more like it";
            site.draft(rule, "xl create warns \"" + message.summary() + "\"" + more)
                    .advice(message.advice())
                    .report();
        }
    }

    private static Site siteOf(Binder.Result result, Warning warning) {
        if (warning instanceof Warning.AffinityContradictsVnode vcpu) {
            return result.settings().site(vcpu.hard() ? "cpus" : "cpus_soft");
        }
        if (warning instanceof Warning.SoftAffinityUnreachable) {
            return result.settings().site("cpus_soft");
        }
        if (warning instanceof Warning.DiskNotEmulated disk) {
            return result.siteOf(DomainConfig.DISKS, disk.index());
        }
        if (warning instanceof Warning.QemuMayRefuse setting) {
            return result.siteOf(setting.refusal().field(), setting.refusal().index());
        }
        boolean ofMemory = warning instanceof Warning.NotPlaced || warning instanceof Warning.Spilled;
        return result.siteOf(ofMemory ? BuildInfo.TARGET_MEMKB : null, Failure.NO_INDEX);
    }

    private static void reportDevice(Site site, Warning warning) {
        Message message = WarningWording.of(warning);
        site.draft(Rule.DEVICE_WILL_NOT_WORK, message.cause())
                .advice(message.remedy().orElse(""))
                .report();
    }

    private static void reportVnodes(Binder.Result result, Warning warning, String message) {
        result.siteOf(BuildInfo.VNUMA_NODES, Failure.NO_INDEX)
                .draft(Rule.VNUMA_MISMATCH, message)
                .advice(WarningWording.of(warning).advice())
                .report();
    }

    /**
     * Reports a warning that has a rule of its own. A disk beyond the fourth is common and meant so, and most hosts are
     * not Debian's; neither has one.
     */
    private static void report(Binder.Result result, Warning warning) {
        if (warning instanceof Warning.DiskNotEmulated disk && disk.reason() == Warning.NotEmulated.LATE_CDROM) {
            result.siteOf(DomainConfig.DISKS, disk.index())
                    .draft(Rule.NOT_EMULATED, "QEMU does not emulate this CD-ROM drive")
                    .advice(WarningWording.of(warning).advice())
                    .report();
        } else if (warning instanceof Warning.QemuMayRefuse setting
                && setting.refusal().cause().isOnlyFromVersion9()) {
            result.siteOf(setting.refusal().field(), setting.refusal().index())
                    .draft(Rule.NEWER_QEMU, "the guest does not start with a recent QEMU")
                    .advice(WarningWording.adviceOf(setting.refusal()))
                    .report();
        } else if (warning instanceof Warning.OfBoard board) {
            reportDevice(result.siteOf(board.field(), board.index()), warning);
        } else if (warning instanceof Warning.OverGuestsOwn over) {
            reportDevice(result.siteOf(BuildInfo.IOMEM, over.index()), warning);
        } else if (warning instanceof Warning.FirstChannelLost) {
            result.siteOf(DomainConfig.CHANNELS, 0)
                    .draft(Rule.REAL_XL_DEFECT, "the guest does not get this channel")
                    .advice(WarningWording.of(warning).advice())
                    .report();
        } else if (warning instanceof Warning.SmallPagingPool) {
            result.siteOf(BuildInfo.SHADOW_MEMKB, Failure.NO_INDEX)
                    .draft(Rule.SMALL_SHADOW_MEMORY, "this is less than xl would choose")
                    .advice(WarningWording.of(warning).advice())
                    .report();
        } else if (warning instanceof Warning.VcpusExceedCpus) {
            result.siteOf(BuildInfo.AVAIL_VCPUS, Failure.NO_INDEX)
                    .draft(Rule.VCPUS_EXCEED_CPUS, WarningWording.of(warning).advice())
                    .advice("give the guest fewer vCPUs, or more CPUs")
                    .report();
        } else if (warning instanceof Warning.VdistancesMissing || warning instanceof Warning.VdistancesUnlikeHost) {
            reportVnodes(result, warning, "the guest is told wrong distances between its nodes");
        } else if (warning instanceof Warning.VnodesBelowMemory) {
            reportVnodes(result, warning, "the guest boots with less memory than memory= says");
        } else if (warning instanceof Warning.VnodesAwayFromDevices) {
            reportVnodes(result, warning, "no vnode is on the node of one of the guest's PCI devices");
        } else {
            PassthroughChecks.report(result, warning);
        }
    }
}
