package xlsim.cli.xl.lifecycle;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.ProgressLine;
import xlsim.cfg.catalogue.lines.SaveLine;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Arguments;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.ConfigFile;
import xlsim.cli.command.Exit;
import xlsim.cli.command.GuestConfigs;
import xlsim.cli.command.HostNames;
import xlsim.cli.command.Neighbours;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.Output;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.MigrationRequest;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;

/** {@code xl migrate} and {@code xl migrate-receive}. */
public final class MigrateCommands {
    private static final int PUSHBACK_BYTES = 64;

    private static final Option<String> CONFIG =
            Option.text("-C", "CONFIG", "Use this config on the target").completedBy(Completer.Plain.FILES);
    private static final Option<String> TRANSPORT =
            Option.text("-s", "COMMAND", "What to connect with in place of ssh; it is run only under `xl run`");
    private static final Option<Boolean> PAUSED = Option.flag("-p", "Leave the guest paused on the target");
    private static final Option<Boolean> KEEP_DOMID = Option.flag("-D", "Keep the guest's id");
    private static final Option<Boolean> UNMONITORED = Option.flag("-e", "Do not watch the guest on the target");
    private static final Option<Boolean> FOREGROUND = Option.flag("-F", "The same as -e");
    private static final Option<Boolean> REMUS = Option.flag("-r", "Be the backup of Remus, which the host lacks");
    private static final Option<Boolean> COLO = Option.flag("--colo", "Be the secondary of COLO, which the host lacks");

    static final Operand<String> HOST = Operand.text("HOST").completedBy((call, given) -> {
        HostDirectory own = call.host().directory();
        return Stream.concat(
                        Stream.of("localhost"), HostNames.beside(own).stream().filter(name -> !own.path()
                                .endsWith(name)))
                .map(Suggestion::of);
    });

    private MigrateCommands() {}

    public static Command migrate() {
        Syntax syntax = Syntax.of("Move a guest to another host", Operands.GUEST, HOST)
                .describe(
                        "HOST is localhost, or the name of a directory beside this host's own; `xl host-list` lists them. No connection is made, except that under `xl run` the command given with -s is run. A hint says so if the guest arrives and would come to harm: on a CPU that lacks its features, with a disk that the hosts do not share, or at its next reboot. `xl fleet drain` chooses the targets for you.")
                .options(
                        CONFIG,
                        TRANSPORT,
                        PAUSED,
                        KEEP_DOMID,
                        UNMONITORED,
                        FOREGROUND,
                        Option.flag("--live", "Accepted as by xl, and has no effect"),
                        Option.flag("--debug", "Accepted as by xl, and has no effect"))
                .example("web localhost");
        return new Command(syntax, MigrateCommands::send);
    }

    public static Command receive() {
        Syntax syntax = Syntax.of("Create a guest from a stream on standard input")
                .describe(Syntax.Fidelity.PARTLY, "The stream is an image that `xl save` wrote.")
                .options(
                        PAUSED,
                        UNMONITORED,
                        Option.flag("-F", "Accepted as by xl, and has no effect"),
                        RestoreCommand.DEBUG,
                        REMUS,
                        COLO,
                        Option.text("--coloft-script", "SCRIPT", "For COLO"),
                        Option.flag("--userspace-colo-proxy", "For COLO"))
                .example("<web.img");
        return new Command(syntax, call -> {
            if (!call.args().operands().isEmpty()) {
                throw call.usage(1);
            }
            if (call.args().has(REMUS) || call.args().has(COLO)) {
                throw Exit.because(1, "Remus and COLO are not modelled");
            }
            call.out().printError(ProgressLine.TARGET_READY.with());
            call.out().print(MigrationStream.BANNER);
            call.out().flush();
            receive(call);
        });
    }

    private static void receive(Call call) {
        var in = new PushbackInputStream(call.invocation().in(), PUSHBACK_BYTES);
        boolean live;
        try {
            live = MigrationStream.isLive(in);
        } catch (IOException e) {
            throw call.fail(SaveLine.NOT_READ.with("header", ImageMessages.INCOMING, e));
        }
        SaveImage image = RestoreCommand.read(call, in, ImageMessages.INCOMING);
        MigrationRequest.Arrival arrival = arrival(
                call, call.host().conf(), call.args().has(PAUSED), !call.args().has(UNMONITORED));
        var progress = new Progress(call.out(), false);
        if (live) {
            MigrationStream.receive(call, in, image, arrival, progress);
        } else {
            call.host().update(host -> host.images()
                    .receive(image, RestoreCommand.config(call, host, image, null), arrival, progress));
        }
    }

