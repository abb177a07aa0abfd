package xlsim.cli.command;

import java.util.Optional;
import xlsim.cfg.check.SharedResources;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.hypervisor.hardware.Platform;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ExclusiveResource;
import xlsim.libxl.api.placement.Policy;
import xlsim.libxl.api.view.DomainInfo;

/** Reads a guest's config against a host, or ends the command as xl would. */
public final class GuestConfigs {
    public static final Option<Policy> POLICY = Option.choice(
            "--policy",
            "POLICY",
            Policy.values(),
            "How nodes are chosen: libxl or locality; as in xl.conf if not given (only in xlsim)");

    private GuestConfigs() {}

    /** The config of a guest that is to be created, with hints about what it shares with the host's guests. */
    public static DomainConfig bindNew(Call call, Toolstack host, Source source, boolean ignoreMasks) {
        Binder.Result result = Binder.bind(source, context(call, host, ignoreMasks));
        reportSharedAsCreate(host, result);
        return accepted(call, result);
    }

    /** Adds a finding for what a config has in common with a guest of a host, unless creating it will show that. */
    public static void reportSharedAsCreate(Toolstack host, Binder.Result result) {
        // The toolstack itself refuses a disk that another guest has, or warns of it.
        SharedResources.reportOnHost(
                result,
                resource ->
                        resource.kind() == ExclusiveResource.Kind.DISK ? Optional.empty() : holderOf(host, resource));
    }

    /** A config that is to replace that of a guest which exists, or did. */
    public static DomainConfig bind(Call call, Toolstack host, Source source, boolean ignoreMasks) {
        return accepted(call, Binder.bind(source, context(call, host, ignoreMasks)));
    }

    public static Binder.Context context(Call call, Toolstack host, boolean ignoreMasks) {
        return context(call.host().conf(), host, ignoreMasks);
    }

    public static Binder.Context context(XlConf conf, Toolstack host, boolean ignoreMasks) {
        Platform platform = host.host().platform();
        return new Binder.Context(
                conf,
                host.host().topology(),
                platform.release(),
                platform.architecture(),
                platform.distribution(),
                host.random(),
                ignoreMasks);
    }

    /** A config from an image, as xl limits it by an xl.conf's CPU masks. */
    public static DomainConfig withMasks(Call call, XlConf conf, Toolstack host, DomainConfig config) {
        Findings findings = Findings.commandLine();
        DomainConfig masked = Binder.applyMasks(config, findings, context(conf, host, false));
        FindingPrinter.report(call.out(), findings);
        return masked;
    }

    /** Adds a finding for each thing that a config has in common with a guest of a host. */
    public static void reportShared(Toolstack host, Binder.Result result) {
        SharedResources.reportOnHost(result, resource -> holderOf(host, resource));
    }

    private static Optional<String> holderOf(Toolstack host, ExclusiveResource resource) {
        return host.domains().holderOf(resource).map(DomainInfo::displayName);
    }

    /** How guests are created by a command that has {@link #POLICY}. */
    public static CreateOptions optionsWithPolicy(Call call, Toolstack host) {
        CreateOptions options = host.domains().createOptions();
        return options.withPolicy(call.args().get(POLICY).orElse(options.policy()));
    }

    private static DomainConfig accepted(Call call, Binder.Result result) {
        FindingPrinter.report(call.out(), result.settings().findings());
        return result.config();
    }
}
