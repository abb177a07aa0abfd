package xlsim.cli.own.host;

import java.util.List;
import java.util.Optional;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.GuestConfigs;
import xlsim.libxl.api.Toolstack;

/** Reads the configs in a host's dom0 as its xl would, without printing anything. */
public final class HostConfigs {
    private HostConfigs() {}

    public static Binder.Result bind(XlConf conf, Toolstack host, String path, String text) {
        return Binder.bind(Source.of(path, text, List.of()), GuestConfigs.context(conf, host, false));
    }

    /** The finding that xl stops at. */
    public static Optional<Finding> refusal(Binder.Result result) {
        return result.settings().findings().refusal();
    }
}
