package xlsim.cli.command;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.catalogue.lines.UsageLine;
import xlsim.cfg.syntax.CNumber;

/** A command line as the C library's getopt_long reads it, for xl's commands and dom0's other tools. It goes on after a bad option. */
public final class Getopt {
    /** One use of an option, with its value as it was written. */
    record Use(Option<?> option, String text) {}

    /**
     * A bad option.
     *
     * @param complaint what the C library prints of it, if it is let
     */
    private record Problem(BadOptionException exception, Entry complaint, String option, String detail) {
        Problem(BadOptionException exception, Entry complaint, String option) {
            this(exception, complaint, option, "");
        }

        Line lineOf(String program) {
            return complaint.fill(
                    slot -> Map.of("program", program, "problem", detail).getOrDefault(slot, option));
        }
    }

    private final List<Option<?>> known;
    private final List<Use> uses = new ArrayList<>();
    private final List<String> operands = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();

    /**
     * Reads some arguments.
     *
     * @param permute whether options may follow operands. In xl they may not: its first call of getopt fixes that.
     */
    Getopt(List<Option<?>> known, List<String> arguments, boolean permute) {
        this.known = known;
        var rest = new ArrayDeque<>(arguments);
        while (!rest.isEmpty() && (permute || operands.isEmpty())) {
            String argument = rest.removeFirst();
            if (argument.equals("--")) {
                break;
            }
            if (argument.startsWith("--")) {
                readLong(argument, rest);
            } else if (Arguments.looksLikeOption(argument)) {
                readShort(argument, rest);
            } else {
                operands.add(argument);
            }
        }
        operands.addAll(rest);
    }

    /** Reads the arguments of one of dom0's other tools, which lets the C library complain. */
    public static Getopt ofTool(Call call, List<Option<?>> known, List<String> arguments) {
        return ofTool(call.name().label(), call.out(), known, arguments);
    }

    public static Getopt ofTool(String program, Output output, List<Option<?>> known, List<String> arguments) {
        var getopt = new Getopt(known, arguments, true);
        for (Problem problem : getopt.problems) {
            output.printError(problem.lineOf(program));
        }
        return getopt;
    }

    /** The long names that a word can stand for: itself, or else one of each option that has a name which it begins. */
    static List<String> longNames(List<Option<?>> options, String word) {
        var names = new ArrayList<String>();
        for (Option<?> option : options) {
            if (option.names().contains(word)) {
                return List.of(word);
            }
            for (String name : option.names()) {
                if (name.startsWith(word)) {
                    names.add(name);
                    break;
                }
            }
        }
        return names;
    }

    static @Nullable Option<?> named(List<Option<?>> options, String name) {
        for (Option<?> option : options) {
            if (option.names().contains(name)) {
                return option;
            }
        }
        return null;
    }

    public boolean has(Option<?> option) {
        return options().contains(option);
    }

    public List<Option<?>> options() {
        return uses.stream().<Option<?>>map(Use::option).toList();
    }

    /** The last value of an option, as {@code atoi} reads it. */
    public int number(Option<?> option, int fallback) {
        return last(option).map(CNumber::atoi).orElse(fallback);
    }

    /** The last value of an option, as it was written. */
    Optional<String> last(Option<?> option) {
        return uses.stream()
                .filter(use -> use.option() == option)
                .map(Use::text)
                .reduce((earlier, later) -> later);
    }

    /** What was given with each use of an option. */
    public List<String> textsOf(Option<?> option) {
        return uses.stream()
                .filter(use -> use.option().equals(option))
                .map(Use::text)
                .toList();
    }

    public List<String> operands() {
        return Collections.unmodifiableList(operands);
    }

    public boolean hasComplained() {
        return !problems.isEmpty();
    }

    /** The options in their order, unless one was bad. */
    List<Use> uses() throws BadOptionException {
        if (hasComplained()) {
            throw problems.get(0).exception();
        }
        return Collections.unmodifiableList(uses);
    }

    private void readLong(String argument, ArrayDeque<String> rest) {
        int equals = argument.indexOf('=');
        String word = equals <= 2 ? argument : argument.substring(0, equals);
        List<String> names = longNames(known, word);
        if (names.size() != 1) {
            problems.add(
                    names.isEmpty()
                            ? new Problem(BadOptionException.unknown(word), UsageLine.UNRECOGNIZED_OPTION, argument)
                            : new Problem(
                                    BadOptionException.ambiguous(word, names),
                                    UsageLine.MISUSED_OPTION,
                                    argument,
                                    "is ambiguous"));
            return;
        }
        Option<?> option = requireNonNull(named(known, names.get(0)));
        if (!option.takesValue() && equals >= 0) {
            problems.add(new Problem(
                    BadOptionException.takesNoArgument(option, names.get(0)),
                    UsageLine.MISUSED_OPTION,
                    word,
                    "doesn't allow an argument"));
        } else if (!option.takesValue() || equals >= 0) {
            uses.add(new Use(option, argument.substring(equals + 1)));
        } else if (rest.isEmpty()) {
            problems.add(new Problem(
                    BadOptionException.needsArgument(option.names().get(0)),
                    UsageLine.MISUSED_OPTION,
                    argument,
                    "requires an argument"));
        } else {
            uses.add(new Use(option, rest.removeFirst()));
        }
    }

    private void readShort(String argument, ArrayDeque<String> rest) {
        for (int i = 1; i < argument.length(); i = argument.offsetByCodePoints(i, 1)) {
            String letter = Character.toString(argument.codePointAt(i));
            Option<?> option = named(known, "-" + letter);
            if (option == null) {
                problems.add(new Problem(
                        BadOptionException.unknown("-" + letter), UsageLine.INVALID_OPTION, String.valueOf(letter)));
            } else if (!option.takesValue()) {
                uses.add(new Use(option, ""));
            } else if (i + 1 < argument.length() || !rest.isEmpty()) {
                uses.add(new Use(option, i + 1 < argument.length() ? argument.substring(i + 1) : rest.removeFirst()));
                return;
            } else {
                problems.add(new Problem(
                        BadOptionException.needsArgument("-" + letter),
                        UsageLine.ARGUMENT_MISSING,
                        String.valueOf(letter)));
            }
        }
    }
}
