package xlsim.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** What a command takes, and the words that its help and its manual page say about it. */
public final class Syntax {
    /**
     * One option.
     *
     * @param names such as {@code -l} and {@code --long}
     * @param label what its argument is called, or empty if it takes none
     */
    public record Flag(List<String> names, String label, String help) {}

    /** How far one of xl's commands is modelled. Unless wholly, its description says what is missing. */
    public enum Fidelity {
        YES,
        PARTLY,
        NO
    }

    private final String operands;
    private final int required;
    private final List<Flag> flags = new ArrayList<>();
    private final List<String> examples = new ArrayList<>();
    private String description = "";
    private Fidelity fidelity = Fidelity.YES;
    private boolean lenient;
    private int leading;

    private Syntax(String operands, int required) {
        this.operands = operands;
        this.required = required;
    }

    /** A command with some operands, written as in a manual, of which a number are required. */
    public static Syntax of(String operands, int required) {
        return new Syntax(operands, required);
    }

    /** Adds an option, written as its names and then the name of its argument: {@code "-w --weight N"}. */
    public Syntax flag(String written, String help) {
        List<String> words = Arrays.asList(written.split(" ", -1));
        String last = words.get(words.size() - 1);
        boolean takesArgument = !last.startsWith("-");
        flags.add(
                new Flag(takesArgument ? words.subList(0, words.size() - 1) : words, takesArgument ? last : "", help));
        return this;
    }

    public Syntax json() {
        return flag("--json", "Print JSON");
    }

    public Syntax describe(String text) {
        description = text;
        return this;
    }

    /** Describes a command that is not wholly modelled. */
    public Syntax describe(Fidelity modelled, String text) {
        fidelity = modelled;
        return describe(text);
    }

    public Fidelity fidelity() {
        return fidelity;
    }

    /** Adds an example: the arguments that follow the command's name. */
    public Syntax example(String arguments) {
        examples.add(arguments);
        return this;
    }

    /** Takes every argument as an operand, even one that looks like an option. */
    public Syntax lenient() {
        lenient = true;
        return this;
    }

    /** Lets some names stand before the options, as {@code xl create} does its file. */
    public Syntax leadingOperands(int most) {
        leading = most;
        return this;
    }

    public String operands() {
        return operands;
    }

    public int required() {
        return required;
    }

    public List<Flag> flags() {
        return Collections.unmodifiableList(flags);
    }

    public String description() {
        return description;
    }

    public List<String> examples() {
        return Collections.unmodifiableList(examples);
    }

    boolean isLenient() {
        return lenient;
    }

    int leading() {
        return leading;
    }
}
