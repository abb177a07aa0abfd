package xlsim.cli;

import xlsim.cfg.spec.Sizes;
import xlsim.cfg.syntax.CNumber;
import xlsim.hypervisor.memory.MemFlags;
import xlsim.libxl.schema.Choice;

/** Reads the arguments of xlsim's own commands, which unlike xl's refuse anything that is not quite right. */
public final class OwnArguments {
    private OwnArguments() {}

    public static void atMost(Call call, int operands) {
        if (call.args().operands().size() > operands) {
            throw Exit.unusable("\"" + call.args().operand(operands) + "\" is one argument too many; see `xl help "
                    + call.entry().label() + "`");
        }
    }

    /** The number that an option gives, or a fallback if the option is not there. */
    public static long number(Call call, String option, long fallback, long least, long most) {
        String text = call.args().value(option);
        return text == null ? fallback : number(option, text, least, most);
    }

    /** A decimal number, or a hexadecimal one after 0x. */
    public static long number(String what, String text, long least, long most) {
        CNumber number = CNumber.strtol(text, 0, text.regionMatches(true, 0, "0x", 0, 2) ? 16 : 10);
        if (!number.isAllOf(text) || number.overflow() || number.value() < least || number.value() > most) {
            throw Exit.unusable(what + " must be a number from " + least
                    + (most >= Integer.MAX_VALUE ? " up" : " to " + most) + ", not \"" + text + "\"");
        }
        return number.value();
    }

    public static long pages(Call call, String option, long fallback) {
        String text = call.args().value(option);
        return text == null ? fallback : pages(option, text);
    }

    public static long pages(String what, String text) {
        return Sizes.pages(text)
                .orElseThrow(() ->
                        Exit.unusable(what + " must be a size such as 512M, 1.5G or 3pages, not \"" + text + "\""));
    }

    /** The node that an option names, or {@link MemFlags#NO_NODE}. */
    public static int node(Call call, String option) {
        return (int) number(
                call, option, MemFlags.NO_NODE, 0, call.xen().topology().nodes().size() - 1L);
    }

    /** The constant of a name, in which a dash stands for an underscore. */
    public static <E extends Enum<E>> E choice(String what, String text, E[] constants) {
        var choice = new Choice<>(constants);
        E constant = choice.named(text.replace('-', '_'));
        if (constant == null) {
            throw Exit.unusable(what + " must be one of "
                    + String.join(", ", choice.labels()).replace('_', '-') + ", not \"" + text + "\"");
        }
        return constant;
    }
}
