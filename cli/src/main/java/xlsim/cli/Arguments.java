package xlsim.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command's arguments, parsed by picocli in the manner of getopt_long. */
public final class Arguments {
    /** An option that the command does not have, or that lacks its argument. */
    static final class BadOptionException extends Exception {
        private static final long serialVersionUID = 1;

        private final char letter;

        BadOptionException(char letter, String problem) {
            super(problem, null, false, false);
            this.letter = letter;
        }

        /** The letter that getopt reports, which for an unknown long option is NUL. */
        char letter() {
            return letter;
        }
    }

    private final Map<String, List<String>> values = new HashMap<>();
    private final List<String> operands = new ArrayList<>();
    private final List<String> leading = new ArrayList<>();

    private Arguments() {}

    /**
     * Parses arguments.
     *
     * @param permute whether options may follow operands. In xl they may not: its first call of getopt fixes that.
     */
    static Arguments parse(Syntax syntax, List<String> given, boolean permute) throws BadOptionException {
        var arguments = new Arguments();
        List<String> rest = given;
        while (arguments.leading.size() < syntax.leading()
                && !rest.isEmpty()
                && !rest.get(0).startsWith("-")
                && !rest.get(0).contains("=")) {
            arguments.leading.add(rest.get(0));
            rest = rest.subList(1, rest.size());
        }
        boolean asksForHelp =
                rest.size() == 1 && (rest.get(0).equals("-h") || rest.get(0).equals("--help"));
        if ((syntax.isLenient() && !asksForHelp) || !hasOptions(rest, permute)) {
            arguments.operands.addAll(rest);
        } else {
            arguments.read(syntax, rest, permute);
        }
        return arguments;
    }

    /** picocli's model of a command. */
    static CommandSpec spec(Syntax syntax) {
        CommandSpec spec = CommandSpec.create().interpolateVariables(false);
        for (Syntax.Flag flag : syntax.flags()) {
            spec.addOption(option(flag));
        }
        return spec.addOption(option(new Syntax.Flag(List.of("-h", "--help"), "", "Show this help")));
    }

    /** Whether an option was given, by any of its names. */
    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** The arguments of an option, one for each time that it was given. */
    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** The last argument of an option, or null. */
    public @Nullable String value(String name) {
        List<String> all = all(name);
        return all.isEmpty() ? null : all.get(all.size() - 1);
    }

    public List<String> operands() {
        return operands;
    }

    public String operand(int index) {
        return operands.get(index);
    }

    public @Nullable String optionalOperand(int index) {
        return index < operands.size() ? operands.get(index) : null;
    }

    public List<String> operandsFrom(int index) {
        return operands.subList(index, operands.size());
    }

    /** The names that stood before the options, if the command allows any there. */
    public List<String> leading() {
        return leading;
    }

    static boolean looksLikeOption(String argument) {
        return argument.length() > 1 && argument.charAt(0) == '-';
    }

    private static boolean hasOptions(List<String> arguments, boolean permute) {
        for (String argument : permute ? arguments : arguments.subList(0, Math.min(1, arguments.size()))) {
            if (looksLikeOption(argument)) {
                return true;
            }
        }
        return false;
    }

    private void read(Syntax syntax, List<String> given, boolean permute) throws BadOptionException {
        CommandSpec spec = spec(syntax);
        PositionalParamSpec positional = PositionalParamSpec.builder()
                .arity("0..*")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .build();
        spec.addPositional(positional);
        spec.parser()
                .stopAtPositional(!permute)
                .abbreviatedOptionsAllowed(true)
                .overwrittenOptionsAllowed(true)
                .allowOptionsAsOptionParameters(true)
                .expandAtFiles(false);
        CommandLine.ParseResult result;
        try {
            result = new CommandLine(spec).parseArgs(given.toArray(new String[0]));
        } catch (CommandLine.ParameterException e) {
            throw translated(e);
        }
        for (OptionSpec option : result.matchedOptions()) {
            String first = option.names()[0];
            var each = new ArrayList<>(all(first));
            each.add(
                    option.arity().max() == 0
                            ? ""
                            : option.originalStringValues().get(each.size()));
            for (String name : option.names()) {
                values.put(name, each);
            }
        }
        operands.addAll(positional.originalStringValues());
        // picocli takes a negative number for an operand.
        String first = operands.isEmpty() ? "" : operands.get(0);
        if (looksLikeOption(first) && !given.contains("--")) {
            throw unknown(first);
        }
    }

    private static OptionSpec option(Syntax.Flag flag) {
        OptionSpec.Builder option = OptionSpec.builder(flag.names().toArray(new String[0]))
                .description(flag.help().replace("%", "%%"));
        return flag.label().isEmpty()
                ? option.arity("0").type(boolean.class).build()
                : option.arity("1").paramLabel(flag.label()).type(String.class).build();
    }

    private static BadOptionException translated(CommandLine.ParameterException e) {
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            return unknown(unmatched.getUnmatched().get(0));
        }
        if (e instanceof CommandLine.MissingParameterException missing
                && missing.getMissing().get(0) instanceof OptionSpec option) {
            String name = option.shortestName();
            return new BadOptionException(
                    name.length() == 2 ? name.charAt(1) : '\0', "option " + name + " needs an argument");
        }
        return new BadOptionException('\0', requireNonNullElse(e.getMessage(), "bad option"));
    }

    private static BadOptionException unknown(String argument) {
        boolean isLong = argument.startsWith("--") || argument.length() < 2;
        return new BadOptionException(
                isLong ? '\0' : argument.charAt(1),
                "there is no option " + (isLong ? argument : argument.substring(0, 2)));
    }
}
