package xlsim.cli.command;

import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Release;

/** The pages of {@code xl help}. */
public final class Help {
    /** What follows {@code xl help} for a list of every command. */
    public static final String ALL = "--all";

    private static final int WIDTH = 80;

    /** picocli lays options out in no less. */
    private static final int LEAST_OPTIONS_WIDTH = 55;

    private static final int NAME_WIDTH = 22;
    private static final int FIRST_STEP_WIDTH = 28;

    private static final int SUBCOMMAND_WIDTH = 10;
    private static final String FAILS = "[fails]";

    private static final List<Map.Entry<String, String>> FIRST_STEPS = List.of(
            Map.entry("xl doctor --ssh root@xen1", "See whether a real host's guests will come back"),
            Map.entry("xl explain /var/log/xen", "Find the cause of a failure"),
            Map.entry("xl check web.cfg", "Find mistakes in a guest's config"),
            Map.entry("xl plan web.cfg", "See whether and where the guest would fit"),
            Map.entry("xl fleet drain xen1", "Get the migrations that empty one of several hosts"),
            Map.entry("xl run --sweep -- ./script", "Test a script against each thing that can fail"),
            Map.entry("xl create web.cfg", "Start a guest; `xl list` then shows it"),
            Map.entry("xl host-show", "See the host, and where it is stored"),
            Map.entry("xl host-init --force", "Reset the host, and lose its guests"));

    private Help() {}

    /** Xen's bash completion skips four lines, and takes the first word of each line that begins with one space. */
    public static String overview(Dispatcher dispatcher, Window window, boolean all) {
        int width = Math.min(WIDTH, window.columns());
        var text = new StringBuilder("Usage: xl [-vfNtT] [--on HOST] COMMAND [ARGUMENT...]\n\n");
        text.append(Text.wrap("Xen's xl on a modelled host. `xl help COMMAND` explains a command.", width));
        text.append("\nStart here\n");
        for (Map.Entry<String, String> step : FIRST_STEPS) {
            text.append(window.fold("  " + Text.left(step.getKey(), FIRST_STEP_WIDTH), step.getValue()))
                    .append('\n');
        }
        text.append('\n')
                .append(Text.wrap(
                        "The host and its guests last from one command to the next. They are stored in the directory that XL_STATE_DIR names, by default ~/.local/state/xlsim/default. A command marked "
                                + FAILS + " needs something that no modelled host has, and only fails.",
                        width));
        String title = "";
        for (CommandName command : dispatcher.names()) {
            Syntax syntax = dispatcher.syntaxOf(command);
            if (!all && !command.isXl() && !syntax.has(Trait.FEATURED)) {
                continue;
            }
            String heading = all || command.isXl() ? command.subject().title() : "Only in xlsim";
            if (!heading.equals(title)) {
                title = heading;
                text.append('\n').append(Text.wrap(title, width));
            }
            text.append(window.fold(
                            " " + Text.left(command.label(), NAME_WIDTH),
                            (syntax.fidelity() == Syntax.Fidelity.NO ? FAILS + " " : "") + syntax.summary()))
                    .append('\n');
        }
        return all
                ? text.toString()
                : text + "\n"
                        + Text.wrap(
                                "`xl help --all` adds xlsim's other commands, and dom0's tools such as xenstore-ls.",
                                width);
    }

    /** Prints the help of the command that a word names. */
    public static void printAbout(String word, Dispatcher dispatcher, Window window, Output output) {
        CommandName command = dispatcher.find(word);
        if (command != null) {
            output.print(of(command, dispatcher.syntaxOf(command), window));
        } else if (word.equals("help") || word.equals(ALL)) {
            output.print(overview(dispatcher, window, word.equals(ALL)));
        } else {
            output.line("command \"" + word + "\" not implemented");
            output.hint(Suggestions.forCommand(word, dispatcher));
        }
    }

    public static String of(CommandName command, Syntax syntax) {
        return of(command, syntax, Window.UNLIMITED);
    }

    public static String of(CommandName command, Syntax syntax, Window window) {
        int width = Math.min(WIDTH, window.columns());
        var text = new StringBuilder(window.fold("Usage: xl ", synopsis(command, syntax)) + "\n\n");
        text.append(Text.wrap((syntax.summary() + ". " + syntax.description()).strip(), width));
        text.append(syntax.subcommands().isEmpty() ? "" : "\nSubcommands:\n");
        int wordWidth = syntax.subcommands().keySet().stream()
                .mapToInt(word -> word.length() + 2)
                .reduce(SUBCOMMAND_WIDTH, Math::max);
        syntax.subcommands().forEach((word, subcommand) -> text.append(window.fold(
                        "  " + Text.left(word, wordWidth), subcommand.syntax().summary()))
                .append('\n'));
        if (!syntax.options().isEmpty()) {
            CommandLine.Model.CommandSpec spec = OwnParser.helpSpec(Arguments.withHelp(syntax));
            spec.usageMessage()
                    .width(Math.max(LEAST_OPTIONS_WIDTH, width))
                    .sortOptions(false)
                    .longOptionsMaxWidth(width < WIDTH ? 20 : 26);
            spec.parser().separator(" ");
            text.append("\nOptions:\n")
                    .append(new CommandLine.Help(spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                            .optionList());
        }
        if (!syntax.examples().isEmpty()) {
            text.append(syntax.examples().size() == 1 ? "\nExample:\n" : "\nExamples:\n");
            for (String example : syntax.examples()) {
                text.append(("  xl " + command.label() + " " + example).stripTrailing())
                        .append('\n');
            }
        }
        return text.toString();
    }

    public static String synopsis(CommandName command, Syntax syntax) {
        return ((syntax.has(Trait.DRY_RUN) ? "[-N] " : "")
                        + command.label()
                        + (syntax.options().isEmpty() ? " " : " [OPTION...] ")
                        + syntax.synopsis())
                .strip();
    }

    /** Why a host's xl lacks a command. */
    public static String absence(CommandName command, Syntax syntax, Release release) {
        return release.isBefore(syntax.since())
                ? command.label() + " came with Xen " + syntax.since() + ", and this host has " + release
                : "xl on Arm has no " + command.label();
    }
}
