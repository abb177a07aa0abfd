package xlsim.cli.own.doctor;

import java.util.List;
import java.util.TreeMap;
import xlsim.cfg.domain.XlConf;
import xlsim.hypervisor.inventory.Startup;
import xlsim.libxl.api.Toolstack;

/** What a captured host starts when it boots. */
public final class Autostart {
    private Autostart() {}

    /** The names of the guests whose configs xendomains would try. */
    public static List<String> guestsOf(Toolstack host, XlConf conf) {
        Startup startup = host.host().survey().startup();
        return !startup.isKnown() || !startup.xendomains().enabled()
                ? List.of()
                : ConfigFiles.of(host, conf, new TreeMap<>()).auto().stream()
                        .filter(file -> file.config() != null)
                        .map(ConfigFiles.File::name)
                        .toList();
    }
}
