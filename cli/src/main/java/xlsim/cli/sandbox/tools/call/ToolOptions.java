package xlsim.cli.sandbox.tools.call;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Getopt;
import xlsim.cli.command.Option;

/** A tool's options and operands, as the C library's getopt_long reads them. */
public final class ToolOptions {
    private final Map<String, Option<?>> known = new HashMap<>();
    private final Getopt getopt;

    /**
     * Reads a call's arguments, and prints what is wrong with them.
     *
     * @param table the options, with spaces between them. Each has its names with commas between them, and then = if it takes a value.
     */
    ToolOptions(ToolCall call, String table) {
        var options = new ArrayList<Option<?>>();
        for (String entry : Tokens.split(table, " ")) {
            List<String> names = Tokens.split(entry, ",=");
            Option<?> option = entry.endsWith("=")
                    ? Option.text(String.join(" ", names), "VALUE", "")
                    : Option.flag(String.join(" ", names), "");
            options.add(option);
            names.forEach(name -> known.put(name, option));
        }
        getopt = Getopt.ofTool(call.name(), call.out(), options, call.arguments());
    }

    public boolean areValid() {
        return !getopt.hasComplained();
    }

    /** Whether any of some options is given, each by one of its names. One that the tool does not have is not. */
    public boolean has(String... names) {
        return Stream.of(names).anyMatch(name -> !all(name).isEmpty());
    }

    /** The values of an option, or a text for each use of one that takes none. */
    public List<String> all(String name) {
        Option<?> option = known.get(name);
        return option == null ? List.of() : getopt.textsOf(option);
    }

    /** The last value of an option. */
    public Optional<String> value(String name) {
        return all(name).stream().reduce((earlier, later) -> later);
    }

    public List<String> operands() {
        return getopt.operands();
    }
}
