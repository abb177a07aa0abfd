package xlsim.cli.domain;

import java.util.ArrayList;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Source;
import xlsim.cli.Arguments;
import xlsim.cli.Call;
import xlsim.cli.Command;
import xlsim.cli.ConfigFiles;
import xlsim.cli.Exit;
import xlsim.cli.Syntax;
import xlsim.hypervisor.Xen;
import xlsim.libxl.LibxlException;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.domain.CreateOptions;
import xlsim.libxl.domain.Creation;

/** {@code xl create}. */
public final class CreateCommand {
    private CreateCommand() {}

    public static Command create() {
        Syntax syntax = Syntax.of("FILE [KEY=VALUE...]", 0)
                .leadingFile()
                .describe(
                        "Each KEY=VALUE is added to the end of the file, so it overrides the file's setting. A string needs quotes "
                                + "that the shell leaves alone. Kernels, disks and bridges belong to the modelled host, and are not opened.")
                .flag("-p", "Leave the guest paused")
                .flag("-n --dryrun", "Print the config as libxl reads it, and create nothing")
                .flag("-q --quiet", "Do not say which file is being read")
                .flag("-f --defconfig FILE", "Read this config")
                .flag("-d", "Print the config to stderr too")
                .flag("-i --ignore-global-affinity-masks", "Do not limit the affinity to xl.conf's CPU masks")
                .flag("-c", "Show the guest's console")
                .flag("-e", "Do not watch the guest, so that no on_* action is taken")
                .flag("-F", "Stay in the foreground until the guest is gone")
                .flag("-V --vncviewer", "Open a VNC viewer")
                .flag("-A --vncviewer-autopass", "Open a VNC viewer and give it the password")
                .flag("--unpopulated", "Stop after the claim; `xl populate` goes on (only in xlsim)")
                .example("web.cfg")
                .example("-p web.cfg 'name=\"web2\"' memory=2048");
        return new Command(syntax, CreateCommand::run);
    }

    /** How xl.conf says that guests are to be created. */
    public static CreateOptions options(XlConf conf, Xen xen, boolean paused) {
        return new CreateOptions(
                conf.autoballoons(xen.platform().fact("xen_commandline")),
                conf.claimSets(),
                conf.randomDomids(),
                paused);
    }

    private static void run(Call call) {
        Arguments args = call.args();
        if (args.has("-c") || args.has("-F") || args.has("-V") || args.has("-A")) {
            throw Exit.because(1, "create -c, -F, -V and -A are not modelled yet");
        }
        DomainConfig config = ConfigFiles.bind(call, source(call), args.has("-i"));
        if (call.isDryRun() || args.has("-d")) {
            String text = ConfigText.of(call, config, -1);
            if (call.isDryRun()) {
                call.out().print(text);
                return;
            }
            call.out().complain(text.stripTrailing());
        }
        if (config.has(DomainConfig.PCI_DEVICES)
                || config.has(DomainConfig.USB_CONTROLLERS)
                || config.has(DomainConfig.USB_DEVICES)) {
            throw Exit.because(1, "PCI and USB passthrough are not modelled yet");
        }
        CreateOptions options = options(call.conf(), call.xen(), args.has("-p"));
        try {
            if (args.has("--unpopulated")) {
                Creation.begin(call.libxl(), config, options).setAside();
            } else {
                Creation.create(call.libxl(), config, options);
            }
        } catch (LibxlException e) {
            throw Exit.with(-e.code().value());
        }
    }

    private static Source source(Call call) {
        Arguments args = call.args();
        String file = args.has("-f") ? args.value("-f") : args.leadingFile();
        var settings = new ArrayList<String>();
        for (String operand : args.operands()) {
            if (operand.contains("=")) {
                settings.add(operand);
            } else if (file == null) {
                file = operand;
            } else {
                call.out().hint("\"" + operand + "\" is a second file name; a setting is KEY=VALUE");
                throw call.usage(2);
            }
        }
        if (file == null) {
            call.out().hint("name a config, or /dev/null to give all settings as arguments");
            throw call.fail(6, "Config file not specified and none in save file");
        }
        String text = ConfigFiles.readConfig(call, file, 3);
        if (!args.has("-q")) {
            call.out().complain("Parsing config from " + file);
        }
        return Source.of(file, text, settings);
    }
}
