package xlsim.cli.own.fleet;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.own.host.HostConfigs;
import xlsim.cli.own.plan.ConfigSources;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Newcomer;
import xlsim.libxl.api.fleet.Refusal;

/** The configs that {@code fleet place} is given, as each host's xl reads them. */
final class Newcomers {

    private final FleetHosts hosts;
    private final ConfigSources files;
    private final Map<String, Source> byName = new LinkedHashMap<>();

    Newcomers(Call call, FleetHosts hosts) {
        this.hosts = hosts;
        files = new ConfigSources(call, "fleet place");
        for (Source source : files.all()) {
            String name = nameOf(source);
            Source twin = byName.put(name, source);
            if (twin != null) {
                throw Exit.unusable(twin.name() + " and " + source.name() + " are both for a guest named " + name);
            }
        }
    }

    ConfigSources files() {
        return files;
    }

    List<Newcomer> all() {
        return byName.entrySet().stream()
                .map(guest -> {
                    var readings = new HashMap<String, Newcomer.Reading>();
                    return new Newcomer(
                            guest.getKey(),
                            member -> readings.computeIfAbsent(member.name(), any -> read(guest.getValue(), member)));
                })
                .toList();
    }

    /** The arguments of xl that start each, by its name. */
    Map<String, List<String>> commands() {
        return byName.entrySet().stream().collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, guest -> {
            String file = guest.getValue().name();
            return Stream.concat(
                            Stream.of("create", file.startsWith("-") ? "./" + file : file), files.settings().stream())
                    .toList();
        }));
    }

    private Newcomer.Reading read(Source source, Member member) {
        Binder.Result result = bind(source, member);
        return HostConfigs.refusal(result)
                .<Newcomer.Reading>map(finding -> new Refusal.BadConfig(finding.message()))
                .orElse(new Newcomer.Config(result.config()));
    }

    /** xl stops at the first mistake in a config, so one that no host takes may have no name but that of its file. */
    private String nameOf(Source source) {
        return hosts.fleet().members().stream()
                .map(member -> bind(source, member).config())
                .filter(config -> config.has(CreateInfo.NAME))
                .map(DomainConfig::name)
                .findFirst()
                .orElse(source.name());
    }

    private Binder.Result bind(Source source, Member member) {
        return Binder.bind(
                source, GuestConfigs.context(hosts.confOf(member), member.host().toolstack(), false));
    }
}
