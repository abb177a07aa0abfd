package xlsim.cli.own.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import xlsim.cfg.check.Checker;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.own.check.ConfigFinder;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Utf8;

/** The configs that the operands of {@code plan}, {@code storm} or {@code fleet place} name, each with every KEY=VALUE among them added. */
public final class ConfigSources {
    private final Call call;
    private final List<String> settings;
    private final List<Source> sources = new ArrayList<>();
    private final List<ConfigFinder.Skipped> skipped = new ArrayList<>();

    /** The name under which each file that was found in a directory is planned. */
    private final Map<Path, String> found = new HashMap<>();

    /** Reads the files, and the guests' configs anywhere under the directories. */
    ConfigSources(Call call) {
        this(call, call.name().label());
    }

    /** The same for a command of several words. */
    public ConfigSources(Call call, String command) {
        this.call = call;
        settings = call.args().operands().stream()
                .filter(operand -> operand.contains("=") && !PlanInputs.exists(call, operand))
                .toList();
        for (String operand : call.args().operands()) {
            if (!operand.isEmpty() && Files.isDirectory(call.invocation().resolve(operand))) {
                addDirectory(operand);
            } else if (!settings.contains(operand)) {
                sources.add(Source.of(operand, read(operand), settings));
            }
        }
        if (sources.isEmpty()) {
            throw Exit.unusable("name at least one config file, as in `xl " + command + " web.cfg`");
        }
    }

    /** The KEY=VALUE operands. */
    public List<String> settings() {
        return settings;
    }

    public List<Source> all() {
        return List.copyOf(sources);
    }

    /** The configs, for a command that can answer only if xl takes them all. */
    List<DomainConfig> bindAll(Toolstack host) {
        return sources.stream().map(source -> bind(host, source)).toList();
    }

    /** Says which files of the directories were left out, if any were. */
    public Optional<String> skipping() {
        List<String> files = skipped.stream()
                .map(file -> file.name() + " (" + file.reason() + ")")
                .toList();
        return files.isEmpty()
                ? Optional.empty()
                : Optional.of("Skipped " + Text.count(files.size(), "file") + ": " + Text.some(files));
    }

    public List<Dict> skippedAsJson() {
        return skipped.stream()
                .map(file -> new Dict().put("file", file.name()).put("reason", file.reason()))
                .toList();
    }

    private void addDirectory(String operand) {
        ConfigFinder.Found search =
                ConfigFinder.search(call.files(), call.invocation().resolve(operand), operand);
        if (!search.failures().isEmpty()) {
            throw Exit.unusable(search.failures().get(0).message());
        }
        skipped.addAll(search.skipped());
        boolean hasGuest = false;
        for (ConfigFinder.Config file : search.configs()) {
            String text = read(file.name());
            if (Checker.isGuest(Source.of(file.name(), text))) {
                hasGuest = true;
                addOnce(file, text);
            } else {
                skipped.add(new ConfigFinder.Skipped(file.name(), "not a guest's config"));
            }
        }
        if (!hasGuest) {
            throw Exit.unusable("there is no guest's config in " + operand);
        }
    }

    /** A link to a config, as in /etc/xen/auto, is not a second guest. */
    private void addOnce(ConfigFinder.Config file, String text) {
        try {
            String first = found.putIfAbsent(file.path().toRealPath(), file.name());
            if (first == null) {
                sources.add(Source.of(file.name(), text, settings));
            } else {
                skipped.add(new ConfigFinder.Skipped(file.name(), "the same file as " + first));
            }
        } catch (IOException e) {
            throw unreadable(file.name(), e);
        }
    }

    private String read(String file) {
        try {
            return Utf8.decode(call.files().readOperand(file, Source.MAX_BYTES));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private Exit unreadable(String file, IOException e) {
        return Exit.unusable("cannot read " + file + ": " + Strerror.of(e)
                + (PlanInputs.exists(call, file + ".cfg") ? "; did you mean " + file + ".cfg?" : ""));
    }

    private DomainConfig bind(Toolstack host, Source source) {
        try {
            return GuestConfigs.bindNew(call, host, source, false);
        } catch (Exit refused) {
            throw Exit.refused("`xl create` would refuse " + source.name() + "; " + PlanInputs.seeCheck(source));
        }
    }
}