    private static void send(Call call) {
        HostDirectory source = call.host().directory();
        ConfigFile file =
                call.args().get(CONFIG).map(name -> ConfigFile.read(call, name)).orElse(null);
        int domid = call.host().read(host -> SaveCommand.existingDomid(call, host));
        boolean runsTransport =
                call.args().has(TRANSPORT) && call.host().observer().runsPrograms();
        HostDirectory target = runsTransport ? source : target(call, source);
        XlConf conf = call.host().confOf(target);
        DomainConfig override = file == null
                ? null
                : call.host().read(host -> requireNonNull(SaveCommand.overridingConfig(call, host, file)));
        var request = new MigrationRequest(
                domid,
                override,
                call.args().has(KEEP_DOMID),
                arrivalOfSent(call, conf),
                new Progress(call.out(), !runsTransport));
        try {
            if (runsTransport) {
                MigrationStream.send(call, transport(call), request);
            } else {
                source.migrate(call.host(), target, request);
            }
        } catch (LibxlException e) {
            call.log().report(e);
            Neighbours.adviseOnCpu(call);
            throw e.failure() instanceof ChainedFailure.MigrationConnect ? Exit.with(1) : call.fail(outcome(e));
        }
        call.out().printError(ProgressLine.MIGRATION_SUCCESSFUL.with());
        Neighbours.adviseOnCpu(call);
    }

    /** The command that xl makes of -s. An empty one leaves all of it to HOST. */
    private static String transport(Call call) {
        Arguments args = call.args();
        String ssh = args.get(TRANSPORT).orElseThrow();
        return ssh.isEmpty()
                ? args.get(HOST)
                : "exec " + ssh + " " + args.get(HOST) + " xl migrate-receive"
                        + (args.has(UNMONITORED) || args.has(FOREGROUND) ? " -e" : "")
                        + (args.has(PAUSED) ? " -p" : "");
    }

    private static Line outcome(LibxlException e) {
        if (e.failure() instanceof DomainFailure.NotFound || e.failure() instanceof QemuFailure.CommandTimedOut) {
            return DomainLine.NO_CONFIG_TO_SAVE.with();
        }
        return e.code() == ErrorCode.GUEST_TIMEDOUT
                ? SaveLine.NOT_SUSPENDED_AT_SENDER.with()
                : SaveLine.RESUMING_AT_SENDER.with();
    }

    private static MigrationRequest.Arrival arrival(Call call, XlConf conf, boolean paused, boolean monitored) {
        return new MigrationRequest.Arrival(
                (config, target) -> GuestConfigs.withMasks(call, conf, target, config), paused, monitored);
    }

    /** With an empty -s, xl passes no option on, and those of the receiver are in the command itself. */
    private static MigrationRequest.Arrival arrivalOfSent(Call call, XlConf conf) {
        Arguments args = call.args();
        List<String> words = Tokens.split(args.get(HOST), " ");
        int receiver = words.indexOf("migrate-receive");
        if (args.get(TRANSPORT).filter(String::isEmpty).isEmpty() || receiver < 0) {
            return arrival(call, conf, args.has(PAUSED), !args.has(UNMONITORED) && !args.has(FOREGROUND));
        }
        String letters = words.stream()
                .skip(receiver)
                .filter(word -> word.matches("-\\w+"))
                .collect(Collectors.joining());
        return arrival(call, conf, letters.contains("p"), !letters.contains("e"));
    }

    private static HostDirectory target(Call call, HostDirectory source) {
        String name = hostName(call);
        if (name.equals("localhost") || name.equals("127.0.0.1")) {
            return source;
        }
        if (name.contains("/")
                || name.replace(".", "").isEmpty()
                || !Files.isDirectory(
                        call.invocation().resolve(source.path() + "/../" + name).normalize())) {
            call.out().hint("a host is a directory beside " + source.path() + "; `xl --on NAME host-init` makes one");
            throw call.fail(
                    1,
                    SaveLine.NO_SUCH_HOST.with(name),
                    SaveLine.TRUNCATED.with("banner", "migration receiver stream"));
        }
        HostDirectory target = call.host().sibling(name);
        call.host().observer().beforeUsing(call, target);
        return target;
    }

    /** With an empty -s, HOST is a whole command, in which the host stands before "xl". */
    private static String hostName(Call call) {
        String host = call.args().get(HOST);
        List<String> words = Tokens.split(host, " ");
        int xl = words.indexOf("xl");
        if (call.args().get(TRANSPORT).filter(String::isEmpty).isPresent() && xl >= 0) {
            host = xl == 0 ? "localhost" : words.get(xl - 1);
        }
        return host.substring(host.indexOf('@') + 1);
    }

    /**
     * Prints what a real migration does.
     *
     * @param bothEnds whether the receiver is not a process that speaks for itself
     */
    private record Progress(Output out, boolean bothEnds) implements MigrationRequest.Listener {
        @Override
        public void sending(SavedGuest guest) {
            if (bothEnds) {
                out.printError(ProgressLine.TARGET_READY.with());
            }
            ImageMessages.saving(out, guest, "migration stream");
        }

        @Override
        public void receiving(SaveImage image) {
            ImageMessages.loading(out, image, ImageMessages.INCOMING);
            ImageMessages.parsing(out, RestoreCommand.SAVED);
        }

        @Override
        public void restored() {
            ImageMessages.restored(out);
            out.printError(ProgressLine.TRANSFER_COMPLETE.with());
        }

        @Override
        public void started() {
            // The spelling is xl's.
            out.printError(ProgressLine.TARGET_STARTED.with());
        }
    }
}
