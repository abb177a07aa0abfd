package xlsim.cli.sandbox.session;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/**
 * A call of xl or of another tool that a program makes.
 *
 * @param host the one that it is made on
 * @param pid its process, as the program knows it
 * @param isOwn whether it is a command that only xlsim has, which no sweep makes fail
 */
public record CallStart(String tool, List<String> arguments, Path host, long pid, boolean isOwn) {
    public static final String XL = "xl";

    public CallStart {
        arguments = List.copyOf(arguments);
    }

    /** Whether a tool comes with Xen. */
    public static boolean isXens(String tool) {
        return tool.equals(XL) || tool.startsWith("xen");
    }

    /** The call as it would be typed. */
    public String typed() {
        return Text.shellWords(
                Stream.concat(Stream.of(tool), arguments.stream()).toList());
    }

    Dict toTree() {
        return new Dict()
                .put("tool", tool)
                .put("arguments", Value.ofTexts(arguments))
                .put("host", host.toString())
                .put("pid", pid)
                .put("own", isOwn);
    }

    static CallStart of(Dict tree) {
        return new CallStart(
                tree.text("tool"),
                Wire.texts(tree, "arguments"),
                Path.of(tree.text("host")),
                tree.number("pid"),
                tree.get("own").asFlag());
    }
}
