package xlsim.cli.xl.lifecycle;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.lines.SaveLine;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cfg.finding.Source;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.ConfigFile;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.command.Neighbours;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ReleaseFields;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.image.SaveImage;

/** {@code xl restore}. */
public final class RestoreCommand {
    static final Option<Boolean> PAUSED = Option.flag("-p", "Leave the guest paused");
    static final Option<Boolean> DEBUG = Option.flag("-d", "Print the config to stderr too");
    static final String SAVED = "<saved>";

    private RestoreCommand() {}

    public static Command restore() {
        Syntax syntax = NewGuest.withOptions(
                        Syntax.of("Create a guest from a file that save wrote", Operands.CONFIG, Operands.FILE)
                                .describe(
                                        "FILE may also be an image that a real xl wrote, of which the config and the CPU's features are used.")
                                .options(PAUSED, DEBUG))
                .example("web.img");
        return new Command(syntax, RestoreCommand::run);
    }

    /** Reads an image up to its memory, or ends the command as xl would. */
    static SaveImage read(Call call, InputStream in, String name) {
        try {
            SaveImage image = SaveImage.read(in, name);
            ImageMessages.loading(call.out(), image, name);
            return image;
        } catch (LibxlException e) {
            throw ImageMessages.unusable(call, e);
        } catch (IOException e) {
            throw call.fail(SaveLine.NOT_READ.with("header", name, e));
        }
    }

    /** The config in an image, or of a file that replaces it. */
    static DomainConfig config(Call call, Toolstack host, SaveImage image, @Nullable ConfigFile file) {
        if (file == null && image.config().isEmpty()) {
            throw call.fail(UsageLine.NO_CONFIG_ANYWHERE.with());
        }
        Source source = file == null ? Source.of(SAVED, image.config()) : file.source(call, 1, List.of());
        ImageMessages.parsing(call.out(), source.name());
        DomainConfig config;
        try {
            config = file == null && image.hasJsonConfig()
                    ? GuestConfigs.withMasks(call, call.host().conf(), host, image.jsonConfig())
                    : GuestConfigs.bind(call, host, source, false);
        } catch (LibxlException e) {
            throw ImageMessages.unusable(call, e);
        }
        if (call.args().has(DEBUG)) {

            call.out()
                    .printToStderr(
                            ReleaseFields.toJson(config, call.host().release()).stripTrailing());
        }
        return config;
    }

    private static void run(Call call) {
        if (!call.args().surplus().isEmpty()) {
            throw call.usage(1);
        }
        String name = call.args().get(Operands.FILE);
        SaveImage image;
        try {
            // The JVM's own standard input need not be the caller's.
            image = name.equals("/dev/stdin")
                    ? read(call, call.invocation().in(), name)
                    : call.files().read(call.invocation().resolve(name), in -> read(call, in, name));
        } catch (IOException e) {
            throw call.fail(SaveLine.CANNOT_OPEN_RESTORE_FILE.with(e));
        }
        ConfigFile file = call.args()
                .find(Operands.CONFIG)
                .map(config -> ConfigFile.read(call, config))
                .orElse(null);
        NewGuest guest;
        try {
            guest = call.host().change(host -> {
                CreateOptions options =
                        host.domains().createOptions().withPaused(call.args().has(PAUSED));
                int domid = host.images().restore(image, config(call, host, image, file), options);
                ImageMessages.restored(call.out());
                return NewGuest.monitor(call, host, domid, options);
            });
        } catch (LibxlException e) {
            call.log().report(e);
            throw Exit.with(1);
        } finally {
            Neighbours.adviseOnCpu(call);
        }
        guest.follow();
    }
}
